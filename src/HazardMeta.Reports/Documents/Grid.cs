namespace HazardMeta.Reports.Documents;

/// <summary>A row's place among the others.</summary>
internal enum Depth
{
    Plain,

    /// <summary>The rows after it are its parts.</summary>
    Heading,
    Part,
}

/// <summary>A table to read. <paramref name="Alignment"/> has an l or an r for each column; its last letter serves the rest.</summary>
internal record Grid(string[] Headers, string Alignment, IReadOnlyList<string[]> Rows) : Block
{
    /// <summary>Whether a page lets its reader sort and search it.</summary>
    public bool IsSearchable { get; init; }

    /// <summary>Its title in a report; null for that of the heading above it.</summary>
    public string? Caption { get; init; }

    /// <summary>Whether it lies on its side in print, even if it could be squeezed upright.</summary>
    public bool IsWide { get; init; }

    /// <summary>That of each row; empty if all are plain.</summary>
    public Depth[] Depths { get; init; } = [];

    /// <summary>A table with a row for each item, to which the columns are then added.</summary>
    public static Grid<T> Of<T>(IEnumerable<T> items) => new([.. items]);

    /// <summary>It under a heading; nothing if it has no rows.</summary>
    public Block[] Under(string heading) => Rows is [] ? [] : [new Heading(heading), this];

    public bool IsRight(int column) => Alignment[Math.Min(column, Alignment.Length - 1)] == 'r';
}

/// <summary>
/// A table that is written column by column, so that each header stands beside its cells. A column whose cells are all null
/// is left out. Among other cells a null is blank, unless another filler is given.
/// </summary>
internal sealed record Grid<T>(T[] Items) : Grid([], "", Array.ConvertAll(Items, _ => Array.Empty<string>()))
{
    public Grid<T> Left(string header, Func<T, string?> cell, string filler = "") => Add(header, 'l', cell, filler);

    public Grid<T> Right(string header, Func<T, string?> cell, string filler = "") => Add(header, 'r', cell, filler);

    /// <summary>Columns on the right whose cells come together.</summary>
    public Grid<T> Each(string[] headers, Func<T, string[]> cells) =>
        Each(headers.Index(), each => each.Item, (item, each) => cells(item)[each.Index]);

    /// <summary>A column on the right for each key.</summary>
    public Grid<T> Each<TKey>(IEnumerable<TKey> keys, Func<TKey, string> header, Func<T, TKey, string?> cell, string filler = "") =>
        keys.Aggregate(this, (grid, key) => grid.Right(header(key), item => cell(item, key), filler));

    private Grid<T> Add(string header, char alignment, Func<T, string?> cell, string filler)
    {
        string?[] cells = [.. Items.Select(cell)];
        if (cells is not [] && Array.TrueForAll(cells, text => text is null))
        {
            return this;
        }

        return this with
        {
            Headers = [.. Headers, header],
            Alignment = Alignment + alignment,
            Rows = [.. Rows.Zip(cells, (row, text) => (string[])[.. row, text ?? filler])],
        };
    }
}
