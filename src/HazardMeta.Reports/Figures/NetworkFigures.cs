using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using HazardMeta.Networks;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures that list a network's hazard ratios.</summary>
internal static class NetworkFigures
{
    public static readonly string[] Names = ["network", "league", "ranking", "splits"];

    public static Figure Forest(NetworkResult network)
    {
        bool isRandom = network.Heterogeneity is not null;
        string level = Words.Percent(network.Settings.Level);
        var direct = network
            .Comparisons.Where(pair => pair.Control == network.Reference)
            .ToDictionary(pair => pair.Treatment, pair => Words.Known(pair.DirectTrials));
        string[] Cells(string trials, string events, string ratio, string predicted) =>
            [trials, events, ratio, .. isRandom ? [predicted] : Array.Empty<string>()];
        IntervalRow Row(TreatmentResult each) =>
            new(
                NetworkWords.Name(each),
                Cells(
                    direct.GetValueOrDefault(each.Name, ""),
                    Words.Events(network.Data.Under(each.Name)),
                    each.HazardRatio?.ToString() ?? "reference",
                    each.PredictedHazardRatio?.ToString() ?? ""
                ),
                each.HazardRatio is null
                    ? []
                    :
                    [
                        .. isRandom ? [new(each.PredictedHazardRatio!, Glyph.Range)] : Array.Empty<Mark>(),
                        new(each.HazardRatio, Glyph.Square),
                    ]
            )
            {
                Bold = each.HazardRatio is null,
            };
        static bool Varies(TreatmentResult each) => each.Timing is { DependsOnTiming: true } || TimingWords.DecidesDirection(each.Timing);
        IEnumerable<IntervalRow> WithTimings(TreatmentResult each) =>
            TimingWords
                .Answers(Varies(each) ? each.Timing : null, network.Fitted)
                .Select(answer => new IntervalRow(
                    "\u2003" + answer.Name,
                    Cells("", "", Words.Ratio(answer.Estimate), ""),
                    new Mark(answer.Estimate.HazardRatio, Glyph.Outline)
                ))
                .Prepend(Row(each));
        return new IntervalPlot(
            ["Treatment", .. Cells("Direct\ntrials", "Events/n", $"Hazard ratio\n({level} CrI)", "In a new trial")],
            2,
            [
                .. network.Treatments.OrderBy(each => each.LogHazardRatio?.Median ?? double.MinValue).SelectMany(WithTimings),
                .. network.Heterogeneity is { } spread
                    ? [new($"Heterogeneity (sd of the log) {Words.Interval(spread)}", []) { RuleAbove = true }]
                    : Array.Empty<IntervalRow>(),
            ]
        )
        {
            Sides = ("treatment", "reference"),
            Legend = isRandom ? [(Glyph.Square, "Network estimate"), (Glyph.Range, "Prediction interval")] : [],
        }.ToFigure(
            "forest",
            $"Hazard ratios against {network.Reference} from the whole network, with {level} credible intervals (CrI). Direct trials compare the two; events and patients are summed over all of a treatment's trials that report them, and are not to be compared between rows.{NetworkWords.Where(network.Fitted)} A lower hazard counts as favourable."
                + (
                    network.Treatments.Any(Varies)
                        ? " Where a ratio depends on when events happen, those of each timing stand below it."
                        : ""
                )
                + (network.Treatments.Any(each => each.RestsOnPrior) ? " " + NetworkWords.PriorNote : "")
        );
    }

    public static Figure Splits(NetworkResult network)
    {
        var pairs = new Dictionary<(string, string), Estimate>();
        foreach (var (treatment, control, _, log, _) in network.Comparisons)
        {
            (pairs[(treatment, control)], pairs[(control, treatment)]) = (log.Exp(), Estimate.FromLog(-log.Median, -log.Upper, -log.Lower));
        }

        IntervalRow[] Rows(NetworkSplit split, int index)
        {
            IntervalRow Row(string name, string evidence, Estimate ratio, Glyph glyph, string p = "") =>
                new(name, [evidence, ratio.ToString(), p], new Mark(ratio, glyph));
            return
            [
                Row(
                    NetworkWords.Marked(split.Treatment, split.RestsOnPrior),
                    Invariant($"direct ({split.DirectTrials})"),
                    split.Direct.Exp(),
                    Glyph.Square,
                    Words.Probability(split.TailProbability)
                ) with
                {
                    RuleAbove = index > 0,
                    Bold = split.Differs,
                },
                Row($"against {split.Control}", "indirect", split.Indirect.Exp(), Glyph.Ring) with
                {
                    Bold = split.Differs,
                },
                Row(split.Converged ? "" : "(split not converged)", "network", pairs[(split.Treatment, split.Control)], Glyph.Diamond),
            ];
        }

        return new IntervalPlot(
            ["Comparison", "Evidence\n(trials)", $"Hazard ratio\n({Words.Percent(network.Settings.Level)} CrI)", "p"],
            1,
            [.. network.Splits.SelectMany(Rows)]
        )
        {
            Sides = ("the first", "the second"),
            RowsTogether = 3,
        }.ToFigure(
            "splits",
            "Each comparison's direct and indirect evidence, and the consistent network's estimate. Bold marks a difference between the first two whose interval excludes zero."
        );
    }
}
