namespace HazardMeta.IO.Tables;

/// <summary>Collects a worksheet's rows, and makes a sheet of them: all of one width, with merged cells filled downwards.</summary>
internal sealed class SheetBuilder
{
    private readonly List<Row> rows = [];
    private readonly List<(int FromLine, int ToLine, int Column)> merges = [];
    private int width;

    public HashSet<int> HiddenColumns { get; } = [];

    /// <summary>The cells that the sheet will have.</summary>
    public long Cells => (long)rows.Count * width;

    /// <summary>Takes a row, unless it is empty.</summary>
    public void Add(int line, List<Cell> cells, bool isHidden)
    {
        if (cells.FindLastIndex(cell => !cell.IsEmpty) + 1 is > 0 and var length)
        {
            rows.Add(new Row(line, [.. cells[..length]]) { IsHidden = isHidden });
            FileLimits.CheckSize(rows.Count, width = Math.Max(width, length), Cells);
        }
    }

    /// <summary>A range merged down a column gives its value to each of its rows; one merged along a row does not.</summary>
    public void Merge(int fromLine, int toLine, int column) => merges.Add((fromLine, toLine, column));

    public Sheet Build(string name, bool isHidden)
    {
        var starting = merges.Where(range => range.ToLine > range.FromLine && range.Column < width).ToLookup(range => range.FromLine);
        var carried = new (Cell Cell, int ToLine)[width];
        var filled = rows.ConvertAll(row =>
        {
            var cells = new Cell[width];
            for (int column = 0; column < width; column++)
            {
                cells[column] = row.Line <= carried[column].ToLine ? carried[column].Cell : row[column];
            }

            foreach (var range in starting[row.Line])
            {
                carried[range.Column] = (cells[range.Column] with { ContinuesMerge = true }, range.ToLine);
            }

            return row with
            {
                Cells = cells,
            };
        });
        return new Sheet(name, filled) { IsHidden = isHidden, HiddenColumns = HiddenColumns };
    }
}
