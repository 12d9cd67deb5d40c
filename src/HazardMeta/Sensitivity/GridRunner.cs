using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Sensitivity;

/// <summary>Plans and fits the analyses of a grid, of two treatments or of a network.</summary>
internal static class GridRunner
{
    /// <param name="settings">Those of the main analysis.</param>
    /// <param name="variations">What to cross; without any, one thing is changed at a time.</param>
    /// <param name="plan">Plans the data under some settings.</param>
    /// <param name="fit">Fits a plan.</param>
    /// <param name="fitted">What a result has of any fit.</param>
    /// <param name="progress">Receives the share of the analyses that is done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <returns>The analyses in order, and what was left out or changed nothing.</returns>
    public static ((GridPoint Point, T Result)[] Analyses, Notice[] Warnings) Run<T>(
        AnalysisSettings settings,
        IReadOnlyList<Variation>? variations,
        Func<AnalysisSettings, AnalysisPlan> plan,
        Func<AnalysisPlan, MapResult?, Effort, T> fit,
        Func<T, Fitted> fitted,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        // What only the paper's model can use selects that model for all analyses, also where just some of its values need it.
        if (settings.StatedAnchor is null && variations?.Any(variation => variation.AsksForPaper) == true)
        {
            settings = settings.OfPaper(Anchor.Control) with
            {
                StatedAnchor = variations.Any(variation => variation.Name == "anchor") ? null : Anchor.Control,
            };
        }

        // A frailty needs a constant hazard, and its series would else start from another timing.
        if (settings.EventTimes.IsUnknown && variations?.Any(variation => variation.Name == "frailty") == true)
        {
            settings = settings with { EventTimes = EventTimes.Exponential };
        }

        var (planned, skipped) = SensitivityGrid.Plan(settings, variations, plan);
        if (
            variations?.Any(variation => variation.Name == "map-weight") == true
            && planned.TrueForAll(item => item.Plan.Settings.Borrow == BorrowingKind.None)
        )
        {
            throw new InputException(
                $"{Mention.Variations} map-weight would change nothing, because no analysis borrows. Add historical arms or {Mention.MapPrior}, or vary something else."
            );
        }

        // The history depends on its own priors only, so most grids derive it once.
        var histories = planned
            .Select(item => item.Plan)
            .Where(each => each.NeedsHistory)
            .DistinctBy(each => each.HistoryKey)
            .ToDictionary(
                each => each.HistoryKey,
                each => HistoryFitter.Derive(each.Data, each.Settings, oneOfMany: false, null, cancellation)
            );
        (GridPoint Point, T Result) Analyse(int index)
        {
            var (point, own) = planned[index];
            var effort = Effort.Single(own.Settings, own.Columns) with
            {
                Threads = Math.Max(1, settings.Threads / planned.Count),
                KeepsArms = false,
                ComparesTimings = index == 0,
            };
            return (point, fit(own, own.NeedsHistory ? histories[own.HistoryKey] : null, effort));
        }

        var analyses = Work.Map(planned.Count, settings.Threads, Analyse, progress, cancellation);
        return (
            analyses,
            [
                .. skipped,
                .. UnusedSettings.Warnings(
                    Unused(settings, variations ?? [], Array.ConvertAll(analyses, analysis => fitted(analysis.Result)))
                ),
            ]
        );
    }

    /// <summary>What no analysis used, of the settings and of what was varied; and the settings that a variation replaces throughout.</summary>
    public static IEnumerable<Unused> Unused(AnalysisSettings settings, IReadOnlyList<Variation> variations, IReadOnlyList<Fitted> fits) =>
        variations
            .Select(variation => variation.Replaces(settings))
            .OfType<Unused>()
            .Concat(
                UnusedSettings.Of(
                    variations
                        .Where(variation => PriorNames.All.Contains(variation.Name) || variation.Name == "dose-curve")
                        .Aggregate(settings, (own, variation) =>
                            variation.Apply(
                                own,
                                variation.Values.FirstOrDefault(
                                    value => value.Equals("linear", StringComparison.OrdinalIgnoreCase),
                                    variation.Values[0]
                                )
                            )
                        ),
                    fits
                )
            )
            .DistinctBy(unused => (unused.Setting, unused.Part));
}
