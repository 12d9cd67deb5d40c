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
        Heading WithoutControl(Heading own) => own.Without(new("control")) ?? own.Without(new("placebo")) ?? own;
        Heading? Own(int column) =>
            totals.ContainsValue(column) ? null
            : options.ControlsAlone ? WithoutControl(header[column])
            : header[column];
        new RoleScores(map, "", Own).GuessCounts();
        RoleScores.GuessRest(map);
        var outcomes = OutcomeChoice.Take(map, [""], options, () => Outcomes(map, options, totals));
        map.Require(
            "trial",
            "the trial's name",
            IsOneTrial(map, outcomes),
            Say($" If all rows are of one trial, say so with {Flag.Column.Is("trial=none")}.")
        );
        map.Require(
            "arm",
            "the arm's name",
            options.ControlsAlone,
            Say(
                $" With one row a trial, name the arms' columns with {Flag.Control.Taking("LABEL")}, or with {Flag.Column.Is("treatment.n=HEADER")} and the like."
            )
        );
        map.RequireCounts("", outcomes, [""]);
        return new("one row an arm", map, [new("", "")]) { Outcomes = outcomes };
    }

    // Each arm stands once, and no other column could name a second trial.
    private static bool IsOneTrial(ColumnMap map, OutcomeColumns[] outcomes) =>
        (map.WasSet("trial") && map.Problems is [])
        || (
            map.Has("arm")
            && !map.Has("year")
            && map.Header.Columns.All(column =>
                !map.IsFree(column) || Array.Exists(outcomes, outcome => outcome.Roles.ContainsValue(column))
            )
            && map.Header.Sample.DistinctBy(row => (row[map["arm"]].Text, row[map["outcome"]].Text)).Count() == map.Header.Sample.Count
        );

    // Beside stroke_e, stroke_n is its denominator and no count of events. Where the table has one such pair, or y is named, they are y and n.
    private static Dictionary<int, int> TakeDenominators(ColumnMap map)
    {
        string? Stem(int column, params string[] lasts) =>
            map.Headings[column].Words is [_, .., var word] words
            && lasts.Contains(word, StringComparer.OrdinalIgnoreCase)
            && map.Header.HoldsNumbers(column)
                ? string.Concat(words[..^1]).ToUpperInvariant()
                : null;
        var totals = (
            from events in map.Header.Columns
            let stem = Stem(events, "e", "r", "event", "events")
            where stem is not null
            from total in map.Header.Columns
            where Stem(total, "n") == stem
            select (Events: events, Total: total)
        )
            .DistinctBy(pair => pair.Events)
            .ToDictionary();
        bool hasPlainEvents = map.Header.Columns.Any(column =>
            map.Headings[column].Rank("y") <= 1 && !totals.ContainsKey(column) && !totals.ContainsValue(column)
        );
        if (totals.Keys.Where(events => map.WasSet("y") ? map["y"] == events : !hasPlainEvents).ToList() is [var only])
        {
            map.Guess("y", column => column == only ? 0 : null);
            map.Guess("n", column => column == totals[only] ? 0 : null);
        }

        return totals;
    }

    // With one row an arm nothing tells a count of events from any other number, so a column must be named, or say so itself.
    private static IEnumerable<OutcomeColumns> Outcomes(ColumnMap map, ReadOptions options, Dictionary<int, int> totals) =>
        from column in map.Header.Columns.Except(totals.Values)
        where map.Header.HoldsNumbers(column) && (map.IsFree(column) || column == map["y"] || (column == map["m"] && map.WasSet("m")))
        let heading = map.Headings[column]
        let hasTotal = totals.ContainsKey(column)
        let name = options.Outcomes.FirstOrDefault(wanted => map.Header.Named(wanted).Contains(column))
            ?? (
                hasTotal ? string.Join(' ', heading.Words[..^1])
                : !heading.IsPercentage && heading.Beside("y") is { } rest ? string.Join(' ', rest.Words)
                : null
            )
        where name is not null
        select new OutcomeColumns(name, hasTotal && !map.WasSet("n") ? new() { ["y"] = column, ["n"] = totals[column] } : new() { ["y"] = column });
}
