namespace HazardMeta.IO.Reading;

/// <summary>One row an arm, with its name in a column.</summary>
internal static class ArmRowsLayout
{
    public static Layout Match(Header header, ReadOptions options)
    {
        var map = new ColumnMap(header, options);
        map.Guess("arm");

        // Doses may be all that names the arms.
        if (options.Dose is not null && map["dose"] is { } doses)
        {
            map.Roles.TryAdd("arm", doses);
        }

        var totals = TakeDenominators(map);

        // A table of controls alone may say so in its headers.
        map.GuessCounts("", column =>
            totals.Contains(column)
                ? null
                : (options.ControlsAlone ? header[column].Without(new("control")) ?? header[column].Without(new("placebo")) : null)
                    ?? header[column]
        );
        map.GuessRest();
        var outcomes = OutcomeChoice.Take(map, [""], options, () =>
            Outcomes(map, options).Where(outcome => !totals.Contains(outcome.Roles["y"]))
        );
        map.Require("trial", "the trial's name");
        map.Require(
            "arm",
            "the arm's name",
            options.ControlsAlone,
            " With one row a trial, name the arms' columns with --control LABEL, or with --column treatment.n=HEADER and the like."
        );
        map.RequireCounts("", outcomes, [""]);
        return new("one row an arm", map, [new("", "")]) { Outcomes = outcomes };
    }

    // Beside stroke_e, stroke_n is its denominator and no count of events. Where the table has one such pair, or y is named, they are y and n.
    private static int[] TakeDenominators(ColumnMap map)
    {
        string? Stem(int column, string last) =>
            map.Headings[column].Words is [_, .., var word] words
            && word.Equals(last, StringComparison.OrdinalIgnoreCase)
            && map.Header.HoldsNumbers(column)
                ? string.Concat(words[..^1]).ToUpperInvariant()
                : null;
        var pairs = (
            from events in map.Header.Columns
            where Stem(events, "e") is not null
            from total in map.Header.Columns
            where Stem(total, "n") == Stem(events, "e")
            select (Events: events, Total: total)
        ).ToList();
        bool hasPlainEvents = map.Header.Columns.Any(column =>
            map.Headings[column].Rank("y") <= 1 && !pairs.Exists(pair => pair.Events == column || pair.Total == column)
        );
        if (pairs.FindAll(pair => map.WasSet("y") ? map["y"] == pair.Events : !hasPlainEvents) is [var only])
        {
            map.Guess("y", column => column == only.Events ? 0 : null);
            map.Guess("n", column => column == only.Total ? 0 : null);
        }

        return [.. pairs.Select(pair => pair.Total)];
    }

    // With one row an arm nothing tells a count of events from any other number, so a column must be named, or say so itself.
    private static IEnumerable<OutcomeColumns> Outcomes(ColumnMap map, ReadOptions options) =>
        from column in map.Header.Columns
        where map.Header.HoldsNumbers(column) && (map.IsFree(column) || column == map["y"] || (column == map["m"] && map.WasSet("m")))
        let heading = map.Headings[column]
        let name = options.Outcomes.FirstOrDefault(wanted => map.Header.Named(wanted).Contains(column))
            ?? (!heading.IsPercentage && heading.Beside("y") is { } rest ? string.Join(' ', rest.Words) : null)
        where name is not null
        select new OutcomeColumns(name, new() { ["y"] = column });
}
