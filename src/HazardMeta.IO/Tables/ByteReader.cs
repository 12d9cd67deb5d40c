namespace HazardMeta.IO.Tables;

/// <summary>Reads a binary file in order. No length is used before it has been held against the bytes that are left.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private int position;

    public bool IsBigEndian { get; set; } = true;

    public int Left => bytes.Length - position;

    /// <exception cref="InvalidDataException">Fewer bytes are left.</exception>
    public ReadOnlySpan<byte> Take(long count) => bytes.Span.Slice((position += Count(count, 1)) - (int)count, (int)count);

    /// <summary>A stated number of items, each of at least this size.</summary>
    /// <exception cref="InvalidDataException">They cannot fit into what is left.</exception>
    public int Count(long count, long size) =>
        count >= 0 && count <= Left / Math.Max(1, size) ? (int)count : throw new InvalidDataException();

    public void Seek(long place)
    {
        position = 0;
        Take(place);
    }

    public bool Has(ReadOnlySpan<byte> text) => bytes.Span[position..].StartsWith(text);

    public void Expect(ReadOnlySpan<byte> text) => Take(Has(text) ? text.Length : -1);

    /// <summary>A whole number of up to eight bytes, without a sign.</summary>
    public long Unsigned(int size)
    {
        var digits = Take(size);
        long value = 0;
        for (int i = 0; i < size; i++)
        {
            value = (value << 8) | digits[IsBigEndian ? i : size - 1 - i];
        }

        return value;
    }

    public int Int32() => (int)Unsigned(4);

    public double Double() => BitConverter.Int64BitsToDouble(Unsigned(8));
}
