using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Adds to a fit what only one comparison has: each trial's own effect, trends and contrasts.</summary>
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
        var plan = fitted.Plan;
        return new(fitted)
        {
            Parameters = Parameters(fitted.Model, posterior.Parameters),
            InTrials = Details.Of(posterior, solve, InTrials(plan.Intake, effort.Threads), cancellation),
            Trends = posterior.Moderators?.Trends(effort.Level) ?? [],
            SubgroupContrasts = posterior.Moderators?.Contrasts() ?? [],
            Warnings =
            [
                .. fitted.Doubts,
                .. FitWarnings.OfSides(fitted),
                .. effort.ComparesTimings ? LargestTrial.Warnings(fitted, history, effort, engine, cancellation) : [],
                .. effort.StandsAlone ? Verdicts.Warnings(fitted) : [],
                .. fitted.Assumptions,
            ],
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

    // A drop-out distribution that both sides share is reported under both their names.
    private static OrderedDictionary<string, Summary> Parameters(ModelSpec spec, IReadOnlyDictionary<string, Summary> monitored)
    {
        string Source(string name) =>
            spec.Dropout is [var shared] && name.StartsWith("dropout.", StringComparison.Ordinal)
                ? shared.Name + name[name.LastIndexOf('.')..]
                : name;
        return new(
            PriorNames
                .All.Where(name => name is not (PriorNames.Effect or PriorNames.Heterogeneity) && monitored.ContainsKey(Source(name)))
                .Select(name => KeyValuePair.Create(name, monitored[Source(name)]))
        );
    }
}
