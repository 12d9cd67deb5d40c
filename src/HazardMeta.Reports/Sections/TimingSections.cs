using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using static HazardMeta.Reports.Wording.TimingWords;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of when events happen: at once, at a constant hazard, or late.</summary>
internal static class TimingSections
{
    /// <summary>The lines of a headline.</summary>
    public static (string Label, string? Value)[] Facts(FitResult fit)
    {
        if (fit.Fitted.Plan.TakesObservedTimes)
        {
            return [("When events happen", "as observed in the patients' own times")];
        }

        return fit.Timing switch
        {
            null => [],
            { Differ: false } timing => [("Early or late events", LeftOut(timing, fit.Forms))],
            var timing =>
            [
                .. TimingWords
                    .Answers(timing, fit.Fitted)
                    .Select(answer =>
                        (answer.Name, (string?)$"{Words.Ratio(answer.Estimate)}{(fit.Model.IsWithin ? "" : ", within trials")}")
                    ),
                ("Time at risk", timing.TimeAtRiskRatio is { } ratio ? $"{Estimate.Format(ratio)} times as long under treatment" : null),
            ],
        };
    }

    /// <summary>What a finding may say where it takes the hazard as constant, and the answer depends on that.</summary>
    public static string Reading(Summary here, TimingComparison timing)
    {
        int[] sides = [.. new[] { here, timing.Immediate!.LogHazardRatio, timing.Late!.LogHazardRatio }.Select(log => log.Side).Distinct()];
        return $"That is for a constant hazard. Within trials, the ratio is {timing.Immediate.HazardRatio} if events come at once, and {timing.Late.HazardRatio} if they come late. "
            + sides switch
            {
                [0] =>
                    "All three intervals include 1, but how large a difference they allow depends on the timing, which these data do not show.",
                [var side] =>
                    $"All three intervals point to a {(side > 0 ? "higher" : "lower")} hazard with treatment, but its size depends on the timing, which these data do not show.",
                _ =>
                    $"The three intervals fall differently against 1, so whether the treatment changes the hazard{(sides.Contains(1) && sides.Contains(-1) ? ", and which way," : "")} cannot be concluded from this ratio until the timing is known.",
            };
    }

    public static Block[] Of(NetworkResult network)
    {
        var others = network.Treatments.Skip(1).ToList();
        if (others[0].Timing is not { } first)
        {
            return [];
        }

        if (others.Find(each => each.Timing!.Differ) is not { } differing)
        {
            bool hasTimes = others.Exists(each => each.Timing!.TimeAtRiskRatio is not null);
            return [new Paragraph(hasTimes ? MattersLittle(network.Fitted) : $"Early or late events: {LeftOut(first, network.Forms)}.")];
        }

        (string Name, WithinTrialEstimate Estimate)[] All(TreatmentResult each) =>
            TimingWords.Answers(each.Timing! with { Differ = true }, network.Fitted);
        bool isUnknown = network.Settings.EventTimes.IsUnknown;
        return
        [
            new Heading("When events happen"),
            Grid.Of(others)
                .Left("Treatment", NetworkWords.Name)
                .Right("Time at risk", each => each.Timing!.TimeAtRiskRatio is { } ratio ? Estimate.Format(ratio) : "–")
                .Each([.. All(differing).Select(answer => answer.Name)], each =>
                    [.. All(each).Select(answer => Words.Ratio(answer.Estimate))]
                )
                .Left("", each => each.Timing!.DependsOnTiming ? "depends on timing" : "") with
            {
                Caption = $"Hazard ratios against {network.Reference} by when events happen",
            },
            new Paragraph(
                $"A patient's time at risk and the hazard ratios, each over that of {network.Reference}. A late hazard rises in proportion to time."
                    + (isUnknown ? " The data do not show which of the three holds, so the intervals above allow for all of them." : "")
            )
            {
                Advice = isUnknown ? HowToState : "",
            },
        ];
    }

    /// <summary>Why early and late events were left out, where the times at risk are the reason.</summary>
    public static string MattersLittle(Fitted fit) =>
        (
            fit.Model.AllArms.Any(arm => arm is TimedArm or { Leavers: not null })
                ? "Given the arms' reported times at risk"
                : "With the arms taken to leave alike"
        )
        + $", early or late events would move {(fit.Effects.Count > 1 ? $"each log hazard ratio to {fit.Plan.Treatments[0]}" : "the log hazard ratio")} by less than a quarter of its standard deviation.";

    /// <summary>The sentence for the methods; null without a comparison.</summary>
    public static string? Method(Fitted fit) =>
        !fit.Settings.EventTimes.IsUnknown && fit.Effects.Any(effect => effect.Timing is { Differ: true })
            ? "As counts do not show when events happen, we also fitted the within-trial model with every event before any patient left, and with a Weibull hazard of shape 2 for late events."
            : null;

    private static string LeftOut(TimingComparison timing, IReadOnlyList<Evidence> forms) =>
        forms.All(form => form == Evidence.Patients) ? "no assumption is needed, since each patient has a time of their own"
        : timing.TimeAtRiskRatio is { } ratio
            ? $"would move the ratio by under a quarter of its sd: as far as the {(forms.Contains(Evidence.Patients) ? "counts" : "data")} show, time at risk is {Estimate.Format(ratio)} times as long under treatment"
        : (forms.Contains(Evidence.Patients) ? "need no assumption for patients' own times, and " : "")
            + "cannot be tried on person-time or reported ratios alone";
}
