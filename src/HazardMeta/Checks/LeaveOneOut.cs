using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Checks;

/// <summary>The analysis without one trial.</summary>
/// <param name="Trial">The trial that was left out.</param>
/// <param name="Fit">The result without it and without the draws; null if the rest cannot be analysed.</param>
/// <param name="Problem">Why the rest cannot be analysed.</param>
public sealed record Omission(string Trial, FitResult? Fit, string? Problem);

/// <summary>An analysis refitted without each of its trials in turn.</summary>
/// <param name="Omissions">One for each trial, in the order of the data.</param>
public sealed record LeaveOneOut(IReadOnlyList<Omission> Omissions)
{
    /// <summary>Whether at most 5% of the refits failed their convergence checks.</summary>
    public bool Converged =>
        !Convergence.TooManyFailed(Omissions.Count(omission => omission.Fit?.Convergence.Converged == false), Omissions.Count);

    /// <summary>Refits in parallel with the settings of <paramref name="full"/>, reusing its MAP prior.</summary>
    /// <exception cref="InputException">There is only one trial.</exception>
    public static LeaveOneOut Run(FitResult full, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var trials = full.Data.Trials;
        if (trials.Count < 2)
        {
            throw new InputException("--leave-one-out needs at least two trials.");
        }

        var settings = full.Settings with { Include = [], Exclude = [] };
        return new(
            Work.Map(
                trials.Count,
                settings.Threads,
                left =>
                {
                    try
                    {
                        var plan = new AnalysisPlan(
                            new TrialSet(trials.Where((_, i) => i != left), full.Data.TimeUnit, full.Data.HistoricalArms),
                            settings
                        );
                        return new Omission(
                            trials[left].Name,
                            Fitter.Fit(plan, full.Borrowing?.History, SamplingPlan.OneOfMany(settings, trials.Count), null, cancellation),
                            null
                        );
                    }
                    catch (InputException exception)
                    {
                        return new Omission(trials[left].Name, null, exception.Message);
                    }
                },
                progress,
                cancellation
            )
        );
    }
}
