using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of how a network's trials differ, and of what that does to its ratios.</summary>
internal static class NetworkTrialSections
{
    private const int MostColumns = 4,
        MostComparisons = 40;

    public static IEnumerable<Block> Moderators(NetworkResult network)
    {
        if (network.Coefficients.Count > 0)
        {
            yield return new Heading("Covariates");
            yield return new Grid(
                ["Covariate", "Log hazard ratio per unit"],
                "lr",
                [.. network.Coefficients.Select(pair => new[] { pair.Key, Words.Interval(pair.Value) })]
            );
        }

        if (network.SubgroupContrasts.Count > 0)
        {
            yield return new Heading("Subgroups");
            yield return new Grid(
                ["Characteristic", "Level", "Treatment", "Hazard ratio"],
                "lllr",
                [
                    .. from each in network.Treatments
                    from column in each.Subgroups
                    from level in column.Value
                    select new[] { column.Key, level.Name, NetworkWords.Name(each), level.HazardRatio.ToString() },
                ]
            );
            yield return new Grid(
                ["Characteristic", "Level", "Against", "Ratio of hazard ratios"],
                "lllr",
                [
                    .. network.SubgroupContrasts.Select(pair =>
                        new[] { pair.Column, pair.Level, pair.Against, pair.LogRatio.Exp().ToString() }
                    ),
                ]
            );
        }

        if (network.Model.Moderators is not [])
        {
            yield return new Paragraph(
                $"{(network.Treatments.Count > 2 ? $"Each changes every ratio to {network.Reference} alike, so the ratios between the other treatments do not depend on where it is set. " : "")}Trials were not randomised to their characteristics, so differences between them are observational."
            );
        }
    }

    /// <summary>Nothing for two treatments, or without a figure to compare.</summary>
    public static IEnumerable<Block> Likeness(NetworkResult network)
    {
        var pairs = network.Likeness.GroupBy(each => (each.Treatment, each.Control)).ToList();
        if (pairs.Count < 2)
        {
            yield break;
        }

        static string Cell(TrialLikeness? each)
        {
            string Show(double value) => each.Column is null ? ScreenSections.Share(value) : Words.Number(value);

            // A mean needs no more than two digits of the range that it lies in.
            double Mean() =>
                Math.Round(each.Values.Average(), Math.Clamp(1 - (int)Math.Floor(Math.Log10(each.Values.Max() - each.Values.Min())), 0, 15));
            return each is null ? "–"
                : each.Values.Min() == each.Values.Max() ? Show(each.Values[0])
                : $"{Show(each.Column is null ? each.Values.Average() : Mean())} ({Show(each.Values.Min())} to {Show(each.Values.Max())})";
        }

        var direct = network.Comparisons.ToDictionary(pair => (pair.Treatment, pair.Control), pair => pair.DirectTrials);
        var shown = pairs.OrderByDescending(pair => direct[pair.Key]).Take(MostComparisons).OrderBy(pairs.IndexOf).ToList();
        yield return new Heading("How alike the trials are");
        foreach (string?[] columns in network.Likeness.Select(each => each.Column).Distinct().Chunk(MostColumns))
        {
            yield return Grid.Of(shown)
                .Left("Comparison", pair => $"{pair.Key.Treatment} / {pair.Key.Control}")
                .Right("Trials", pair => Words.Known(direct[pair.Key]))
                .Each(columns, column => column ?? "Reference's risk, %", (pair, column) => Cell(pair.FirstOrDefault(each => each.Column == column)));
        }

        yield return new Paragraph(
            $"The mean and the range over the trials of {(shown.Count < pairs.Count ? Invariant($"the {shown.Count} direct comparisons with most of them") : "each direct comparison")}. An indirect ratio is sound only if they are alike in whatever changes an effect."
        )
        {
            Advice = shown.Count < pairs.Count ? Invariant($"The JSON has all {pairs.Count} comparisons.") : "",
        };
    }
}
