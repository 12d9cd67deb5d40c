using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>One line of a report's list of corrections.</summary>
internal sealed record Edit(string Line, string Column, string Was, string Is);

/// <summary>A sheet after its corrections, each applied in turn as in a spreadsheet, with what it held before.</summary>
internal sealed class EditedSheet
{
    public const int MostColumns = 200;

    private readonly Sheet original;
    private readonly List<Entry> rows;
    private readonly List<(bool IsHidden, bool IsIgnored)> columns;
    private readonly List<Edit> removed = [];
    private readonly int headerLine;

    /// <param name="sheet">The sheet as it was read.</param>
    /// <param name="headerLine">The line of its header, by which a list of changes names the columns.</param>
    /// <param name="corrections">The changes to it.</param>
    public EditedSheet(Sheet sheet, int headerLine, IEnumerable<Correction> corrections)
    {
        (original, this.headerLine) = (sheet, headerLine);
        rows = sheet.Rows.ConvertAll(row => new Entry(row, [.. row.Cells.Select(cell => new Slot(cell, cell.Text))]) { Line = row.Line });
        columns = [.. Enumerable.Range(0, sheet.Rows.Max(row => (int?)row.Cells.Length) ?? 0).Select(column => (sheet.HiddenColumns.Contains(column), false))];
        foreach (var change in corrections.Where(change => change is { Column: >= 0 and < MostColumns, Line: >= 0 and < FileLimits.Rows }))
        {
            Apply(change);
        }

        Shown = Build(_ => true);
        Replaced = (
            from row in rows
            from cell in row.Cells.Index()
            where cell.Item.Cell.Text != cell.Item.Was && !cell.Item.Cell.ContinuesMerge
            select KeyValuePair.Create(new Place(row.Line, cell.Index), cell.Item.Was)
        ).ToDictionary();
    }

    /// <summary>With the columns that are not to be read.</summary>
    public Sheet Shown { get; }

    /// <summary>With those columns empty.</summary>
    public Sheet Written => Build(column => !IsIgnored(column));

    /// <summary>What each corrected cell held before.</summary>
    public Dictionary<Place, string> Replaced { get; }

    /// <summary>The drafts that stand in it, each in its place. One whose text was lost has left an empty cell.</summary>
    public IEnumerable<(Place Place, Correction Draft)> Drafts =>
        from row in rows
        from cell in row.Cells.Index()
        where cell.Item.Draft is not null
        select (new Place(row.Line, cell.Index), cell.Item.Draft);

    /// <summary>The lines of the rows that the original lacks.</summary>
    public HashSet<int> AddedLines => field ??= [.. rows.Where(row => row.Origin is null).Select(row => row.Line)];

    /// <summary>All that differs from the original.</summary>
    public Edit[] Changes =>
        field ??=
        [
            .. removed,
            .. Enumerable.Range(0, columns.Count).Where(IsIgnored).Select(column => new Edit("all", Header(column), "", "not used")),
            .. rows.SelectMany(row =>
                row.Origin is null
                    ? Joined(row, slot => slot.Cell.Text) is [_, ..] text ? [new(Number(row.Line), "all", "no such row", text)] : []
                    : row.Cells.Index()
                        .Where(cell => Replaced.ContainsKey(new(row.Line, cell.Index)))
                        .Select(cell => new Edit(Number(row.Line), Header(cell.Index), cell.Item.Was, cell.Item.Cell.Text))
            ),
        ];

    public bool IsIgnored(int column) => columns.ElementAtOrDefault(column).IsIgnored;

    private static string Number(int number) => Invariant($"{number}");

    private static string Joined(Entry row, Func<Slot, string> text) => string.Join(", ", row.Cells.Select(text).Where(cell => cell != ""));

    private string Header(int column) =>
        rows.Find(row => row.Origin?.Line == headerLine)?.Cells.ElementAtOrDefault(column)?.Cell.Text is [_, ..] header ? header : Number(column + 1);

    private Sheet Build(Func<int, bool> keeps) =>
        original with
        {
            Rows = rows.ConvertAll(row =>
                (row.Origin ?? new(0, [])) with { Line = row.Line, Cells = [.. row.Cells.Select((slot, column) => keeps(column) ? slot.Cell : Cell.Empty)] }
            ),
            HiddenColumns = [.. Enumerable.Range(0, columns.Count).Where(column => columns[column].IsHidden)],
        };

    private void Apply(Correction change)
    {
        int index = rows.FindIndex(row => row.Line >= change.Line) is >= 0 and var found ? found : rows.Count;
        bool hasRow = index < rows.Count && rows[index].Line == change.Line,
            hasColumn = change.Column < columns.Count;
        switch (change.Kind)
        {
            case "cell" when change.Line > 0:
                if (!hasRow)
                {
                    AddRow(index, change.Line);
                }

                Set(index, change);
                break;
            case "add-row" when change.Line > 0:
                rows[index..].ForEach(row => row.Line++);
                AddRow(index, change.Line);
                break;
            case "delete-row" when hasRow && rows.Count > 1:
                DeleteRow(index);
                break;
            case "add-column":
                AddColumn(Math.Min(change.Column, columns.Count));
                break;
            case "delete-column" when hasColumn && columns.Count > 1:
                removed.AddRange(rows.Exists(row => row.Cells.ElementAtOrDefault(change.Column) is { Was: not "" }) ? [new("all", Header(change.Column), "", "deleted")] : []);
                columns.RemoveAt(change.Column);
                rows.FindAll(row => row.Cells.Count > change.Column).ForEach(row => row.Cells.RemoveAt(change.Column));
                break;
            case "ignore-column" or "use-column" when hasColumn:
                columns[change.Column] = (columns[change.Column].IsHidden, change.Kind == "ignore-column");
                break;
            default:
                break;
        }
    }

    private void Set(int index, Correction change)
    {
        int column = change.Column;
        while (columns.Count <= column)
        {
            AddColumn(columns.Count);
        }

        var cells = rows[index].Cells;
        cells.AddRange(Enumerable.Repeat(Slot.Empty, Math.Max(0, column + 1 - cells.Count)));
        var cell = Cell.Of(change.Text);
        cell = int.TryParse(cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? cell with { Number = count } : cell;
        cells[column] = cells[column] with { Cell = cell, Draft = change.Draft is null ? null : change };
        foreach (var below in rows.Skip(index + 1).TakeWhile(row => row.Cells.ElementAtOrDefault(column)?.Cell.ContinuesMerge == true))
        {
            below.Cells[column] = below.Cells[column] with { Cell = cell with { ContinuesMerge = true } };
        }
    }

    // A row that is put into a merged cell joins it.
    private void AddRow(int index, int line) =>
        rows.Insert(
            index,
            new(null, [.. columns.Select((_, column) => rows.ElementAtOrDefault(index)?.Cells.ElementAtOrDefault(column) is { Cell.ContinuesMerge: true } merged ? merged : Slot.Empty)]) { Line = line }
        );

    // Where a merged cell started in this row, it starts in the next, and does not join the one above.
    private void DeleteRow(int index)
    {
        var (gone, next) = (rows[index], rows.ElementAtOrDefault(index + 1)?.Cells ?? []);
        if (gone.Origin is { } origin)
        {
            removed.Add(new($"{Number(origin.Line)} of the original", "all", Joined(gone, slot => slot.Was), "deleted"));
        }

        for (int column = 0; column < next.Count; column++)
        {
            if (gone.Cells.ElementAtOrDefault(column)?.Cell.ContinuesMerge != true)
            {
                next[column] = next[column] with { Cell = next[column].Cell with { ContinuesMerge = false } };
            }
        }

        rows.RemoveAt(index);
        rows[index..].ForEach(row => row.Line--);
    }

    private void AddColumn(int column)
    {
        columns.Insert(column, default);
        rows.FindAll(row => row.Cells.Count >= column).ForEach(row => row.Cells.Insert(column, Slot.Empty));
    }

    private sealed record Slot(Cell Cell, string Was)
    {
        public static readonly Slot Empty = new(Cell.Empty, "");

        public Correction? Draft { get; init; }
    }

    private sealed record Entry(Row? Origin, List<Slot> Cells)
    {
        public int Line { get; set; }
    }
}
