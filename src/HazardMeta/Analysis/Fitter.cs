using HazardMeta.Borrowing;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Takes one planned analysis from its model through its draws to its result.</summary>
internal static class Fitter
{
    private const int TrendPoints = 41;
    private const int PredictionStream = -1;

    public static FitResult Fit(
        AnalysisPlan plan,
        MapResult? history,
        SamplingPlan sampling,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (spec, priors, assumed, map, dataCentred) = plan.Build(history);
        var samples = Samples.Draw(spec, sampling, progress, cancellation);
        var (table, monitored) = (samples.Table, samples.Monitored);
        double[] effect = table[PriorNames.Effect];
        var scaling = new PriorScaling(spec, table, priors);
        var result = new FitResult
        {
            Data = plan.Data,
            Settings = plan.Settings,
            Priors = priors,
            DataCentredPriors = dataCentred,
            Model = spec,
            LogHazardRatio = monitored[PriorNames.Effect],
            PredictedHazardRatio = spec.Heterogeneity is null
                ? monitored[PriorNames.Effect].Exp()
                : Predict(effect, table[PriorNames.Heterogeneity], sampling),
            Heterogeneity = monitored.GetValueOrDefault(PriorNames.Heterogeneity),
            ProbabilityOfHigherHazard = (double)Array.FindAll(effect, draw => draw > 0).Length / effect.Length,
            Parameters = Parameters(spec, monitored),
            Trials = Work.Map(
                spec.Trials,
                sampling.Threads,
                i => new EffectEstimate(
                    plan.Data.Trials[i].Name,
                    table.Has(DrawTable.TrialEffect(i)) ? samples.Summarise(table[DrawTable.TrialEffect(i)]) : monitored[PriorNames.Effect]
                ),
                null,
                cancellation
            ),
            Coefficients = Ordered(
                spec.Moderators.Where(column => column.Level is null),
                column => column.Column,
                column => monitored[column.Name]
            ),
            Trends = Ordered(
                spec.Moderators.Where(column => column.Level is null),
                column => column.Column,
                column => Trend(column, table, sampling.Level)
            ),
            Subgroups = Ordered(
                spec.Moderators.Where(column => column.Level is not null).GroupBy(column => column.Column),
                levels => levels.Key,
                levels => Levels([.. levels], samples)
            ),
            PriorSensitivity = scaling.MeasureAll(sampling.Threads, cancellation),
            Borrowing = map is null ? null : BorrowingSummary.Of(spec, table, map, history),
            Convergence = samples.Convergence with { Converged = samples.Convergence.Converged && history?.Convergence.Converged != false },
            Detail = sampling.KeepsArms ? new(new PosteriorDraws(samples, spec.Trials), samples.Snapshots) : null,
        };
        return result with
        {
            Warnings =
            [
                .. ConvergenceWarnings.Find(samples, FitWarnings.LikelyCause(spec)),
                .. FitWarnings.Find(result, spec, table),
                .. plan.Data.Warnings,
                .. assumed,
                .. BorrowingWarnings.Find(result, table, scaling),
            ],
        };
    }

    private static OrderedDictionary<string, TValue> Ordered<T, TValue>(IEnumerable<T> items, Func<T, string> key, Func<T, TValue> value)
    {
        var ordered = new OrderedDictionary<string, TValue>();
        foreach (var item in items)
        {
            ordered[key(item)] = value(item);
        }

        return ordered;
    }

    // A drop-out distribution that both sides share is reported under both their names.
    private static OrderedDictionary<string, Summary> Parameters(ModelSpec spec, OrderedDictionary<string, Summary> monitored)
    {
        string Source(string name) =>
            spec.Dropout is [var shared] && name.StartsWith("dropout.", StringComparison.Ordinal)
                ? shared.Name + name[name.LastIndexOf('.')..]
                : name;
        return Ordered(
            PriorNames.All.Where(name =>
                name is not (PriorNames.Effect or PriorNames.Heterogeneity) && monitored.ContainsKey(Source(name))
            ),
            name => name,
            name => monitored[Source(name)]
        );
    }

    private static Estimate Predict(double[] effect, double[] heterogeneity, SamplingPlan sampling)
    {
        var random = new RandomStream(RandomStream.Derive(sampling.Seed, PredictionStream));
        var predicted = new double[effect.Length];
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] = effect[i] + heterogeneity[i] * random.Normal();
        }

        return new SortedDraws(predicted).Exp(sampling.Level);
    }

    private static IReadOnlyList<TrendPoint> Trend(Moderator covariate, DrawTable table, double level)
    {
        double low = covariate.Values.Min() * covariate.Unit,
            range = covariate.Values.Max() * covariate.Unit - low;
        return
        [
            .. Enumerable
                .Range(0, TrendPoints)
                .Select(i => low + range * i / (TrendPoints - 1))
                .Select(offset => new TrendPoint(
                    covariate.Centre + offset,
                    new SortedDraws(Combine(table, [(covariate, offset)])).Exp(level)
                )),
        ];
    }

    // A level's effect is φ plus its offset, less the offsets' mean over the trials.
    private static IReadOnlyList<EffectEstimate> Levels(Moderator[] levels, Samples samples) =>
        [
            .. levels.Select(level => new EffectEstimate(
                level.Level!,
                samples.Summarise(Combine(samples.Table, levels.Select(other => (other, (other == level ? 1 : 0) - other.Centre))))
            )),
        ];

    private static double[] Combine(DrawTable table, IEnumerable<(Moderator Column, double Value)> terms)
    {
        double[] sum = [.. table[PriorNames.Effect]];
        foreach (var (column, value) in terms)
        {
            double[] coefficient = table[column.Name];
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += value * coefficient[i];
            }
        }

        return sum;
    }
}
