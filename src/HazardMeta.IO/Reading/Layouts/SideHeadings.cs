namespace HazardMeta.IO.Reading;

/// <summary>In a table with one row a trial: which side each column describes, and what its header says beside that.</summary>
internal sealed class SideHeadings
{
    private readonly Heading[] headings;
    private readonly Header header;
    private readonly Heading?[][] rests;

    public SideHeadings(Header header, ReadOptions options)
    {
        (this.header, headings) = (header, header.Headings);
        rests = [new Heading?[headings.Length], new Heading?[headings.Length]];

        // A name that is in no header of counts is one in the cells, and picks rows.
        List<string>[] given =
        [
            [.. options.Treatment.Where(name => NamesColumns(header, name))],
            [.. options.Control.Where(name => NamesColumns(header, name))],
        ];

        // The names that were given claim their columns first, so that --control treatment turns a comparison round.
        foreach (int side in given[0].Count == 0 && given[1].Count > 0 ? [1, 0] : new[] { 0, 1 })
        {
            Claim(
                side,
                Array.ConvertAll(given[side].Count > 0 ? [.. given[side]] : Vocabulary.Sides[side], name => new Heading(name)),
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
                    .Where((_, column) => rests[1 - side][column] is null && header.HoldsNumbers(column))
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
            else if (
                !HasSize(side)
                && HasSize(1 - side)
                && given[side].Count == 0
                && header
                    .Columns.Where(column =>
                        rests[1 - side][column] is null && headings[column].Rank("trial") is null && header.HoldsFractions(column)
                    )
                    .ToArray()
                    is [var fractions]
            )
            {
                Claim(side, [headings[fractions]], false);
            }
            else if (!HasSize(side) && HasSize(1 - side) && given[side].Count == 0 && Mirror(1 - side) is { } mirror)
            {
                Claim(side, [mirror], false);
            }
        }
    }

    public bool HasBothSizes => HasSize(0) && HasSize(1);

    /// <summary>Whether an arm's name is part of the header of a column of numbers.</summary>
    public static bool NamesColumns(Header header, string name) =>
        header.Columns.Any(column =>
            header[column].Without(new(name)) is not null && header.HoldsNumbers(column) && !header.HoldsNames(column)
        );

    /// <summary>The two names that each head a column such as 7/140, or one of patients or person-time and another of numbers; null unless there are exactly two.</summary>
    public static (string One, string Other)? TwoArms(Header header)
    {
        Heading? Name(int column) =>
            header.HoldsFractions(column) && header[column].Rank("trial") is null ? header[column]
            : (header[column].Beside("n") ?? header[column].Beside("exposure")) is { } name
            && header.Columns.Count(other => header.HoldsNumbers(other) && header[other].Without(name) is not null) > 1
                ? name
            : null;
        return
            header
                .Columns.Where(header.HoldsNumbers)
                .Select(Name)
                .OfType<Heading>()
                .Where(name => name.Words is not [])
                .DistinctBy(name => name.Key)
                .Take(3)
                .Select(name => string.Join(' ', name.Words))
                .ToList()
                is [var one, var other]
            ? (one, other)
            : null;
    }

    /// <summary>The column's header without the name of this side (0 treatment, 1 control); null if it is not this side's.</summary>
    public Heading? Rest(int side, int column) => rests[side][column];

    /// <summary>Whether the control has a column like this one of the treatment's.</summary>
    public bool HasTwin(int column) => rests[1].Any(rest => rest is not null && rest.Key == rests[0][column]?.Key);

    // The one name under which every column of this side stands a second time.
    private Heading? Mirror(int side)
    {
        Heading[] own =
        [
            .. rests[side].Where((rest, column) => rest is { Words.Length: > 0 } && header.HoldsNumbers(column)).OfType<Heading>().Take(50),
        ];
        return
            own.Length > 1
            && headings
                .Where((_, column) => rests[side][column] is null)
                .Select(heading => heading.Without(own[0]))
                .OfType<Heading>()
                .Where(name =>
                    name.Words is not []
                    && Array.TrueForAll(own, rest => Array.Exists(headings, heading => heading.Without(name)?.Key == rest.Key))
                )
                .DistinctBy(name => name.Key)
                .Take(2)
                .ToList()
                is [var only]
            ? only
            : null;
    }

    private bool HasSize(int side) =>
        RoleScores.Fourfold(header, column => rests[side][column]) is not null
        || rests[side]
            .Index()
            .Any(pair =>
                pair.Item is { } rest
                && (
                    (rest.Rank("n") ?? rest.Rank("exposure") ?? rest.Rank(Roles.EventFree)) is not null
                    || rest.Key == "time"
                    || header.HoldsFractions(pair.Index)
                )
            );

    private void Claim(int side, Heading[] names, bool withFixed)
    {
        // Without its kin, a column ci is a confidence interval.
        bool isMetafor = headings.Count(heading => Vocabulary.Metafor.ContainsKey(heading.Key)) > 1;
        for (int column = 0; column < headings.Length; column++)
        {
            if (isMetafor && Vocabulary.Metafor.TryGetValue(headings[column].Key, out var known))
            {
                rests[side][column] ??= withFixed && known.Side == side ? new Heading(known.Role) : null;
                continue;
            }

            for (int i = 0; i < names.Length && rests[0][column] is null && rests[1][column] is null; i++)
            {
                rests[side][column] = headings[column].Without(names[i]);
            }
        }
    }
}
