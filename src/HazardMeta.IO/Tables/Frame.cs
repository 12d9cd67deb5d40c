namespace HazardMeta.IO.Tables;

/// <summary>What the files of statistics programs share: named columns of equal length, numbers that may be dates, and text of no stated encoding.</summary>
internal static class Frame
{
    /// <summary>A sheet with the names on line 1, and so row k of the data on line k + 1.</summary>
    /// <param name="name">The table's name.</param>
    /// <param name="columns">The columns' names.</param>
    /// <param name="rows">How many rows it has.</param>
    /// <param name="cell">The cell at a row and a column. It is asked for each in turn, row by row.</param>
    public static Sheet ToSheet(string name, IReadOnlyList<string> columns, int rows, Func<int, int, Cell> cell)
    {
        FileLimits.CheckSize(rows, columns.Count, (long)rows * columns.Count);
        var sheet = new SheetBuilder();
        sheet.Add(1, [.. columns.Select(column => Cell.Of(column))], false);
        for (int row = 0; row < rows; row++)
        {
            sheet.Add(row + 2, [.. columns.Select((_, column) => cell(row, column))], false);
        }

        return sheet.Build(name, false);
    }

    public static Cell Number(double value) =>
        double.IsNaN(value) ? Cell.Empty
        : double.IsFinite(value) ? Cell.Of(value, "")
        : new(value > 0 ? "Inf" : "-Inf");

    public static Cell Date(double days, int sinceYear) =>
        Math.Abs(days) < 700_000
            ? Cell.Of(new DateTime(sinceYear, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(Math.Floor(days)))
            : Number(days);

    /// <summary>A field of text, up to any zero byte. Unless an encoding is named, it is UTF-8 if it can be, and else Windows-1252.</summary>
    public static string Text(ReadOnlySpan<byte> field, string? encoding)
    {
        field = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        return System.Text.Ascii.IsValid(field)
            ? System.Text.Encoding.ASCII.GetString(field)
            : TextDecoder.Decode(field.ToArray(), encoding, out _);
    }
}
