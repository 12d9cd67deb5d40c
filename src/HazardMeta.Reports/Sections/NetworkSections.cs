using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a network.</summary>
internal static class NetworkSections
{
    /// <summary>Above this many treatments, all pairs are only in the tables and the JSON.</summary>
    public const int LargestLeague = 40;

    private const int LeagueColumns = 3;

    public static string Finding(NetworkResult network, Names? names = null)
    {
        var others = network.Treatments.Skip(1).ToList();
        string? Side(string verdict, Predicate<TreatmentResult> holds, bool withRatios = false) =>
            others.FindAll(holds) is [_, ..] some
                ? $"{verdict} for {(some.Count > 6 ? Invariant($"{some.Count} treatments") : Words.List(some.ConvertAll(each => withRatios ? $"{each.Name} ({each.HazardRatio!.ToString().Replace(" (", ", ", StringComparison.Ordinal)}" : each.Name)))}"
                : null;
        bool Lies(TreatmentResult each, int side) =>
            IsSettled(each) && !each.LogHazardRatio!.IsBorderline && each.LogHazardRatio.Side == side;
        bool Turns(TreatmentResult each) =>
            !each.RestsOnPrior
            && each.Timing is { DependsOnTiming: true } timing
            && TimingWords.Answers(timing, network.Fitted).Any(other => other.Estimate.LogHazardRatio.Side != each.LogHazardRatio!.Side);
        bool IsSettled(TreatmentResult each) => !each.RestsOnPrior && !Turns(each);
        string?[] sides =
        [
            Side("lies above 1 (a higher hazard)", each => Lies(each, 1), withRatios: true),
            Side("lies below 1 (a lower hazard)", each => Lies(each, -1), withRatios: true),
            Side("includes 1", each => Lies(each, 0)),
            Side("ends at 1, within Monte Carlo error,", each => IsSettled(each) && each.LogHazardRatio!.IsBorderline),
            Side("falls differently against 1 if events come early or late", Turns),
            Side("rests on the prior", each => each.RestsOnPrior),
        ];
        return $"The network has {Words.Count(network.Treatments.Count, "treatment")} in {Words.Size(network.Forms, network.Data.Events, network.Data.Origin)}. "
            + (
                network.Convergence.Converged
                    ? $"Against {network.Reference}, the {Words.Percent(network.Settings.Level)} credible interval of the hazard ratio{names?.For} {string.Join("; it ", sides.OfType<string>())}."
                        + string.Concat(
                            network.Settings.Margins.Select(margin =>
                                Invariant(
                                    $" A hazard ratio of {margin} or more is {Side("ruled out", each => !each.RestsOnPrior && EffectSections.Side(each, margin) < 0) ?? "ruled out for no treatment"}."
                                )
                            )
                        )
                    : "The sampler did not converge, so these figures must not be relied on."
            )
            + (
                network.Splits.Any(split => split is { Converged: true, Differs: true })
                    ? " Direct and indirect evidence differ on at least one comparison."
                    : ""
            )
            + (
                Side(" The direction of the effect depends on when events happen", each => TimingWords.DecidesDirection(each.Timing))
                    is { } undecided
                    ? undecided + "."
                    : ""
            )
            + (
                Side(
                    " As the data do not show when events happen, the interval allows for early, constant and late events, which widens it",
                    each => each.Timing is { WidensInterval: true }
                )
                    is { } widened
                    ? widened + "."
                    : ""
            )
            + (EffectSections.OneTrial(network.Fitted) is { } alone ? " " + alone : "")
            + NetworkWords.Where(network.Fitted)
            + (
                network.Fitted.Warns("trials-unlike")
                    ? " The trials of different comparisons are unlike, which may bias the indirect ratios."
                    : ""
            );
    }

    /// <summary>The first columns of a table of the treatments.</summary>
    public static Grid<TreatmentResult> Treatments(NetworkResult network) =>
        Grid.Of(network.Treatments)
            .Left("Treatment", NetworkWords.Name)
            .Right("Trials", each => Words.Known(network.Data.TrialsOf(each.Name)))
            .Right("Events/n", each => Words.Events(network.Data.Under(each.Name)))
            .Right("Hazard ratio", each => each.HazardRatio?.ToString() ?? "reference");

    public static Block[] Effects(NetworkResult network) =>
        [
            Treatments(network)
                .Right("In a new trial", each => network.Heterogeneity is null ? null : each.PredictedHazardRatio?.ToString())
                .Right("P(HR>1)", each => each.ProbabilityOfHigherHazard is { } higher ? Words.Probability(higher) : null)
                .Margins(network.Settings, each => each.Margins),
            .. network.Treatments.Any(each => each.RestsOnPrior) ? [new Paragraph(NetworkWords.PriorNote)] : Array.Empty<Block>(),
            .. (NetworkWords.Where(network.Fitted) + Indirect(network)).Trim() is [_, ..] note
                ? [new Paragraph(note)]
                : Array.Empty<Block>(),
            .. EffectSections.Bounds(network.Fitted) is { } bounds ? [new Facts([("Bounded counts", bounds)])] : Array.Empty<Block>(),
            .. network.Heterogeneity is { } spread
                ? [new Facts([("Heterogeneity (sd of the log)", Words.Interval(spread))])]
                : Array.Empty<Block>(),
        ];

    private static string Indirect(NetworkResult network)
    {
        var indirect = network.Comparisons.Where(pair => pair.DirectTrials == 0).ToLookup(pair => pair.Control == network.Reference);
        return (
                indirect[true].Any()
                    ? $" Indirect only, as no trial compares {(indirect[true].Count() == 1 ? "it" : "them")} with {network.Reference}: {Spelling.List(indirect[true].Select(pair => pair.Treatment))}."
                    : ""
            )
            + (
                !indirect[false].Any() ? ""
                : indirect[false].Count() > 3 ? $" Of the other pairs, {Words.Known(indirect[false].Count())} are indirect only."
                : $" Indirect only: {Words.List([.. indirect[false].Select(pair => $"{pair.Treatment} against {pair.Control}")])}."
            );
    }

    /// <summary>The lower triangle, a few columns at a time.</summary>
    public static Block[] League(NetworkResult network)
    {
        int count = network.Treatments.Count;
        var pair = NetworkWords.Pairs(network);
        string Cell(int row, int column) =>
            row > column && pair(row, column) is var each
                ? NetworkWords.Marked(Invariant($"{each.HazardRatio} [{each.DirectTrials}]"), each.RestsOnPrior)
                : "";
        return count > LargestLeague
            ?
            [
                new Paragraph("")
                {
                    Advice =
                        $"The {Words.Count(network.Comparisons.Count, "pair")} are in the JSON and, with {Mention.Report}, in comparisons.csv.",
                },
            ]
            :
            [
                .. Enumerable
                    .Range(0, count - 1)
                    .Chunk(LeagueColumns)
                    .Select(columns =>
                        Grid.Of(Enumerable.Range(columns[0] + 1, count - columns[0] - 1))
                            .Left("", row => network.Treatments[row].Name)
                            .Each(columns, column => network.Treatments[column].Name, Cell)
                    ),
                new Paragraph(
                    "The hazard ratio of the row over the column, from the whole network. In square brackets: the trials that compare the two directly; with [0] the ratio is indirect only."
                ),
            ];
    }

    public static Block[] Ranks(NetworkResult network)
    {
        int Rank(TreatmentResult each, double probability)
        {
            double below = 0;
            return 1 + each.RankProbabilities.SkipLast(1).TakeWhile(share => (below += share) < probability).Count();
        }

        double tail = (1 - network.Settings.Level) / 2;
        return
        [
            Grid.Of(network.Treatments.OrderByDescending(each => each.Sucra))
                .Left("Treatment", NetworkWords.Name)
                .Right("SUCRA", each => Words.Fixed(each.Sucra, 2))
                .Right("Median rank", each => Invariant($"{Rank(each, 0.5)} ({Rank(each, tail)} to {Rank(each, 1 - tail)})"))
                .Right("P(lowest hazard)", each => Words.Probability(each.RankProbabilities[0]))
                .Right("P(highest)", each => Words.Probability(each.RankProbabilities[^1])) with
            {
                Caption = "The treatments, ranked from the lowest hazard",
            },
            new Paragraph(
                "Rank 1 is the lowest hazard. SUCRA is the expected share of the other treatments that have a higher one. A rank says nothing of how large a difference is"
                    + (network.Fitted.Warns(Ranking.Overlap) ? ", and here the intervals overlap, so the order is not settled." : ".")
            ),
        ];
    }

    public static Block[] Splits(NetworkResult network) =>
        network.SplitConclusion is not { } conclusion
            ?
            [
                network.Fitted.Warns(NodeSplitting.Impossible) || network.Treatments.Count == 2
                    ? new Paragraph("No comparison can be split, so consistency cannot be checked.")
                    : new Paragraph("Direct and indirect evidence are assumed to agree, and that was not checked.")
                    {
                        Advice = $"{Mention.Splits.Is("all")} checks that wherever it can be checked.",
                    },
            ]
            :
            [
                Grid.Of(network.Splits)
                    .Left("Comparison", split => NetworkWords.Marked($"{split.Treatment} / {split.Control}", split.RestsOnPrior))
                    .Right("Trials", split => Words.Known(split.DirectTrials))
                    .Right("Direct", split => split.Direct.Exp().ToString())
                    .Right("Indirect", split => split.Indirect.Exp().ToString())
                    .Right("Direct / indirect", split => split.Difference.Exp().ToString())
                    .Right("p", split => Words.Probability(split.TailProbability))
                    .Left("", split => split is { Converged: true, Differs: true } ? "differs" : Words.Unconverged(split.Converged)) with
                {
                    Caption = "Hazard ratios from direct and from indirect evidence",
                },
                new Paragraph(
                    $"{conclusion} The table gives hazard ratios, so no difference is a ratio of 1; p is twice the probability that the difference has its less likely sign.{(network.Splits.Any(split => split.RestsOnPrior) ? " " + NetworkWords.PriorNote : "")}"
                ),
            ];
}
