namespace HazardMeta.IO.Tables;

/// <summary>The data set of a sas7bdat file, from a machine of either word size and byte order.</summary>
internal sealed class SasFile
{
    // The signatures of the entries that describe the table.
    private const uint RowSize = 0xF7F7F7F7;
    private const uint ColumnCount = 0xF6F6F6F6;
    private const uint EntryCounts = 0xFFFFFC00;
    private const uint Texts = 0xFFFFFFFD;
    private const uint Names = 0xFFFFFFFF;
    private const uint Places = 0xFFFFFFFC;
    private const uint Format = 0xFFFFFBFE;
    private const uint ColumnList = 0xFFFFFFFE;

    private readonly List<byte[]> texts = [];
    private readonly List<TextPlace> names = [];
    private readonly List<TextPlace> formats = [];
    private readonly List<(long Offset, long Width, bool IsNumber)> places = [];
    private long rowWidth;
    private long rows;

    public static bool Is(ReadOnlySpan<byte> start) => start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..];

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Frame Read(InputFile file, string? encoding)
    {
        var table = new SasFile();
        using var bytes = new ByteReader(file.Open());
        using var pages = new SasPages(bytes);
        while (pages.TryNextPage())
        {
            for (int i = 0; i < pages.Entries; i++)
            {
                var entry = pages.Entry(i, out var storage);
                if (storage is SasEntry.Description or SasEntry.DescriptionOrRow)
                {
                    table.Describe(pages, entry);
                }
            }
        }

        encoding ??= CodePage(pages.Header[70]);
        var layout = table.Layout(pages, encoding);
        return new(
            StoredValues.Text(pages.Header.AsSpan(92, 32), encoding).Trim(),
            Array.ConvertAll(layout, column => column.Name),
            table.rows,
            (columns, count) => table.Fill(file, layout, columns, count)
        );
    }

    // Null for UTF-8 and the western code pages, which need not be named, and for one that is not known.
    private static string? CodePage(byte code) =>
        code switch
        {
            >= 30 and <= 37 => Invariant($"iso-8859-{code - 28}"),
            40 => "iso-8859-15",
            >= 60 and <= 68 and not 62 => Invariant($"windows-{1190 + code}"),
            118 or 123 => "big5",
            125 or 126 or 205 => "gb18030",
            134 => "euc-jp",
            138 => "shift_jis",
            140 => "euc-kr",
            _ => null,
        };

    private void Describe(SasPages pages, ReadOnlySpan<byte> entry)
    {
        int word = pages.Word;
        TextPlace TextAt(ReadOnlySpan<byte> from, int place) =>
            new((int)pages.Whole(from, place, 2), (int)pages.Whole(from, place + 2, 2), (int)pages.Whole(from, place + 4, 2));

        // A list of columns starts after a word and 8 bytes, and ends before a word and 4.
        int listEnd = entry.Length - word - 4;
        switch (pages.Signature(entry))
        {
            case RowSize:
                rowWidth = pages.Whole(entry, 5 * word, word);
                rows = pages.Whole(entry, 6 * word, word) - pages.Whole(entry, 7 * word, word);
                break;
            case Texts:
                texts.Add(entry[word..].ToArray());
                break;
            case Names:
                for (int at = word + 8; at + 8 <= listEnd; at += 8)
                {
                    names.Add(TextAt(entry, at));
                }

                break;
            case Places:
                for (int at = word + 8; at + word + 8 <= listEnd; at += word + 8)
                {
                    places.Add((pages.Whole(entry, at, word), pages.Whole(entry, at + word, 4), entry[at + word + 6] == 1));
                }

                break;
            case Format:
                formats.Add(TextAt(entry, 3 * word + 22));
                break;
        }

        FileLimits.CheckSize(0, Math.Max(Math.Max(names.Count, places.Count), Math.Max(formats.Count, texts.Count)), 0);
    }

    private FixedColumn[] Layout(SasPages pages, string? encoding)
    {
        string Text(TextPlace place) =>
            place.Length == 0 ? ""
            : place.Block < texts.Count ? StoredValues.Text(SasPages.Part(texts[place.Block], place.Offset, place.Length), encoding).Trim()
            : throw new InvalidDataException();

        FixedColumn Column(TextPlace name, int i)
        {
            var (offset, width, isNumber) = places[i];
            if (offset < 0 || offset > rowWidth - width || (isNumber && width is < 2 or > 8))
            {
                throw new InvalidDataException();
            }

            var formatted = StoredValues.SasNumber(Text(formats.ElementAtOrDefault(i)));
            return new(
                Text(name),
                (int)offset,
                (int)width,
                isNumber ? field => formatted(pages.Number(field)) : field => Cell.Of(StoredValues.Text(field, encoding))
            );
        }

        return names.Count > 0 && names.Count == places.Count && rows >= 0 && rowWidth is > 0 and <= 1 << 24
            ? [.. names.Select(Column)]
            : throw new InvalidDataException();
    }

    private void Fill(InputFile file, FixedColumn[] layout, CodedColumn[] columns, int count)
    {
        bool isBinary = texts is [var first, ..] && first.AsSpan().IndexOf("SASYZCR2"u8) >= 0;
        byte[] unpacked = new byte[rowWidth];
        long found = 0;
        void Take(ReadOnlySpan<byte> row)
        {
            if (found++ < count)
            {
                FixedColumn.AddRow(layout, row, columns);
            }
        }

        // Where all rows are wanted, all pages are read, so that rows beyond the stated number show too.
        using var bytes = new ByteReader(file.Open());
        using var pages = new SasPages(bytes);
        while ((found < count || count == rows) && pages.TryNextPage())
        {
            for (int i = 0; i < pages.Entries; i++)
            {
                var entry = pages.Entry(i, out var storage);
                if (storage == SasEntry.CompressedRow)
                {
                    Take(isBinary ? SasCompression.UnpackBinary(entry, unpacked) : SasCompression.UnpackRuns(entry, unpacked));
                }
                else if (storage == SasEntry.DescriptionOrRow && entry.Length == rowWidth && !IsDescription(pages.Signature(entry)))
                {
                    Take(entry);
                }
            }

            pages.TakeRows((int)rowWidth, Take);
        }

        if (found < count || found > rows)
        {
            throw new InvalidDataException();
        }
    }

    private static bool IsDescription(uint signature) =>
        signature is RowSize or ColumnCount or EntryCounts or Texts or Names or Places or Format or ColumnList;

    private readonly record struct TextPlace(int Block, int Offset, int Length);
}
