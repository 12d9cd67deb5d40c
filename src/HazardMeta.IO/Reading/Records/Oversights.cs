using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Finds what a user may think is read and is not, or is read and is out of sight.</summary>
internal static class Oversights
{
    private static readonly string[] Deaths = ["death", "deaths", "died"];

    public static IEnumerable<Notice> Find(Table table, List<DataRow> rows)
    {
        var (map, used) = (table.Map, table.Layout.UsedColumns.ToHashSet());
        if (rows.FindAll(row => row.Row.IsHidden) is [_, ..] hidden)
        {
            yield return new(
                "hidden-rows",
                $"{RowSorter.Lines(hidden.Select(row => row.Line), "Line")} ({Spelling.List(hidden.Select(row => row.Trial).Distinct())}) {(hidden.Count == 1 ? "is" : "are")} hidden or filtered out in the workbook, and read like the rest. To leave a trial out, use --exclude or delete its rows."
            );
        }

        if (used.Where(table.Sheet.HiddenColumns.Contains).Select(column => map.Headings[column].Text).ToList() is [_, ..] columns)
        {
            yield return new(
                "hidden-columns",
                $"What the workbook has hidden under {Spelling.List(columns)} is read like the rest. To leave a column unread, use --column ROLE=none."
            );
        }

        // Another arm shows as a column of events and one of patients that share a number or a name.
        var free = map
            .Header.Columns.Where(column => !used.Contains(column) && map.Header.Sample.Exists(row => row[column].StartsAsNumber))
            .Select(column => map.Headings[column])
            .ToList();
        static string? Owner(Heading heading, string role) =>
            heading.Numbered is { } own && own.Stem.Rank(role) is not null ? Invariant($"{own.Number}") : heading.Beside(role)?.Key;
        var owners = free.Select(heading => Owner(heading, "y"))
            .Intersect(free.Select(heading => Owner(heading, "n")))
            .OfType<string>()
            .ToHashSet();
        if (
            table.Layout.IsWide
            && free.FindAll(heading => owners.Contains(Owner(heading, "y") ?? Owner(heading, "n") ?? "")) is [_, ..] dropped
        )
        {
            yield return new(
                "columns-ignored",
                $"The columns {Spelling.List(dropped.Select(heading => heading.Text))} look like the counts of another arm, and are not read. To use every arm, give the table one row an arm, or number the arms as in t1,r1,n1 and name no column of theirs with --column."
            );
        }
    }

    public static IEnumerable<string> Notes(Layout layout)
    {
        var map = layout.Map;
        bool Lacks(params string[] roles) => !map.Roles.Keys.Any(role => roles.Contains(Roles.Bare(role)));
        string? Free(params string[] words) =>
            map
                .Header.Columns.Where(map.IsFree)
                .Select(column => map.Headings[column])
                .FirstOrDefault(heading => words.Any(heading.Has))
                ?.Text;
        if (
            Lacks("m")
            && layout.Outcomes.Count == 0
            && !map.Roles.Values.Any(column => Deaths.Any(map.Headings[column].Has))
            && Free(Deaths) is { } deaths
        )
        {
            yield return $"'{deaths}' is not taken as m, since it may count deaths from any cause. If it counts only fatal events of this outcome, say so with --column m=HEADER; if all deaths while followed, with --column deaths=HEADER.";
        }

        if (Lacks("z", Roles.Completed) && !Lacks("n") && Free("completed", "completers") is { } completed)
        {
            string option = layout.IsWide
                ? string.Join(' ', layout.Slots.Select(slot => $"--column {slot.Prefix}{Roles.Completed}=HEADER"))
                : ColumnMap.Option(Roles.Completed, completed);
            yield return $"'{completed}' is not used, since it may count those who stayed on the drug, or count the dead. If it counts those who were alive and followed to the end, {option} takes the rest as z.";
        }
    }
}
