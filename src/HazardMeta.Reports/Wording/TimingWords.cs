using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Reports.Wording;

/// <summary>The names and sentences for events that come at once, at a constant hazard, or late.</summary>
internal static class TimingWords
{
    public const string Early = "If events come at once",
        Constant = "If the hazard is constant",
        Late = "If events come late";

    /// <summary>How a user who knows the timing says so.</summary>
    public static Phrase HowToState =>
        Say(
            $"If you know when events happen, state it, as with {Mention.EventTimes.Is("early(2 weeks)")} or {Mention.EventTimes.Is(EventTimes.Exponential)}."
        );

    /// <summary>The answers under their names; none where they hardly differ. That of a constant hazard is left out beside a fit that has one.</summary>
    public static (string Name, WithinTrialEstimate Estimate)[] Answers(TimingComparison? timing, Fitted fit)
    {
        if (timing is not { Differ: true, Immediate: { } immediate, Constant: { } constant, Late: { } late })
        {
            return [];
        }

        return fit.Model.IsWithin && fit.Settings.EventTimes.IsConstant
            ? [(Early, immediate), (Late, late)]
            : [(Early, immediate), (Constant, constant), (Late, late)];
    }

    /// <summary>Whether the timing is unknown, and would decide if the treatment raises the hazard or lowers it.</summary>
    public static bool DecidesDirection(TimingComparison? timing)
    {
        if (timing is not { WidensInterval: true })
        {
            return false;
        }

        // Ratios that are all near 1 fall on both sides of it by chance.
        Summary[] logs = [timing.Immediate!.LogHazardRatio, timing.Constant!.LogHazardRatio, timing.Late!.LogHazardRatio];
        var (lowest, highest) = (logs.MinBy(log => log.Median)!, logs.MaxBy(log => log.Median)!);
        return lowest.Median < 0 && highest.Median > 0 && (lowest.Side != 0 || highest.Side != 0);
    }

    /// <summary>As in "1.83 (1.51 to 2.20) if events come at once, ... and 0.40 (0.31 to 0.51) if they come late".</summary>
    public static string Three(TimingComparison timing) =>
        $"{Words.Ratio(timing.Immediate!)} if events come at once, {Words.Ratio(timing.Constant!)} if the hazard is constant, and {Words.Ratio(timing.Late!)} if they come late";

    /// <summary>The sentence that says why an interval is wide; null if the unknown timing did not widen it.</summary>
    public static string? Widening(TimingComparison? timing, string treatment = "treatment", string control = "control")
    {
        if (timing is not { WidensInterval: true })
        {
            return null;
        }

        string cause =
            timing.TimeAtRiskRatio is { } ratio && Math.Abs(Math.Log(ratio)) > 0.05
                ? $"Patients were at risk {Estimate.Format(ratio)} times as long with {treatment} as with {control}"
                : "The arms were at risk for different times";
        return $"{cause}, and the data do not show when events happen, so the interval allows for early, constant and late events.";
    }
}
