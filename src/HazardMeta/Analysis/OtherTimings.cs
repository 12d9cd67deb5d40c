using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>Fits early and late events beside an analysis wherever they could change it, and warns where they do.</summary>
internal static class OtherTimings
{
    public const string Depends = "depends-on-timing";
    private const int MostNamed = 3;

    /// <summary>The same fit with a <see cref="TimingComparison"/> for each effect, unless the within-trial model cannot take its trials, or the timing was observed.</summary>
    public static Fitted Beside(Fitted fit, Effort effort, WithinFits fits, CancellationToken cancellation)
    {
        if (
            IsSeen(fit)
            || Within(fit) is not { } within
            || TimingShifts.Of(fit.Plan, fit.Shape, fit.Heterogeneity?.Median ?? 0) is not { } shifts
        )
        {
            return fit;
        }

        bool[] matter = [.. within.Select((log, effect) => shifts.Matter(effect, log.Sd))];
        WithinTrialEstimate[]? Under(AnalysisPlan plan) =>
            !matter.Contains(true) ? null
            : plan.Settings.EventTimes == fit.Settings.EventTimes
                ? fit.WithinTrial is { } own ? [own]
                    : WithinComparison.Of(fit)
            : fits.Of(plan, effort, cancellation);
        var (late, immediate) = (Under(shifts.Late), Under(shifts.Immediate));
        TimingComparison Compare(int effect) =>
            new()
            {
                TimeAtRiskRatio = shifts.TimeAtRiskRatios[effect],
                Immediate = immediate?[effect],
                Late = late?[effect],
                DependsOnTiming =
                    matter[effect]
                    && fit.Settings.EventTimes.IsConstant
                    && new[] { immediate![effect], late![effect] }.Any(other =>
                        Differ(other.LogHazardRatio, within[effect], fit.Settings.Margins)
                    ),
            };
        return fit with { Effects = [.. fit.Effects.Select((each, effect) => each with { Timing = Compare(effect) })] };
    }

    public static IEnumerable<Notice> Warnings(Fitted fit)
    {
        var depending = fit.Effects.Index().Where(each => each.Item.Timing is { DependsOnTiming: true }).ToList();
        string Describe((int Index, TreatmentResult Item) each)
        {
            var (timing, name) = (each.Item.Timing!, each.Item.Name);
            string times =
                timing.TimeAtRiskRatio is not { } ratio ? ""
                : fit.Plan.IsNetwork
                    ? $"Patients on {name} were at risk {Estimate.Format(ratio)} times as long as those on {fit.Plan.Treatments[0]}. "
                : $"Treated patients were at risk {Estimate.Format(ratio)} times as long as controls. ";
            return $"{times}Within trials, the hazard ratio{(fit.Plan.IsNetwork ? " of " + name : "")} is {Within(fit)![each.Index].Exp()} if the hazard is constant, {timing.Immediate!.HazardRatio} if events come at once, and {timing.Late!.HazardRatio} if they come late.";
        }

        if (depending.Count > 0)
        {
            string others =
                depending.Count > MostNamed
                    ? $" It also depends on that for {Spelling.List(depending.Skip(MostNamed).Select(each => each.Item.Name))}."
                    : "";
            yield return new(
                Depends,
                $"The answer depends on when events happen, which these data do not show. {string.Join(' ', depending.Take(MostNamed).Select(Describe))}{others}",
                $"The time to onset decides: look it up in the trials' reports, and state it, as with {Mention.EventTimes.Is("early(2 weeks)")}. Until then, report all three."
            )
            {
                Treatments = [.. depending.Select(each => each.Item.Name)],
            };
        }
    }

    public static bool IsSeen(Fitted fit) => fit.ObservedEventTimes is not null && fit.Plan.Forms.Any(form => form.IsCounted());

    private static Summary[]? Within(Fitted fit) =>
        fit.Model.IsWithin ? [.. fit.Effects.Select(effect => effect.LogHazardRatio!)]
        : fit.WithinTrial is { } within ? [within.LogHazardRatio]
        : null;

    private static bool Differ(Summary other, Summary within, IEnumerable<double> margins) =>
        WithinComparison.AreApart(other, within)
        || margins.Prepend(1).Any(limit => other.SideOf(Math.Log(limit)) != within.SideOf(Math.Log(limit)));
}
