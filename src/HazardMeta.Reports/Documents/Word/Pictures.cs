using System.Xml.Linq;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;
using static HazardMeta.Reports.Documents.Word.Markup;

namespace HazardMeta.Reports.Documents.Word;

/// <summary>The figures of a Word document, and the images behind them.</summary>
internal sealed class Pictures
{
    private const double UnitsPerPixel = 9525,
        WidestPixels = TextWidth / 15.0,
        TallestPixels = 860;

    private static readonly XNamespace Placed = "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
        Drawn = "http://schemas.openxmlformats.org/drawingml/2006/main",
        Picture = "http://schemas.openxmlformats.org/drawingml/2006/picture";

    private int shown;

    public List<byte[]> Images { get; } = [];

    public static string Name(int index) => Invariant($"image{index + 1}");

    /// <summary>A figure that may be broken is one image in strips, as the rows of a table, so that it flows from page to page like text.</summary>
    public XElement[] Of(Figure figure, Func<Drawing, byte[]> paint)
    {
        if (figure.Breaks.Count == 0)
        {
            return
            [
                .. figure.Pages.Select(part =>
                {
                    Images.Add(paint(part));
                    return Styled("Figure", Image(figure, part, 0, part.Height, TallestPixels / part.Height));
                }),
            ];
        }

        Images.Add(paint(figure.Whole));
        double[] edges = [0, .. figure.Breaks, figure.Whole.Height];
        XElement Row(int i) =>
            W(
                "tr",
                W("trPr", W("cantSplit"), i == 0 ? W("tblHeader") : null),
                W(
                    "tc",
                    W(
                        "p",
                        W("pPr", Value("pStyle", "Strip"), i == 0 || i == figure.Breaks.Count ? W("keepNext") : null),
                        Image(figure, figure.Whole, edges[i], edges[i + 1], 1)
                    )
                )
            );
        return
        [
            W(
                "tbl",
                W(
                    "tblPr",
                    W("tblW", A("w", TextWidth), A("type", "dxa")),
                    W("tblLayout", A("type", "fixed")),
                    W("tblCellMar", ((string[])["left", "right"]).Select(side => W(side, A("w", 0), A("type", "dxa"))))
                ),
                W("tblGrid", W("gridCol", A("w", TextWidth))),
                Enumerable.Range(0, edges.Length - 1).Select(Row)
            ),
        ];
    }

    // The last image, between two heights.
    private XElement Image(Figure figure, Drawing drawing, double top, double bottom, double largestScale)
    {
        double scale = UnitsPerPixel * Math.Min(0.85, Math.Min(WidestPixels / drawing.Width, largestScale));
        XAttribute[] size = [new("cx", (long)(drawing.Width * scale)), new("cy", (long)((bottom - top) * scale))],
            names =

            [
                new("id", ++shown),
                new("name", figure.Name),
                new("descr", top == 0 ? Letters.Clean(figure.Caption) : "The same figure, continued."),
            ];
        var fill = new XElement(
            Picture + "blipFill",
            new XElement(Drawn + "blip", new XAttribute(Relations + "embed", Name(Images.Count - 1))),
            new XElement(
                Drawn + "srcRect",
                new XAttribute("t", (int)(1e5 * top / drawing.Height)),
                new XAttribute("b", (int)(1e5 * (1 - bottom / drawing.Height)))
            ),
            new XElement(Drawn + "stretch", new XElement(Drawn + "fillRect"))
        );
        var picture = new XElement(
            Picture + "pic",
            new XElement(Picture + "nvPicPr", new XElement(Picture + "cNvPr", names), new XElement(Picture + "cNvPicPr")),
            fill,
            new XElement(
                Picture + "spPr",
                new XElement(Drawn + "xfrm", new XElement(Drawn + "ext", size)),
                new XElement(Drawn + "prstGeom", new XAttribute("prst", "rect"))
            )
        );
        return W(
            "r",
            W(
                "drawing",
                new XElement(
                    Placed + "inline",
                    ((string[])["distT", "distB", "distL", "distR"]).Select(side => new XAttribute(side, 0)),
                    new XElement(Placed + "extent", size),
                    new XElement(Placed + "docPr", names),
                    new XElement(
                        Drawn + "graphic",
                        new XElement(Drawn + "graphicData", new XAttribute("uri", Picture.NamespaceName), picture)
                    )
                )
            )
        );
    }
}
