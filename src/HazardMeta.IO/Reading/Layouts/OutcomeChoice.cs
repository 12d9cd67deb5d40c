using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Decides whether a table's outcomes stand in columns of their own.</summary>
internal static class OutcomeChoice
{
    /// <summary>
    /// The outcomes that <paramref name="find"/> gives, if no column is plainly y or an outcome is asked for that no column of
    /// names can hold. They then replace the map's y.
    /// </summary>
    public static OutcomeColumns[] Take(ColumnMap map, string[] prefixes, ReadOptions options, Func<IEnumerable<OutcomeColumns>> find)
    {
        bool hasEvents = prefixes.All(prefix => map.Has(prefix + "y"));
        if ((hasEvents && (options.Outcomes.Count == 0 || map.Has("outcome"))) || prefixes.Any(prefix => map.WasSet(prefix + "y")))
        {
            return [];
        }

        // What is asked for may also be a subgroup of the plain outcome.
        OutcomeColumns[] outcomes = [.. find()];
        if (
            hasEvents
            && !options.Outcomes.Any(wanted => Spelling.Find(wanted, outcomes.Select(outcome => outcome.Name)) is not null)
            && options.Outcomes.Any(wanted => map.Header.Columns.Any(column => map.Header.Holds(column, wanted)))
        )
        {
            return [];
        }

        // A column of fatal events belongs to one outcome, and the table does not say which.
        foreach (string prefix in outcomes is [] ? [] : prefixes)
        {
            map.Roles.Remove(prefix + "y");
            if ((outcomes.Length > 1 || hasEvents) && !map.WasSet(prefix + "m"))
            {
                map.Roles.Remove(prefix + "m");
            }
        }

        return outcomes;
    }

    /// <summary>Whether a column may be an outcome's: it has no role, or the user gave it to m.</summary>
    public static bool IsOpen(ColumnMap map, string[] prefixes, int column) =>
        map.IsFree(column) || Array.Exists(prefixes, prefix => map.WasSet(prefix + "m") && map[prefix + "m"] == column);

    /// <summary>The counts that all arms have under one name, such as <c>treat.stroke</c> and <c>cont.stroke</c>, each with its fatal events if they have columns too.</summary>
    /// <param name="header">The table's header.</param>
    /// <param name="prefixes">The prefixes of all arms.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="columns">The columns to consider, each with its arm's prefix and its heading without that arm's name.</param>
    public static IEnumerable<OutcomeColumns> Shared(
        Header header,
        string[] prefixes,
        ReadOptions options,
        IEnumerable<(int Column, string Prefix, Heading Stem)> columns
    )
    {
        var outcomes = new OrderedDictionary<string, OutcomeColumns>();
        var all = columns.ToList();
        var measured = all.GroupBy(each => each.Prefix)
            .SelectMany(arm => arm.Zip(arm.Skip(1)))
            .Where(pair => pair.Second.Column - pair.First.Column <= prefixes.Length && Vocabulary.Spreads.Any(pair.Second.Stem.Has))
            .Select(pair => pair.First.Column)
            .ToHashSet();
        foreach (var (column, prefix, rest) in all)
        {
            // What is followed by its spread is a measurement, even in whole numbers.
            bool isSummary =
                measured.Contains(column)
                || Vocabulary.Summaries.Contains(rest.Words.LastOrDefault(), StringComparer.OrdinalIgnoreCase)
                || Vocabulary.Spreads.Contains(rest.Key);
            if (
                rest is { Words.Length: > 0, IsPercentage: false, Unit: null }
                && header.HoldsNumbers(column)
                && rest.Rank("tau") is null
                && (!isSummary || options.Outcomes.Any(wanted => new Heading(wanted).Key == rest.Key))
            )
            {
                var (role, name) = rest.Beside("m") is { } fatal ? ("m", fatal) : ("y", rest.Beside("y") ?? rest);
                outcomes.TryAdd(name.Key, new OutcomeColumns(string.Join(' ', name.Words), []));
                outcomes[name.Key].Roles.TryAdd(prefix + role, column);
            }
        }

        return outcomes.Values.Where(outcome => prefixes.All(prefix => outcome.Roles.ContainsKey(prefix + "y")));
    }
}
