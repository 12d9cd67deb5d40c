using System.IO.Compression;
using System.Text;
using HazardMeta.Reports.Wording;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace HazardMeta.Reports.Tables;

/// <summary>A table for other tools: its cells are text, unrounded numbers, truth values or null. It is enumerated anew for each file.</summary>
internal record DataTable(string Name, string[] Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>A table with a row for each item, to which the columns are then added.</summary>
    public static DataTable<T> Of<T>(string name, IEnumerable<T> items) => new(name, items, []);

    /// <summary>Writes one sheet for each table. Text is stored as text, never as a formula.</summary>
    public static void WriteWorkbook(IEnumerable<DataTable> tables, Stream stream)
    {
        var sheets = tables.ToDictionary(
            table => table.Name,
            object (table) =>
                table.Rows.Select(row => table.Columns.Zip(row).ToDictionary(cell => cell.First, cell => InWorkbook(cell.Second))).ToList()
        );
        using var memory = new MemoryStream();
        memory.SaveAs(
            sheets,
            configuration: new OpenXmlConfiguration
            {
                Culture = CultureInfo.InvariantCulture,
                AutoFilter = false,

                FastMode = true,
                EnableAutoWidth = true,
            }
        );

        Repack(memory, stream);
    }

    /// <summary>Without a byte-order mark, Excel takes a CSV file for the local code page.</summary>
    public void WriteCsv(Stream stream) => WriteCsv(stream, isMarked: true);

    public void WriteCsv(Stream stream, bool isMarked)
    {
        using var file = new StreamWriter(stream, new UTF8Encoding(isMarked), leaveOpen: true) { NewLine = "\n" };
        file.WriteLine(
            string.Join(',', Columns.Select(header => header.AsSpan().ContainsAny(",\"") ? Format(header) : Letters.Clean(header)))
        );
        foreach (object?[] row in Rows)
        {
            file.WriteLine(string.Join(',', row.Select(Format)));
        }
    }

    // A workbook has no infinite number.
    private static object? InWorkbook(object? cell) =>
        cell switch
        {
            string text => Letters.Clean(text),
            double.PositiveInfinity => "Inf",
            _ => cell,
        };

    // Without the time of writing and the sheets' random ids, the same run gives the same bytes.
    private static void Repack(Stream workbook, Stream stream)
    {
        using var written = new ZipArchive(workbook);
        using var repacked = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        static string Text(ZipArchiveEntry entry) => new StreamReader(entry.Open()).ReadToEnd();
        string[] ids = [.. Text(written.GetEntry("xl/workbook.xml")!).Split("r:id=\"").Skip(1).Select(rest => rest[..rest.IndexOf('"')])];
        foreach (var entry in written.Entries)
        {
            var copy = repacked.CreateEntry(entry.FullName);
            copy.LastWriteTime = new DateTime(2000, 1, 1);
            using var content = copy.Open();

            // Only the workbook's own parts have the ids.
            string[] own = entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal) ? [] : ids;
            string Renumbered(string text, (int Index, string Item) id) =>
                text.Replace(id.Item, Invariant($"sheet{id.Index + 1}"), StringComparison.Ordinal);
            content.Write(Encoding.UTF8.GetBytes(own.Index().Aggregate(Text(entry), Renumbered)));
        }
    }

    // A spreadsheet runs a cell that starts with one of =+-@ even inside quotes; after an apostrophe it is text.
    private static string Format(object? cell) =>
        cell switch
        {
            null => "NA",
            bool truth => truth ? "TRUE" : "FALSE",
            "" => "",
            string raw when Letters.Clean(raw) is var text =>
                $"\"{(text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };
}
