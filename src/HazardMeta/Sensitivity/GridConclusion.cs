using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Sensitivity;

/// <summary>What one analysis of a grid made of one log hazard ratio.</summary>
internal sealed record GridEffect(Summary Log, bool Converged, double Frailty, string? FrailtySeries)
{
    /// <summary>Whether it assumes constant hazards, and other timings would change its answer.</summary>
    public bool DependsOnTiming { get; init; }

    public EventTimes EventTimes { get; init; } = EventTimes.Exponential;
}

/// <summary>Says in words whether the analyses of a grid agree.</summary>
internal static class GridConclusion
{
    public const string Untried = "All of them assume a constant hazard, and the answer depends on that.";
    private const int MostSeries = 6;

    public static string Of(IReadOnlyList<GridEffect> analyses)
    {
        var sides = analyses.CountBy(analysis => analysis.Log.Side).ToList();
        var ratios = analyses.Select(analysis => analysis.Log.Exp().Median).ToList();
        var (least, most) = (Estimate.FormatRatio(ratios.Min()), Estimate.FormatRatio(ratios.Max()));
        int borderline = analyses.Count(analysis => analysis.Log.IsBorderline),
            failed = analyses.Count(analysis => !analysis.Converged);
        var series = analyses
            .Where(analysis => analysis.FrailtySeries is not null)
            .GroupBy(analysis => analysis.FrailtySeries!)
            .Where(same => same.DistinctBy(analysis => analysis.Frailty).Count() > 1)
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
            AssumesTiming(analyses) ? Untried : null,
            .. series.Take(MostSeries).Select(Tipping),
            series.Count > MostSeries ? Invariant($"The table has the other {series.Count - MostSeries} series of frailties.") : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>Whether the answer depends on when events happen, and no analysis tries another timing.</summary>
    public static bool AssumesTiming(IReadOnlyList<GridEffect> analyses) =>
        analyses[0].DependsOnTiming && analyses.All(analysis => analysis.EventTimes.IsConstant);

    private static string Tipping(IGrouping<string, GridEffect> series)
    {
        var tried = series.OrderBy(analysis => analysis.Frailty).ToList();
        string start =
            $"{(series.Key.Length > 0 ? $"With {series.Key}, of" : "Of")} the frailties tried ({string.Join(", ", tried.Select(analysis => Invariant($"{analysis.Frailty}")))}), the conclusion tips at ";
        int tip = tried.FindIndex(analysis => analysis.Log.Side != tried[0].Log.Side);
        var unsure = tried
            .Take(tip < 0 ? tried.Count : tip + 1)
            .Where(analysis => analysis.Log.IsBorderline)
            .Select(analysis => Invariant($"{analysis.Frailty}"))
            .ToList();
        return start
            + (
                tip < 0
                    ? "none"
                    : Invariant(
                        $"{tried[tip].Frailty}: there the interval {Describe(tried[tip].Log.Side)}, and at {tried[tip - 1].Frailty} it {Describe(tried[0].Log.Side)}"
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
