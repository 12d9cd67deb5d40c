namespace HazardMeta.IO.Reading;

/// <summary>
/// One row a trial or a comparison, with its arms numbered: <c>t1,r1,n1,t2,r2,n2</c> and the like. An arm goes by the name in
/// its cell, or else by its number. Its place never says whether it is the control.
/// </summary>
internal static class NumberedLayout
{
    /// <param name="header">The table's header.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="needsPlainEvents">Whether columns must be headed as events. Otherwise an outcome's name will do, as in <c>stroke1</c>.</param>
    public static Layout? Match(Header header, ReadOptions options, bool needsPlainEvents)
    {
        var numbered = Array.ConvertAll(header.Headings, heading => heading.Numbered);
        if (
            options.Columns.Any(given =>
                Roles.OfArm.Contains(Roles.Bare(given.Key)) && given.Key != "tau" && given.Value != "none" && !Roles.IsNumbered(given.Key)
            )
            || numbered.Count(column => column is not null) < 2
        )
        {
            return null;
        }

        var map = new ColumnMap(header, options);
        var arms = new List<ArmSlot>();
        foreach (int number in numbered.Select(column => column?.Number).OfType<int>().Distinct().Order())
        {
            string prefix = Invariant($"{number}.");
            Heading? Rest(int column) => numbered[column] is { } own && own.Number == number ? own.Stem : null;
            if (
                map.Has(prefix + "y")
                || header.Columns.Any(column =>
                    Rest(column) is { } rest
                    && (
                        rest.Rank("y") is not null
                        || rest.Key == "n"
                        || (!needsPlainEvents && (rest.Rank("n") ?? rest.Rank("exposure") ?? rest.Rank("tau")) is not null)
                    )
                    && header.HoldsNumbers(column)
                )
            )
            {
                new RoleScores(map, prefix, Rest).GuessCounts();

                // In network packages a numbered m counts missing patients. Ours is part of z, so it is taken only beside that.
                if (
                    map[prefix + "m"] is { } fatal
                    && Rest(fatal)?.Key == "m"
                    && !map.WasSet(prefix + "m")
                    && !map.Has(prefix + "z")
                    && !map.Has(prefix + Roles.Completed)
                )
                {
                    map.Roles.Remove(prefix + "m");
                }

                map.Guess(prefix + "tau", column => map.WasSet("tau") ? null : Rest(column)?.Rank("tau"));

                // Beside x1 alone, t1 is as likely a time as a treatment.
                map.Guess(prefix + "tau", column =>
                    !map.Has(prefix + "n") && !map.Has(prefix + "exposure") && !header.HoldsNames(column) && Rest(column)?.Key == "t"
                        ? 0
                        : null
                );
                map.Guess(prefix + "arm", column => Rest(column) is { } rest ? RankAsNames(header, column, rest, numbered) : null);
                arms.Add(new(prefix, prefix[..^1]));
            }
        }

        // Numbered counts beside a column of arms are several outcomes of one arm.
        bool hasArmColumn = header.Headings.Any(heading => heading.Rank("arm") <= 1) && !arms.Exists(arm => map.Has(arm.Prefix + "arm"));
        if (
            hasArmColumn
            || arms.Count(arm => !needsPlainEvents || map.Has(arm.Prefix + "y")) < 2
            || !arms.Exists(arm =>
                map.Has(arm.Prefix + "n")
                || map.Has(arm.Prefix + "exposure")
                || map.Has(arm.Prefix + "tau")
                || (map[arm.Prefix + "y"] is { } y && header.HoldsFractions(y))
            )
        )
        {
            return null;
        }

        RoleScores.GuessRest(map);
        string[] prefixes = [.. arms.Select(arm => arm.Prefix)];
        var outcomes = OutcomeChoice.Take(map, prefixes, options, () => Outcomes(map, prefixes, options));
        Array.ForEach(prefixes, prefix => map.RequireCounts(prefix, outcomes, prefixes));
        return new("one row a trial, with numbered arms", map, [.. arms]) { Outcomes = outcomes };
    }

    // Under a header that we do not know, the arms' names show by a control among them, or by one that stands under two numbers.
    private static int? RankAsNames(Header header, int column, Heading stem, (int Number, Heading Stem)?[] numbered)
    {
        if ((stem.Rank("arm") ?? (Vocabulary.ArmNames.Contains(stem.Key) ? 5 : null)) is { } rank)
        {
            return rank;
        }

        int[] twins = [.. header.Columns.Where(other => numbered[other]?.Stem.Key == stem.Key)];
        var rows = header.Sample.ConvertAll(row =>
            twins.Select(twin => row[twin]).Where(cell => !cell.IsUnknown).Select(cell => cell.Text).ToList()
        );
        bool differInMostRows = 2 * rows.Count(names => names.Distinct().Count() > 1) > rows.Count;
        return !header.HoldsNames(column) || !differInMostRows || header.Sample.Exists(row => row[column].StartsAsNumber) ? null
            : rows.Exists(names => names.Exists(ControlNames.SaysControl)) ? 6
            : rows.SelectMany(names => names.Take(1)).Intersect(rows.SelectMany(names => names.Skip(1))).Any() ? 7
            : null;
    }

    private static IEnumerable<OutcomeColumns> Outcomes(ColumnMap map, string[] prefixes, ReadOptions options) =>
        OutcomeChoice.Shared(
            map.Header,
            prefixes,
            options,
            from column in map.Header.Columns
            let own = map.Headings[column].Numbered
            where own is not null
            let prefix = Invariant($"{own.Value.Number}.")
            where prefixes.Contains(prefix) && (column == map[prefix + "y"] || OutcomeChoice.IsOpen(map, prefixes, column))
            select (column, prefix, own.Value.Stem)
        );
}
