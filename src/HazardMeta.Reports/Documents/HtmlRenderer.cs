using System.Net;
using System.Text;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Documents;

/// <summary>Renders blocks as one page that holds its style and its figures, and loads nothing. Its only script sorts and searches a long table.</summary>
internal static class HtmlRenderer
{
    public static string Render(string title, string subtitle, IReadOnlyList<Block> blocks)
    {
        string? script = blocks.Any(block => block is Grid { IsSearchable: true }) ? Resource("table.js") : null;
        string allowed = script is null
            ? ""
            : $"; script-src 'sha256-{Convert.ToBase64String(new Sha256().Add(Encoding.UTF8.GetBytes(script)).Finish())}'";
        var page = new StringBuilder(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:{allowed}">
            <link rel="icon" href="data:,">
            {Element("title", title)}
            <style>
            {Resource("report.css")}</style>
            </head>
            <body>
            <main>
            <header>{Element("h1", title)}{Element("p", subtitle)}</header>

            """
        );
        return page.Append(Fragment(blocks, CommandLineWords.Of!, _ => []))
            .Append("</main>\n")
            .Append(script is null ? "" : $"<script type=\"module\">{script}</script>\n")
            .Append("</body>\n</html>\n")
            .ToString();
    }

    /// <summary>The blocks alone, to go into a page that has the report's style.</summary>
    /// <param name="blocks">The blocks.</param>
    /// <param name="word">Words a phrase.</param>
    /// <param name="controlsIn">The labels of the controls that a phrase speaks of, to which the page's script then adds links.</param>
    /// <param name="figures">How many figures stand before them.</param>
    public static string Fragment(IEnumerable<Block> blocks, Func<Phrase, string> word, Func<Phrase, string[]> controlsIn, int figures = 0)
    {
        string Worded(string tag, Phrase phrase, string? style = null) => Element(tag, word(phrase), style, controlsIn(phrase));
        var page = new StringBuilder();
        foreach (var block in blocks)
        {
            page.Append(
                    block switch
                    {
                        Heading heading => Element(Invariant($"h{heading.Level + 1}"), word(heading.Text)),
                        Lead lead => Element("p", word(lead.Text), "finding"),
                        Paragraph { RunIn: { } runIn } paragraph => $"<p>{Element("strong", runIn)} {Worded("span", paragraph.Whole)}</p>",
                        Paragraph paragraph => Worded("p", paragraph.Whole, paragraph.IsNote ? "footnote" : null),
                        Facts facts =>
                            $"<dl>{string.Concat(facts.Items.Select(item => Element("dt", item.Label) + Element("dd", word(item.Value))))}</dl>",
                        Bullets { Items: [_, ..] } list =>
                            $"<ul{(list.AreWarnings ? " class=\"warnings\"" : "")}>{string.Concat(list.Items.Select(item => Worded("li", item)))}</ul>",
                        Command command => Element("pre", command.Text),
                        Grid grid => Tabulate(grid),
                        Picture picture => Embed(picture.Figure, ++figures),
                        _ => "",
                    }
                )
                .Append('\n');
        }

        return page.ToString();
    }

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlRenderer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    // The only way by which text enters the page.
    private static string Element(string tag, string text, string? style = null, string[]? controls = null)
    {
        static string Attribute(string name, string? value) => value is null or "" ? "" : $" {name}=\"{WebUtility.HtmlEncode(value)}\"";
        string attributes = Attribute("class", style) + Attribute("data-controls", string.Join('|', controls ?? []));
        return $"<{tag}{attributes}>{WebUtility.HtmlEncode(Letters.Clean(text))}</{tag}>";
    }

    private static string Tabulate(Grid grid)
    {
        string Row(string tag, string[] cells, Depth depth = Depth.Plain) =>
            $"<tr{(depth == Depth.Plain ? "" : $" class=\"{depth.Keyword()}\"")}>{string.Concat(cells.Select((cell, column) => Element(tag, cell, grid.IsRight(column) ? "number" : null)))}</tr>\n";
        return $"<div class=\"wide\"><table{(grid.IsSearchable ? " class=\"searchable\"" : "")}>{(grid.Caption is null ? "" : Element("caption", grid.Caption))}\n<thead>{Row("th", grid.Headers)}</thead>\n<tbody>\n{string.Concat(grid.Rows.Select((row, i) => Row("td", row, grid.Depths.ElementAtOrDefault(i))))}</tbody></table></div>";
    }

    // A tall figure comes in parts that each fit a printed page.
    private static string Embed(Figure figure, int number) =>
        $"<figure>{string.Concat(figure.Pages.Select(part => $"<div class=\"wide\">{SvgWriter.Write(part, figure.Name)}</div>"))}{Element("figcaption", Invariant($"Figure {number}. {figure.Caption}"))}</figure>";
}
