namespace HazardMeta.IO.Tables;

/// <summary>
/// Walks the pages of a sas7bdat file. SAS does not publish this format: its layout is as Shotwell and Cummins describe it
/// in "SAS7BDAT Database Binary Format", with deleted rows as the Parso project found them.
/// </summary>
internal sealed class SasPages : IDisposable
{
    private const int DataPage = 0x100;
    private const int MixedPage = 0x200;
    private const int HasDeletedRows = 0x80;
    private const int IndexPage = 0x8000;

    private readonly ByteReader bytes;
    private readonly byte[] page;
    private readonly bool isBigEndian;
    private long pagesLeft;
    private int type;

    /// <exception cref="InvalidDataException">The header is damaged, or promises more pages than there are.</exception>
    public SasPages(ByteReader bytes)
    {
        this.bytes = bytes;
        Header = bytes.Take(288).ToArray();
        Word = Header[32] == 0x33 ? 8 : 4;
        isBigEndian = Header[37] == 0;
        int sizes = Header[35] == 0x33 ? 200 : 196;
        long pageSize = Whole(Header, sizes + 4, 4);
        bytes.Seek(Whole(Header, sizes, 4));
        pagesLeft = bytes.Count(Whole(Header, sizes + 8, Word), pageSize);
        page = pagesLeft > 0 && pageSize is >= 256 and <= 1 << 24 ? new byte[pageSize] : throw new InvalidDataException();
    }

    /// <summary>The start of the file.</summary>
    public byte[] Header { get; }

    /// <summary>The bytes of a place or a length: 4 or 8, by the machine that wrote the file.</summary>
    public int Word { get; }

    /// <summary>How many entries the page has. Each describes the table, or is one row of a compressed one.</summary>
    public int Entries => (type & (DataPage | IndexPage)) != 0 ? 0 : (int)Whole(page, 4 * Word + 4, 2);

    private int FirstPointer => 4 * Word + 8;

    /// <exception cref="InvalidDataException">The bytes end before that.</exception>
    public static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> bytes, long place, long length) =>
        place >= 0 && length >= 0 && place <= bytes.Length && length <= bytes.Length - place
            ? bytes.Slice((int)place, (int)length)
            : throw new InvalidDataException();

    /// <summary>A whole number in the file's byte order.</summary>
    public long Whole(ReadOnlySpan<byte> from, long place, int size) => ByteReader.Unsigned(Part(from, place, size), isBigEndian);

    /// <summary>A number in a row. One of under eight bytes has lost its last digits.</summary>
    public double Number(ReadOnlySpan<byte> field) =>
        BitConverter.Int64BitsToDouble(ByteReader.Unsigned(field, isBigEndian) << (8 * (8 - field.Length)));

    /// <summary>The four bytes that say what an entry describes.</summary>
    public uint Signature(ReadOnlySpan<byte> entry)
    {
        if (entry.Length < Word)
        {
            return 0;
        }

        uint first = (uint)Whole(entry, 0, 4);
        return Word == 8 && isBigEndian && first is 0 or uint.MaxValue ? (uint)Whole(entry, 4, 4) : first;
    }

    public bool TryNextPage()
    {
        if (pagesLeft-- <= 0)
        {
            return false;
        }

        bytes.Take(page.Length).CopyTo(page);
        type = (int)Whole(page, 4 * Word, 2);
        return true;
    }

    /// <summary>An entry of the page, and how it is stored.</summary>
    public ReadOnlySpan<byte> Entry(int index, out SasEntry storage)
    {
        var pointer = Part(page, FirstPointer + 3L * Word * index, 3 * Word);
        long length = Whole(pointer, Word, Word);
        storage = pointer[2 * Word] switch
        {
            _ when length == 0 => SasEntry.Unused,
            0 or 2 => pointer[2 * Word + 1] == 1 ? SasEntry.DescriptionOrRow : SasEntry.Description,
            4 or 6 => SasEntry.CompressedRow,
            _ => SasEntry.Unused,
        };
        return storage == SasEntry.Unused ? [] : Part(page, Whole(pointer, 0, Word), length);
    }

    /// <summary>Hands over the rows that follow the page's entries, in a table that is not compressed. A deleted one is passed over.</summary>
    public void TakeRows(int width, Action<ReadOnlySpan<byte>> take)
    {
        if ((type & (DataPage | MixedPage)) == 0 || (type & IndexPage) != 0)
        {
            return;
        }

        long first = (FirstPointer + 3L * Word * Entries + 7) / 8 * 8;
        long count = Whole(page, 4 * Word + 2, 2) - Entries;

        // One bit a row marks those that are deleted. The bits follow the rows, after a gap whose size the page gives.
        var deleted = (type & HasDeletedRows) == 0 ? [] : Part(page, first + count * width + Whole(page, 3 * Word, Word), (count + 7) / 8);
        for (int row = 0; row < count; row++)
        {
            if (deleted.IsEmpty || (deleted[row / 8] & (0x80 >> (row % 8))) == 0)
            {
                take(Part(page, first + (long)row * width, width));
            }
        }
    }

    public void Dispose() => bytes.Dispose();
}

/// <summary>How an entry of a page is stored.</summary>
internal enum SasEntry
{
    /// <summary>It is empty or deleted, or only points to a row that has moved.</summary>
    Unused,
    Description,

    /// <summary>A row that would not shrink is stored as some descriptions are. Their signatures tell them apart.</summary>
    DescriptionOrRow,
    CompressedRow,
}
