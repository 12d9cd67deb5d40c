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
}
