using System.Text;
using ExcelDataReader;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Reads the sheets of an xls workbook. Its reader shows what formulas last gave, and not which cells have them.</summary>
internal static class BinaryWorkbook
{
    /// <summary>All sheets; those other than <paramref name="only"/>, if it is given, without their rows.</summary>
    /// <exception cref="InputException">The workbook is damaged, locked or too large.</exception>
    public static List<Sheet> Read(byte[] bytes, string? only)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            long cells = 0;
            do
            {
                bool wanted = only is null || Spelling.Find(only, [reader.Name]) is not null;
                FileLimits.CheckSize(0, 0, cells += wanted ? (long)reader.RowCount * reader.FieldCount : 0);
                sheets.Add((wanted ? ReadRows(reader) : new()).Build(reader.Name, reader.VisibleState is "hidden" or "veryhidden"));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // The reader has no one type for a malformed file: whatever it trips over, it throws.
            throw Source.DamagedWorkbook();
        }
    }

    private static SheetBuilder ReadRows(IExcelDataReader reader)
    {
        var sheet = new SheetBuilder();
        Array.ForEach(reader.MergeCells ?? [], range => sheet.Merge(range.FromRow + 1, range.ToRow + 1, range.FromColumn));
        sheet.HiddenColumns.UnionWith(Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetColumnWidth(column) == 0));
        for (int line = 1; reader.Read(); line++)
        {
            sheet.Add(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => ReadCell(reader, column))], reader.RowHeight == 0);
        }

        return sheet;
    }

    private static Cell ReadCell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            _ when reader.GetCellError(column) is { } error => ReadError(error),
            null => Cell.Empty,
            DateTime date => Cell.Of(date),
            (double or int) and var number => Cell.Of(
                Convert.ToDouble(number, CultureInfo.InvariantCulture),
                reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? ""
            ),
            var other => Cell.Of(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };

    private static Cell ReadError(CellError error) =>
        error switch
        {
            CellError.NA => new("#N/A"),
            CellError.DIV0 => Cell.Error("#DIV/0!"),
            CellError.NAME => Cell.Error("#NAME?"),
            CellError.NULL => Cell.Error("#NULL!"),
            CellError.NUM => Cell.Error("#NUM!"),
            CellError.REF => Cell.Error("#REF!"),
            CellError.GETTING_DATA => Cell.Error("#GETTING_DATA"),
            _ => Cell.Error("#VALUE!"),
        };
}
