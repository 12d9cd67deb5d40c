using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Networks;

/// <summary>Adds to a fit what only a network has: all pairs, ranks and splits.</summary>
internal static class NetworkSummary
{
    public static NetworkResult Fit(
        AnalysisPlan plan,
        NetworkSplit[] splits,
        Effort sampling,
        Engine engine,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (fitted, posterior) = new Fitter(plan, sampling, engine, cancellation).Fit(null, progress);
        var (spec, names, ranks) = (fitted.Model, plan.Treatments, posterior.Ranks());
        var bounds = new EffectBounds(spec.Arms.Trials, names.Length);
        var pairs = plan.Links.Pairs.ToArray();
        NetworkComparison Comparison(int index)
        {
            var (one, other) = pairs[index];
            var log = other == 0 ? fitted.Effects[one - 1].LogHazardRatio! : posterior.Contrast(one, other);
            return new(names[one], names[other], plan.Links.Direct(one, other), log, !bounds.AreBound(one, other));
        }

        var priors = new OrderedDictionary<string, Prior>(fitted.Priors);
        if (splits is not [])
        {
            priors[PriorNames.Inconsistency] = NodeSplitting.PriorOf(plan.Settings);
        }

        var doses = new DoseSummary(
            fitted,
            posterior as SampledPosterior,
            sampling.ComparesTimings && plan.Curved is not [] ? SingleDoses.Fit(plan, sampling, engine, cancellation) : null
        );
        TreatmentResult Ranked(TreatmentResult treatment, int place) =>
            doses.Add(treatment, place) with
            {
                RankProbabilities = ranks[place],
                RestsOnPrior = !bounds.AreBound(place, 0),
            };
        var effects = fitted.Effects.Select((effect, i) => Ranked(effect, i + 1));
        var result = new NetworkResult(fitted with { Priors = priors, Effects = [.. effects] }, Ranked(new() { Name = names[0] }, 0))
        {
            Comparisons = Work.Map(pairs.Length, sampling.Threads, Comparison, null, cancellation),
            Splits = splits,
            Likeness = Likeness.Of(plan),
        };
        Notice[] warnings =
        [
            .. fitted.Doubts,
            .. Unbounded(result, bounds),
            .. DoseSummary.Warnings(result),
            .. Likeness.Warnings(result.Likeness, plan.Settings),
            .. NodeSplitting.Warnings(splits),
            .. sampling.StandsAlone ? Verdicts.Warnings(fitted) : [],
            .. Ranking.Caution(result),
            .. Heterogeneity(spec, names.Length),
            .. fitted.Assumptions,
        ];
        return result with { Fitted = result.Fitted.Warning(warnings) };
    }

    private static IEnumerable<Notice> Unbounded(NetworkResult result, EffectBounds bounds)
    {
        var open = result.Treatments.Where(treatment => treatment.RestsOnPrior).Select(treatment => treatment.Name).ToList();
        var all = Enumerable.Range(0, result.Treatments.Count).ToList();
        int Bound(int one) => all.Count(other => bounds.AreBound(one, other));
        Phrase better =
            Bound(all.MaxBy(Bound)) > Bound(0)
                ? Say($" More comparisons are informed against {Mention.Reference} '{result.Treatments[all.MaxBy(Bound)].Name}'.")
                : "";
        return open.Count == 0
            ? []
            :
            [
                new(
                    "rests-on-prior",
                    $"The hazard ratio of {Spelling.List(open)} to '{result.Reference}' rests on its prior: the comparisons that link them have no events, or events on one side only, so the data leave it unbounded.{(result.Treatments.Count > 2 ? " All ranks depend on that prior too." : "")}",
                    $"Report the counts, and choose an effect prior that you can defend ({Mention.Priors.Is("effect=...")}).{better}"
                )
                {
                    Treatments = open,
                },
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
                    "Hardly any comparison is repeated or closes a loop, so the heterogeneity rests largely on its prior, and so does the width of the intervals.",
                    $"Compare with {Mention.Model.Is("common")}."
                ),
            ]
            : [];
    }
}
