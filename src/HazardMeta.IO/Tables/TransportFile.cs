namespace HazardMeta.IO.Tables;

/// <summary>The data sets of a SAS transport file, version 5 or 8, as SAS's technical paper TS-140 lays them out in cards of 80 bytes.</summary>
internal static class TransportFile
{
    private const int Card = 80;

    public static bool Is(ReadOnlySpan<byte> start) => start.StartsWith("HEADER RECORD*******LIB"u8);

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static List<Frame> Read(InputFile file, string? encoding)
    {
        using var bytes = new ByteReader(file.Open());
        List<long> starts = [];
        for (long place = 0; place < file.Length; place += Card)
        {
            if (bytes.Take(Card).StartsWith("HEADER RECORD*******MEMB"u8))
            {
                starts.Add(place);
            }
        }

        return starts is []
            ? throw new InvalidDataException()
            : [.. starts.Zip([.. starts[1..], file.Length], (start, end) => ReadMember(file, bytes, start, end, encoding))];
    }

    private static Frame ReadMember(InputFile file, ByteReader bytes, long start, long end, string? encoding)
    {
        bytes.Seek(start);
        var (name, columns) = ReadColumns(bytes, encoding);
        long firstRow = bytes.Position;
        long width = columns.Sum(column => (long)column.Width);

        // The file does not state its rows. Its last card is filled up with spaces, which may pass for some.
        long rows = (end - firstRow) / width;
        long IfBlankFrom(long row)
        {
            bytes.Seek(firstRow + row * width);
            return bytes.Take(end - bytes.Position).ContainsAnyExcept((byte)' ') ? -1 : row;
        }

        rows = IfBlankFrom(rows);
        while (rows > 0 && end - firstRow - (rows - 1) * width < Card && IfBlankFrom(rows - 1) >= 0)
        {
            rows--;
        }

        return rows >= 0 ? FixedColumn.Frame(name, columns, file, firstRow, rows) : throw new InvalidDataException();
    }

    // It leaves the reader at the first row.
    private static (string Name, FixedColumn[] Columns) ReadColumns(ByteReader bytes, string? encoding)
    {
        bool hasLongNames = bytes.Has("HEADER RECORD*******MEMBV8"u8);
        string Text(ReadOnlySpan<byte> field) => StoredValues.Text(field, encoding).Trim();
        static int Digits(ReadOnlySpan<byte> field) => int.TryParse(field, out int number) ? number : throw new InvalidDataException();
        int size = Digits(bytes.Take(2 * Card)[74..78]) is (136 or 140) and var stated ? stated : throw new InvalidDataException();
        string name = Text(bytes.Take(2 * Card).Slice(8, hasLongNames ? 32 : 8));
        int count = bytes.Count(Digits(bytes.Take(Card)[48..58]), size);
        FileLimits.CheckSize(0, count, 0);
        var columns = new FixedColumn[count];
        int offset = 0;
        for (int i = 0; i < count; i++)
        {
            var field = bytes.Take(size);
            bool isNumber = field[1] == 1;
            int width = (field[4] << 8) | field[5];
            var formatted = StoredValues.SasNumber(Text(field[56..64]));
            columns[i] = new(
                hasLongNames && Text(field[88..120]) is [_, ..] longName ? longName : Text(field[8..16]),
                offset,
                isNumber && width is < 2 or > 8 ? throw new InvalidDataException() : width,
                isNumber ? value => formatted(Number(value)) : value => Cell.Of(Text(value))
            );
            offset += width;
        }

        // Long labels may come between the columns and the rows.
        bytes.Take((Card - count * size % Card) % Card);
        while (!bytes.Take(Card).StartsWith("HEADER RECORD*******OBS"u8)) { }

        return offset > 0 ? (name, columns) : throw new InvalidDataException();
    }

    // IBM's format: a sign, a power of 16 in excess of 64, and a fraction. A missing value is a letter or a point before zeros.
    private static double Number(ReadOnlySpan<byte> field)
    {
        long fraction = ByteReader.Unsigned(field[1..], isBigEndian: true);
        return fraction == 0 && (char)field[0] is '.' or '_' or (>= 'A' and <= 'Z')
            ? double.NaN
            : (field[0] >= 0x80 ? -1 : 1) * Math.ScaleB(fraction, 4 * ((field[0] & 0x7F) - 64) - 8 * (field.Length - 1));
    }
}
