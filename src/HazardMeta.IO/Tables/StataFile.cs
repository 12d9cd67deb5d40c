namespace HazardMeta.IO.Tables;

/// <summary>A data set of Stata 8 to 18, in the layouts 113 to 121 of its manual's "dta". A labelled value shows its label.</summary>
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

    private readonly InputFile file;
    private readonly ByteReader bytes;
    private readonly string? encoding;
    private readonly Dictionary<string, Dictionary<double, string>> labels = [];
    private readonly Dictionary<(long Column, long Row), (long Place, long Length)> longTexts = [];
    private int layout;
    private int[] types = [];
    private string[] names = [],
        formats = [],
        labelNames = [];

    private StataFile(InputFile file, ByteReader bytes, string? encoding) =>
        (this.file, this.bytes, this.encoding) = (file, bytes, encoding);

    private int NameWidth => layout < 118 ? 33 : 129;

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 113 and <= 115, 1 or 2, 1, ..];

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Frame Read(InputFile file, string? encoding)
    {
        using var bytes = new ByteReader(file.Open());
        var table = new StataFile(file, bytes, encoding);
        var (rows, start) = bytes.Has("<"u8) ? table.ReadTagged() : table.ReadPlain();
        var layout = new FixedColumn[table.types.Length];
        int width = 0;
        foreach (var (column, type) in table.types.Index())
        {
            layout[column] = new(table.names[column], width, Width(type), field => table.ReadCell(column, field));
            width += Width(type);
        }

        bytes.Seek(start);
        return FixedColumn.Frame("data", layout, file, start, bytes.Count(rows, width));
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

    private string[] Texts(int width) => Array.ConvertAll(types, _ => StoredValues.Text(bytes.Take(width), encoding));

    private (long Rows, long Start) ReadPlain()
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

        long start = bytes.Position;
        bytes.Skip(rows * types.Sum(type => (long)Width(type)));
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
        FileLimits.CheckSize(0, columns, 0);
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
            long length = bytes.Unsigned(4);
            longTexts[place] = (bytes.Position, length);
            bytes.Skip(length);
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
        var table = labels[StoredValues.Text(bytes.Take(NameWidth), encoding)] = [];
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
                    ? StoredValues.Text(text[fields[i]..Math.Min(length, fields[i] + 500)], encoding)
                    : throw new InvalidDataException();
        }
    }

    // The field gives the column and the row at which the text was first stored.
    private Cell ReadLongText(ReadOnlySpan<byte> field)
    {
        int width = layout switch
        {
            117 => 4,
            118 or 120 => 2,
            _ => 3,
        };
        var first = (ByteReader.Unsigned(field[..width], bytes.IsBigEndian), ByteReader.Unsigned(field[width..], bytes.IsBigEndian));
        if (!longTexts.TryGetValue(first, out var text))
        {
            return Cell.Empty;
        }

        using var stream = file.Open();
        byte[] content = new byte[text.Length];
        stream.Position = text.Place;
        stream.ReadExactly(content);
        return Cell.Of(StoredValues.Text(content, encoding));
    }

    private Cell ReadCell(int column, ReadOnlySpan<byte> field)
    {
        int type = types[column];
        if (type <= Alias)
        {
            return type == LongText ? ReadLongText(field) : Cell.Of(StoredValues.Text(field, encoding));
        }

        // The highest values of each type stand for missing ones.
        long bits = ByteReader.Unsigned(field, bytes.IsBigEndian);
        var (value, largest) = type switch
        {
            Byte => ((sbyte)bits, 100),
            Short => ((short)bits, 32_740),
            Long => ((int)bits, 2_147_483_620),
            Float => (StoredValues.Widened(BitConverter.Int32BitsToSingle((int)bits)), 1.701e38),
            _ => (BitConverter.Int64BitsToDouble(bits), 8.988e307),
        };
        string format = formats[column].Replace("%-", "%", StringComparison.Ordinal);
        return value > largest ? Cell.Empty
            : labels.GetValueOrDefault(labelNames[column])?.GetValueOrDefault(value) is { } label ? StoredValues.Labelled(value, label)
            : format is ['%', 't', 'd', ..] or ['%', 'd', ..] ? StoredValues.Date(value, StoredValues.SasEpoch)
            : format is ['%', 't', 'c' or 'C', ..] ? StoredValues.Date(value / 1000 / StoredValues.SecondsInDay, StoredValues.SasEpoch)
            : StoredValues.Number(value);
    }
}
