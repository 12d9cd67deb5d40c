using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Takes the rows of a table of trials that meet the conditions.</summary>
internal static class TableFilter
{
    public static Table Apply(Table table, ReadOptions options)
    {
        if (options.Where is [] || !table.Map.IsComplete)
        {
            return table;
        }

        var (map, rows) = (table.Map, table.Rows);
        bool isByArm = !table.Layout.IsWide && map.Has("trial");
        var trials = Enumerable
            .Range(0, isByArm ? rows.Count : 0)
            .GroupBy(row => (Name: rows[row][map["trial"]].Text, rows[row][map["outcome"]].Text, rows[row][map["year"]].Text))
            .Where(arms => arms.Key.Name != "" && arms.Count() > 1)
            .ToList();
        var filter = new RowFilter(rows.Count, "row", options) { Compares = own => trials.Exists(arms => arms.Count(row => own[row]) > 1) };
        foreach (var condition in options.Conditions)
        {
            filter.Apply(
                condition,
                map.Header.Named(condition.Column) is [var column] ? row => rows[row][column] : null,
                map.Headings.Select(heading => heading.Text)
            );
        }

        // One arm alone compares nothing, and the filter's author did not mean it as history.
        var lone = trials.FindAll(arms => arms.Count(row => filter[row]) == 1);
        return table with
        {
            Rows = [.. filter.Kept.Except(lone.SelectMany(arms => arms)).Select(row => rows[row])],
            SetAside = [.. lone.Select(arms => new SetAsideTrial(arms.Key.Name, "only one of their arms meets the conditions")).Distinct()],
            Filter = filter,
        };
    }
}
