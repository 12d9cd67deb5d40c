using System.IO.Compression;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports;
using HazardMeta.Reports.Figures;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;

namespace HazardMeta.Page.Results;

/// <summary>One command, run to its whole report.</summary>
internal sealed class Job
{
    private readonly Document document;
    private readonly Update findings = new();
    private ReportContents contents = null!;

    /// <exception cref="InputException">The data or the settings do not suit the command.</exception>
    public Job(string command, Document document, RunSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.document = document;
        var (table, analysis) = (document.Require(), settings.Analysis);
        var report = new Report(settings, table, made => contents = made with { Page = [.. made.Page, .. Session.InR(command, settings)] });
        switch (command)
        {
            case "fit":
                report.Write(MetaAnalysis.Fit(table.ToTrialSet(), analysis, progress, cancellation), null, cancellation);
                break;
            case "sensitivity" when settings.Network.Reference is { } reference:
                report.Write(
                    NetworkAnalysis.RunSensitivity(table.ToNetwork(), analysis, reference, settings.Variations, progress, cancellation),
                    cancellation
                );
                break;
            case "sensitivity":
                report.Write(
                    SensitivityAnalysis.Run(table.ToTrialSet(), analysis, settings.Variations, progress, cancellation),
                    cancellation
                );
                break;
            case "network":
                report.Write(NetworkAnalysis.Fit(table.ToNetwork(), analysis, settings.Network, progress, cancellation), cancellation);
                break;
            case "screen":
                InputException.ThrowIfAny(table.Problems);
                var screen = Screen.Run(table.Outcomes, analysis, progress, cancellation);
                screen = settings.FalseDiscoveryRate is { } rate ? screen.FlagAt(rate) : screen;
                report.Write(screen, cancellation);
                findings = new()
                {
                    Flagged = [.. screen.Outcomes.Where(outcome => outcome.Flagged).Select(outcome => outcome.Name)],
                    Decided = new() { ["anchor"] = screen.Outcomes[0].Fit.Settings.Anchor.Keyword() },
                };
                break;
            default:
                throw new InputException($"The page has no analysis '{command}'.");
        }
    }

    public Update Show() => findings with { Html = Html.Of(contents.Page) };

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
