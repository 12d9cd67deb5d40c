using HazardMeta.Analysis;
using HazardMeta.Data;

namespace HazardMeta.Checks;

/// <summary>Refits an analysis on some of its trials, with its settings and its MAP prior. Covariates and subgroups keep its centre.
/// An exact fit gives its trials' curves, so its baseline priors too stay as all trials centred them.</summary>
internal static class SubsetFit
{
    /// <param name="full">The fit of all trials.</param>
    /// <param name="keeps">Whether the trial at this place stays.</param>
    /// <param name="seed">The refit's own seed.</param>
    /// <param name="engine">What the refits share.</param>
    /// <param name="cancellation">Stops it.</param>
    public static (FitResult? Fit, Phrase? Problem) Of(
        FitResult full,
        Func<int, bool> keeps,
        long seed,
        Engine engine,
        CancellationToken cancellation
    )
    {
        var (trials, settings) = (full.Data.Trials, full.Settings with { Include = [], Exclude = [] });
        try
        {
            var plan = new AnalysisPlan(
                ComparisonIntake.Of(full.Data.With(trials.Where((_, i) => keeps(i)), []), settings),
                Array.ConvertAll(full.Model.Moderators, column => column with { Values = [.. column.Values.Where((_, i) => keeps(i))] })
            );
            var effort = Effort.OneOfMany(settings, trials.Count) with { ComparesWithin = false, Seed = seed };
            Func<CancellationToken, Posterior>? solve = full.Fitted.Posterior is ExactPosterior exact
                ? Details.Remembering(token => exact.Keeping(keeps, plan.Within.Spec, token))
                : null;
            return (ComparisonSummary.Fit(plan, full.Borrowing?.History, effort, engine, null, cancellation, solve), null);
        }
        catch (InputException exception)
        {
            return (null, Problem.Lines(exception.Faults));
        }
    }
}
