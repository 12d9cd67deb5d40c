using HazardMeta.Borrowing;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>Takes one planned analysis, of two treatments or of a network, from its model through its draws to what it finds.</summary>
internal static class Fitter
{
    private const int PredictionStream = -1;

    /// <returns>What was found, and the draws from which more can be read.</returns>
    public static (Fitted Fitted, Samples Samples) Fit(
        AnalysisPlan plan,
        MapResult? history,
        Effort effort,
        CompetingFits? competing,
        IProgress<double>? progress,
        CancellationToken cancellation,
        WithinFits? beside = null
    )
    {
        beside ??= new();
        var model = plan.Build(history?.Prior);
        var (spec, priors, assumed, map, dataCentred) = model;
        var samples = effort.Sample(spec, progress, cancellation);
        var scaling = new PriorScaling(spec, samples.Enough, priors);
        var moderators = new ModeratorEffects(spec, samples);
        var (deaths, noDeaths) = competing?.Of(plan, effort, cancellation) ?? (null, []);
        var risk = AssumedRisk.Of(
            plan,
            spec.AtShape(samples.Monitored.GetValueOrDefault(PriorNames.Shape)?.Median ?? spec.Shape).Timing,
            deaths
        );
        var (within, noWithin) = effort.ComparesWithin && !spec.IsWithin ? WithinComparison.Fit(plan, effort, beside, cancellation) : default;
        var fitted = new Fitted
        {
            Plan = plan,
            Model = spec,
            Priors = priors,
            DataCentredPriors = dataCentred,
            HistoryPriors = [.. history?.Priors.Keys ?? []],
            UsesPreference = plan.Intake.Trials.Concat(history?.Arms ?? []).Any(trial => trial.IsByPreference),
            UsesPriorSet = model.UsesPriorSet || history?.UsesPriorSet == true,
            Effects = Work.Map(
                spec.EffectNames.Length,
                effort.Threads,
                i =>
                    Effect(plan, i + 1, spec.EffectNames[i], samples, moderators, risk, effort) with
                    {
                        Competing = deaths?.Treatments[plan.Treatments[i + 1]].Estimate,
                        Periods = effort.ComparesTimings ? Periods.Of(plan.Intake, i + 1) : null,
                    },
                null,
                cancellation
            ),
            Parameters = samples.Monitored,
            Coefficients = moderators.Coefficients(),

            PriorSensitivity = scaling.MeasureAll(effort.Threads, cancellation),
            Convergence = samples.Convergence with { Converged = samples.Convergence.Converged && history?.Convergence.Converged != false },
            Borrowing = map is null ? null : BorrowingSummary.Of(spec, samples.Table, map, history),
            WithinTrial = within,
            Risk = effort.KeepsArms ? risk : null,
            Detail = effort.KeepsArms
                ? (
                    new(samples, effort.KeepsTrialDraws ? spec.Trials : 0),
                    [
                        .. samples
                            .Targets.Cast<ModelTarget>()
                            .SelectMany(target =>
                                target.Snapshots.Where((_, i) => i % (samples.Table.PerChain / samples.Enough.PerChain) == 0)
                            ),
                    ]
                )
                : null,
        };
        fitted = effort.ComparesTimings ? OtherTimings.Beside(fitted, effort, beside, cancellation) : fitted;
        return (
            fitted with
            {
                Doubts =
                [
                    .. ConvergenceWarnings.Find(samples, spec),
                    .. OtherTimings.Warnings(fitted),
                    .. Periods.Warnings(fitted),
                    .. WithinComparison.Warnings(fitted, noWithin),
                    .. FormComparison.Warnings(plan),
                ],
                Assumptions =
                [
                    .. FitWarnings.OfModel(spec, samples.Table, fitted.PriorSensitivity),
                    .. moderators.Warnings(spec.Arms),
                    .. risk?.Warnings() ?? [],
                    .. noDeaths,
                    .. assumed,
                    .. BorrowingWarnings.Find(fitted, samples.Table, scaling),
                ],
            },
            samples
        );
    }

    public static double ShareAbove(double[] draws, double limit) =>
        (double)Array.FindAll(draws, draw => draw > limit).Length / draws.Length;

    private static TreatmentResult Effect(
        AnalysisPlan plan,
        int treatment,
        string name,
        Samples samples,
        ModeratorEffects moderators,
        AssumedRisk? risk,
        Effort effort
    )
    {
        var (log, draws) = moderators.Effect(name);
        return new()
        {
            Name = plan.Treatments[treatment],
            LogHazardRatio = log,
            Subgroups = moderators.Subgroups(name),
            PredictedHazardRatio = samples.Table.Has(PriorNames.Heterogeneity)
                ? Predict(moderators.Moved(samples.Enough[name], samples.Enough), samples.Enough[PriorNames.Heterogeneity], effort)
                : log.Exp(),
            ProbabilityOfHigherHazard = ShareAbove(draws, 0),
            Absolute = risk?.Under(treatment, log, draws),
            Margins = [.. plan.Settings.Margins.Select(margin => new MarginProbability(margin, ShareAbove(draws, Math.Log(margin))))],
        };
    }

    private static Estimate Predict(double[] effect, double[] heterogeneity, Effort sampling)
    {
        var random = new RandomStream(RandomStream.Derive(sampling.Seed, PredictionStream));
        var predicted = new double[effect.Length];
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] = effect[i] + heterogeneity[i] * random.Normal();
        }

        return new SortedDraws(predicted).Exp(sampling.Level);
    }
}
