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
                .Where(place => file.AsSpan(place).StartsWith("HEADER RECORD*******MEMB"u8)),
            file.Length,
        ];
        return starts.Length == 1 || file.Length % Card != 0
            ? throw new InvalidDataException()
            : new(
                [.. starts.Zip(starts[1..], (start, end) => ReadMember(file.AsMemory(start..end), options.Encoding))],
                "a SAS transport file"
            );
    }

    private static Sheet ReadMember(ReadOnlyMemory<byte> member, string? encoding)
    {
        var bytes = new ByteReader(member);
        bool isLong = bytes.Has("HEADER RECORD*******MEMBV8"u8);
        string Text(ReadOnlySpan<byte> field) => Frame.Text(field, encoding).Trim();
        static int Digits(ReadOnlySpan<byte> field) => int.TryParse(field, out int number) ? number : throw new InvalidDataException();
        int size = Digits(bytes.Take(2 * Card)[74..78]) is (136 or 140) and var stated ? stated : throw new InvalidDataException();
        string name = Text(bytes.Take(2 * Card).Slice(8, isLong ? 32 : 8));
        var columns = new (string Name, bool IsNumber, int Width, bool IsDate)[bytes.Count(Digits(bytes.Take(Card)[48..58]), size)];
        for (int i = 0; i < columns.Length; i++)
        {
            var field = bytes.Take(size);
            columns[i] = (
                isLong && Text(field[88..120]) is [_, ..] whole ? whole : Text(field[8..16]),
                field[1] == 1,
                (field[4] << 8) | field[5],
                DateFormats.Contains(Text(field[56..64]))
            );
        }

        // Long labels may come between the columns and the rows.
        for (bytes.Take(bytes.Left % Card); !bytes.Has("HEADER RECORD*******OBS"u8);)
        {
            bytes.Take(Card);
        }

        bytes.Take(Card);
        long width = columns.Sum(column => (long)column.Width);
        if (width == 0 || Array.Exists(columns, column => column is { IsNumber: true, Width: < 2 or > 8 }))
        {
            throw new InvalidDataException();
        }

        // The last card is filled up with spaces.
        int used = member.Span[^bytes.Left..].TrimEnd((byte)' ').Length,
            rows = bytes.Count((used + width - 1) / width, width);
        return Frame.ToSheet(name, Array.ConvertAll(columns, column => column.Name), rows, (_, column) => columns[column] switch
            {
                { IsNumber: false, Width: var length } => Cell.Of(Text(bytes.Take(length))),
                { IsDate: true, Width: var length } => Frame.Date(Number(bytes.Take(length)), 1960),
                { Width: var length } => Frame.Number(Number(bytes.Take(length))),
            });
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
}
