using HazardMeta.Analysis;
using HazardMeta.Data;

namespace HazardMeta.Checks;

/// <summary>Refits an analysis on some of its trials, with its settings and its MAP prior. Covariates and subgroups keep its centre.</summary>
internal static class SubsetFit
{
    /// <param name="full">The fit of all trials.</param>
    /// <param name="keeps">Whether the trial at this place stays.</param>
    /// <param name="seed">The refit's own seed.</param>
    /// <param name="cancellation">Stops it.</param>
    public static (FitResult? Fit, string? Problem) Of(FitResult full, Func<int, bool> keeps, long seed, CancellationToken cancellation)
    {
        var (trials, settings) = (full.Data.Trials, full.Settings with { Include = [], Exclude = [] });
        try
        {
            var plan = new AnalysisPlan(
                ComparisonIntake.Of(full.Data.With(trials.Where((_, i) => keeps(i)), []), settings),
                Array.ConvertAll(full.Model.Moderators, column => column with { Values = [.. column.Values.Where((_, i) => keeps(i))] })
            );
            var sampling = Effort.OneOfMany(settings, trials.Count).Deciding(settings, trials.Count) with
            {
                ComparesWithin = false,
                Seed = seed,
            };
            return (ComparisonSummary.Fit(plan, full.Borrowing?.History, sampling, null, cancellation), null);
        }
        catch (InputException exception)
        {
            return (null, exception.Message);
        }
    }
}
