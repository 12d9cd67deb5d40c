using System.Text;
using System.Text.RegularExpressions;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;

namespace HazardMeta.Page.Exchange;

/// <summary>A report's markup for a page whose policy forbids inline style: each shape's style becomes SVG's own attributes.</summary>
internal static partial class Html
{
    /// <param name="blocks">The blocks.</param>
    /// <param name="figures">How many figures stand before them.</param>
    public static string Of(IEnumerable<Block> blocks, int figures = 0) =>
        WithoutStyle(HtmlRenderer.Fragment(blocks, PageWords.Of, PageWords.ControlsIn, figures));

    /// <summary>Each part folded under its title, which is none of the user's text.</summary>
    public static string Folded(IEnumerable<(string Title, Block[] Blocks)> parts, int figures)
    {
        var markup = new StringBuilder();
        foreach (var (title, blocks) in parts)
        {
            markup.Append("<details><summary>").Append(title).Append("</summary>").Append(Of(blocks, figures)).Append("</details>");
            figures += blocks.OfType<Picture>().Count();
        }

        return markup.ToString();
    }

    public static string? Of(Drawing? drawing, string label) => drawing is null ? null : WithoutStyle(SvgWriter.Write(drawing, label));

    private static string WithoutStyle(string markup) =>
        Style()
            .Replace(markup, match =>
                match.Groups[1].Value
                + string.Concat(
                    match
                        .Groups[2]
                        .Value.Split(';', StringSplitOptions.RemoveEmptyEntries)
                        .Select(rule =>
                            rule.Split(':', StringSplitOptions.TrimEntries) is [var name, var value] ? $" {name}=\"{value}\"" : ""
                        )
                )
            );

    // In a user's text < is escaped, so only a tag can match.
    [GeneratedRegex("(<[^<>]*) style=\"([^\"<>]*)\"")]
    private static partial Regex Style();
}
