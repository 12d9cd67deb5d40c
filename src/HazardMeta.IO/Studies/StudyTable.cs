using HazardMeta.Data;
using Tomlyn.Model;

namespace HazardMeta.IO.Studies;

/// <summary>One table of a study file, read by type. It collects what is missing, of the wrong type or unknown.</summary>
internal sealed class StudyTable
{
    private readonly TomlTable table;
    private readonly List<Phrase> problems;

    public StudyTable(TomlTable table, string place, List<Phrase> problems, params string[] keys)
    {
        (this.table, Place, this.problems) = (table, place, problems);
        problems.AddRange(
            table
                .Keys.Where(key => keys.Length > 0 && !keys.Contains(key))
                .Select(key => Say($"{place}: there is no key '{key}'.{Spelling.Suggest(key, keys)}"))
        );
    }

    public string Place { get; }

    public TomlTable Entries => table;

    public object? this[string key] => table.TryGetValue(key, out object? value) ? value : null;

    /// <summary>A number; without a <paramref name="fallback"/> it is required.</summary>
    public double Number(string key, double? fallback = null) =>
        AsNumber(this[key]) ?? (this[key] is null ? fallback : null) ?? Wrong(key, "a number", 1);

    public double? NumberIfAny(string key) => this[key] is null ? null : Number(key);

    public long Whole(string key, long? fallback = null) =>
        this[key] as long? ?? (this[key] is null ? fallback : null) ?? Wrong(key, "a whole number", 1);

    public int Count(string key, int? fallback = null) => (int)Math.Clamp(Whole(key, fallback), int.MinValue, int.MaxValue);

    public bool Flag(string key, bool fallback) =>
        this[key] is null ? fallback : this[key] as bool? ?? Wrong(key, "true or false", fallback);

    public string Text(string key, string? fallback = null) =>
        this[key] as string ?? (this[key] is null ? fallback : null) ?? Wrong(key, "text in quotes", "");

    public T Choice<T>(string key, T fallback)
        where T : struct, Enum => Parsed(key, fallback, text => Spelling.Parse<T>(text));

    public T Parsed<T>(string key, T fallback, Func<string, T> parse)
    {
        try
        {
            return this[key] is null ? fallback : parse(Text(key));
        }
        catch (InputException exception)
        {
            problems.Add($"{Place}, {key}: {Problem.Lines(exception.Faults)}");
            return fallback;
        }
    }

    /// <summary>One number or a list of them.</summary>
    public double[] Numbers(string key, double? fallback = null) =>
        this[key] is TomlArray array
            ? [.. array.Select(item => AsNumber(item) ?? Wrong(key, "a list of numbers", 1))]
            : [Number(key, fallback)];

    public StudyTable Table(string key, params string[] keys) =>
        this[key] is TomlTable inner
            ? new(inner, $"{Place}, {key}", problems, keys)
            : Wrong(key, $"a table with {string.Join(", ", keys)}", new StudyTable([], Place, []));

    /// <summary>A list of tables; none if the key is absent.</summary>
    public List<StudyTable> Tables(string key, params string[] keys)
    {
        IEnumerable<object?> items = this[key] switch
        {
            null => [],
            TomlArray array => array,
            TomlTableArray tables => tables,
            _ => [null],
        };
        return items.All(item => item is TomlTable)
            ? [.. items.Select((item, i) => new StudyTable((TomlTable)item!, Invariant($"{Place}, {key} {i + 1}"), problems, keys))]
            : Wrong<List<StudyTable>>(key, "a list of tables", []);
    }

    private static double? AsNumber(object? value) =>
        value switch
        {
            long whole => whole,
            double real => real,
            _ => null,
        };

    private T Wrong<T>(string key, string kind, T standIn)
    {
        problems.Add($"{Place}: {key} {(this[key] is null ? "is missing. Give" : "must be")} {kind}.");
        return standIn;
    }
}
