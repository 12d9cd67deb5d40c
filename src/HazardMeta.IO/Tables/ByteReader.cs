using System.Buffers.Binary;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Reads a binary stream in order, and owns it. No length from the file is allocated before its bytes have come.</summary>
internal sealed class ByteReader(Stream stream) : IDisposable
{
    private const int LongestField = 1 << 26;

    private byte[] buffer = new byte[1 << 16];

    // The bytes from next up to end have been read from the stream, and not yet taken.
    private int next;
    private int end;
    private long unpacked;

    public bool IsBigEndian { get; set; } = true;

    /// <summary>The place of the next byte, in a stream that can seek.</summary>
    public long Position => stream.Position - (end - next);

    /// <summary>The bytes that are left, in a stream that can seek.</summary>
    public long Left => stream.Length - Position;

    public bool IsAtEnd => !TryHold(1);

    /// <summary>A whole number of up to eight bytes, without a sign.</summary>
    public static long Unsigned(ReadOnlySpan<byte> digits, bool isBigEndian)
    {
        long value = 0;
        for (int i = 0; i < digits.Length; i++)
        {
            value = (value << 8) | digits[isBigEndian ? i : digits.Length - 1 - i];
        }

        return value;
    }

    /// <summary>The next bytes. They are valid until this reader is used again.</summary>
    /// <exception cref="InvalidDataException">Fewer are left.</exception>
    public ReadOnlySpan<byte> Take(long count)
    {
        if (count is < 0 or > LongestField || !TryHold((int)count))
        {
            throw new InvalidDataException();
        }

        next += (int)count;
        return buffer.AsSpan(next - (int)count, (int)count);
    }

    /// <exception cref="InvalidDataException">Fewer bytes are left.</exception>
    public void Skip(long count)
    {
        const int Step = 1 << 16;
        for (; count > Step; count -= Step)
        {
            Take(Step);
        }

        Take(count);
    }

    /// <summary>A stated number of items, each of at least this size, in a stream that can seek.</summary>
    /// <exception cref="InvalidDataException">They cannot fit into what is left.</exception>
    public int Count(long count, long size) =>
        count >= 0 && count <= Math.Min(int.MaxValue, Left / Math.Max(1, size)) ? (int)count : throw new InvalidDataException();

    /// <exception cref="InvalidDataException">The place is outside the stream.</exception>
    public void Seek(long place)
    {
        stream.Position = place >= 0 && place <= stream.Length ? place : throw new InvalidDataException();
        next = end = 0;
    }

    public bool Has(ReadOnlySpan<byte> text) => TryHold(text.Length) && buffer.AsSpan(next).StartsWith(text);

    /// <exception cref="InvalidDataException">Something else comes next.</exception>
    public void Expect(ReadOnlySpan<byte> text) => Take(Has(text) ? text.Length : -1);

    public long Unsigned(int size) => Unsigned(Take(size), IsBigEndian);

    public int Int32() => IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public double Double() => BitConverter.Int64BitsToDouble(Unsigned(8));

    public void Dispose() => stream.Dispose();

    private bool TryHold(int count) => end - next >= count || TryRefill(count);

    private bool TryRefill(int count)
    {
        buffer.AsSpan(next, end - next).CopyTo(buffer);
        (next, end) = (0, end - next);
        while (end < count)
        {
            if (end == buffer.Length)
            {
                Array.Resize(ref buffer, 2 * buffer.Length);
            }

            int read = Read();
            if (read == 0)
            {
                return false;
            }

            end += read;
            if (!stream.CanSeek)
            {
                FileLimits.CheckUnpacked(unpacked += read, FileLimits.StreamedBytes);
            }
        }

        return true;
    }

    private int Read()
    {
        try
        {
            return stream.Read(buffer.AsSpan(end));
        }
        catch (Exception exception) when (!stream.CanSeek && exception is not InputException)
        {
            // The decompressors have no one type for a malformed stream.
            throw new InvalidDataException(exception.Message, exception);
        }
    }
}
