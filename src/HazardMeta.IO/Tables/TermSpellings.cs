using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>
/// The names of one event in records or studies that were coded apart. Each would be read as no events wherever another is used,
/// so they are joined: British and American spellings, and the renamings of MedDRA that we know.
/// </summary>
internal sealed class TermSpellings
{
    private static readonly Dictionary<string, string> Renamed = new()
    {
        [Plain("Renal failure acute")] = Plain("Acute kidney injury"),
        [Plain("Renal failure chronic")] = Plain("Chronic kidney disease"),
    };

    private readonly Dictionary<string, SortedSet<string>> names = [];

    /// <summary>What all names of one event share.</summary>
    public static string Key(string name) => Plain(name) is var plain && Renamed.TryGetValue(plain, out string? current) ? current : plain;

    /// <summary>Whether the first of two names of one event has replaced the second in the dictionary.</summary>
    public static bool IsNewer(string name, string other) => Renamed.ContainsKey(Plain(other)) && !Renamed.ContainsKey(Plain(name));

    /// <summary>Notes a name under its <see cref="Key"/>, and says whether it is new but for its letter case.</summary>
    public bool Add(string key, string name)
    {
        if (!names.TryGetValue(key, out var known))
        {
            names[key] = known = new(StringComparer.OrdinalIgnoreCase);
        }

        return known.Add(name);
    }

    /// <summary>Says which names were joined, in the events of these keys.</summary>
    public IEnumerable<Notice> Notices(IEnumerable<string> keys)
    {
        var joined = keys.Distinct().Select(names.GetValueOrDefault).Where(same => same?.Count > 1);
        if (joined.Select(same => string.Join("' and '", same!)).Distinct().Order(StringComparer.Ordinal).ToList() is [_, ..] events)
        {
            yield return Notice.OfSelection("terms-joined", $"Names of one event are analysed as one outcome: {Spelling.List(events)}.");
        }
    }

    // Signs other than these are kept, since "CD4+" is not "CD4".
    private static string Plain(string name) =>
        string.Concat(
            name.ToLowerInvariant()
                .Replace("ae", "e", StringComparison.Ordinal)
                .Replace("oe", "e", StringComparison.Ordinal)
                .Replace("our", "or", StringComparison.Ordinal)
                .Replace("iz", "is", StringComparison.Ordinal)
                .Where(letter => letter is not (' ' or ',' or '\'' or '’' or '-'))
        );
}
