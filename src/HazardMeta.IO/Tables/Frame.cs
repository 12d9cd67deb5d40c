namespace HazardMeta.IO.Tables;

/// <summary>A table as a statistics program stores it: named columns of one length. Its rows are read only on request, and only in the columns that are wanted.</summary>
/// <param name="Name">The table's name.</param>
/// <param name="Columns">The columns' names.</param>
/// <param name="Rows">How many rows it has.</param>
/// <param name="Fill">Adds so many of its first rows to those columns that are not dropped.</param>
internal sealed record Frame(string Name, string[] Columns, long Rows, Action<CodedColumn[], int> Fill)
{
    /// <summary>So many rows show what a table holds.</summary>
    public const int StartRows = 2_000;

    private const int StartCells = 500_000;

    /// <summary>The rows of its start, which are fewer in a very wide table.</summary>
    public int RowsOfStart => (int)Math.Min(Rows, Math.Min(StartRows, StartCells / Math.Max(1, Columns.Length)));

    /// <summary>A sheet of its first rows, with the names on line 1, and so row k on line k + 1.</summary>
    public Sheet ToSheet(int rows)
    {
        var columns = Array.ConvertAll(Columns, _ => new CodedColumn());
        Fill(columns, rows);
        var sheet = new SheetBuilder();
        sheet.Add(1, [.. Columns.Select(name => Cell.Of(name))], false);
        for (int row = 0; row < rows; row++)
        {
            sheet.Add(row + 2, [.. columns.Select(column => column[row])], false);
        }

        return sheet.Build(Name, false) with
        {
            FillAll = rows < Rows ? FillAll : null,
        };
    }

    // The names are on line 1, so no other line can be the header.
    private void FillAll(CodedTable table, int headerLine)
    {
        FileLimits.CheckPatientRows(Rows);
        Fill([.. table.Columns, .. Columns.Skip(table.Columns.Length).Select(_ => new CodedColumn(0))], (int)Rows);
        table.Lines.AddRange(Enumerable.Range(2, (int)Rows));
    }
}

/// <summary>A column of a file whose rows all have the same width in bytes.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Offset">Where it starts in a row.</param>
/// <param name="Width">Its bytes.</param>
/// <param name="Read">Makes a cell of those.</param>
internal sealed record FixedColumn(string Name, int Offset, int Width, Func<ReadOnlySpan<byte>, Cell> Read)
{
    /// <summary>Adds one row of the file to the columns.</summary>
    public static void AddRow(FixedColumn[] layout, ReadOnlySpan<byte> row, CodedColumn[] columns)
    {
        for (int i = 0; i < layout.Length; i++)
        {
            columns[i].Add(row.Slice(layout[i].Offset, layout[i].Width), layout[i].Read);
        }
    }

    /// <summary>The frame whose rows follow each other without a gap from a place in a file.</summary>
    public static Frame Frame(string name, FixedColumn[] layout, InputFile file, long start, long rows)
    {
        void Fill(CodedColumn[] columns, int count)
        {
            using var bytes = new ByteReader(file.Open());
            long width = layout.Sum(column => (long)column.Width);
            bytes.Seek(start);
            for (int row = 0; row < count; row++)
            {
                AddRow(layout, bytes.Take(width), columns);
            }
        }

        return new(name, Array.ConvertAll(layout, column => column.Name), rows, Fill);
    }
}
