using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Documents.Word;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports;

/// <summary>Turns a page and its tables into the files of a report, and knows beforehand what they may be called.</summary>
internal sealed class ReportFolder
{
    public const string StudyName = "simulated-study.toml";

    private static readonly string[] FigureNames =
    [
        "forest",
        FunnelFigure.Name,
        "prior-posterior",
        "map-prior",
        "predictive-checks",
        "trace",
        "rank",
        "leave-one-out",
        "comparison",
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
            [settings.Data, settings.MapPriorFile]
        );

    public string Path => folder.Path;

    /// <summary>Makes the writer of PNG and PDF.</summary>
    public Func<SkiaWriter> Painter { get; init; } = SkiaWriter.ForThisMachine;

    public static string BubbleName(int covariate) => covariate == 0 ? "bubble" : Invariant($"bubble-{covariate + 1}");

    public static string DrawsName(int chain) => Invariant($"draws/chain-{chain + 1}.csv");

    public List<string> Write(
        string title,
        string subtitle,
        Block[] page,
        DataTable[] tables,
        OutputFile[] others,
        CancellationToken cancellation
    )
    {
        var painter = Painter();
        Figure[] figures = [.. page.OfType<Picture>().Select(picture => picture.Figure)];

        // The Word document holds the same images, so each is painted once.
        var images = new System.Collections.Concurrent.ConcurrentDictionary<Drawing, Lazy<byte[]>>();
        byte[] Png(Drawing drawing) => images.GetOrAdd(drawing, _ => new(() => painter.Png(drawing))).Value;
        folder.Commit(
            [
                new("tables.xlsx", stream => DataTable.WriteWorkbook(tables, stream)),
                OutputFile.OfText("report.html", () => HtmlRenderer.Render(title, subtitle, page)),
                .. (painter.Obstacle is null ? figures : []).SelectMany(figure =>
                    new OutputFile[]
                    {
                        new(figure.Name + ".png", stream => stream.Write(Png(figure.Whole))),
                        new(figure.Name + ".pdf", stream => painter.WritePdf(figure.Whole, stream)),
                    }
                ),
                .. figures.Select(figure => OutputFile.OfText(figure.Name + ".svg", () => SvgWriter.Write(figure.Whole, figure.Name))),
                .. tables.Select(table => new OutputFile(table.Name + ".csv", table.WriteCsv)),
                new("report.docx", stream => new WordRenderer(painter.Obstacle is null ? Png : null).Write(title, subtitle, page, stream)),
                .. others,
            ],
            cancellation
        );
        return painter.Obstacle is not null
                ?
                [
                    $"No PNG or PDF figures were written, and report.docx has none, because {painter.Obstacle}. The SVG figures and report.html are complete.",
                ]
            : painter.Undrawable.Any()
                ?
                [
                    $"No installed font has the letters {Spelling.List(painter.Undrawable)}, so the PNG, PDF and Word figures show boxes there. Install one for that script, such as the package fonts-noto. The SVG figures and report.html are complete.",
                ]
            : [];
    }
}
