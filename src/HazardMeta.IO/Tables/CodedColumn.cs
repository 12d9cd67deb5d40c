using System.Runtime.InteropServices;
using System.Text;

namespace HazardMeta.IO.Tables;

/// <summary>A column that holds each of its values once, so that a million rows take little room, and each value is read once.</summary>
/// <param name="most">With more values than this it is of no use, and keeps none.</param>
internal sealed class CodedColumn(int most = int.MaxValue)
{
    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<string, int>().GetAlternateLookup<
        ReadOnlySpan<char>
    >();
    private char[] key = [];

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
    public void AddNew(ReadOnlySpan<char> raw, Cell cell)
    {
        Codes.Add(known[raw] = Values.Count);
        Values.Add(cell);
        if (Values.Count > most)
        {
            (IsDropped, Codes, Values, known) = (true, [], [], default);
        }
    }

    /// <summary>Adds a row whose cell has been read.</summary>
    public void Add(Cell cell)
    {
        if (!TryAdd(cell.Text))
        {
            AddNew(cell.Text, cell);
        }
    }

    /// <summary>Adds a row of text, which is missing if it is null.</summary>
    public void Add(string? text)
    {
        if (!TryAdd(text))
        {
            AddNew(text, Cell.Of(text));
        }
    }

    /// <summary>Adds a row from a number, which is read only if it is new.</summary>
    public void Add(double number, Func<double, Cell> read)
    {
        var bits = MemoryMarshal.Cast<double, char>(new ReadOnlySpan<double>(in number));
        if (!TryAdd(bits))
        {
            AddNew(bits, read(number));
        }
    }

    /// <summary>Adds a row from a field of a binary file, which is read only if it is new.</summary>
    public void Add(ReadOnlySpan<byte> field, Func<ReadOnlySpan<byte>, Cell> read)
    {
        if (IsDropped)
        {
            return;
        }

        if (key.Length < field.Length)
        {
            key = new char[field.Length];
        }

        var raw = key.AsSpan(0, Encoding.Latin1.GetChars(field.TrimEnd((byte)' '), key));
        if (!TryAdd(raw))
        {
            AddNew(raw, read(field));
        }
    }
}
