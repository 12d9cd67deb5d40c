using System.Text;

namespace HazardMeta.Data;

/// <summary>How names are written in options and files, and how a misspelt one is matched to the name that was meant.</summary>
internal static class Spelling
{
    /// <summary>A choice as options and files write it: <c>NonStratified</c> is <c>non-stratified</c>.</summary>
    public static string Keyword(this Enum choice)
    {
        var text = new StringBuilder();
        foreach (char letter in choice.ToString())
        {
            text.Append(char.IsUpper(letter) && text.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return text.ToString();
    }

    /// <summary>The choice that has this <see cref="Keyword"/>.</summary>
    /// <exception cref="InputException">None has.</exception>
    public static T Parse<T>(string keyword)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>();
        var keywords = new string[choices.Length];
        for (int i = 0; i < choices.Length; i++)
        {
            keywords[i] = choices[i].Keyword();
            if (keywords[i].Equals(keyword.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return choices[i];
            }
        }

        throw new InputException($"'{keyword}' is not a choice here. Use one of: {string.Join(", ", keywords)}.");
    }

    /// <summary>The name that equals <paramref name="wanted"/>, exactly or else apart from case and spacing; null if none does.</summary>
    public static string? Find(string wanted, IEnumerable<string> names) =>
        names.FirstOrDefault(name => name == wanted)
        ?? (
            Spaced(wanted) is var spaced
                ? names.FirstOrDefault(name => Spaced(name).Equals(spaced, StringComparison.OrdinalIgnoreCase))
                : null
        );

    /// <summary>A sentence, with a leading space, that offers the nearest name, or lists the names if none is near.</summary>
    public static string Suggest(string wanted, IEnumerable<string> names)
    {
        string? nearest = names.MinBy(name => (Distance(wanted, name), name.Except(wanted).Count()));
        return nearest is null ? ""
            : Distance(wanted, nearest) <= Math.Max(2, wanted.Length / 2) ? $" Did you mean '{nearest}'?"
            : $" The choices are {List(names)}.";
    }

    /// <summary>The names in quotes, cut short after so many.</summary>
    public static string List(IEnumerable<string> names, int most = 20)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(most).Select(name => $"'{name}'"))
            + (all.Count > most ? Invariant($" and {all.Count - most} more") : "");
    }

    // A name as a table's reader holds it: one space for each run of blanks or line breaks, no marks of zero width, and accents joined to their letters.
    private static string Spaced(string name) =>
        !name.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? name
            : string.Join(
                ' ',
                string.Concat(
                        Accents.Joined(name).Where(letter => letter is not ('\uFEFF' or '\u200B'))
                            .Select(letter => char.IsControl(letter) || char.IsWhiteSpace(letter) ? ' ' : letter)
                    )
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            );

    // Levenshtein's distance, ignoring case, over at most the first hundred letters.
    internal static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, Math.Min(b.Length, 100) + 1).ToArray();
        foreach (char letter in a.Take(100))
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
