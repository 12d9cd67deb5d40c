namespace HazardMeta.IO.Reading;

/// <summary>In a table with one row a trial: which side each column describes, and what its header says beside that.</summary>
internal sealed class SideHeadings
{
    /// <summary>The key of the patients without the event, from which n follows in a fourfold table.</summary>
    public const string EventFree = "eventfree";

    private static readonly string[] UsualNames =
    [
        "treatment experimental intervention treated active treat verum drug test exp trt int tx t e",
        "comparator control placebo cont ctrl con ctl pbo c",
    ];

    // The argument names of R's metafor, and its BCG data's.
    private static readonly Dictionary<string, (int Side, string Meaning)> Fixed = new()
    {
        ["ai"] = (0, "y"),
        ["bi"] = (0, EventFree),
        ["n1i"] = (0, "n"),
        ["tpos"] = (0, "y"),
        ["tneg"] = (0, EventFree),
        ["ci"] = (1, "y"),
        ["di"] = (1, EventFree),
        ["n2i"] = (1, "n"),
        ["cpos"] = (1, "y"),
        ["cneg"] = (1, EventFree),
    };

    private readonly Heading[] headings;
    private readonly Func<int, bool> holdsNumbers;
    private readonly Heading?[][] rests;

    public SideHeadings(Heading[] headings, Func<int, bool> holdsNumbers, ReadOptions options)
    {
        (this.headings, this.holdsNumbers) = (headings, holdsNumbers);
        rests = [new Heading?[headings.Length], new Heading?[headings.Length]];
        IReadOnlyList<string>[] given = [options.Treatment, options.Control];

        // The names that were given claim their columns first, so that --control treatment turns a comparison round.
        foreach (int side in given[0].Count == 0 && given[1].Count > 0 ? [1, 0] : new[] { 0, 1 })
        {
            Claim(
                side,
                Array.ConvertAll(given[side].Count > 0 ? [.. given[side]] : UsualNames[side].Split(' '), name => new Heading(name)),
                given[side].Count == 0
            );
        }

        // One known side gives the other away: it is whatever else has a column of patients.
        for (int side = 0; side < 2; side++)
        {
            if (
                !HasSize(side)
                && HasSize(1 - side)
                && given[side].Count == 0
                && headings
                    .Where((_, column) => rests[1 - side][column] is null && holdsNumbers(column))
                    .Select(heading => heading.Beside("n"))
                    .OfType<Heading>()
                    .Where(name => headings.Count(heading => heading.Without(name) is not null) > 1)
                    .DistinctBy(name => name.Key)
                    .Take(2)
                    .ToList()
                    is [var only]
            )
            {
                Claim(side, [only], false);
            }
        }
    }

    public bool HasBothSizes => HasSize(0) && HasSize(1);

    /// <summary>The column's header without the name of this side (0 treatment, 1 control); null if it is not this side's.</summary>
    public Heading? Rest(int side, int column) => rests[side][column];

    /// <summary>Whether the control has a column like this one of the treatment's.</summary>
    public bool HasTwin(int column) => rests[1].Any(rest => rest is not null && rest.Key == rests[0][column]?.Key);

    /// <summary>The counts that both sides have under one name, such as <c>treat.stroke</c> and <c>cont.stroke</c>, each with its fatal events if they have columns too.</summary>
    public IEnumerable<OutcomeColumns> Outcomes(Func<int, bool> isFree)
    {
        var outcomes = new OrderedDictionary<string, OutcomeColumns>();
        for (int column = 0; column < headings.Length; column++)
        {
            int side = rests[0][column] is null ? 1 : 0;
            if (
                rests[side][column] is { Words.Length: > 0, IsPercentage: false, Unit: null } rest
                && isFree(column)
                && holdsNumbers(column)
                && rest.Rank("tau") is null
                && rest.Key is not ("age" or "mean" or "sd" or "dose")
            )
            {
                var (role, name) = rest.Beside("m") is { } fatal ? ("m", fatal) : ("y", rest.Beside("y") ?? rest);
                outcomes.TryAdd(name.Key, new OutcomeColumns(string.Join(' ', name.Words), []));
                outcomes[name.Key].Roles.TryAdd(ColumnMap.Sides[side] + role, column);
            }
        }

        return outcomes.Values.Where(outcome => ColumnMap.Sides.All(side => outcome.Roles.ContainsKey(side + "y")));
    }

    private bool HasSize(int side) =>
        Array.Exists(rests[side], rest => rest is not null && (rest.Rank("n") is not null || rest.Key == EventFree));

    private void Claim(int side, Heading[] names, bool withFixed)
    {
        for (int column = 0; column < headings.Length; column++)
        {
            if (Fixed.TryGetValue(headings[column].Key, out var known))
            {
                rests[side][column] ??= withFixed && known.Side == side ? new Heading(known.Meaning) : null;
                continue;
            }

            for (int i = 0; i < names.Length && rests[0][column] is null && rests[1][column] is null; i++)
            {
                rests[side][column] = headings[column].Without(names[i]);
            }
        }
    }
}
