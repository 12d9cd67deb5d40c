using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The data sets of a SAS transport file, version 5 or 8, as SAS's technical paper TS-140 lays them out in cards of 80 bytes.</summary>
internal static class TransportFile
{
    private const int Card = 80;

    private static readonly string[] DateFormats = ["DATE", "YYMMDD", "MMDDYY", "DDMMYY", "E8601DA", "IS8601DA"];

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes.StartsWith("HEADER RECORD*******LIB"u8);

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Source Read(byte[] file, ReadOptions options)
    {
        int[] starts =
        [
            .. Enumerable
                .Range(0, file.Length / Card)
                .Select(card => card * Card)
                .Where(place => file.AsSpan(place).StartsWith(MemberMark)),
            file.Length,
        ];
        return starts.Length == 1 || file.Length % Card != 0
            ? throw new InvalidDataException()
            : new(
                [.. starts.Zip(starts[1..], (start, end) => ReadMember(file.AsMemory(start..end), options.Encoding))],
                "a SAS transport file"
            );
    }

    /// <summary>The first rows of the first data set, from the start of a file.</summary>
    public static Source ReadStart(byte[] start, ReadOptions options)
    {
        var bytes = FirstMember(start);
        var (name, columns) = ReadColumns(bytes, options.Encoding);
        return new(
            [
                ToSheet(
                    name,
                    columns,
                    bytes,
                    (int)Math.Min(Sheet.HeaderRows, bytes.Left / columns.Sum(column => (long)column.Width)),
                    options.Encoding
                ),
            ],
            "a SAS transport file"
        );
    }

    /// <summary>Takes all rows of a file of one data set into a table, a block at a time.</summary>
    /// <exception cref="InputException">It is cut short, or has another data set.</exception>
    public static void Fill(CodedTable table, Func<Stream> open, byte[] start, ReadOptions options)
    {
        var header = FirstMember(start);
        var columns = ReadColumns(header, options.Encoding).Columns;
        int width = columns.Sum(column => column.Width);
        using var stream = open();
        stream.Position = start.Length - header.Left;

        // A block is whole rows and whole cards.
        byte[] block = new byte[width * Card * Math.Max(1, 10_000 / width)];
        char[] raw = new char[width];
        for (int read; (read = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
        {
            var rows = block.AsSpan(0, read);
            if (read % Card != 0 || rows.IndexOf(MemberMark) >= 0 || rows[(read / width * width)..].ContainsAnyExcept((byte)' '))
            {
                throw new InputException(
                    rows.IndexOf(MemberMark) >= 0
                        ? "A SAS transport file of this size must hold one data set. Write each to a file of its own."
                        : "The SAS transport file is damaged or cut short. Save it again."
                );
            }

            for (; rows.Length >= width && rows.ContainsAnyExcept((byte)' '); rows = rows[width..])
            {
                table.StartRow(table.Count + 2);
                for (int i = 0, at = 0; i < columns.Length; at += columns[i++].Width)
                {
                    if (!table.Columns[i].IsDropped)
                    {
                        var field = rows.Slice(at, columns[i].Width);
                        var key = raw.AsSpan(
                            0,
                            System.Text.Encoding.Latin1.GetChars(field[..(field.LastIndexOfAnyExcept((byte)' ') + 1)], raw)
                        );
                        if (!table.Columns[i].TryAdd(key))
                        {
                            table.Columns[i].Add(key, columns[i].Read(field, options.Encoding));
                        }
                    }
                }
            }
        }
    }

    private static ReadOnlySpan<byte> MemberMark => "HEADER RECORD*******MEMB"u8;

    private static ByteReader FirstMember(byte[] start)
    {
        int place = start.AsSpan().IndexOf(MemberMark);
        var bytes = new ByteReader(start);
        bytes.Seek(place % Card == 0 ? place : -1);
        return bytes;
    }

    private static Sheet ReadMember(ReadOnlyMemory<byte> member, string? encoding)
    {
        var bytes = new ByteReader(member);
        var (name, columns) = ReadColumns(bytes, encoding);
        long width = columns.Sum(column => (long)column.Width);

        // The last card is filled up with spaces.
        int used = member.Span[^bytes.Left..].TrimEnd((byte)' ').Length;
        return ToSheet(name, columns, bytes, bytes.Count((used + width - 1) / width, width), encoding);
    }

    private static Sheet ToSheet(string name, Column[] columns, ByteReader bytes, int rows, string? encoding) =>
        Frame.ToSheet(name, Array.ConvertAll(columns, column => column.Name), rows, (_, column) =>
            columns[column].Read(bytes.Take(columns[column].Width), encoding)
        );

    // It leaves the reader at the first row.
    private static (string Name, Column[] Columns) ReadColumns(ByteReader bytes, string? encoding)
    {
        bool isLong = bytes.Has("HEADER RECORD*******MEMBV8"u8);
        string Text(ReadOnlySpan<byte> field) => Frame.Text(field, encoding).Trim();
        static int Digits(ReadOnlySpan<byte> field) => int.TryParse(field, out int number) ? number : throw new InvalidDataException();
        int size = Digits(bytes.Take(2 * Card)[74..78]) is (136 or 140) and var stated ? stated : throw new InvalidDataException();
        string name = Text(bytes.Take(2 * Card).Slice(8, isLong ? 32 : 8));
        var columns = new Column[bytes.Count(Digits(bytes.Take(Card)[48..58]), size)];
        for (int i = 0; i < columns.Length; i++)
        {
            var field = bytes.Take(size);
            columns[i] = new(
                isLong && Text(field[88..120]) is [_, ..] whole ? whole : Text(field[8..16]),
                field[1] == 1,
                (field[4] << 8) | field[5],
                DateFormats.Contains(Text(field[56..64]))
            );
        }

        // Long labels may come between the columns and the rows.
        for (bytes.Take((Card - columns.Length * size % Card) % Card); !bytes.Has("HEADER RECORD*******OBS"u8);)
        {
            bytes.Take(Card);
        }

        bytes.Take(Card);
        long width = columns.Sum(column => (long)column.Width);
        if (width == 0 || Array.Exists(columns, column => column is { IsNumber: true, Width: < 2 or > 8 }))
        {
            throw new InvalidDataException();
        }

        return (name, columns);
    }

    // IBM's format: a sign, a power of 16 in excess of 64, and a fraction. A missing value is a letter or a point before zeros.
    private static double Number(ReadOnlySpan<byte> field)
    {
        long fraction = 0;
        foreach (byte digit in field[1..])
        {
            fraction = (fraction << 8) | digit;
        }

        return fraction == 0 && (char)field[0] is '.' or '_' or (>= 'A' and <= 'Z')
            ? double.NaN
            : (field[0] >= 0x80 ? -1 : 1) * Math.ScaleB(fraction, 4 * ((field[0] & 0x7F) - 64) - 8 * (field.Length - 1));
    }

    private sealed record Column(string Name, bool IsNumber, int Width, bool IsDate)
    {
        public Cell Read(ReadOnlySpan<byte> field, string? encoding) =>
            !IsNumber ? Cell.Of(Frame.Text(field, encoding).Trim())
            : IsDate ? Frame.Date(Number(field), 1960)
            : Frame.Number(Number(field));
    }
}
