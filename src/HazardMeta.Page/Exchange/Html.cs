using System.Text.RegularExpressions;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;

namespace HazardMeta.Page.Exchange;

/// <summary>A report's markup for a page whose policy forbids inline style: each shape's style becomes SVG's own attributes.</summary>
internal static partial class Html
{
    public static string Of(IEnumerable<Block> blocks) =>
        WithoutStyle(HtmlRenderer.Fragment(blocks.Select(block => block.Reworded(PageWords.Of))));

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
