using HazardMeta.Diagnostics;

namespace HazardMeta.Sensitivity;

/// <summary>Says in words whether the analyses of a grid agree on one treatment.</summary>
/// <param name="analyses">The analyses.</param>
/// <param name="effect">The treatment's place among their effects.</param>
internal sealed class GridConclusion(IReadOnlyList<GridRow> analyses, int effect)
{
    public const string Untried = "All of them assume a constant hazard, and the answer depends on that.";
    private const int MostSeries = 6;

    /// <summary>Whether the answer depends on when events happen, and no analysis tries another timing.</summary>
    public bool AssumesTiming =>
        analyses[0].Fit.Effects[effect].Timing?.DependsOnTiming == true && analyses.All(each => each.Fit.Settings.EventTimes.IsConstant);

    public string Text()
    {
        var sides = analyses.CountBy(analysis => Log(analysis).Side).ToList();
        var ratios = analyses.Select(analysis => Log(analysis).Exp().Median).ToList();
        var (least, most) = (Estimate.FormatRatio(ratios.Min()), Estimate.FormatRatio(ratios.Max()));
        int borderline = analyses.Count(analysis => Log(analysis).IsBorderline),
            failed = analyses.Count(analysis => !analysis.Fit.Convergence.Converged);
        var series = analyses
            .Where(analysis => analysis.FrailtySeries is not null)
            .GroupBy(analysis => analysis.FrailtySeries!)
            .Where(same => same.DistinctBy(analysis => analysis.Fit.Settings.Frailty).Count() > 1)
            .ToList();
        string?[] sentences =
        [
            analyses.Count == 1 ? $"There is one analysis, and so nothing to compare: its interval {Describe(sides[0].Key)}."
            : sides.Count > 1
                ? Invariant(
                    $"The conclusion changes across the {analyses.Count} analyses: the interval {string.Join(" and ", sides.Select(side => Invariant($"{Describe(side.Key)} in {side.Value} of them")))}."
                )
            : Invariant($"The conclusion does not change: in all {analyses.Count} analyses the interval {Describe(sides[0].Key)}."),
            analyses.Count == 1 ? null
            : least == most ? $"The hazard ratio is {least} in each."
            : $"The hazard ratio ranges from {least} to {most}.",
            borderline == 0
                ? null
                : Invariant(
                    $"In {borderline} of them an end of the interval is at 1, within Monte Carlo error, and could fall on either side."
                ),
            failed == 0 ? null : Invariant($"{failed} of them did not converge, so none of this can be relied on."),
            AssumesTiming ? Untried : null,
            .. series.Take(MostSeries).Select(Tipping),
            series.Count > MostSeries ? Invariant($"The table has the other {series.Count - MostSeries} series of frailties.") : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private Summary Log(GridRow analysis) => analysis.Fit.Effects[effect].LogHazardRatio!;

    private string Tipping(IGrouping<string, GridRow> series)
    {
        var tried = series.OrderBy(analysis => analysis.Fit.Settings.Frailty).ToList();
        string start =
            $"{(series.Key.Length > 0 ? $"With {series.Key}, of" : "Of")} the frailties tried ({string.Join(", ", tried.Select(analysis => Invariant($"{analysis.Fit.Settings.Frailty}")))}), the conclusion tips at ";
        int tip = tried.FindIndex(analysis => Log(analysis).Side != Log(tried[0]).Side);
        var unsure = tried
            .Take(tip < 0 ? tried.Count : tip + 1)
            .Where(analysis => Log(analysis).IsBorderline)
            .Select(analysis => Invariant($"{analysis.Fit.Settings.Frailty}"))
            .ToList();
        return start
            + (
                tip < 0
                    ? "none"
                    : Invariant(
                        $"{tried[tip].Fit.Settings.Frailty}: there the interval {Describe(Log(tried[tip]).Side)}, and at {tried[tip - 1].Fit.Settings.Frailty} it {Describe(Log(tried[0]).Side)}"
                    )
            )
            + (unsure.Count > 0 ? $", though at {string.Join(" and ", unsure)} an end is within Monte Carlo error of 1." : ".");
    }

    private static string Describe(int side) =>
        side switch
        {
            > 0 => "lies above 1",
            < 0 => "lies below 1",
            _ => "includes 1",
        };
}
