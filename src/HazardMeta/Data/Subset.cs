namespace HazardMeta.Data;

/// <summary>What the reader of a file knows beyond its trials.</summary>
/// <param name="Places">Where each trial stands in the file, as in "Lines 3 and 4".</param>
/// <param name="SetAside">The trials that it left out.</param>
internal sealed record Origin(IReadOnlyDictionary<string, string> Places, IReadOnlyList<string> SetAside)
{
    public static Origin None { get; } = new(new Dictionary<string, string>(), []);

    /// <summary>Whether the figures come from registry records, which often state no follow-up.</summary>
    public bool IsRegistry { get; init; }

    /// <summary>Those that were left out because they list only what is more frequent than some threshold.</summary>
    public IReadOnlyList<string> BelowThreshold { get; init; } = [];

    /// <summary>How many main trials the file has, with those that it left out.</summary>
    public int Trials { get; init; }

    /// <summary>The names of the arms that are pooled as the treatment.</summary>
    public IReadOnlyList<string> Treatments { get; init; } = [];

    /// <summary>Divides the patients by a column; null for one that does not describe patients. It may throw an <see cref="InputException"/>.</summary>
    public Func<string, Division?> Divide { get; init; } = _ => null;

    /// <summary>The start of a message about a trial.</summary>
    public string Describe(string trial) => Places.TryGetValue(trial, out string? place) ? $"{place}, trial '{trial}'" : $"Trial '{trial}'";
}

/// <summary>The trials that are included and not excluded.</summary>
internal sealed class Subset
{
    private readonly HashSet<string> included,
        excluded;

    /// <exception cref="InputException">A name is not in the data.</exception>
    public Subset(IReadOnlyList<string> names, Origin origin, IReadOnlyList<string> include, IReadOnlyList<string> exclude)
    {
        var problems = new List<Phrase>();
        HashSet<string> Resolve(Mention option, IEnumerable<string> wanted, IReadOnlyList<string> known) =>
            [
                .. wanted.Select(name =>
                {
                    string? found = Spelling.Find(name, known);
                    if (found is null)
                    {
                        problems.Add(
                            Say($"{option}  '{name}': ")
                                + (
                                    Spelling.Find(name, origin.SetAside) is null
                                        ? $"no trial has this name.{Spelling.Suggest(name, known)}"
                                        : Say($"this trial was set aside when the file was read. {Mention.Check} says why.")
                                )
                        );
                    }

                    return found ?? name;
                }),
            ];
        (included, excluded) = (
            Resolve(Mention.Include, include, names),
            Resolve(Mention.Exclude, exclude, [.. names, .. origin.SetAside])
        );
        InputException.ThrowIfAny(problems);
    }

    /// <summary>If none of the items is named as included, all that are not excluded stay.</summary>
    public IEnumerable<T> Keep<T>(IReadOnlyList<T> items, Func<T, string> name)
    {
        bool restricted = items.Any(item => included.Contains(name(item)));
        return items.Where(item => !excluded.Contains(name(item)) && (!restricted || included.Contains(name(item))));
    }
}
