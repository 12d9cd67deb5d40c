namespace HazardMeta.IO.Reading;

/// <summary>One row an arm, with its name in a column.</summary>
internal static class ArmRowsLayout
{
    public static Layout Match(Header header, ReadOptions options)
    {
        var map = new ColumnMap(header, options);
        map.Guess("arm");

        // A table of controls alone may say so in its headers.
        map.GuessCounts("", column =>
            (options.ControlsAlone ? header[column].Without(new("control")) ?? header[column].Without(new("placebo")) : null)
            ?? header[column]
        );
        map.GuessRest();
        var outcomes = OutcomeChoice.Take(map, [""], options, () => Outcomes(map, options));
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
