namespace HazardMeta.IO.Tables;

/// <summary>A column that holds each of its values once, so that a million rows take little room, and each value is read once.</summary>
/// <param name="most">With more values than this it is of no use, and keeps none.</param>
internal sealed class CodedColumn(int most = int.MaxValue)
{
    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<string, int>().GetAlternateLookup<
        ReadOnlySpan<char>
    >();

    /// <summary>Each row's place among the <see cref="Values"/>.</summary>
    public List<int> Codes { get; private set; } = [];

    public List<Cell> Values { get; private set; } = [];

    public bool IsDropped { get; private set; } = most == 0;

    public Cell this[int row] => Values[Codes[row]];

    /// <summary>Adds a row, if its value has been seen before or is not wanted.</summary>
    /// <param name="raw">The value as the file writes it.</param>
    public bool TryAdd(ReadOnlySpan<char> raw)
    {
        if (IsDropped || !known.TryGetValue(raw, out int code))
        {
            return IsDropped;
        }

        Codes.Add(code);
        return true;
    }

    /// <summary>Adds a row with a new value.</summary>
    public void Add(ReadOnlySpan<char> raw, Cell cell)
    {
        Codes.Add(known[raw] = Values.Count);
        Values.Add(cell);
        if (Values.Count > most)
        {
            (IsDropped, Codes, Values, known) = (true, [], [], default);
        }
    }
}
