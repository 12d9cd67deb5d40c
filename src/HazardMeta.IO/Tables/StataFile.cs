namespace HazardMeta.IO.Tables;

/// <summary>A data set of Stata 8 to 18, in the layouts 113 to 121 of its manual's "dta". A labelled value reads as its label.</summary>
internal sealed class StataFile
{
    // A smaller type is the width of a text.
    private const int LongText = 32768,
        Alias = 65525,
        Double = 65526,
        Float = 65527,
        Long = 65528,
        Short = 65529,
        Byte = 65530;

    private readonly ByteReader bytes;
    private readonly string? encoding;
    private readonly Dictionary<string, Dictionary<double, string>> labels = [];
    private readonly Dictionary<(long Column, long Row), Cell> longTexts = [];
    private int layout;
    private int[] types = [];
    private string[] names = [],
        formats = [],
        labelNames = [];

    private StataFile(byte[] file, string? encoding) => (bytes, this.encoding) = (new(file), encoding);

    private int NameWidth => layout < 118 ? 33 : 129;

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 113 and <= 115, 1 or 2, 1, ..];

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Source Read(byte[] bytes, ReadOptions options)
    {
        var file = new StataFile(bytes, options.Encoding);
        var (rows, start) = bytes[0] == '<' ? file.ReadTagged() : file.ReadPlain(bytes.Length);
        file.bytes.Seek(start);
        return new(
            [
                Frame.ToSheet("data", file.names, file.bytes.Count(rows, file.types.Sum(type => (long)Width(type))), (_, column) =>
                    file.ReadCell(column)
                ),
            ],
            "a Stata file"
        );
    }

    private static int Width(int type) =>
        type switch
        {
            Alias => 0,
            Byte => 1,
            Short => 2,
            Long or Float => 4,
            Double or LongText => 8,
            > 0 and <= 2045 => type,
            _ => throw new InvalidDataException(),
        };

    private string[] Texts(int width) => Array.ConvertAll(types, _ => Frame.Text(bytes.Take(width), encoding));

    private (long Rows, long Start) ReadPlain(int length)
    {
        (layout, bytes.IsBigEndian) = ((int)bytes.Unsigned(1), bytes.Take(3)[0] == 1);
        long columns = bytes.Unsigned(2),
            rows = bytes.Unsigned(4);
        bytes.Take(81 + 18);
        types = Array.ConvertAll(bytes.Take(columns).ToArray(), type => type > 250 ? Byte + 251 - type : type);
        names = Texts(NameWidth);
        bytes.Take(2 * (columns + 1));
        (formats, labelNames) = (Texts(layout == 113 ? 12 : 49), Texts(NameWidth));
        bytes.Take(81 * columns);
        for (long kind = 1; kind != 0;)
        {
            kind = bytes.Unsigned(1);
            bytes.Take(bytes.Int32());
        }

        int start = length - bytes.Left;
        bytes.Take(rows * types.Sum(type => (long)Width(type)));
        while (bytes.Left > 0)
        {
            ReadLabels();
        }

        return (rows, start);
    }

    private (long Rows, long Start) ReadTagged()
    {
        bytes.Expect("<stata_dta><header><release>"u8);
        layout = int.TryParse(bytes.Take(3), out int release) && release is >= 117 and <= 121 ? release : throw new InvalidDataException();
        bytes.Expect("</release><byteorder>"u8);
        bytes.IsBigEndian = bytes.Take(3).SequenceEqual("MSF"u8);
        bytes.Expect("</byteorder><K>"u8);
        int columns = bytes.Count(bytes.Unsigned(layout is 119 or 121 ? 4 : 2), NameWidth);
        bytes.Expect("</K><N>"u8);
        long rows = bytes.Unsigned(layout == 117 ? 4 : 8);
        bytes.Expect("</N><label>"u8);
        bytes.Take(bytes.Unsigned(layout == 117 ? 1 : 2));
        bytes.Expect("</label><timestamp>"u8);
        bytes.Take(bytes.Unsigned(1));
        bytes.Expect("</timestamp></header><map>"u8);
        long[] map = [.. Enumerable.Range(0, 14).Select(_ => bytes.Unsigned(8))];
        long Enter(int section, ReadOnlySpan<byte> tag)
        {
            bytes.Seek(map[section]);
            bytes.Expect(tag);
            return map[section] + tag.Length;
        }

        Enter(2, "<variable_types>"u8);
        types = [.. Enumerable.Range(0, columns).Select(_ => (int)bytes.Unsigned(2))];
        Enter(3, "<varnames>"u8);
        names = Texts(NameWidth);
        Enter(5, "<formats>"u8);
        formats = Texts(layout == 117 ? 49 : 57);
        Enter(6, "<value_label_names>"u8);
        labelNames = Texts(NameWidth);
        for (Enter(10, "<strls>"u8); bytes.Has("GSO"u8);)
        {
            bytes.Take(3);
            var place = (bytes.Unsigned(4), bytes.Unsigned(layout == 117 ? 4 : 8));
            bytes.Take(1);
            longTexts[place] = Cell.Of(Frame.Text(bytes.Take(bytes.Unsigned(4)), encoding));
        }

        for (Enter(11, "<value_labels>"u8); !bytes.Has("</value_labels>"u8); bytes.Expect("</lbl>"u8))
        {
            bytes.Expect("<lbl>"u8);
            ReadLabels();
        }

        return (rows, Enter(9, "<data>"u8));
    }

    private void ReadLabels()
    {
        bytes.Take(4);
        var table = labels[Frame.Text(bytes.Take(NameWidth), encoding)] = [];
        bytes.Take(3);
        int count = bytes.Count(bytes.Int32(), 8),
            length = bytes.Int32();
        int[] fields = [.. Enumerable.Range(0, 2 * count).Select(_ => bytes.Int32())];
        var text = bytes.Take(length);
        for (int i = 0; i < count; i++)
        {
            // A name needs no more than its first 500 bytes, however many labels point into one long text.
            table[fields[count + i]] =
                (uint)fields[i] < length
                    ? Frame.Text(text[fields[i]..Math.Min(length, fields[i] + 500)], encoding)
                    : throw new InvalidDataException();
        }
    }

    private Cell ReadCell(int column)
    {
        int type = types[column];
        if (type == LongText)
        {
            int width = layout switch
            {
                117 => 4,
                118 or 120 => 2,
                _ => 3,
            };
            return longTexts.GetValueOrDefault((bytes.Unsigned(width), bytes.Unsigned(8 - width)), Cell.Empty);
        }

        if (type <= Alias)
        {
            return Cell.Of(Frame.Text(bytes.Take(Width(type)), encoding));
        }

        // The highest values of each type stand for missing ones.
        var (value, largest) = type switch
        {
            Byte => ((sbyte)bytes.Unsigned(1), 100),
            Short => ((short)bytes.Unsigned(2), 32_740),
            Long => (bytes.Int32(), 2_147_483_620),
            Float => (
                double.Parse(
                    BitConverter.Int32BitsToSingle(bytes.Int32()).ToString(CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                ),
                1.701e38
            ),
            _ => (bytes.Double(), 8.988e307),
        };
        return value > largest ? Cell.Empty
            : labels.GetValueOrDefault(labelNames[column])?.GetValueOrDefault(value) is { } label ? Cell.Of(label)
            : formats[column] is ['%', 't', 'd', ..] or ['%', 'd', ..] ? Frame.Date(value, 1960)
            : Frame.Number(value);
    }
}
