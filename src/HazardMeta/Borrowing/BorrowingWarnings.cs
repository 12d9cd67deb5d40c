using HazardMeta.Sensitivity;

namespace HazardMeta.Borrowing;

/// <summary>Finds where history and the main trials disagree, and passes on the doubts of the historical fit.</summary>
internal static class BorrowingWarnings
{
    public static IEnumerable<Notice> Find(FitResult result, PriorScaling scaling)
    {
        if (result.Settings.MapPrior is not null && result.Borrowing is null)
        {
            yield return new("map-prior-unused", "The MAP prior that you gave is not used, because these settings borrow nothing.");
        }

        if (result.Borrowing is not { } borrowing)
        {
            yield break;
        }

        if (borrowing.History is null && result.Data.HistoricalArms.Count > 0)
        {
            yield return new("history-unused", "The saved MAP prior is used, and the historical arms in the data are set aside.");
        }

        foreach (var (name, before, after) in borrowing.Weights)
        {
            string subject = $"History conflicts with the current trials on the {PriorChoice.Describe(name)}";
            if (after < before / 2)
            {
                yield return new("map-conflict", Invariant($"{subject}: the weight of the MAP prior fell from {before:F2} to {after:F2}, so less is borrowed there. Check that the trials are comparable, and compare with --borrow none."));
            }
            else if (before == 1 && scaling.FindsConflict(name))
            {
                yield return new("map-conflict", $"{subject}, by power-scaling. At weight 1 the prior cannot give way, so it may bias the hazard ratio. Lower --map-weight, and compare with --borrow none.");
            }
        }

        if (MapResult.FindWideWarning(borrowing.Prior, result.Settings.Borrow) is { } wide)
        {
            yield return wide;
        }

        foreach (var warning in borrowing.History?.Warnings.Where(warning => warning.Code is not ("map-wide" or "no-historical-dropout")) ?? [])
        {
            yield return warning with { Message = $"In the fit of the historical arms: {warning.Message}" };
        }
    }
}
