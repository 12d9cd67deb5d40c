using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Says where the side of 1, or of a margin, on which an interval lies could change with the seed.</summary>
internal static class Verdicts
{
    public static IEnumerable<Notice> Warnings(Fitted fit, Effort effort)
    {
        var log = fit.Effects[0].LogHazardRatio!;
        if (
            fit.Convergence.Converged
            && effort.Thresholds.Where(log.EndsNear).Select(limit => Invariant($"{Math.Exp(limit):G6}")).Distinct().ToList() is [_, ..] open
        )
        {
            yield return new(
                "borderline",
                Invariant(
                    $"After {fit.Convergence.Draws:N0} draws an end of the interval is at {string.Join(" and ", open)}, within Monte Carlo error, so another seed could put it on either side."
                ),
                "Report it as ending there, and not as excluding or including it."
            );
        }
    }
}
