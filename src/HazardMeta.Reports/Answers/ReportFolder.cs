using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports.Answers;

/// <summary>The folder of a report, which knows beforehand what its files may be called.</summary>
internal sealed class ReportFolder
{
    public const string StudyName = "simulated-study.toml";

    private static readonly string[] FigureNames =
    [
        "forest",
        ForestFigures.OfSubgroups,
        FunnelFigure.Name,
        .. PatientFigures.Names,
        DoseFigure.Name,
        "prior-posterior",
        "map-prior",
        "predictive-checks",
        "trace",
        "rank",
        "leave-one-out",
        "comparison",
        "cumulative",
        DesignFigure.Name,
        .. ScreenFigures.Names,
        .. SimulationFigures.Names,
        .. NetworkFigures.Names,
    ];
    private static readonly string[] TableNames =
    [
        "estimates",
        "trial-estimates",
        "parameters",
        "prior-sensitivity",
        "predictive-checks",
        "borrowing",
        "leave-one-out",
        "sensitivity",
        "screen",
        "simulation",
        "replicates",
        .. NetworkTables.Names,
        .. ReviewTables.Names,
        .. SafetyTables.Names,
    ];

    private readonly OutputFolder folder;

    public ReportFolder(string path, RunSettings settings) =>
        folder = new OutputFolder(
            path,
            [
                "report.html",
                "result.json",
                "report.docx",
                "settings.toml",
                "tables.xlsx",
                StudyName,
                .. TableNames.Select(name => name + ".csv"),
                .. FigureNames
                    .Concat(settings.Analysis.Covariates.Select((_, i) => BubbleName(i)))
                    .SelectMany(name => new[] { name + ".svg", name + ".png", name + ".pdf" }),
                .. Enumerable.Range(0, settings.SaveDraws ? settings.Analysis.Chains : 0).Select(DrawsName),
            ],
            [.. settings.Data, settings.MapPriorFile, settings.Reading.Groups]
        );

    public string Path => folder.Path;

    /// <summary>Makes the writer of PNG and PDF.</summary>
    public Func<SkiaWriter> Painter { get; init; } = SkiaWriter.ForThisMachine;

    public static string BubbleName(int covariate) => covariate == 0 ? "bubble" : Invariant($"bubble-{covariate + 1}");

    public static string DrawsName(int chain) => Invariant($"draws/chain-{chain + 1}.csv");

    public List<string> Write(ReportContents contents, CancellationToken cancellation)
    {
        var painter = Painter();
        folder.Commit(contents.Files(painter), cancellation);
        return ReportContents.Shortcomings(painter);
    }
}
