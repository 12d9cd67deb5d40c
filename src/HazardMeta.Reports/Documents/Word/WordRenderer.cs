using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;
using static HazardMeta.Reports.Documents.Word.Markup;

namespace HazardMeta.Reports.Documents.Word;

/// <summary>Renders blocks as a Word document, with Word's own headings, lists, tables and numbered captions. The same blocks give the same bytes.</summary>
/// <param name="paint">A drawing as PNG; null where none can be made.</param>
internal sealed class WordRenderer(Func<Drawing, byte[]>? paint)
{
    private const string Schemas = "http://schemas.openxmlformats.org/",
        Types = "application/vnd.openxmlformats-";
    private const double UnitsPerPixel = 9525,
        WidestPixels = TextWidth / 15.0,
        TallestPixels = 860;
    private static readonly string[] Parts = ["styles", "numbering", "footer", "settings"];

    private readonly List<byte[]> images = [];
    private readonly Dictionary<string, int> captions = [];
    private string heading = "";

    public void Write(string title, string subtitle, IEnumerable<Block> blocks, Stream stream)
    {
        heading = title;
        var body = W(
            "body",
            Styled("Title", Run(title)),
            Styled("Subtitle", Run(subtitle)),
            blocks.SelectMany(Render),
            Section(isUpright: true)
        );
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Add(string name, Action<Stream> write, CompressionLevel level = CompressionLevel.Fastest)
        {
            var entry = zip.CreateEntry(name, level);
            entry.LastWriteTime = new DateTime(2000, 1, 1);
            using var content = entry.Open();
            write(content);
        }

        void AddXml(string name, XElement root) =>
            Add(name, content =>
                content.Write(
                    Encoding.UTF8.GetBytes("<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + root.ToString(SaveOptions.DisableFormatting))
                )
            );
        AddXml("[Content_Types].xml", ContentTypes());
        AddXml("_rels/.rels", Links([("document", "officeDocument", "word/document.xml")]));
        AddXml(
            "word/document.xml",
            W("document", new XAttribute(XNamespace.Xmlns + "w", Main), new XAttribute(XNamespace.Xmlns + "r", Relations), body)
        );
        AddXml(
            "word/_rels/document.xml.rels",
            Links([
                .. Parts.Select(part => (part, part, part + ".xml")),
                .. images.Select((_, i) => (ImageName(i), "image", $"media/{ImageName(i)}.png")),
            ])
        );
        foreach (string part in Parts)
        {
            using var resource = typeof(WordRenderer).Assembly.GetManifestResourceStream($"word/{part}.xml")!;
            Add($"word/{part}.xml", resource.CopyTo);
        }

        foreach (var (i, image) in images.Index())
        {
            Add($"word/media/{ImageName(i)}.png", content => content.Write(image), CompressionLevel.NoCompression);
        }
    }

    // It ends the pages that it describes.
    private static XElement Section(bool isUpright) =>
        W(
            "sectPr",
            W("footerReference", A("type", "default"), new XAttribute(Relations + "id", "footer")),
            isUpright
                ? W("pgSz", A("w", ShortSide), A("h", LongSide))
                : W("pgSz", A("w", LongSide), A("h", ShortSide), A("orient", "landscape")),
            W(
                "pgMar",
                ((string[])["top", "right", "bottom", "left"]).Select(side => A(side, Margin)),
                A("header", Margin / 2),
                A("footer", Margin / 2),
                A("gutter", 0)
            )
        );

    private static string ImageName(int index) => Invariant($"image{index + 1}");

    private static XElement Links((string Id, string Type, string Target)[] links)
    {
        XNamespace package = Schemas + "package/2006/relationships";
        return new(
            package + "Relationships",
            links.Select(link => new XElement(
                package + "Relationship",
                new XAttribute("Id", link.Id),
                new XAttribute("Type", $"{Relations}/{link.Type}"),
                new XAttribute("Target", link.Target)
            ))
        );
    }

    private static XElement ContentTypes()
    {
        XNamespace package = Schemas + "package/2006/content-types";
        XElement Type(string kind, string key, string name, string type) =>
            new(package + kind, new XAttribute(key, name), new XAttribute("ContentType", type));
        return new(
            package + "Types",
            Type("Default", "Extension", "rels", Types + "package.relationships+xml"),
            Type("Default", "Extension", "png", "image/png"),
            Type("Default", "Extension", "xml", "application/xml"),
            Parts
                .Append("document")
                .Select(part =>
                    Type(
                        "Override",
                        "PartName",
                        $"/word/{part}.xml",
                        $"{Types}officedocument.wordprocessingml.{part}{(part == "document" ? ".main" : "")}+xml"
                    )
                )
        );
    }

    private IEnumerable<XElement> Render(Block block) =>
        block switch
        {
            Heading own => [Styled("Heading1", Run(heading = own.Text))],
            Lead lead => [Styled("Finding", Run(lead.Text))],
            Paragraph paragraph => [Styled("Normal", Run(paragraph.Text))],
            Command command => [Styled("Code", Run(command.Text))],
            Bullets list => list.Items.Select(item => Styled("ListBullet", Run(item))),
            Facts { Items: [_, ..] } facts => [Tables.Of(facts), Styled("AfterTable")],
            Grid grid when Tables.FitsUpright(grid) =>
            [
                Caption("Table", "TableCaption", heading + "."),
                Tables.Of(grid, TextWidth),
                Styled("AfterTable"),
            ],
            Grid grid =>
            [
                W("p", W("pPr", Section(isUpright: true))),
                Caption("Table", "TableCaption", heading + "."),
                Tables.Of(grid, LongSide - 2 * Margin),
                W("p", W("pPr", Section(isUpright: false))),
            ],
            Picture { Figure: var figure } =>
            [
                .. paint is null
                    ? [Styled("Normal", Run($"This figure is in {figure.Name}.svg."))]
                    : figure.Pages.Select(part => Image(part, figure)),
                Caption("Figure", "Caption", figure.Caption),
            ],
            ForAuthor own => own.Blocks.SelectMany(Render),
            _ => [],
        };

    private XElement Caption(string kind, string style, string text) =>
        Styled(
            style,
            Run(kind + " "),
            W(
                "fldSimple",
                A("instr", $" SEQ {kind} \\* ARABIC "),
                Run(Invariant($"{captions[kind] = captions.GetValueOrDefault(kind) + 1}"))
            ),
            Run(". " + text)
        );

    private XElement Image(Drawing drawing, Figure figure)
    {
        XNamespace placed = Schemas + "drawingml/2006/wordprocessingDrawing",
            drawn = Schemas + "drawingml/2006/main",
            picture = Schemas + "drawingml/2006/picture";
        double scale = UnitsPerPixel * Math.Min(0.85, Math.Min(WidestPixels / drawing.Width, TallestPixels / drawing.Height));
        XAttribute[] size = [new("cx", (long)(drawing.Width * scale)), new("cy", (long)(drawing.Height * scale))],
            names = [new("id", images.Count + 1), new("name", figure.Name), new("descr", Letters.Clean(figure.Caption))];
        images.Add(paint!(drawing));
        return Styled(
            "Figure",
            W(
                "r",
                W(
                    "drawing",
                    new XElement(
                        placed + "inline",
                        new XElement(placed + "extent", size),
                        new XElement(placed + "docPr", names),
                        new XElement(
                            drawn + "graphic",
                            new XElement(
                                drawn + "graphicData",
                                new XAttribute("uri", picture.NamespaceName),
                                new XElement(
                                    picture + "pic",
                                    new XElement(
                                        picture + "nvPicPr",
                                        new XElement(picture + "cNvPr", names),
                                        new XElement(picture + "cNvPicPr")
                                    ),
                                    new XElement(
                                        picture + "blipFill",
                                        new XElement(drawn + "blip", new XAttribute(Relations + "embed", ImageName(images.Count - 1))),
                                        new XElement(drawn + "stretch", new XElement(drawn + "fillRect"))
                                    ),
                                    new XElement(
                                        picture + "spPr",
                                        new XElement(drawn + "xfrm", new XElement(drawn + "ext", size)),
                                        new XElement(drawn + "prstGeom", new XAttribute("prst", "rect"))
                                    )
                                )
                            )
                        )
                    )
                )
            )
        );
    }
}
