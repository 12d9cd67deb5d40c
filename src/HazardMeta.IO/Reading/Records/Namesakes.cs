using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Parts trials that share a name and a year, where a second column of the trials' identifiers shows them to be several.</summary>
internal static class Namesakes
{
    /// <summary>The rows, with the identifier added to each such name. Nothing is parted if the user has named the trials' column.</summary>
    public static List<DataRow> Part(Table table, List<DataRow> rows, List<Notice> warnings)
    {
        var map = table.Map;
        foreach (int column in map.Has("trial") && !map.WasSet("trial") ? Identifiers(table.Layout) : [])
        {
            string header = map.Headings[column].Text;
            var parted = rows.Where(row => !row.Historical)
                .GroupBy(Name)
                .Where(named => named.GroupBy(row => row.Outcome.ToUpperInvariant()).Any(own => AreSeveral(table.Layout, own, column)))
                .ToDictionary(named => named.Key, named => named.First().Trial);
            if (parted.Count > 0)
            {
                rows = rows.ConvertAll(row =>
                    !row.Historical && parted.ContainsKey(Name(row)) ? row with { Trial = $"{row.Trial} ({header} {row.Value(column)})" } : row
                );
                warnings.Add(
                    new(
                        "same-name",
                        $"{Spelling.List(parted.Values)} {(parted.Count == 1 ? "is" : "are each")} taken as several trials, since the rows differ in '{header}' and share no arm.",
                        $"If a name is one trial, say so with {ColumnMap.Option("trial", map.HeaderOf("trial"))}."
                    )
                    {
                        Trials = [.. parted.Values],
                        Columns = [header],
                    }
                );
            }
        }

        return rows;
    }

    /// <summary>The columns without a role that are headed like a trial's name or number.</summary>
    public static IEnumerable<int> Identifiers(Layout layout) =>
        layout.Map.Header.Columns.Except(layout.UsedColumns).Where(column => layout.Map.Headings[column].Rank("trial") is not null);

    private static (string, string) Name(DataRow row) => (row.Trial.ToUpperInvariant(), row.Year);

    // Each identifier must have a whole comparison, and no arm of another's. Single rows that compare the same arms may be one trial at
    // two times, with their row numbers for identifiers.
    private static bool AreSeveral(Layout layout, IEnumerable<DataRow> rows, int column)
    {
        var parts = rows.GroupBy(row => row.Value(column).ToUpperInvariant()).ToList();
        if (parts.Count < 2 || parts.Exists(part => part.Key.Length == 0))
        {
            return false;
        }

        var arms = parts.ConvertAll(part =>
            (
                from row in part
                from slot in layout.Slots
                let patients = row.Row[layout.Map[slot.Prefix + "n"]]
                let name = row.Row[layout.Map[slot.Prefix + "arm"]]
                where !name.IsUnknown || !patients.IsUnknown
                select (Name: name.IsUnknown ? slot.Name : name.Text.ToUpperInvariant(), Patients: patients.Text)
            ).ToHashSet()
        );
        return arms.TrueForAll(own => own.Count > 1)
            && arms.SelectMany(own => own).CountBy(arm => arm).All(same => same.Value == 1)
            && (
                !layout.IsWide
                || arms.DistinctBy(own => string.Join('\n', own.Select(arm => arm.Name).Order(StringComparer.Ordinal))).Count() == arms.Count
            );
    }
}
