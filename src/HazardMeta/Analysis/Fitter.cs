using HazardMeta.Borrowing;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Planning;
using HazardMeta.Priors;
using HazardMeta.Reshaping;
using HazardMeta.Results;

namespace HazardMeta.Analysis;

/// <summary>Takes one planned analysis from its model through its draws to its result.</summary>
internal static class Fitter
{
    private const int PredictionStream = -1;

    public static FitResult Fit(
        AnalysisPlan plan,
        MapResult? history,
        Effort sampling,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (spec, priors, assumed, map, dataCentred) = plan.Build(history?.Prior);
        var samples = sampling.Sample(spec, progress, cancellation);
        var (table, monitored) = (samples.Table, samples.Monitored);
        double[] effect = table[PriorNames.Effect];
        var scaling = new PriorScaling(spec, table, priors);
        var moderators = new ModeratorEffects(spec.Moderators, samples);
        double shape = monitored.GetValueOrDefault(PriorNames.Shape)?.Median ?? spec.Shape;
        var risk = AssumedRisk.Of(spec, shape, plan.Data.TimeUnit, plan.Settings);
        var (within, noWithin) = sampling.ComparesWithin && !spec.IsWithin ? WithinComparison.Fit(plan, sampling, cancellation) : default;
        var result = new FitResult
        {
            Data = plan.Data,
            Settings = plan.Settings,
            Priors = priors,
            DataCentredPriors = dataCentred,
            Model = spec,
            Forms = plan.Forms,
            LogHazardRatio = monitored[PriorNames.Effect],
            PredictedHazardRatio = spec.Heterogeneity is null
                ? monitored[PriorNames.Effect].Exp()
                : Predict(effect, table[PriorNames.Heterogeneity], sampling),
            Heterogeneity = monitored.GetValueOrDefault(PriorNames.Heterogeneity),
            ProbabilityOfHigherHazard = ShareAbove(effect, 0),
            Parameters = Parameters(spec, monitored),
            Trials = Work.Map(
                spec.Trials,
                sampling.Threads,
                i => new EffectEstimate(
                    plan.Data.Trials[i].Name,
                    table.Has(DrawNames.TrialEffect(i))
                        ? samples.Summarise(table.Thinned(DrawNames.TrialEffect(i), sampling.TrialEvery(spec.Trials)))
                        : monitored[PriorNames.Effect]
                ),
                null,
                cancellation
            ),
            Coefficients = moderators.Coefficients(),
            Trends = moderators.Trends(sampling.Level),
            Subgroups = moderators.Subgroups(),
            SubgroupContrasts = moderators.Contrasts(),
            Shape = shape,
            Absolute = risk?.Under(monitored[PriorNames.Effect].Exp()),
            Margins = [.. plan.Settings.Margins.Select(margin => new MarginProbability(margin, ShareAbove(effect, Math.Log(margin))))],
            WithinTrial = within,
            PriorSensitivity = scaling.MeasureAll(sampling.Threads, cancellation),
            Borrowing = map is null ? null : BorrowingSummary.Of(spec, table, map, history),
            Convergence = samples.Convergence with { Converged = samples.Convergence.Converged && history?.Convergence.Converged != false },
            Detail = sampling.KeepsArms
                ? new(
                    new PosteriorDraws(samples, sampling.KeepsTrialDraws ? spec.Trials : 0),
                    [.. samples.Targets.Cast<ModelTarget>().SelectMany(target => target.Snapshots)]
                )
                : null,
        };
        return result with
        {
            Warnings =
            [
                .. ConvergenceWarnings.Find(samples, FitWarnings.LikelyCause(spec)),
                .. WithinComparison.Warnings(result, noWithin),
                .. FitWarnings.Find(result, spec, table),
                .. moderators.Warnings(spec.Arms),
                .. risk?.Warnings ?? [],
                .. plan.Data.Warnings,
                .. assumed,
                .. BorrowingWarnings.Find(result, table, scaling),
            ],
        };
    }

    public static double ShareAbove(double[] draws, double limit) =>
        (double)Array.FindAll(draws, draw => draw > limit).Length / draws.Length;

    // A drop-out distribution that both sides share is reported under both their names.
    private static OrderedDictionary<string, Summary> Parameters(ModelSpec spec, OrderedDictionary<string, Summary> monitored)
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

    public static Estimate Predict(double[] effect, double[] heterogeneity, Effort sampling)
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
