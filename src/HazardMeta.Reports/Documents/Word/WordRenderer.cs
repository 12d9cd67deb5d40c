using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Figures;
using static HazardMeta.Reports.Documents.Word.Markup;

namespace HazardMeta.Reports.Documents.Word;

/// <summary>Renders blocks as a Word document, with Word's own headings, lists, tables and numbered captions. The same blocks give the same bytes.</summary>
/// <param name="paint">A drawing as PNG; null where none can be made.</param>
internal sealed class WordRenderer(Func<Drawing, byte[]>? paint)
{
    private const string Schemas = "http://schemas.openxmlformats.org/",
        Types = "application/vnd.openxmlformats-";

    private static readonly string[] Parts = ["styles", "numbering", "footer", "settings"];

    private readonly Pictures pictures = new();
    private readonly Dictionary<string, int> captions = [];
    private string heading = "";

    public void Write(string title, string subtitle, IEnumerable<Block> blocks, Stream stream)
    {
        heading = title;
        var body = W(
            "body",
            Styled("Title", Run(title)),
            Styled("Subtitle", Run(subtitle)),
            InSections([.. blocks]),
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
                .. pictures.Images.Select((_, i) => (Pictures.Name(i), "image", $"media/{Pictures.Name(i)}.png")),
            ])
        );
        foreach (string part in Parts)
        {
            using var resource = typeof(WordRenderer).Assembly.GetManifestResourceStream($"word/{part}.xml")!;
            Add($"word/{part}.xml", resource.CopyTo);
        }

        foreach (var (i, image) in pictures.Images.Index())
        {
            Add($"word/media/{Pictures.Name(i)}.png", content => content.Write(image), CompressionLevel.NoCompression);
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

    // A wide table lies on its side, with the headings above it and the notes below it.
    private IEnumerable<XElement> InSections(Block[] blocks)
    {
        bool[] isWide = Array.ConvertAll(blocks, block => block is Grid grid && (grid.IsWide || !Tables.FitsUpright(grid)));
        for (int i = 1; i < blocks.Length; i++)
        {
            isWide[i] |= isWide[i - 1] && blocks[i] is Paragraph { IsNote: true };
            isWide[^(i + 1)] |= isWide[^i] && blocks[^(i + 1)] is Heading;
        }

        for (int i = 0; i < blocks.Length; i++)
        {
            foreach (var element in Render(blocks[i], !isWide[i]))
            {
                // What leads from a heading to a figure stays with both.
                if (blocks[i] is Paragraph && blocks.ElementAtOrDefault(i - 1) is Heading && blocks.ElementAtOrDefault(i + 1) is Picture)
                {
                    element.Element(Main + "pPr")!.Add(W("keepNext"));
                }

                yield return element;
            }

            if (isWide[i] != isWide.ElementAtOrDefault(i + 1))
            {
                yield return W("p", W("pPr", Section(!isWide[i])));
            }
        }
    }

    private IEnumerable<XElement> Render(Block block, bool isUpright) =>
        block switch
        {
            Heading own => [Styled(Invariant($"Heading{own.Level}"), Run(heading = CommandLineWords.Of(own.Text)))],
            Lead lead => [Styled("Finding", Run(WithMinusSigns(CommandLineWords.Of(lead.Text))))],
            Paragraph paragraph =>
            [
                Styled(
                    paragraph.IsNote ? "Caption" : "Normal",
                    paragraph.RunIn is { } runIn ? Run(runIn + " ", W("b")) : null,
                    Run(WithMinusSigns(CommandLineWords.Of(paragraph.Whole)))
                ),
            ],
            Command command => [Styled("Code", Run(command.Text))],
            Bullets list => list.Items.Select(item => Styled("ListBullet", Run(CommandLineWords.Of(item)))),
            Facts { Items: [_, ..] } facts => [Tables.Of(facts), Styled("AfterTable")],
            Grid grid =>
            [
                Caption("Table", "TableCaption", (grid.Caption ?? heading) + "."),
                Tables.Of(grid, isUpright ? TextWidth : LongSide - 2 * Margin),
                Styled("AfterTable"),
            ],
            Picture { Figure: var figure } =>
            [
                .. paint is null ? [Styled("Normal", Run($"This figure is in {figure.Name}.svg."))] : pictures.Of(figure, paint),
                Caption("Figure", "Caption", figure.Caption),
            ],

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
}
