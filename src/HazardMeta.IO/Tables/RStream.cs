using System.Text;

namespace HazardMeta.IO.Tables;

/// <summary>One object of R's, as far as it is data. Code and environments keep only the word for their kind.</summary>
internal sealed record RObject(string Kind)
{
    public static RObject Null { get; } = new("NULL");

    /// <summary>A vector's number in the order of the file, by which a later pass is told to keep it whole.</summary>
    public int Id { get; init; }

    /// <summary>How many values a vector has, of which only the first may be <see cref="Kept"/>.</summary>
    public long Length { get; init; }

    /// <summary>Logical, whole and real values, with NaN for NA.</summary>
    public double[] Numbers { get; init; } = [];

    public string?[] Texts { get; init; } = [];

    /// <summary>The members of a list or a pairlist. Those of a pairlist have their tags in <see cref="Texts"/>.</summary>
    public RObject[] Items { get; init; } = [];

    public RObject? Attributes { get; init; }

    public int Kept => Math.Max(Numbers.Length, Texts.Length);

    public RObject this[string attribute] =>
        Array.IndexOf(Attributes?.Texts ?? [], attribute) is >= 0 and var place && place < Attributes!.Items.Length
            ? Attributes.Items[place]
            : Null;

    public bool Is(string name) => this["class"].Texts.Contains(name);
}

/// <summary>Parses R's binary serialisation, versions 2 and 3, as "R Internals" describes it. It evaluates nothing.</summary>
/// <param name="bytes">The unpacked file.</param>
/// <param name="encoding">That of text which states none; null for the one that the file gives as its own.</param>
/// <param name="whole">The vectors to keep whole. Of the others only the start is kept.</param>
internal sealed class RStream(ByteReader bytes, string? encoding, HashSet<int> whole)
{
    // An object takes about as much room as so many values.
    private const int ObjectSize = 16;

    private const int Deepest = 200,
        Latin1 = 4 << 12,
        Utf8 = 8 << 12,
        HasAttributes = 1 << 9,
        HasTag = 1 << 10;

    private readonly List<RObject> references = [];

    // Each different text is decoded and held once. The key is its flags and its bytes.
    private readonly Dictionary<string, string> texts = [];
    private char[] key = [];
    private long values;
    private long textBytes;
    private int depth;
    private int attributeDepth;
    private int vectors;

    private enum Code
    {
        Symbol = 1,
        Pairs = 2,
        Closure = 3,
        Environment = 4,
        Promise = 5,
        Call = 6,
        Special = 7,
        Builtin = 8,
        Text = 9,
        Logical = 10,
        Whole = 13,
        Real = 14,
        Complex = 15,
        Texts = 16,
        Dots = 17,
        List = 19,
        Expression = 20,
        Bytecode = 21,
        Pointer = 22,
        Weak = 23,
        Raw = 24,
        S4 = 25,
        Compact = 238,
        PairsWithAttributes = 239,
        CallWithAttributes = 240,
        BaseEnvironment = 241,
        EmptyEnvironment = 242,
        Repeat = 243,
        Repeated = 244,
        Persistent = 247,
        Package = 248,
        Namespace = 249,
        BaseNamespace = 250,
        Missing = 251,
        Unbound = 252,
        Global = 253,
        Null = 254,
        Reference = 255,
    }

    /// <exception cref="InvalidDataException">The stream is damaged.</exception>
    public RObject Read()
    {
        bytes.Expect("X\n"u8);
        int version = bytes.Int32();
        bytes.Take(version is 2 or 3 ? 8 : -1);
        string native = Encoding.ASCII.GetString(bytes.Take(version == 3 ? bytes.Int32() : 0));
        encoding ??= CodePage(native)?.WebName;
        var top = Item();

        // A decompressor tests its checksum only at the end.
        return bytes.IsAtEnd ? top : throw new InvalidDataException();
    }

    private RObject Attributes()
    {
        attributeDepth++;
        var attributes = Item();
        attributeDepth--;
        return attributes;
    }

    // Null for UTF-8, Latin-1 and ASCII, which need not be named.
    private static Encoding? CodePage(string name) =>
        name is ['C', 'P', .. var page] && ushort.TryParse(page, CultureInfo.InvariantCulture, out ushort number)
            ? CodePagesEncodingProvider.Instance.GetEncoding(number)
            : CodePagesEncodingProvider.Instance.GetEncoding(name);

    private RObject Item() => Item(bytes.Int32());

    private RObject Item(int flags) =>
        Deeper(() =>
            (Code)(flags & 0xFF) switch
            {
                Code.Null => RObject.Null,
                Code.BaseEnvironment or Code.EmptyEnvironment or Code.BaseNamespace or Code.Global or Code.Missing or Code.Unbound => new(
                    "environment"
                ),
                Code.Reference => references.ElementAtOrDefault((flags >> 8 == 0 ? bytes.Int32() : flags >> 8) - 1)
                    ?? throw new InvalidDataException(),
                Code.Symbol => Remember(Item()),
                Code.Persistent or Code.Package or Code.Namespace => Remember(
                    bytes.Int32() == 0 ? Vector(Code.Texts) : throw new InvalidDataException()
                ),
                Code.Environment => Opaque("environment", 4, after: 4),
                Code.Pairs or Code.Closure or Code.Promise or Code.Call or Code.Dots => Pairs(flags),
                Code.Compact => Expand(Item(), Item()) with { Attributes = Attributes() },
                Code.Text => new("character") { Texts = [Text(flags)] },
                var code => Vector(code) with { Attributes = (flags & HasAttributes) != 0 ? Attributes() : null },
            }
        );

    private RObject Deeper(Func<RObject> read)
    {
        FileLimits.CheckSize(0, 0, values += ObjectSize);
        var item = ++depth > Deepest ? throw new InvalidDataException() : read();
        depth--;
        return item;
    }

    private RObject Remember(RObject item)
    {
        references.Add(item);
        return item;
    }

    // Its parts may refer to it, so it is remembered before they are passed over.
    private RObject Opaque(string kind, int parts, int after = 0)
    {
        bytes.Take(after);
        var item = Remember(new(kind));
        for (int i = 0; i < parts; i++)
        {
            Item();
        }

        return item;
    }

    private RObject Pairs(int flags)
    {
        var (kind, tags, items) = (
            (Code)(flags & 0xFF) switch
            {
                Code.Pairs => "pairlist",
                Code.Closure => "function",
                _ => "call",
            },
            new List<string?>(),
            new List<RObject>()
        );
        for (; (Code)(flags & 0xFF) is Code.Pairs or Code.Closure or Code.Promise or Code.Call or Code.Dots; flags = bytes.Int32())
        {
            _ = (flags & HasAttributes) != 0 ? Item() : null;
            tags.Add((flags & HasTag) != 0 ? Item().Texts.FirstOrDefault() : null);
            items.Add(Item());
        }

        Item(flags);
        return new(kind) { Texts = [.. tags], Items = [.. items] };
    }

    private RObject Vector(Code code) =>
        code switch
        {
            Code.Logical => Numbers(4, Whole) with { Kind = "logical" },
            Code.Whole => Numbers(4, Whole),
            Code.Real => Numbers(8, bytes.Double),
            Code.Texts => Texts(),
            Code.List or Code.Expression => List(Item),
            Code.Complex => Skip("complex", 16),
            Code.Raw => Skip("raw", 1),
            Code.Special or Code.Builtin => Skip("function", 1),
            Code.Pointer => Opaque("pointer", 2),
            Code.Weak => Opaque("pointer", 0),
            Code.S4 => new("S4"),
            Code.Bytecode => Bytecode(after: 4),
            _ => throw new InvalidDataException(),
        };

    private RObject Skip(string kind, int size)
    {
        bytes.Skip((long)bytes.Int32() * size);
        return new(kind);
    }

    private double Whole() => bytes.Int32() is var value and not int.MinValue ? value : double.NaN;

    // Numbers a vector, and decides how much of it to keep. An attribute may hold the names of all columns.
    private (RObject Vector, int Kept) Start(string kind, long length)
    {
        var vector = new RObject(kind) { Id = ++vectors, Length = length >= 0 ? length : throw new InvalidDataException() };
        if (whole.Contains(vector.Id))
        {
            FileLimits.CheckPatientRows(length);
            return (vector, (int)length);
        }

        int kept = (int)Math.Min(length, attributeDepth > 0 || kind == "list" ? FileLimits.Columns : Frame.StartRows);
        FileLimits.CheckSize(0, 0, values += kept);
        return (vector, kept);
    }

    private static T[] Many<T>(int count, Func<int, T> read)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++)
        {
            items[i] = read(i);
        }

        return items;
    }

    private RObject Numbers(int size, Func<double> read)
    {
        var (vector, kept) = Start("numeric", bytes.Int32());
        vector = vector with { Numbers = Many(kept, _ => read()) };
        bytes.Skip((vector.Length - kept) * size);
        return vector;
    }

    private RObject Texts()
    {
        var (vector, kept) = Start("character", bytes.Int32());
        vector = vector with { Texts = Many(kept, _ => Text(bytes.Int32())) };
        for (long i = kept; i < vector.Length; i++)
        {
            bytes.Int32();
            bytes.Skip(Math.Max(0, bytes.Int32()));
        }

        return vector;
    }

    private RObject List(Func<RObject> read)
    {
        var (list, kept) = Start("list", bytes.Int32());
        list = list with { Items = Many(kept, _ => read()) };
        for (long i = kept; i < list.Length; i++)
        {
            read();
        }

        return list;
    }

    private string? Text(int flags)
    {
        int length = bytes.Int32();
        if (length == -1)
        {
            return null;
        }

        var field = bytes.Take(length);
        if (key.Length <= length)
        {
            key = new char[length + 1];
        }

        key[0] = (char)(flags & (Latin1 | Utf8));
        var raw = key.AsSpan(0, 1 + Encoding.Latin1.GetChars(field, key.AsSpan(1)));
        var known = texts.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(raw, out string? text))
        {
            FileLimits.CheckUnpacked(textBytes += length, FileLimits.UnpackedBytes);
            string? own = (flags & Latin1) != 0 ? "windows-1252" : (flags & Utf8) != 0 ? null : encoding;
            known[raw] = text = StoredValues.Text(field, own);
        }

        return text;
    }

    // R stores sequences, sorted vectors and numbers that are to become text in forms of their own.
    private RObject Expand(RObject form, RObject state)
    {
        switch (form.Items.FirstOrDefault()?.Texts.FirstOrDefault(), state)
        {
            case ("compact_intseq" or "compact_realseq", { Numbers: [>= 0 and < 1e15 and var count, var first, var step] }):
                var (sequence, kept) = Start("numeric", (long)count);
                return sequence with { Numbers = Many(kept, i => first + step * i) };
            case ("deferred_string", { Items: [var numbers, ..] }) when attributeDepth > 0:
                return numbers with { Kind = "character", Texts = Array.ConvertAll(numbers.Numbers, AsText) };
            case ("deferred_string" or ['w', 'r', 'a', 'p', '_', ..], { Items: [var wrapped, ..] }):
                return wrapped;
            default:
                return new("vector of another package");
        }
    }

    private static string? AsText(double number) => double.IsNaN(number) ? null : StoredValues.Number(number).Text;

    private RObject Bytecode(int after = 0) =>
        Deeper(() =>
        {
            bytes.Take(after);
            Item();
            List(() => bytes.Int32() is var code && code == (int)Code.Bytecode ? Bytecode() : Compiled(code));
            return new("function");
        });

    // The calls among a compiled function's constants.
    private RObject Compiled(int code) =>
        Deeper(() =>
        {
            while ((Code)code is Code.Repeated or Code.Pairs or Code.Call or Code.PairsWithAttributes or Code.CallWithAttributes)
            {
                code = (Code)code == Code.Repeated ? (int)bytes.Unsigned(8) : code;
                _ = (Code)code is Code.PairsWithAttributes or Code.CallWithAttributes ? Item() : null;
                Item();
                Compiled(bytes.Int32());
                code = bytes.Int32();
            }

            return (Code)code == Code.Repeat ? Skip("call", 0) : Item();
        });
}
