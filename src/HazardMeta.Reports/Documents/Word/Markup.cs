using System.Text.RegularExpressions;
using System.Xml.Linq;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Documents.Word;

/// <summary>Shorthand for WordprocessingML.</summary>
internal static partial class Markup
{
    public static readonly XNamespace Main = "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
        Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>An A4 page, in twentieths of a point.</summary>
    public const int ShortSide = 11906,
        LongSide = 16838,
        Margin = 1134,
        TextWidth = ShortSide - 2 * Margin;

    public static XElement W(string name, params object?[] content) => new(Main + name, content);

    public static XAttribute A(string name, object value) => new(Main + name, value);

    public static XElement Value(string name, object value) => W(name, A("val", value));

    /// <summary>The only way by which text enters the document.</summary>
    public static XElement Run(string text, params XElement?[] format) =>
        W(
            "r",
            Array.Exists(format, part => part is not null) ? W("rPr", format) : null,
            W("t", new XAttribute(XNamespace.Xml + "space", "preserve"), Letters.Clean(text))
        );

    public static XElement Styled(string style, params object?[] content) => W("p", W("pPr", Value("pStyle", style)), content);

    /// <summary>A line may break after a hyphen, but not after a minus sign.</summary>
    public static string WithMinusSigns(string text) => Negative().Replace(text, "−");

    [GeneratedRegex(@"(?<=^|[ (])-(?=[0-9])")]
    private static partial Regex Negative();
}
