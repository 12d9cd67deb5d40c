using HazardMeta.Borrowing;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Takes one planned analysis, of two treatments or of a network, from its model through its posterior to what it finds.</summary>
/// <param name="plan">The analysis.</param>
/// <param name="effort">How much work it gets, and what is to stand beside it.</param>
/// <param name="engine">Finds its posteriors.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Fitter(AnalysisPlan plan, Effort effort, Engine engine, CancellationToken cancellation)
{
    /// <param name="history">The fit of the historical arms, if it borrows from them.</param>
    /// <param name="progress">Receives the share of any draws that is done.</param>
    /// <param name="solve">Gives the posterior in the engine's place, as a larger fit's curves can.</param>
    /// <returns>What was found, and the posterior from which more can be read.</returns>
    public (Fitted Fitted, Posterior Posterior) Fit(
        MapResult? history,
        IProgress<double>? progress,
        Func<CancellationToken, Posterior>? solve = null
    )
    {
        var model = plan.Settings.Anchor == Anchor.Within ? plan.Within : plan.Build(history?.Prior);
        var spec = model.Spec;
        var posterior = solve?.Invoke(cancellation) ?? engine.Solve(plan, spec, effort, progress, cancellation);
        var samples = (posterior as SampledPosterior)?.Samples;
        var (deaths, noDeaths) = effort is { ComparesWithin: true, IsBrief: false }
            ? engine.Deaths.Of(plan, effort, cancellation)
            : (null, []);
        double shape = posterior.Parameters.GetValueOrDefault(PriorNames.Shape)?.Median ?? spec.Shape;
        var risk = effort.IsBrief ? null : AssumedRisk.Of(plan, spec.AtShape(shape).Timing, deaths);
        var beside = new OtherTimings(plan, posterior, effort, engine, cancellation);

        var sensitivity = Details.Of(posterior, solve, Sensitivity(model.Priors), cancellation);
        var fitted = new Fitted
        {
            Plan = plan,
            Model = spec,
            Priors = model.Priors,
            DataCentredPriors = model.DataCentred,
            HistoryPriors = [.. history?.Priors.Keys ?? []],
            UsesPreference = plan.Intake.Trials.Concat(history?.Arms ?? []).Any(trial => trial.IsByPreference),
            UsesPriorSet = model.UsesPriorSet || history?.UsesPriorSet == true,
            Effects = Work.Map(
                spec.EffectNames.Length,
                effort.Threads,
                i => Effect(i + 1, posterior, risk, deaths, beside, solve),
                null,
                cancellation
            ),
            Parameters = posterior.Parameters,
            Coefficients = posterior.Moderators?.Coefficients() ?? [],
            Contrasts = posterior.Moderators?.Contrasts() ?? [],
            Sensitivity = sensitivity,
            Convergence = posterior.Convergence with
            {
                Converged = posterior.Convergence.Converged && history?.Convergence.Converged != false,
            },
            Borrowing = model.Map is null ? null : BorrowingSummary.Of(spec, samples!.Table, model.Map, history),
            WithinTrial = beside.WithinTrial,
            Risk = effort.KeepsArms ? risk : null,
            Posterior = effort.KeepsArms ? posterior : null,
            IsOneTimingForAll = plan.IsMixture && posterior.ByTiming is [],
            KeepsTrialDraws = effort.KeepsTrialDraws,
            Curves = engine.Curves,
        };
        fitted = fitted with
        {
            Doubts =
            [
                .. samples is null ? [] : ConvergenceWarnings.Find(samples, spec),
                .. beside.Warnings(fitted),
                .. Periods.Warnings(fitted),
                .. WithinComparison.Warnings(fitted, beside.Problem),
                .. FormComparison.Warnings(plan),
            ],
            Assumptions =
            [
                .. FitWarnings.OfModel(spec),
                .. samples is null ? [] : FitWarnings.OfDraws(spec, samples.Table, fitted.PriorSensitivity),
                .. posterior.Moderators?.Warnings(spec.Arms) ?? [],
                .. risk?.Warnings() ?? [],
                .. noDeaths,
                .. model.Warnings,
                .. samples is null ? [] : BorrowingWarnings.Find(fitted, samples),
            ],
        };
        return (fitted, posterior);
    }

    // These two are apart from their callers, so that they hold no posterior.
    private static Func<Posterior, CancellationToken, IReadOnlyList<PriorSensitivity>> Sensitivity(
        IReadOnlyDictionary<string, Prior> priors
    ) => (posterior, cancellation) => posterior.MeasureSensitivity(priors, cancellation);

    private static Func<Posterior, CancellationToken, Outlook> Outlook(int treatment, AssumedRisk? risk) =>
        (posterior, _) =>
            new(
                posterior.Predicted(treatment),
                risk?.Under(treatment, posterior.Effect(treatment), () => [.. posterior.ByTiming.Select(part => part.Effect(treatment))])
            );

    private TreatmentResult Effect(
        int treatment,
        Posterior posterior,
        AssumedRisk? risk,
        CompetingFit? deaths,
        OtherTimings beside,
        Func<CancellationToken, Posterior>? solve
    )
    {
        var effect = posterior.Effect(treatment);
        return new()
        {
            Name = plan.Treatments[treatment],
            LogHazardRatio = effect.Summary,
            Subgroups = posterior.Moderators?.Subgroups(treatment) ?? [],
            ProbabilityOfHigherHazard = effect.ShareAbove(0),
            Outlook = Details.Of(posterior, solve, Outlook(treatment, risk), cancellation),
            HasRisks = risk is not null,
            Margins = MarginProbability.Of(effect, plan.Settings.Margins),
            Competing = deaths?.Treatments[plan.Treatments[treatment]].Estimate,
            Periods = effort.ComparesTimings ? Periods.Of(plan.Intake, treatment) : null,
            Timing = beside.Compare(treatment),
        };
    }
}
