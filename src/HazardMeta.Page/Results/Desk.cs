using System.Text.Json;
using HazardMeta.IO;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports;

namespace HazardMeta.Page.Results;

/// <summary>Does what a request asks, and knows nothing of HTTP. It keeps the last few tables and the last job, only to save time.</summary>
internal sealed class Desk(int threads)
{
    private readonly Memo<Document> documents = new(3);
    private readonly Memo<Job> jobs = new(1);

    public Reading Read(Request request, byte[] file) =>
        ReadingView.Of(
            Open(request, file),
            Open(request with { Options = request.Options.Where(option => option.Key != "outcome").ToDictionary() }, file),
            request.FirstLine
        );

    /// <summary>Each answer is computed when it is asked for: a fit's quick one and then its full one, or another command's only one.</summary>
    public IEnumerable<Update> Run(Request request, byte[] file, IProgress<double> progress, CancellationToken cancellation)
    {
        var document = Open(request, file);
        if (request.View != "fit")
        {
            yield return Finish(request, document, progress, cancellation).Show();
            yield break;
        }

        var settings = Settings(request, document);
        yield return FitView.Of(
            document.Refitter.FitQuickly(settings.Analysis, progress, cancellation),
            document,
            settings,
            request.DrawsAllPriors
        ) with
        {
            IsQuick = true,
        };
        yield return FitView.Of(
            document.Refitter.Fit(settings.Analysis, progress, cancellation),
            document,
            settings,
            request.DrawsAllPriors
        );
    }

    public (byte[] Bytes, List<string> Notes) Download(Request request, byte[] file, string name, CancellationToken cancellation) =>
        Finish(request, Open(request, file), null, cancellation).Download(name, request.Pins ?? [], cancellation);

    /// <summary>Registry records as a table that can be corrected.</summary>
    public byte[] Import(Request request, byte[] file)
    {
        using var memory = new MemoryStream();
        memory.Write(System.Text.Encoding.UTF8.Preamble);
        new RecordTable(Open(request, file).Require()).Write(memory);
        return memory.ToArray();
    }

    private static string Key(Request request, IEnumerable<KeyValuePair<string, string[]>> options, string view = "") =>
        JsonSerializer.Serialize(
            new Request(request.Source, request.Name, request.Corrections, options.ToDictionary(), view),
            Messages.Default.Request
        );

    private Document Open(Request request, byte[] file)
    {
        var options = Options.OfReading(request.Options);
        var settings = Options.Parse(options);
        return documents.Get(Key(request, options), () =>
            new(
                file,
                request.Name,
                request.Corrections,
                settings.Reading with
                {
                    Subset = (settings.Analysis.Include, settings.Analysis.Exclude),
                }
            )
        );
    }

    private RunSettings Settings(Request request, Document document)
    {
        var settings = Options.Parse(request.Options);
        return settings with
        {
            Data = document.Analysed.Path,
            Analysis = settings.Analysis with { Threads = threads, KeepsTrialDraws = false },
        };
    }

    private Job Finish(Request request, Document document, IProgress<double>? progress, CancellationToken cancellation) =>
        jobs.Get(Key(request, request.Options, request.View), () =>
            new(request.View, document, Settings(request, document), progress, cancellation)
        );
}
