using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Reads the sheets of an xlsx or xls workbook.</summary>
internal static class Workbook
{
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>All sheets; those other than <paramref name="only"/>, if it is given, without their rows.</summary>
    /// <exception cref="InputException">The workbook is damaged, locked or too large.</exception>
    public static List<Sheet> Read(byte[] bytes, string? only)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 0x50)
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                if (archive.Entries.Sum(entry => (double)entry.Length) > FileLimits.UnpackedBytes)
                {
                    throw new InputException(
                        Invariant(
                            $"The workbook unpacks to more than the limit of {FileLimits.UnpackedBytes / 1_000_000} MB. Copy the table into a workbook of its own."
                        )
                    );
                }
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            long cells = 0;
            do
            {
                bool wanted = only is null || Spelling.Find(only, [reader.Name]) is not null;
                FileLimits.CheckSize(0, 0, cells += wanted ? (long)reader.RowCount * reader.FieldCount : 0);
                sheets.Add(new Sheet(reader.Name, wanted ? ReadRows(reader) : []));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // The reader has no one type for a malformed file: whatever it trips over, it throws.
            throw new InputException(
                "The file cannot be read as an Excel workbook: it is damaged, protected by a password, or of another kind. Save it again as xlsx or CSV."
            );
        }
    }

    private static List<Row> ReadRows(IExcelDataReader reader)
    {
        // A range merged down a column gives its value to each of its rows; one merged along a row does not.
        var merges = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow && range.FromColumn < reader.FieldCount)
            .ToLookup(range => range.FromRow);
        var carried = new (Cell Cell, int ToRow)[reader.FieldCount];
        var rows = new List<Row>();
        for (int index = 0; reader.Read(); index++)
        {
            var cells = new Cell[reader.FieldCount];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = index > 0 && index <= carried[column].ToRow ? carried[column].Cell : ReadCell(reader, column);
            }

            foreach (var range in merges[index])
            {
                carried[range.FromColumn] = (cells[range.FromColumn] with { ContinuesMerge = true }, range.ToRow);
            }

            if (Array.Exists(cells, cell => !cell.IsEmpty && !cell.ContinuesMerge))
            {
                FileLimits.CheckSize(rows.Count, 0, 0);
                rows.Add(new Row(index + 1, cells));
            }
        }

        return rows;
    }

    private static Cell ReadCell(IExcelDataReader reader, int column)
    {
        object? value = reader.GetValue(column);
        if (value is not (double or int))
        {
            return value switch
            {
                null => Cell.Empty,
                DateTime date => new Cell(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
                _ => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture)),
            };
        }

        double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        string format = reader.GetNumberFormatString(column) ?? "";
        return format.Contains('%')
            ? new Cell(Invariant($"{number * 100:G10}%"))
            : new Cell(
                number.ToString(
                    format.Length > 1 && format.All(digit => digit == '0') && double.IsInteger(number) ? format : "G15",
                    CultureInfo.InvariantCulture
                ),
                number
            );
    }
}
