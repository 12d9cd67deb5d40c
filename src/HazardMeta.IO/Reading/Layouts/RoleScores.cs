namespace HazardMeta.IO.Reading;

/// <summary>
/// The table by which columns get their roles. Its lines are tried in order, and each gives its role, if that is still open,
/// to the free column with the lowest score. A column without a score cannot have the role.
/// </summary>
/// <param name="map">Receives the roles.</param>
/// <param name="prefix">What stands before the roles of the arm in question.</param>
/// <param name="heading">A column's header without that arm's own name; null if it is another arm's.</param>
internal sealed class RoleScores(ColumnMap map, string prefix, Func<int, Heading?> heading)
{
    private readonly Header header = map.Header;
    private readonly Means means = new(map.Header, heading);
    private readonly Lazy<(int With, int Without)?> fourfold = new(() => Fourfold(map.Header, heading));

    private Line[] Counts =>
        [
            // As in n/N, a small n beside a capital N counts the events, unless another column does.
            new("y", SmallN, When: () => Any(IsCapitalN) && !Any(CountsEvents)),
            // A fourfold table has the patients without the event in place of n.
            new(Roles.EventFree, EventFree, When: LacksPatients),
            new("y", FirstOfFourfold, When: IsFourfold),
            new(Roles.EventFree, SecondOfFourfold, When: IsFourfold),
            new("n", Count),
            new("y", Events),
            new("z", Count),
            new("m", Count),
        ];

    private Line[] OtherFigures =>
        [
            // Where the events are not in a column of their own, a column of deaths may be an outcome.
            new("competing", ByHeader, When: () => Has("y")),
            new("deaths", ByHeader, When: () => Has("y")),
            new("mean-time", WithNumbers),
            new("median-time", WithNumbers),
            new("exposure", WithNumbers),
        ];

    private Line[] OfRow =>
        [new("tau", ByHeader), new("outcome", OutcomeNames), new("class", ByHeader, When: () => Has("outcome")), new("onset", WithNumbers)];

    private Line[] OfRatio =>
        [
            new("log-hr", WithValues, When: () => !map.WasSet("hr")),
            new("hr", WithValues, When: () => !Has("log-hr")),
            new("se", WithValues, When: () => Has("log-hr") && !Has("variance")),
            new("variance", WithValues, When: () => Has("log-hr") && !Has("se")),
            new("lower", WithValues, When: LacksSpread),
            new("upper", WithValues, When: LacksSpread),
            new("interval", WithValues, When: LacksSpread),
            // Beside a ratio that is not a log, a bare "SE" could be on either scale.
            new("se", ByOwnName, When: () => Has("hr") && !Has("lower") && !Has("interval")),
        ];

    private Line[] OfObservedMinusExpected => [new("variance", WithValues)];

    /// <summary>Guesses what a row says of all its arms: the follow-up, the outcome and any ratio.</summary>
    public static void GuessRest(ColumnMap map)
    {
        var scores = new RoleScores(map, "", column => map.Headings[column]);
        scores.Apply([.. scores.OfRow, .. map.Has("o-e") ? scores.OfObservedMinusExpected : scores.OfRatio]);
    }

    /// <summary>The one pair of an arm's columns of which the second is headed as the negation of the first, as in "clot" and "no clot".</summary>
    public static (int With, int Without)? Fourfold(Header header, Func<int, Heading?> heading)
    {
        var counts = header
            .Columns.Where(column =>
                heading(column) is { Words.Length: > 0, IsPercentage: false } own && own.Rank("n") is null && header.HoldsNumbers(column)
            )
            .Take(200)
            .ToList();
        var pairs =
            from without in counts
            from word in Vocabulary.Negations
            where heading(without)!.Has(word)
            let stem = heading(without)!.Without(new(word))!.Key
            from events in counts
            where heading(events)!.Key is var key && (key == stem || key == stem + "yes" || key == "yes" + stem || key == "with" + stem)
            select (events, without);
        return pairs.Take(2).ToList() is [var only] ? only : null;
    }

    /// <summary>Guesses the arm's counts and times.</summary>
    public void GuessCounts()
    {
        Apply(Counts);
        if (map[prefix + "y"] is { } events && !map.WasSet(prefix + "y") && means.PossibleSpread(events, map.IsFree) is { } spread)
        {
            map.PossibleMeans[prefix + "y"] = spread;
        }

        Apply(OtherFigures);
    }

    private void Apply(Line[] lines)
    {
        foreach (var (role, score, when) in lines)
        {
            if (when?.Invoke() != false)
            {
                map.Guess(prefix + role, column => score(role, column));
            }
        }
    }

    private bool Has(string role) => map.Has(prefix + role);

    private bool Any(Func<int, bool> test) => header.Columns.Any(test);

    private bool LacksPatients() => !Has("n") && !Any(column => IsOnly("n", column));

    private bool IsFourfold() => LacksPatients() && !Has(Roles.EventFree) && fourfold.Value is not null;

    private bool LacksSpread() => map.HasRatio && !Has("se") && !Has("variance");

    private bool IsOnly(string role, int column) => ByHeader(role, column) < 2 && ByHeader(Roles.EventFree, column) is null;

    private bool CountsEvents(int column) => ByHeader("y", column) < 3 && header.HoldsNumbers(column);

    private bool HasLetter(string letter, int column) =>
        heading(column) is { } own && own.Words.Contains(letter) && own.Rank("n") is not null;

    private bool IsCapitalN(int column) => HasLetter("N", column) && !HasLetter("n", column);

    // A column of names that is headed "event" names the outcomes; it does not count them.
    private bool MayCount(int column) => (ByHeader("outcome", column) is null || header.HoldsNumbers(column)) && !means.IsMean(column);

    private int? ByHeader(string role, int column) => heading(column)?.Rank(role);

    private int? ByOwnName(string role, int column) => ByHeader(role, column) == 0 ? 0 : null;

    private int? WithNumbers(string role, int column) =>
        ByHeader(role, column) is { } score && header.Sample.Exists(row => row[column].StartsAsNumber) ? score : null;

    private int? WithValues(string role, int column) =>
        ByHeader(role, column) is { } score && header.Sample.Exists(row => !row[column].IsUnknown) ? score : null;

    private int? OutcomeNames(string role, int column) =>
        header.HoldsNumbers(column) && header[column].Key != role ? null : ByHeader(role, column);

    private int? Count(string role, int column) => ByHeader(role, column) is { } score && MayCount(column) ? score : null;

    // A column that is headed by an arm's name alone may hold its events, as in 3/120.
    private int? Events(string role, int column) =>
        heading(column) is { Words: [], Text.Length: > 0 } && header.HoldsFractions(column) ? 1 : Count(role, column);

    private int? SmallN(string role, int column) => HasLetter("n", column) && !HasLetter("N", column) ? 0 : null;

    // "No events" may be their number, so it needs another column of events beside it.
    private int? EventFree(string role, int column) =>
        ByHeader(role, column) is { } score && (score == 0 || Has("y") || Any(other => IsOnly("y", other) && header.HoldsNumbers(other)))
            ? score
            : null;

    private int? FirstOfFourfold(string role, int column) => column == fourfold.Value?.With ? 0 : null;

    private int? SecondOfFourfold(string role, int column) =>
        column == fourfold.Value?.Without && map[prefix + "y"] == fourfold.Value?.With ? 0 : null;

    private sealed record Line(string Role, Func<string, int, int?> Score, Func<bool>? When = null);
}
