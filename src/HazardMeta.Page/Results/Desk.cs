using System.Text;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using Held = System.Collections.Generic.IReadOnlyDictionary<string, byte[]>;

namespace HazardMeta.Page.Results;

/// <summary>Does what a request asks, and knows nothing of HTTP. It keeps the last few tables and jobs, only to save time.</summary>
/// <param name="threads">The most that one analysis may use.</param>
internal sealed class Desk(int threads)
{
    private readonly Library library = new();
    private readonly Memo<AnalysisAnswer> answers = new(Options.Views.Length);

    public Reading Read(Request request, Held files)
    {
        var document = library.Open(request, files);

        // Registry records need their treatments named even in a network.
        var allArms = document.IsRegistry ? null : library.Open(request.Without("treatment"), files);
        return ReadingView.Of(document, library.Open(request.Without("outcome"), files), request.FirstLine, allArms);
    }

    public ColumnValues Values(Request request, Held files) =>
        Filters.Values(library.Open(request.Without("where", "outcome"), files), request.Column ?? "");

    /// <summary>Each answer is computed when it is asked for: a sampled fit's quick one and then its full one;
    /// an exact fit's, and then the same with the paper's model beside it; or another job's only one.</summary>
    public IEnumerable<Update> Run(Request request, Held files, IProgress<double> progress, CancellationToken cancellation)
    {
        var task = Prepare(request, files, new());
        if (task is not { Verb: Verb.Fit, Settings: { Reading.Dose: null, LeaveOneOut: false, Cumulative: null, Classical: false } })
        {
            yield return Finish(task, progress, cancellation).Show();
            yield break;
        }

        var refitter = task.Document.Refitter;
        bool isExact = refitter.IsExact(task.Settings.Analysis);
        if (!isExact)
        {
            yield return FitView.Of(refitter.FitQuickly(task.Settings.Analysis, progress, cancellation), task) with
            {
                IsQuick = true,
            };
        }

        var fit = refitter.Fit(task.Settings.Analysis, progress, cancellation);
        fit.Divided?.Get(cancellation);
        if (isExact && fit.Fitted.Paper is not null)
        {
            yield return FitView.Of(fit with { Fitted = fit.Fitted with { Paper = null } }, task) with
            {
                AwaitsPaper = true,
            };
        }

        fit.Fitted.Paper?.Get(cancellation);
        yield return FitView.Of(fit, task);
    }

    /// <param name="request">The open work.</param>
    /// <param name="files">Its files.</param>
    /// <param name="name">One of <see cref="Downloads.Names"/>.</param>
    /// <param name="cancellation">Stops what has to be fitted for it.</param>
    public (byte[] Bytes, List<string> Notes) Download(Request request, Held files, string name, CancellationToken cancellation)
    {
        // The open analysis takes its files' names first, so that the command on the page suits the folder.
        var names = new FileNames();
        var open = name.StartsWith("review", StringComparison.Ordinal) ? null : Prepare(request, files, names);
        Assignment[] pinned = Array.ConvertAll(request.Pinned ?? [], pin => Prepare(pin, files, names));
        return name.Split('.')[0] switch
        {
            "review" => Downloads.Review(
                name,
                [.. pinned.Select(pin => Finish(pin, null, cancellation))],
                request.Options.GetValueOrDefault("title")?.FirstOrDefault(),
                cancellation
            ),
            "report" => Downloads.Report(name, Finish(open!, null, cancellation), request.Pins ?? [], pinned, cancellation),
            _ => Downloads.Prior(name, open!, cancellation),
        };
    }

    /// <summary>Registry records or patients as a table of counts.</summary>
    public byte[] Import(Request request, Held files)
    {
        using var memory = new MemoryStream();
        memory.Write(Encoding.UTF8.Preamble);
        new RecordTable(library.Open(request, files).Require()).Write(memory);
        return memory.ToArray();
    }

    public void Forget()
    {
        library.Clear();
        answers.Clear();
    }

    // The many problems of a network that is taken for one comparison have one cure.
    private static NetworkOptions NetworkFor(Verb verb, RunSettings settings, Document document)
    {
        if (
            verb == Verb.Network
            || settings.Network.Reference is not null
            || document.HasDoses
            || ReadingView.ReferenceIfOnlyNetwork(document.Table) is not { } reference
        )
        {
            return settings.Network;
        }

        return verb == Verb.Sensitivity
            ? settings.Network with
            {
                Reference = reference,
            }
            : throw new InputException(
                $"These data are a network of several treatments, and no one comparison. Compare them all in {Subcommand.Network}, "
                    + $"or choose one {Flag.Treatment} and its {Flag.Control}."
            );
    }

    private Assignment Prepare(Request request, Held files, FileNames names)
    {
        var (document, settings, verb) = (library.Open(request, files, names), Options.Parse(request.Options), Options.View(request.View));
        var analysis = settings.Analysis with { Threads = threads, KeepsTrialDraws = false };

        // A tick holds for every outcome of a file, and not every trial reports each. The page shows which ticks this one lacks.
        if (settings.Reading.Outcomes is not [] && document.Table?.Outcomes is [{ Data: { } data }])
        {
            string[] known =
            [
                .. data.Trials.Select(trial => trial.Name),
                .. data.HistoricalArms.Select(arm => arm.Name),
                .. data.Origin.SetAside,
                .. ReadingView.Network(document.Table)?.Trials.Select(trial => trial.Name) ?? [],
            ];
            analysis = analysis with { Exclude = [.. analysis.Exclude.Where(name => Spelling.Find(name, known) is not null)] };
        }

        return new(
            request,
            verb,
            document,
            settings with
            {
                Data = [document.Analysed.Path, .. document.More.Select(file => file.Path)],
                Reading = settings.Reading with { Groups = document.Options.Groups },
                Network = NetworkFor(verb, settings, document),
                MapPriorFile = request.MapPrior is { } prior ? FileNames.PathOf(names.Claim(prior.Name, prior.Text)) : null,
                Analysis = analysis with { MapPrior = request.MapPrior is var (name, text) ? MapPriorJson.Parse(text, name) : null },
            }
        );
    }

    private Job Finish(Assignment task, IProgress<double>? progress, CancellationToken cancellation) =>
        new(
            task,
            answers.Get(
                Library.Key(task.Request.Without(Options.OfWording)) + string.Concat(task.Settings.Data),
                () => new AnalysisRequest(task.Verb, task.Settings, task.Document.Require()).Run(_ => progress, cancellation)
            )
        );
}
