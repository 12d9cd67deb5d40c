namespace HazardMeta.IO.Reading;

/// <summary>One row a trial, whose headers say which columns are the treatment's and which the control's.</summary>
internal static class SidesLayout
{
    private static readonly string[] Prefixes = [Roles.Treatment, Roles.Control];

    public static Layout? Match(Header header, ReadOptions options)
    {
        var sides = options.Columns.ContainsKey("arm") ? null : new SideHeadings(header, options);
        if (
            sides is null
            || !(
                sides.HasBothSizes
                || options.Columns.Keys.Any(role => role.Contains('.') && Roles.Bare(role) != "arm" && !Roles.IsNumbered(role))
            )
        )
        {
            return null;
        }

        var map = new ColumnMap(header, options);
        bool isMetainc = Array.TrueForAll(["timee", "timec"], key => header.Headings.Any(heading => heading.Key == key));
        foreach (var (side, prefix) in Prefixes.Index())
        {
            new RoleScores(map, prefix, column => sides.Rest(side, column)).GuessCounts();
        }

        // R's meta calls person-time time.e and time.c. Times that are equal in arms of unequal size are follow-up all the same.
        isMetainc &= !IsFollowUp(map);
        foreach (var (side, prefix) in Prefixes.Index())
        {
            map.Guess(prefix + "exposure", column => isMetainc && sides.Rest(side, column)?.Key == "time" ? 0 : null);
            map.Guess(prefix + "tau", column =>
                map.WasSet("tau") || (header[column].Key == "treatmentduration" && !sides.HasTwin(column))
                    ? null
                    : sides.Rest(side, column)?.Rank("tau")
            );
        }

        RoleScores.GuessRest(map);
        var outcomes = OutcomeChoice.Take(map, Prefixes, options, () =>
            OutcomeChoice.Shared(
                header,
                Prefixes,
                options,
                from column in header.Columns
                let side = sides.Rest(0, column) is null ? 1 : 0
                let rest = sides.Rest(side, column)
                where rest is not null && OutcomeChoice.IsOpen(map, Prefixes, column)
                select (column, Prefixes[side], rest)
            )
        );
        FindPairedNames(map, sides);
        FindNames(map, options);
        Array.ForEach(Prefixes, prefix => map.RequireCounts(prefix, outcomes, Prefixes));
        return new("one row a trial", map, ArmSlot.BothSides) { Outcomes = outcomes };
    }

    /// <summary>Finds any columns that name each side's drug: one that holds a name from the options, one numbered like the side's events, or one headed like the side.</summary>
    public static void FindNames(ColumnMap map, ReadOptions options)
    {
        var header = map.Header;
        IReadOnlyList<string>[] given = [options.Treatment, options.Control];

        bool IsNumberedAlike(int side, int column) =>
            header[column].Numbered is { } own
            && own.Stem.Rank("arm") is not null
            && map[Prefixes[side] + "y"] is { } events
            && header[events].Numbered?.Number == own.Number;
        bool IsHeadedAlike(int side, int column) =>
            header.HoldsNames(column)
            && Array.Exists(Vocabulary.Sides[side], name =>
                name.Length > 2
                && header[column].Key is var key
                && (key == name || key == name + "name" || key == name + "drug" || key == name + "arm")
            );
        bool HoldsGiven(int side, int column) =>
            header.HoldsNames(column) && given[side].Any(name => header.Holds(column, name)) && !IsHeadedAlike(1 - side, column);

        foreach (var (side, role) in Prefixes.Select(prefix => prefix + "arm").Index())
        {
            var ranked = header
                .Columns.Where(map.IsFree)
                .Select(column =>
                    (
                        Column: column,
                        Score: (IsNumberedAlike(side, column) ? 4 : 0)
                            + (HoldsGiven(side, column) ? 2 : 0)
                            + (IsHeadedAlike(side, column) ? 1 : 0)
                    )
                )
                .Where(item => item.Score > 0)
                .ToList();
            map.Guess(role, column => ranked.Count > 0 && column == ranked.MaxBy(item => item.Score).Column ? 0 : null);
        }
    }

    // As agent_e and agent_c are: a pair of columns that is headed like arms' names, or that has a control among its cells.
    private static void FindPairedNames(ColumnMap map, SideHeadings sides)
    {
        var header = map.Header;
        bool NamesArms(Heading stem) =>
            stem.Rank("arm") is not null
            || Vocabulary.ArmNames.Contains(stem.Key)
            || header.Columns.Any(column =>
                (sides.Rest(0, column) ?? sides.Rest(1, column))?.Key == stem.Key
                && header.Sample.Exists(row => ControlNames.SaysControl(row[column].Text))
            );
        foreach (var (side, prefix) in Prefixes.Index())
        {
            map.Guess(
                prefix + "arm",
                column => sides.Rest(side, column) is { Words: not [] } stem && header.HoldsNames(column) && NamesArms(stem) ? 0 : null
            );
        }
    }

    private static bool IsFollowUp(ColumnMap map)
    {
        int[] times = [.. map.Header.Columns.Where(column => map.Headings[column].Key is "timee" or "timec")];
        return times is [var one, var other]
            && map.Header.Sample.TrueForAll(row => row[one].Text == row[other].Text)
            && map.Header.Sample.Exists(row => row[map[Roles.Treatment + "n"]].Text != row[map[Roles.Control + "n"]].Text);
    }
}
