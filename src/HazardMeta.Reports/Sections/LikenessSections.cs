using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of how alike the trials of a network's comparisons are.</summary>
internal static class LikenessSections
{
    private const int MostColumns = 4,
        MostComparisons = 40;

    /// <summary>Nothing for two treatments, or without a figure to compare.</summary>
    public static IEnumerable<Block> Of(NetworkResult network)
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
                Math.Round(
                    each.Values.Average(),
                    Math.Clamp(1 - (int)Math.Floor(Math.Log10(each.Values.Max() - each.Values.Min())), 0, 15)
                );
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
                .Each(
                    columns,
                    column => column ?? "Reference's risk, %",
                    (pair, column) => Cell(pair.FirstOrDefault(each => each.Column == column))
                );
        }

        yield return new Paragraph(
            $"The mean and the range over the trials of {(shown.Count < pairs.Count ? Invariant($"the {shown.Count} direct comparisons with most of them") : "each direct comparison")}. An indirect ratio is sound only if they are alike in whatever changes an effect."
        )
        {
            Advice = shown.Count < pairs.Count ? Invariant($"The JSON has all {pairs.Count} comparisons.") : "",
        };
    }
}
