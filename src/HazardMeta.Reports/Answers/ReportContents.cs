using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Documents.Word;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports.Answers;

/// <summary>A report's page and tables, and the files that they make.</summary>
internal sealed record ReportContents(string Title, string Subtitle, Block[] Page, DataTable[] Tables, OutputFile[] Others)
{
    /// <summary>The same for somebody who is still at work on the analysis: the warnings first, with their advice, and no methods.</summary>
    public Block[] Working { get; init; } = Page;

    /// <summary>The lines of its summary of findings.</summary>
    public Finding[] Findings { get; init; } = [];

    /// <summary>What the files lack, once they are written.</summary>
    public static List<string> Shortcomings(SkiaWriter painter) =>
        painter.Obstacle is not null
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

    public OutputFile[] Files(SkiaWriter painter)
    {
        Figure[] figures = [.. Page.OfType<Picture>().Select(picture => picture.Figure)];

        // The Word document holds the same images, so each is painted once.
        var images = new ConcurrentDictionary<Drawing, Lazy<byte[]>>();
        byte[] Png(Drawing drawing) => images.GetOrAdd(drawing, _ => new(() => painter.Png(drawing))).Value;
        return
        [
            new("tables.xlsx", stream => DataTable.WriteWorkbook(Tables, stream)),
            OutputFile.OfText("report.html", () => HtmlRenderer.Render(Title, Subtitle, Page)),
            .. (painter.Obstacle is null ? figures : []).SelectMany(figure =>
                new OutputFile[]
                {
                    new(figure.Name + ".png", stream => stream.Write(Png(figure.Whole))),
                    new(figure.Name + ".pdf", stream => painter.WritePdf(figure.Whole, stream)),
                }
            ),
            .. figures.Select(figure => OutputFile.OfText(figure.Name + ".svg", () => SvgWriter.Write(figure.Whole, figure.Name))),
            .. Tables.Select(table => new OutputFile(table.Name + ".csv", table.WriteCsv)),
            new("report.docx", stream => new WordRenderer(painter.Obstacle is null ? Png : null).Write(Title, Subtitle, Page, stream)),
            .. Others,
        ];
    }
}
