using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>Adds to a fit what only one comparison has: each trial's own effect, trends and contrasts.</summary>
internal static class ComparisonSummary
{
    public static FitResult Fit(
        AnalysisPlan plan,
        MapResult? history,
        Effort effort,
        IProgress<double>? progress,
        CancellationToken cancellation,
        CompetingFits? shared = null,
        WithinFits? beside = null
    )
    {
        var (fitted, samples) = Fitter.Fit(plan, history, effort, effort.ComparesWithin ? shared ?? new() : null, progress, cancellation, beside);
        var (spec, moderators) = (fitted.Model, new ModeratorEffects(fitted.Model, samples));
        Summary Own(string column) =>
            samples.Table.Has(column)
                ? samples.Summarise(samples.Enough.Thinned(column, effort.TrialEvery(spec.Trials)))
                : fitted.Effects[0].LogHazardRatio!;
        return new(fitted)
        {
            Parameters = Parameters(spec, samples.Monitored),
            Trials = Work.Map(
                spec.Trials,
                effort.Threads,
                i => new EffectEstimate(plan.Data.Trials[i].Name, Own(DrawNames.TrialEffect(i))),
                null,
                cancellation
            ),
            Trends = moderators.Trends(effort.Level),
            SubgroupContrasts = moderators.Contrasts(),
            Warnings =
            [
                .. fitted.Doubts,
                .. FitWarnings.OfSides(fitted),
                .. effort.ComparesTimings ? LargestTrial.Warnings(fitted, history, effort, cancellation) : [],
                .. Verdicts.Warnings(fitted, effort),
                .. fitted.Assumptions,
            ],
        };
    }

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
}
