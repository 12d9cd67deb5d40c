using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Finds what a user may think is read and is not, or is read and is out of sight.</summary>
internal static class Oversights
{
    private static readonly string[] Deaths = ["death", "deaths", "died"];

    /// <summary>The question that follows the lines of hidden rows.</summary>
    public static readonly Phrase AskOfHiddenRows = Say(
        $"the workbook hides this, by hand or by a filter. To leave such rows out, give {Flag.HiddenRows.Is("skip")}; to read them like the rest, {Flag.HiddenRows.Is("read")}."
    );

    /// <summary>What the option did with the lines that a workbook hides.</summary>
    public static Phrase[] NoteOfHiddenRows(List<int> lines, ReadOptions options) =>
        lines is not []
            ?
            [
                $"What the workbook hides is {(options.HiddenRows == HiddenRows.Skip ? "left out" : "read like the rest")}: {Location.Listed(lines)}.",
            ]
        : options.IsOneOfSeveral ? []
        : [Say($"{Flag.HiddenRows} changed nothing: no row is hidden.")];

    /// <summary>The note for a decimal mark that was given and is not needed.</summary>
    public static IEnumerable<Phrase> NoteOfDecimals(Table table, ReadOptions options)
    {
        static bool IsMarked(Cell cell) => cell is { Number: null, StartsAsNumber: true } && cell.Text.AsSpan().ContainsAny('.', ',');
        if (options.DecimalMark is not null && !table.Rows.Exists(row => Array.Exists(row.Cells, IsMarked)))
        {
            yield return Say($"{Flag.Decimal} changed nothing: no number is written with a point or a comma.");
        }
    }

    public static IEnumerable<Notice> HiddenColumns(Table table)
    {
        var (map, used) = (table.Map, table.Layout.UsedColumns.ToHashSet());
        if (used.Where(table.Sheet.HiddenColumns.Contains).Select(column => map.Headings[column].Text).ToList() is [_, ..] columns)
        {
            yield return new(
                "hidden-columns",
                $"What the workbook has hidden under {Spelling.List(columns)} is read like the rest.",
                $"To leave a column unread, use {Flag.Column.Is("ROLE=none")}."
            )
            {
                Columns = [.. columns],
            };
        }
    }

    public static IEnumerable<Phrase> NoteOfDeaths(Table table, ReadOptions _)
    {
        var map = table.Map;
        bool areDeathsRead = map.Roles.Values.Any(column => Deaths.Any(map.Headings[column].Has));
        if (Lacks(map, "m") && table.Layout.Outcomes.Count == 0 && !areDeathsRead && Free(map, Deaths) is { } deaths)
        {
            yield return Say(
                $"'{deaths}' is not taken as m, since it may count deaths from any cause. If it counts only fatal events of this outcome, say so with {Flag.Column.Is("m=HEADER")}; if all deaths while followed, with {Flag.Column.Is("deaths=HEADER")}."
            );
        }

    }

    public static IEnumerable<Phrase> NoteOfCompleters(Table table, ReadOptions _)
    {
        var (layout, map) = (table.Layout, table.Map);
        if (Lacks(map, "z", Roles.Completed) && !Lacks(map, "n") && Free(map, "completed", "completers") is { } completed)
        {
            Phrase option = layout.IsWide
                ? Phrase.Join(" ", layout.Slots.Select(slot => Flag.Column.Is($"{slot.Prefix}{Roles.Completed}=HEADER")))
                : ColumnMap.Option(Roles.Completed, completed);
            yield return $"'{completed}' is not used, since it may count those who stayed on the drug, or count the dead. If it counts those who were alive and followed to the end, {option} takes the rest as z.";
        }
    }

    private static bool Lacks(ColumnMap map, params string[] roles) => !map.Roles.Keys.Any(role => roles.Contains(Roles.Bare(role)));

    // The header of the first column without a role that has one of these words.
    private static string? Free(ColumnMap map, params string[] words) =>
        map.Header.Columns.Where(map.IsFree).Select(column => map.Headings[column]).FirstOrDefault(heading => words.Any(heading.Has))?.Text;
}
