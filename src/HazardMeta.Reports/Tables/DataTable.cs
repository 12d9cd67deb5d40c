using System.IO.Compression;
using System.Text;
using HazardMeta.Reports.Documents;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace HazardMeta.Reports.Tables;

/// <summary>A table for other tools: its cells are text, unrounded numbers, truth values or null. It is enumerated anew for each file.</summary>
internal sealed record DataTable(string Name, string[] Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Writes one sheet for each table. Text is stored as text, never as a formula.</summary>
    public static void WriteWorkbook(IEnumerable<DataTable> tables, Stream stream)
    {
        var sheets = tables.ToDictionary(table => table.Name, object (table) => table.Rows
            .Select(row => table.Columns.Zip(row).ToDictionary(cell => cell.First, cell => cell.Second is string text ? TextRenderer.Clean(text) : cell.Second)).ToList());
        using var memory = new MemoryStream();
        memory.SaveAs(sheets, configuration: new OpenXmlConfiguration { Culture = CultureInfo.InvariantCulture, AutoFilter = false, TableStyles = TableStyles.None, FastMode = true, EnableAutoWidth = true });

        // Without the time of writing, the same run gives the same bytes.
        using (var archive = new ZipArchive(memory, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach (var entry in archive.Entries)
            {
                entry.LastWriteTime = new DateTime(2000, 1, 1);
            }
        }

        memory.WriteTo(stream);
    }

    public void WriteCsv(Stream stream)
    {
        using var file = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        file.WriteLine(string.Join(',', Columns));
        foreach (object?[] row in Rows)
        {
            file.WriteLine(string.Join(',', row.Select(Format)));
        }
    }

    // A spreadsheet runs a cell that starts with one of =+-@ even inside quotes; after an apostrophe it is text.
    private static string Format(object? cell) => cell switch
    {
        null => "NA",
        bool truth => truth ? "TRUE" : "FALSE",
        string text => $"\"{(TextRenderer.Clean(text).TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "")}{TextRenderer.Clean(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
