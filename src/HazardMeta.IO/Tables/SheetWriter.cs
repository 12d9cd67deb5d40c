using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace HazardMeta.IO.Tables;

/// <summary>Writes a sheet as a file that is read back as the same: with its line numbers, and with all that a reader would query, such as errors, merged cells and hidden rows.</summary>
internal static class SheetWriter
{
    private const string Schemas = "http://schemas.openxmlformats.org/",
        Types = "application/vnd.openxmlformats-";
    private static readonly XNamespace Main = Schemas + "spreadsheetml/2006/main",
        Relations = Schemas + "officeDocument/2006/relationships";

    /// <summary>A worksheet becomes a workbook of that sheet alone, and text stays text.</summary>
    public static (byte[] Bytes, string Extension) Write(Sheet sheet) =>
        sheet.Name is not null ? (Workbook(sheet), ".xlsx")
        : sheet.Delimiter is '\t' or ' ' ? (Text(sheet, '\t'), ".txt")
        : (Text(sheet, sheet.Delimiter ?? ','), ".csv");

    private static byte[] Text(Sheet sheet, char delimiter)
    {
        // After an apostrophe, no spreadsheet runs a cell.
        static string Quoted(string text) =>
            text is ['=' or '+' or '-' or '@', ..] && !text.Skip(1).All("0123456789.,eE-".Contains)
                ? $"\"'{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text.AsSpan().ContainsAny(",;|\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
        var (file, line) = (new StringBuilder("\uFEFF"), 1);
        foreach (var row in sheet.Rows)
        {
            file.Append('\n', Math.Max(0, row.Line - line)).AppendJoin(delimiter, row.Cells.Select(cell => Quoted(cell.Text))).Append('\n');
            line = row.Line + 1;
        }

        return Encoding.UTF8.GetBytes(file.ToString());
    }

    private static byte[] Workbook(Sheet sheet)
    {
        XNamespace package = Schemas + "package/2006/relationships",
            content = Schemas + "package/2006/content-types";
        XElement Link(string type, string target) =>
            new(
                package + "Relationships",
                new XElement(package + "Relationship", A("Id", "r1"), A("Type", $"{Relations}/{type}"), A("Target", target))
            );
        XElement Part(string path, string type) =>
            new(content + "Override", A("PartName", path), A("ContentType", $"{Types}officedocument.spreadsheetml.{type}+xml"));
        using var memory = new MemoryStream();
        using (var zip = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            void Add(string name, XElement root)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using var stream = entry.Open();
                root.Save(stream, SaveOptions.DisableFormatting);
            }

            Add(
                "[Content_Types].xml",
                new(
                    content + "Types",
                    new XElement(content + "Default", A("Extension", "rels"), A("ContentType", Types + "package.relationships+xml")),
                    Part("/xl/workbook.xml", "sheet.main"),
                    Part("/xl/sheet.xml", "worksheet")
                )
            );
            Add("_rels/.rels", Link("officeDocument", "xl/workbook.xml"));
            Add("xl/_rels/workbook.xml.rels", Link("worksheet", "sheet.xml"));
            Add(
                "xl/workbook.xml",
                X(
                    "workbook",
                    new XAttribute(XNamespace.Xmlns + "r", Relations),
                    X("sheets", X("sheet", A("name", sheet.Name!), A("sheetId", 1), new XAttribute(Relations + "id", "r1")))
                )
            );
            Add("xl/sheet.xml", Worksheet(sheet));
        }

        return memory.ToArray();
    }

    private static XElement Worksheet(Sheet sheet)
    {
        static XElement? IfAny(XElement list) => list.HasElements ? list : null;
        return X(
            "worksheet",
            IfAny(
                X(
                    "cols",
                    sheet.HiddenColumns.Order().Select(column => X("col", A("min", column + 1), A("max", column + 1), A("hidden", 1)))
                )
            ),
            X(
                "sheetData",
                sheet.Rows.Select(row =>
                    X(
                        "row",
                        A("r", row.Line),
                        row.IsHidden ? A("hidden", 1) : null,
                        row.Cells.Select((cell, column) => cell.IsEmpty ? null : X("c", A("r", Place(column, row.Line)), Value(cell)))
                    )
                )
            ),
            IfAny(X("mergeCells", Merges(sheet.Rows).Select(range => X("mergeCell", A("ref", range)))))
        );
    }

    // A number that shows as 007 is a name.
    private static object[] Value(Cell cell) =>
        cell.Fault is not null ? [A("t", "e"), X("v", cell.Text.StartsWith('#') ? cell.Text : "#VALUE!")]
        : cell.Number is { } number && Cell.Of(number, "").Text == cell.Text ? [X("v", number)]
        :
        [
            A("t", "inlineStr"),
            X(
                "is",
                X(
                    "t",
                    string.Concat(
                        cell.Text.Replace("_x", "_x005F_x", StringComparison.Ordinal)
                            .Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter))
                    )
                )
            ),
        ];

    private static IEnumerable<string> Merges(List<Row> rows)
    {
        for (int top = 0; top < rows.Count; top++)
        {
            for (int column = 0; column < rows[top].Cells.Length; column++)
            {
                int bottom = top;
                for (; !rows[top][column].ContinuesMerge && bottom + 1 < rows.Count && rows[bottom + 1][column].ContinuesMerge; bottom++)
                { }
                if (bottom > top)
                {
                    yield return $"{Place(column, rows[top].Line)}:{Place(column, rows[bottom].Line)}";
                }
            }
        }
    }

    private static string Place(int column, int line) => Invariant($"{Letters(column)}{line}");

    private static string Letters(int column) => (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    private static XElement X(string name, params object?[] content) => new(Main + name, content);

    private static XAttribute A(string name, object value) => new(name, value);
}
