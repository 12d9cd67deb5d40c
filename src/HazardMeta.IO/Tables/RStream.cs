namespace HazardMeta.IO.Tables;

/// <summary>One object of R's, as far as it is data. Code and environments keep only the word for their kind.</summary>
internal sealed record RObject(string Kind)
{
    public static RObject Null { get; } = new("NULL");

    /// <summary>Logical, whole and real values, with NaN for NA.</summary>
    public double[] Numbers { get; init; } = [];

    public string?[] Texts { get; init; } = [];

    /// <summary>The members of a list or a pairlist. Those of a pairlist have their tags in <see cref="Texts"/>.</summary>
    public RObject[] Items { get; init; } = [];

    public RObject? Attributes { get; init; }

    public int Length => Math.Max(Numbers.Length, Math.Max(Texts.Length, Items.Length));

    public RObject this[string attribute] =>
        Array.IndexOf(Attributes?.Texts ?? [], attribute) is >= 0 and var place && place < Attributes!.Items.Length
            ? Attributes.Items[place]
            : Null;

    public bool Is(string name) => this["class"].Texts.Contains(name);
}

/// <summary>Parses R's binary serialisation, versions 2 and 3, as "R Internals" describes it. It evaluates nothing.</summary>
internal sealed class RStream(ByteReader bytes, string? encoding)
{
    private const int Deepest = 200,
        Latin1 = 4 << 12,
        Utf8 = 8 << 12,
        HasAttributes = 1 << 9,
        HasTag = 1 << 10;

    private readonly List<RObject> references = [];
    private long values;
    private int depth;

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
        bytes.Take(version == 3 ? bytes.Int32() : 0);
        return Item();
    }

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
                Code.Compact => Expand(Item(), Item()) with { Attributes = Item() },
                Code.Text => new("character") { Texts = [Text(flags)] },
                var code => Vector(code) with { Attributes = (flags & HasAttributes) != 0 ? Item() : null },
            }
        );

    private RObject Deeper(Func<RObject> read)
    {
        FileLimits.CheckSize(0, 0, ++values);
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
            Code.Logical or Code.Whole => new(code == Code.Logical ? "logical" : "numeric")
            {
                Numbers = Many(4, () => bytes.Int32() is var value && value == int.MinValue ? double.NaN : value),
            },
            Code.Real => new("numeric") { Numbers = Many(8, bytes.Double) },
            Code.Texts => new("character") { Texts = Many(8, () => Text(bytes.Int32())) },
            Code.List or Code.Expression => new("list") { Items = Many(4, Item) },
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
        bytes.Take((long)bytes.Int32() * size);
        return new(kind);
    }

    private T[] Many<T>(int size, Func<T> read) => Sequence(bytes.Count(bytes.Int32(), size), _ => read());

    private T[] Sequence<T>(long count, Func<int, T> make)
    {
        FileLimits.CheckSize(0, 0, values += count);
        return [.. Enumerable.Range(0, (int)count).Select(make)];
    }

    private string? Text(int flags) =>
        bytes.Int32() is var length && length == -1
            ? null
            : Frame.Text(
                bytes.Take(length),
                (flags & Latin1) != 0 ? "windows-1252"
                    : (flags & Utf8) != 0 ? null
                    : encoding
            );

    // R stores sequences, sorted vectors and numbers that are to become text in forms of their own.
    private RObject Expand(RObject form, RObject state) =>
        (form.Items.FirstOrDefault()?.Texts.FirstOrDefault(), state) switch
        {
            ("compact_intseq" or "compact_realseq", { Numbers: [>= 0 and < 1e15 and var count, var start, var step] }) => new("numeric")
            {
                Numbers = Sequence((long)count, i => start + step * i),
            },
            ("deferred_string", { Items: [var numbers, ..] }) => new("character")
            {
                Texts = Sequence(numbers.Numbers.Length, i =>
                    double.IsNaN(numbers.Numbers[i]) ? null : Frame.Number(numbers.Numbers[i]).Text
                ),
            },
            (['w', 'r', 'a', 'p', '_', ..], { Items: [var wrapped, ..] }) => wrapped,
            _ => new("vector of another package"),
        };

    private RObject Bytecode(int after = 0) =>
        Deeper(() =>
        {
            bytes.Take(after);
            Item();
            Many(4, () => bytes.Int32() is var code && code == (int)Code.Bytecode ? Bytecode() : Compiled(code));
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
