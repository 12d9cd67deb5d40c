using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

internal enum TermKind
{
    AnySerious,
    Death,
    Serious,
    Other,
}

/// <summary>An outcome of the records. A term can stand in both tables with an unknown overlap, so it is then two.</summary>
/// <param name="Number">Its place among the <see cref="Terms"/>.</param>
/// <param name="Kind">Its table.</param>
/// <param name="Text">Its words.</param>
/// <param name="Class">Its organ system.</param>
/// <param name="Version">The date and the number of the record from which it has that.</param>
internal sealed record Term(int Number, TermKind Kind, string Text, string Class, string Version)
{
    public string Name =>
        Kind switch
        {
            TermKind.Serious => $"{Text} (serious)",
            TermKind.Other => $"{Text} (non-serious)",
            _ => Text,
        };

    /// <summary>Whether it is the outcome of this name, in any spelling.</summary>
    public bool IsNamed(string name) =>
        name.EndsWith(Name[Text.Length..], StringComparison.OrdinalIgnoreCase)
        && TermSpellings.Key(name[..^(Name.Length - Text.Length)]) == TermSpellings.Key(Text);
}

/// <summary>The terms of all records, each once under all its spellings. The order in which the records come changes no name or class.</summary>
internal sealed class Terms(SameTerms same)
{
    private const string Overall = "Overall";

    private readonly Dictionary<string, int>[] numbers = [[], []];
    private readonly TermSpellings spellings = new();
    private readonly Dictionary<string, string> keys = [];
    private readonly List<Term> all =
    [
        new(0, TermKind.AnySerious, "Any serious event", Overall, ""),
        new(1, TermKind.Death, "Death from any cause", Overall, ""),
    ];

    public IReadOnlyList<Term> All => all;

    /// <summary>Every term's words as some record has them, before any are joined.</summary>
    public HashSet<string> Written { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Says which names were joined in these outcomes.</summary>
    public IEnumerable<Notice> Joined(Term[] outcomes) =>
        spellings.Notices(outcomes.Select(term => Invariant($"{term.Kind} {TermSpellings.Key(term.Text)}")));

    /// <summary>The term's number. It keeps the dictionary's newer name, the spelling with a first capital and fewest others, and the class from the latest record.</summary>
    public int Add(TermKind kind, string text, string system, string version)
    {
        Written.Add(text);
        text = same[text];
        if (!keys.TryGetValue(text, out string? key))
        {
            keys[text] = key = TermSpellings.Key(text);
        }

        spellings.Add(Invariant($"{kind} {key}"), text);
        if (numbers[kind - TermKind.Serious].TryAdd(key, all.Count))
        {
            all.Add(new(all.Count, kind, text, system, version));
            return all.Count - 1;
        }

        static int Rank(string spelling) => (char.IsLower(spelling[0]) ? 1000 : 0) + spelling.Count(char.IsUpper);
        var known = all[numbers[kind - TermKind.Serious][key]];
        bool IsBetter() =>
            TermSpellings.IsNewer(text, known.Text)
            || (
                !TermSpellings.IsNewer(known.Text, text)
                && (Rank(text) - Rank(known.Text) is var gap and not 0 ? gap : string.CompareOrdinal(text, known.Text)) < 0
            );
        if (text != known.Text && IsBetter())
        {
            known = known with { Text = text };
        }

        all[known.Number] =
            system.Length > 0 && (known.Class.Length == 0 || string.CompareOrdinal(version, known.Version) > 0)
                ? known with
                {
                    Class = system,
                    Version = version,
                }
                : known;
        return known.Number;
    }
}
