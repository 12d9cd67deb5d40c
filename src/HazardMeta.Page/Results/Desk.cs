using System.Text;
using System.Text.Json;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports;
using Held = System.Collections.Generic.IReadOnlyDictionary<string, byte[]>;

namespace HazardMeta.Page.Results;

/// <summary>Does what a request asks, and knows nothing of HTTP. It keeps the last few tables and jobs, only to save time.</summary>
/// <param name="threads">The most that one analysis may use.</param>
internal sealed class Desk(int threads)
{
    private readonly Memo<Document> documents = new(4);
    private readonly Memo<Job> jobs = new(Options.Views.Length);

    public Reading Read(Request request, Held files) =>
        ReadingView.Of(
            Open(request, files),
            Open(request with { Options = request.Options.Where(option => option.Key != "outcome").ToDictionary() }, files),
            request.FirstLine
        );

    /// <summary>Each answer is computed when it is asked for: a sampled fit's quick one and then its full one;
    /// an exact fit's, and then the same with the paper's model beside it; or another job's only one.</summary>
    public IEnumerable<Update> Run(Request request, Held files, IProgress<double> progress, CancellationToken cancellation)
    {
        var task = Prepare(request, files);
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
        if (isExact && fit.Paper is not null)
        {
            yield return FitView.Of(fit with { Paper = null }, task) with
            {
                AwaitsPaper = true,
            };
        }

        fit.Paper?.Get(cancellation);
        yield return FitView.Of(fit, task);
    }

    /// <param name="request">The open work.</param>
    /// <param name="files">Its files.</param>
    /// <param name="name">One of <see cref="Downloads.Names"/>.</param>
    /// <param name="cancellation">Stops what has to be fitted for it.</param>
    public (byte[] Bytes, List<string> Notes) Download(Request request, Held files, string name, CancellationToken cancellation)
    {
        Assignment[] pinned =
        [
            .. (request.Pinned ?? []).Select(pin =>
                Prepare(pin, files, pin.Corrections.SequenceEqual(request.Corrections) ? "" : "-" + Sha256.Of(Encoding.UTF8.GetBytes(Key(pin, [])))[..6])
            ),
        ];
        return name.Split('.')[0] switch
        {
            "review" => Downloads.Review(name, [.. pinned.Select(pin => Finish(pin, null, cancellation))], request.Options.GetValueOrDefault("title")?.FirstOrDefault(), cancellation),
            "report" => Downloads.Report(name, Finish(Prepare(request, files), null, cancellation), request.Pins ?? [], pinned, cancellation),
            _ => Downloads.Prior(name, Prepare(request, files), cancellation),
        };
    }

    /// <summary>Registry records or patients as a table of counts.</summary>
    public byte[] Import(Request request, Held files)
    {
        using var memory = new MemoryStream();
        memory.Write(Encoding.UTF8.Preamble);
        new RecordTable(Open(request, files).Require()).Write(memory);
        return memory.ToArray();
    }

    public void Forget()
    {
        documents.Clear();
        jobs.Clear();
    }

    private static string Key(Request request, IEnumerable<KeyValuePair<string, string[]>> options, string view = "", SavedPrior? prior = null) =>
        JsonSerializer.Serialize(
            new Request(request.Source, request.Name, request.Corrections, options.ToDictionary(), view, More: request.More ?? [], MapPrior: prior),
            Messages.Default.Request
        );

    private Document Open(Request request, Held files, string mark = "")
    {
        var options = Options.OfReading(request.Options);
        var settings = Options.Parse(options);
        return documents.Get(Key(request, options, mark), () =>
            new(
                files[request.Source],
                request.Name,
                request.Corrections,
                settings.Reading with { Subset = (settings.Analysis.Include, settings.Analysis.Exclude) },
                [.. (request.More ?? []).Select(file => new HeldFile(file.Name, files[file.Source]))],
                mark
            )
        );
    }

    private Assignment Prepare(Request request, Held files, string mark = "")
    {
        var (document, settings) = (Open(request, files, mark), Options.Parse(request.Options));
        var analysis = settings.Analysis with { Threads = threads, KeepsTrialDraws = false };

        // A tick holds for every outcome of a file, and not every trial reports each. The page shows which ticks this one lacks.
        if (settings.Reading.Outcomes is not [] && document.Table?.Outcomes is [{ Data: { } data }])
        {
            string[] names = [.. data.Trials.Select(trial => trial.Name), .. data.HistoricalArms.Select(arm => arm.Name), .. data.Origin.SetAside, .. ReadingView.Network(document.Table)?.Trials.Select(trial => trial.Name) ?? []];
            analysis = analysis with { Exclude = [.. analysis.Exclude.Where(name => Spelling.Find(name, names) is not null)] };
        }

        return new(
            request,
            Options.View(request.View),
            document,
            settings with
            {
                Data = [document.Analysed.Path, .. document.More.Select(file => file.Path)],
                MapPriorFile = request.MapPrior is null ? null : Document.PathOf(request.MapPrior.Name),
                Analysis = analysis with { MapPrior = request.MapPrior is var (name, text) ? MapPriorJson.Parse(text, name) : null },
            }
        );
    }

    private Job Finish(Assignment task, IProgress<double>? progress, CancellationToken cancellation) =>
        jobs.Get(
            Key(task.Request, task.Request.Options, task.Request.View + task.Settings.Data[0], task.Request.MapPrior),
            () => Job.Run(task, progress, cancellation)
        ) with
        {
            Task = task,
        };
}
