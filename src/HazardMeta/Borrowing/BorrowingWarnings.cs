using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Inference;
using HazardMeta.Priors;

namespace HazardMeta.Borrowing;

/// <summary>Finds where history and the main trials disagree, and passes on the doubts of the historical fit.</summary>
internal static class BorrowingWarnings
{
    public static IEnumerable<Notice> Find(Fitted result, Samples samples)
    {
        if (result.Borrowing is not { } borrowing)
        {
            yield break;
        }

        if (borrowing.History is null && result.Plan.Data.HistoricalArms.Count > 0)
        {
            yield return new("history-unused", "The saved MAP prior is used, and the historical arms in the data are set aside.");
        }

        foreach (var (name, before, after, _) in borrowing.Weights)
        {
            string subject = $"History conflicts with the current trials on the {PriorChoice.Describe(name)}";
            if (after < before / 2)
            {
                yield return new(
                    "map-conflict",
                    Invariant($"{subject}: the weight of the MAP prior fell from {before:F2} to {after:F2}, so less is borrowed there."),
                    $"Check that the trials are comparable, and compare with {Mention.Borrow.Is("none")}."
                )
                {
                    Figures = [("priorWeight", before), ("posteriorWeight", after)],
                };
            }
            else if (
                before == 1
                && (
                    new PriorScaling(result.Model, samples, result.Priors).FindsConflict(name)
                    || IsOverruled(borrowing.Prior, name, result.Settings, samples.Table)
                )
            )
            {
                yield return new(
                    "map-conflict",
                    $"{subject}. At weight 1 the prior has no vague part to give way to, so it may bias the hazard ratio.",
                    $"Lower {Mention.MapWeight}, and compare with {Mention.Borrow.Is("none")}."
                );
            }
        }

        if (HistoryFitter.FindWideWarning(borrowing.Prior, result.Settings.Borrow) is { } wide)
        {
            yield return wide;
        }

        foreach (
            var warning in borrowing.History?.Warnings.Where(warning => warning.Code is not ("map-wide" or "no-historical-dropout")) ?? []
        )
        {
            yield return warning.Within("In the fit of the historical arms");
        }
    }

    // Power-scaling misses a conflict so strong that the posterior has gone out into the MAP prior's widest component.
    // There, most draws are likelier under the vague component than under the MAP prior.
    private static bool IsOverruled(MapPrior map, string name, AnalysisSettings settings, DrawTable table)
    {
        if (!table.Has(PriorNames.Mean(name)))
        {
            return false;
        }

        var even = RobustPriors.Population(name, RobustPriors.History(map, name, settings), 0.5);
        return BorrowingSummary.Weigh(even, table[PriorNames.Mean(name)], table[PriorNames.Sd(name)]).PosteriorWeight < 0.25;
    }
}
