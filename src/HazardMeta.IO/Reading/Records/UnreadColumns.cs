using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Asks about the columns that have no role, and would change what the counts mean if they had one.</summary>
internal static class UnreadColumns
{
    private static IEnumerable<int> Free(Table table, ReadOptions options) =>
        table.Map.Header.Columns.Except(table.Layout.UsedColumns).Except(options.Strata.SelectMany(table.Map.Header.Named));

    private static string[] Values(Header header, int column) =>
        [
            .. header
                .Sample.Select(row => row[column])
                .Where(cell => !cell.IsUnknown)
                .Select(cell => cell.Text)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];

    /// <summary>Where each trial has one outcome, nothing else shows that they differ.</summary>
    public static Problem? AskOfOutcomes(Table table, ReadOptions options)
    {
        var (map, header) = (table.Map, table.Map.Header);
        if (map.Has("outcome") || map.WasSet("outcome") || table.Layout.Outcomes.Count > 0)
        {
            return null;
        }

        static bool NamesEvent(string value) =>
            new Heading(value) is { Words.Length: <= 4 } name && Array.Exists(Vocabulary.CommonEvents, name.Has);
        bool NamesOutcomes(int column)
        {
            string[] values = Values(header, column);
            bool isHeadedSo =
                Array.Exists(Vocabulary.OutcomeWords, header[column].Has) && !Array.TrueForAll(values, value => value.Length <= 3);
            return values.Length > 1
                && header.HoldsNames(column)
                && !Array.Exists(Vocabulary.DescriptionWords, header[column].Has)
                && (isHeadedSo || values.Count(NamesEvent) >= Math.Max(2, values.Length / 4));
        }

        return
            Free(table, options).Where(NamesOutcomes).Select(column => header[column].Text).FirstOrDefault(text => text != "") is { } name
            ? Problem.At(
                table.HeaderLine,
                $"'{name}' seems to name different outcomes, which would be pooled as one. If it does, say so with {ColumnMap.Option("outcome", name)}. "
                    + $"If all rows count the same event, say so with {Flag.Column.Is("outcome=none")}.",
                header.Named(name)
            )
            : null;
    }

    public static Problem? AskOfPersonTime(Table table, ReadOptions options)
    {
        var map = table.Map;
        if (map.WasSet(Denominators.Role) || !map.Roles.Keys.Any(role => Roles.Bare(role) == "n"))
        {
            return null;
        }

        bool SaysPersonTime(int column) =>
            Array.ConvertAll(Values(map.Header, column), Denominators.Of) is var kinds
            && !kinds.Contains(null)
            && Array.Exists(kinds, kind => kind != Denominator.Patients);
        return
            Free(table, options).Where(SaysPersonTime).Select(column => map.Headings[column].Text).FirstOrDefault(text => text != "")
                is { } name
            ? Problem.At(
                table.HeaderLine,
                $"'{name}' seems to say that n is not always a number of patients, but person-time. To read each row as it says, give {ColumnMap.Option(Denominators.Role, name)}. "
                    + $"If n counts patients throughout, say so with {Flag.Column.Is($"{Denominators.Role}=none")}.",
                map.Header.Named(name)
            )
            : null;
    }

    /// <summary>The warning for an arm's columns that are left out because the user named others.</summary>
    public static IEnumerable<Notice> Warnings(Table table) =>
        OfAnotherArm(table) is { } columns
            ?
            [
                Notice.OfSelection(
                    "columns-ignored",
                    $"The columns {Spelling.List(columns)} look like the counts of another arm, and are not read."
                ) with
                {
                    Columns = columns,
                },
            ]
            : [];

    public static Problem? AskOfAnotherArm(Table table, ReadOptions options)
    {
        var map = table.Map;
        string events = table.Layout.Slots[0].Prefix + "y";
        bool isChosen = options.Treatment.Any(name => SideHeadings.NamesColumns(map.Header, name)) || map.WasSet(events);
        return isChosen || !map.Has(events) || OfAnotherArm(table) is not { } columns
            ? null
            : Problem.At(
                table.HeaderLine,
                $"the columns {Spelling.List(columns)} look like the counts of another arm, which would be lost. "
                    + "To use every arm, give the table one row an arm, or number the arms as in t1,r1,n1. "
                    + Say($"To leave it out, name the events that you want, as in {ColumnMap.Option(events, map.HeaderOf(events))}."),
                [.. columns.SelectMany(map.Header.Named)]
            );
    }

    // Another arm shows as a column of events and one of patients that share a number or a name.
    private static string[]? OfAnotherArm(Table table)
    {
        var header = table.Map.Header;
        var counts = header
            .Columns.Except(table.Layout.UsedColumns)
            .Where(column => table.Layout.IsWide && header.Sample.Exists(row => row[column].StartsAsNumber))
            .Select(column => header[column])
            .ToList();
        static string? Owner(Heading heading, string role) =>
            heading.Numbered is { } own && own.Stem.Rank(role) is not null ? Invariant($"{own.Number}") : heading.Beside(role)?.Key;
        var owners = counts
            .Select(heading => Owner(heading, "y"))
            .Intersect(counts.Select(heading => Owner(heading, "n")))
            .OfType<string>()
            .ToHashSet();
        var dropped = counts.FindAll(heading => owners.Contains(Owner(heading, "y") ?? Owner(heading, "n") ?? ""));
        return dropped is [] ? null : [.. dropped.Select(heading => heading.Text)];
    }
}
