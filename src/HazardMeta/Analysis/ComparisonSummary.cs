using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>Adds to a fit what only one comparison has: each trial's own effect, and trends.</summary>
internal static class ComparisonSummary
{
    /// <inheritdoc cref="Fitter.Fit"/>
    public static FitResult Fit(
        AnalysisPlan plan,
        MapResult? history,
        Effort effort,
        Engine engine,
        IProgress<double>? progress,
        CancellationToken cancellation,
        Func<CancellationToken, Posterior>? solve = null
    )
    {
        var (fitted, posterior) = new Fitter(plan, effort, engine, cancellation).Fit(history, progress, solve);
        return Of(fitted, posterior, history, effort, engine, cancellation, solve);
    }

    /// <summary>The same of a fit that has been made.</summary>
    public static FitResult Of(
        Fitted fitted,
        Posterior posterior,
        MapResult? history,
        Effort effort,
        Engine engine,
        CancellationToken cancellation,
        Func<CancellationToken, Posterior>? solve = null
    )
    {
        Notice[] warnings =
        [
            .. fitted.Doubts,
            .. FitWarnings.OfSides(fitted),
            .. effort.ComparesTimings ? LargestTrial.Warnings(fitted, history, effort, engine, cancellation) : [],
            .. effort.StandsAlone ? Verdicts.Warnings(fitted) : [],
            .. fitted.Assumptions,
        ];
        return new(fitted.Warning(warnings))
        {
            InTrials = Details.Of(posterior, solve, InTrials(fitted.Plan.Intake, effort.Threads), cancellation),
            Trends = posterior.Moderators?.Trends(effort.Level) ?? [],
        };
    }

    private static Func<Posterior, CancellationToken, EffectEstimate[]> InTrials(Intake intake, int threads) =>
        (posterior, cancellation) =>
            Work.Map(
                intake.Trials.Length,
                posterior.Convergence.IsExact && intake.Trials.Length < ExactPosterior.FewTrials ? 1 : threads,
                i => new EffectEstimate(intake.Trials[i].Name, posterior.InTrial(i)),
                null,
                cancellation
            );
}
