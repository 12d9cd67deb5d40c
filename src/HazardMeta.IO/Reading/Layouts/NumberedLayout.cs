namespace HazardMeta.IO.Reading;

/// <summary>
/// One row a trial or a comparison, with its arms numbered: <c>t1,r1,n1,t2,r2,n2</c> and the like. An arm goes by the name in
/// its cell, or else by its number. Its place never says whether it is the control.
/// </summary>
internal static class NumberedLayout
{
    public static Layout? Match(Header header, ReadOptions options)
    {
        var numbered = Array.ConvertAll(header.Headings, heading => heading.Numbered);
        if (
            options.Columns.Keys.Any(role => Roles.OfArm.Contains(Roles.Bare(role)) && role != "tau" && !Roles.IsNumbered(role))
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
                    Rest(column) is { } rest && (rest.Rank("y") is not null || rest.Key == "n") && header.HoldsNumbers(column)
                )
            )
            {
                map.GuessCounts(prefix, Rest);
                map.Guess(prefix + "tau", column => map.WasSet("tau") ? null : Rest(column)?.Rank("tau"));

                // Beside x1 alone, t1 is as likely a time as a treatment.
                map.Guess(prefix + "tau", column =>
                    !map.Has(prefix + "n") && !map.Has(prefix + "exposure") && !header.HoldsNames(column) && Rest(column)?.Key == "t"
                        ? 0
                        : null
                );
                map.Guess(prefix + "arm", column =>
                    Rest(column) is { } rest ? rest.Rank("arm") ?? (rest.Key is "name" or "label" or "grouplabel" ? 5 : null) : null
                );
                arms.Add(new(prefix, prefix[..^1]));
            }
        }

        // Numbered counts beside a column of arms are several outcomes of one arm.
        bool hasArmColumn = header.Headings.Any(heading => heading.Rank("arm") <= 1) && !arms.Exists(arm => map.Has(arm.Prefix + "arm"));
        if (
            hasArmColumn
            || arms.Count(arm => map.Has(arm.Prefix + "y")) < 2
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

        map.GuessRest();
        arms.ForEach(arm => map.RequireCounts(arm.Prefix, [], arms.Select(each => each.Prefix)));
        return new("one row a trial, with numbered arms", map, [.. arms]);
    }
}
