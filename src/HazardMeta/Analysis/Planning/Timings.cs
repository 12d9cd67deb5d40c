using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>Puts the chosen event times into the model's time, and refuses those that the trials rule out.</summary>
internal static class Timings
{
    /// <returns>The timing, and the median follow-up, over which any pieces have a mean of 1.</returns>
    /// <exception cref="InputException">The data do not suit it.</exception>
    public static (Timing Timing, double? MeanOver) Of(AnalysisSettings settings, FormedTrial[] trials, TimeUnit? unit)
    {
        var times = settings.EventTimes;
        var counted = Array.FindAll(trials, trial => trial.Form.IsCounted());
        if (times.Steps is [] || counted is [])
        {
            return (new(times.Shape ?? 1, times.IsImmediate ? Pieces.Immediate : null, settings.Frailty), null);
        }

        Phrase subject = Mention.EventTimes.Is(times);
        ModelArm[] arms = [.. counted.SelectMany(trial => trial.Arms).Select(item => item.Arm)];
        double[] followUps = [.. arms.Select(arm => arm.Length).OfType<double>()];
        if (followUps is [] || (unit is null && Array.TrueForAll(arms, arm => arm.FollowUp == 1)))
        {
            throw new InputException(
                $"{subject} says when events happen, but the data do not say how long the patients were followed. Add a follow-up or a time on study, or use {Mention.EventTimes.Is(EventTimes.Immediate)}."
            );
        }

        if (unit is null && Array.Exists(times.Steps, step => step.From.Unit is not null))
        {
            throw new InputException(
                $"{subject} has a unit of time, and that of the follow-up is not known. Give it with {Mention.TimeUnit}, or write the times without one, in the follow-up's own unit."
            );
        }

        var pieces = InYears(times, unit);
        if (
            counted
                .Where(trial => Array.Exists(trial.Arms, item => pieces.Integral(item.Arm.FollowUp) == 0))
                .Select(trial => trial.Name)
                .ToList()
            is [_, ..] names
        )
        {
            throw new InputException(
                $"{subject} has no hazard at all within the follow-up of {Spelling.List(names)}. Give the first piece a level above 0, or leave such trials out with {Mention.Exclude}."
            );
        }

        // A mean time on study stands for an endless follow-up, and may end before the hazard starts.
        double median = new SortedDraws(followUps).Quantile(0.5),
            reference = pieces.Integral(median) > 0 ? median : arms.Max(arm => arm.FollowUp);
        return (new(Pieces: pieces.MeanOneOver(reference)), reference);
    }

    /// <summary>The pieces at their relative levels, with bare times in this unit.</summary>
    public static Pieces InYears(EventTimes times, TimeUnit? unit) =>
        new(
            Array.ConvertAll(times.Steps, step => step.From.Length * ((step.From.Unit ?? unit)?.InYears() ?? 1)),
            Array.ConvertAll(times.Steps, step => step.Level)
        );

    /// <summary>Whether two timings are one, however they are written.</summary>
    public static bool AreSame(EventTimes one, EventTimes other, TimeUnit? unit)
    {
        if (one.Steps is [] || other.Steps is [])
        {
            return one == other;
        }

        // Both are straight between their breaks, so they are one if they agree at all of those, and beyond.
        var (first, second) = (InYears(one, unit), InYears(other, unit));
        double[] breaks =
        [
            .. new[] { first, second }.SelectMany(pieces => Enumerable.Range(0, pieces.Count).Select(j => pieces.Before(j, 0).From)),
        ];
        double end = 2 * breaks.Max() + 1;
        return Array.TrueForAll(breaks, time =>
            Math.Abs(first.Integral(time) / first.Integral(end) - second.Integral(time) / second.Integral(end)) < 1e-9
        );
    }

    /// <summary>The pieces with a mean of 1 over the median of these follow-ups, or over the longest if the hazard starts later.</summary>
    public static Pieces Scaled(Pieces pieces, double[] followUps) =>
        new SortedDraws(followUps).Quantile(0.5) is var median && pieces.Integral(median) > 0
            ? pieces.MeanOneOver(median)
            : pieces.MeanOneOver(followUps.Max());
}
