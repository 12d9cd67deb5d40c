using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Planning;
using HazardMeta.Priors;
using HazardMeta.Reshaping;
using HazardMeta.Results;

namespace HazardMeta.Networks;

/// <summary>Takes a planned network from its model through its draws to its result.</summary>
internal static class NetworkFitter
{
    public static NetworkResult Fit(
        NetworkPlan plan,
        NetworkSplit[] splits,
        Effort sampling,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (spec, settings, names) = (plan.Spec, plan.Settings, plan.Treatments);
        var samples = sampling.Sample(spec, progress, cancellation);
        var (table, monitored) = (samples.Table, samples.Monitored);
        double[][] effects = Effects(spec, table),
            ranks = Ranking.Probabilities(effects);
        var bounds = new EffectBounds(spec.Arms.Trials, names.Length);
        var risk = AssumedRisk.Of(spec, monitored.GetValueOrDefault(PriorNames.Shape)?.Median ?? spec.Shape, plan.Data.TimeUnit, settings);
        TreatmentResult Treatment(int index)
        {
            var treatment = new TreatmentResult
            {
                Name = names[index],
                RankProbabilities = ranks[index],
                RestsOnPrior = !bounds.AreBound(index, 0),
            };
            return index > 0 && monitored[spec.EffectNames[index - 1]] is var log
                ? treatment with
                {
                    LogHazardRatio = log,
                    PredictedHazardRatio = spec.Heterogeneity is null
                        ? log.Exp()
                        : Fitter.Predict(effects[index], table[PriorNames.Heterogeneity], sampling),
                    ProbabilityOfHigherHazard = Fitter.ShareAbove(effects[index], 0),
                    Absolute = risk?.Under(log.Exp()),
                    Margins =
                    [
                        .. settings.Margins.Select(margin => new MarginProbability(
                            margin,
                            Fitter.ShareAbove(effects[index], Math.Log(margin))
                        )),
                    ],
                }
                : treatment;
        }

        var pairs = plan.Links.Pairs.ToArray();
        NetworkComparison Comparison(int index)
        {
            var (one, other) = pairs[index];
            var log = other == 0 ? monitored[spec.EffectNames[one - 1]] : samples.Summarise(Add(effects[one], -1, effects[other]));
            return new(names[one], names[other], plan.Links.Direct(one, other), log, !bounds.AreBound(one, other));
        }

        var priors = new OrderedDictionary<string, Prior>(plan.Priors.Used);
        if (splits is not [])
        {
            priors[PriorNames.Inconsistency] = NodeSplitting.PriorOf(settings);
        }

        var result = new NetworkResult
        {
            Data = plan.Data,
            Settings = settings,
            Priors = priors,
            DataCentredPriors = plan.Priors.DataCentred,
            Model = spec,
            Forms = plan.Forms,
            Treatments = Work.Map(names.Length, sampling.Threads, Treatment, null, cancellation),
            Comparisons = Work.Map(pairs.Length, sampling.Threads, Comparison, null, cancellation),
            Splits = splits,
            Heterogeneity = monitored.GetValueOrDefault(PriorNames.Heterogeneity),
            Parameters = monitored,
            PriorSensitivity = new PriorScaling(spec, table, plan.Priors.Used).MeasureAll(sampling.Threads, cancellation),
            Convergence = samples.Convergence,
            Detail = sampling.KeepsArms
                ? new(new PosteriorDraws(samples, 0), [.. samples.Targets.Cast<ModelTarget>().SelectMany(target => target.Snapshots)])
                : null,
        };
        return result with
        {
            Warnings =
            [
                .. ConvergenceWarnings.Find(samples, FitWarnings.LikelyCause(spec)),
                .. Unbounded(result, bounds),
                .. NodeSplitting.Warnings(splits),
                .. Ranking.Caution(result),
                .. Heterogeneity(spec, names.Length),
                .. FitWarnings.OfModel(spec, table, settings, priors.Keys, result.PriorSensitivity),
                .. risk?.Warnings ?? [],
                .. plan.Warnings,
            ],
        };
    }

    /// <summary>The draws of each treatment's d, with the reference's zeros first.</summary>
    public static double[][] Effects(ModelSpec spec, DrawTable table) =>
        [new double[table.Chains * table.PerChain], .. spec.EffectNames.Select(name => table[name])];

    [MethodImpl(Simd.Hot)]
    public static double[] Add(double[] draws, double factor, double[] others)
    {
        var sum = GC.AllocateUninitializedArray<double>(draws.Length);
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = draws[i] + factor * others[i];
        }

        return sum;
    }

    private static IEnumerable<Notice> Unbounded(NetworkResult result, EffectBounds bounds)
    {
        var open = result.Treatments.Where(treatment => treatment.RestsOnPrior).Select(treatment => treatment.Name).ToList();
        var all = Enumerable.Range(0, result.Treatments.Count).ToList();
        int Bound(int one) => all.Count(other => bounds.AreBound(one, other));
        string better =
            Bound(all.MaxBy(Bound)) > Bound(0)
                ? $" More comparisons are informed against {Mention.Reference} '{result.Treatments[all.MaxBy(Bound)].Name}'."
                : "";
        return open.Count == 0
            ? []
            :
            [
                new(
                    "rests-on-prior",
                    $"The hazard ratio of {Spelling.List(open)} to '{result.Reference}' rests on its prior: the comparisons that link them have no events, or events on one side only, so the data leave it unbounded. All ranks depend on that prior too. Report the counts, and choose an effect prior that you can defend ({Mention.Priors.Is("effect=...")}).{better}"
                ),
            ];
    }

    // Each arm beyond a trial's first gives one contrast, and each treatment but the reference uses one up. Fewer than three trials have their own warning.
    private static IEnumerable<Notice> Heterogeneity(ModelSpec spec, int treatments)
    {
        var informing = Array.FindAll(spec.Arms.Trials, trial => Array.Exists(trial, placed => placed.Arm.ShowsEvents));
        int parts = new Links(treatments, informing.Select(trial => trial.Select(placed => placed.Treatment))).Parts.Length;
        return
            spec.Heterogeneity is not null && informing.Length >= 3 && informing.Sum(trial => trial.Length - 1) - (treatments - parts) < 2
            ?
            [
                new(
                    "few-trials",
                    $"Hardly any comparison is repeated or closes a loop, so the heterogeneity rests largely on its prior, and so does the width of the intervals. Compare with {Mention.Model.Is("common")}."
                ),
            ]
            : [];
    }
}
