using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The names that the user says are one outcome's.</summary>
internal sealed class SameTerms
{
    private readonly Dictionary<string, string> kept = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="InputException">A group lacks a second name, or a name is in two groups.</exception>
    public SameTerms(IEnumerable<string> groups)
    {
        foreach (string group in groups)
        {
            string[] names = [.. group.Split(';').Select(name => Bare(Cell.Of(name).Text)).Where(name => name.Length > 0)];
            if (names.Length < 2 || !Array.TrueForAll(names, name => kept.TryAdd(name, names[0])))
            {
                throw new InputException(
                    $"{Flag.SameTerm.Quoting(group)}: give two or more names with a semicolon between them, and no name twice."
                );
            }
        }
    }

    /// <summary>The name under which an outcome is analysed.</summary>
    public string this[string name] =>
        kept.Count == 0 ? name
        : kept.GetValueOrDefault(Bare(name)) is { } first ? first + name[Bare(name).Length..]
        : name;

    /// <summary>All names of an outcome.</summary>
    public IEnumerable<string> NamesOf(string name) =>
        kept
            .Keys.Select(other => other + name[Bare(name).Length..])
            .Where(other => this[other].Equals(this[name], StringComparison.OrdinalIgnoreCase))
            .DefaultIfEmpty(name);

    /// <summary>A problem for each name that is not among these.</summary>
    public IEnumerable<Phrase> FindProblems(IReadOnlyCollection<string> names) =>
        kept
            .Keys.Except(names.Select(Bare), StringComparer.OrdinalIgnoreCase)
            .Select(name => Say($"{Flag.SameTerm}: no outcome is named '{name}'.{Spelling.Suggest(name, names.Select(Bare))}"));

    // A term is joined in both of a record's tables.
    private static string Bare(string name) =>
        name.EndsWith(" (serious)", StringComparison.OrdinalIgnoreCase)
        || name.EndsWith(" (non-serious)", StringComparison.OrdinalIgnoreCase)
            ? name[..name.LastIndexOf(" (", StringComparison.Ordinal)]
            : name;
}
