using System.IO.Compression;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Figures;

namespace HazardMeta.Page.Results;

/// <summary>One command, run to its whole report.</summary>
internal sealed class Job
{
    private static readonly Verb[] Views = [Verb.Fit, Verb.Sensitivity, Verb.Network, Verb.Screen];
    private readonly Document document;
    private readonly Update findings;
    private readonly ReportContents contents;

    /// <exception cref="InputException">The data or the settings do not suit the command.</exception>
    public Job(string command, Document document, RunSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.document = document;
        var (table, verb) = (document.Require(), Array.Find(Views, view => view.Keyword() == command));
        InputException.ThrowIfAny(verb == 0 ? [$"The page has no analysis '{command}'."] : []);
        var answer = new AnalysisRequest(verb, settings, table).Run(_ => progress, cancellation);
        var report = answer.Report(settings, table, ".");
        contents = report with
        {
            Page = [.. report.Page, .. Session.InR(command, settings)],
            Working = [.. report.Working, .. Session.InR(command, settings)],
        };
        findings = answer is not ScreenAnswer { Screen: var screen }
            ? new()
            : new()
            {
                Flagged = [.. screen.Outcomes.Where(outcome => outcome.Flagged).Select(outcome => outcome.Name)],
                Decided = new() { ["anchor"] = screen.Outcomes[0].Fit.Settings.Anchor.Keyword() },
            };
    }

    public Update Show() => findings with { Html = Html.Of(contents.Working) };

    /// <summary>One file of the report or, for <c>report.zip</c>, all of them with the data.</summary>
    /// <returns>Its bytes, and what it lacks.</returns>
    public (byte[] Bytes, List<string> Notes) Download(string name, Figures[] pins, CancellationToken cancellation)
    {
        var painter = SkiaWriter.ForThisMachine();
        var files = Session.Disclose(contents, document, pins).Files(painter);
        if (name != "report.zip")
        {
            return (Bytes(files.Single(file => file.Name == name)), name == "report.html" ? [] : ReportContents.Shortcomings(painter));
        }

        using var memory = new MemoryStream();
        using (var zip = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            foreach (
                var (path, bytes) in files
                    .Select(file => (file.Name, Bytes(file)))
                    .Concat(new[] { document.Original, document.Analysed }.Distinct())
            )
            {
                cancellation.ThrowIfCancellationRequested();
                using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(bytes);
            }
        }

        return (memory.ToArray(), ReportContents.Shortcomings(painter));
    }

    private static byte[] Bytes(OutputFile file)
    {
        using var memory = new MemoryStream();
        file.Write(memory);
        return memory.ToArray();
    }
}
