using HazardMeta.Data;
using MathNet.Numerics;

namespace HazardMeta.Analysis;

/// <summary>The drop-out hazard μ that an arm's mean or median time on study gives.</summary>
internal static class TimesOnStudy
{
    // Without a follow-up, τ is endless. After so many mean times nobody is left, to within rounding.
    private const double Endless = 40;

    /// <summary>Null without such a time, or with one that says too little: a median at or above the follow-up only bounds μ, and a mean cannot exceed it.</summary>
    public static double? Dropout(Arm arm)
    {
        double followUp = arm.HasFollowUp ? arm.FollowUp : double.PositiveInfinity;
        return arm.MeanTime is { } mean && mean <= followUp * (1 + 1e-9) ? FromMean(mean, followUp)
            : arm.MedianTime < followUp * (1 - 1e-9) ? Math.Log(2) / arm.MedianTime
            : null;
    }

    /// <summary>The arm as the model takes it, with its times multiplied by a scale.</summary>
    public static Arm Form(Arm arm, double scale) =>
        arm is { Patients: > 0, TellsOfEvents: true } && Dropout(arm) / scale is { } dropout
            ? new(arm.Patients, arm.Events, FollowUp: arm.HasFollowUp ? arm.FollowUp * scale : Endless / dropout)
            {
                KnownDropout = dropout,
                EventsAtMost = arm.EventsAtMost,
                HasFollowUp = arm.HasFollowUp,
            }
            : new(arm.Patients, null, FollowUp: arm.FollowUp * scale);

    /// <summary>An arm with an exposure E and n patients, of whom n − y ended their time at risk without the event: μ = (n − y)/E.</summary>
    public static Arm FromExposure(Arm arm)
    {
        if (arm is not { Exposure: { } exposure, Events: { } events })
        {
            return arm;
        }

        double dropout = Math.Max(arm.Patients - events, 0.5) / exposure;
        return new(arm.Patients, events, FollowUp: Endless / dropout)
        {
            KnownDropout = dropout,
            HasFollowUp = false,
            Dose = arm.Dose,
        };
    }

    /// <summary>Names the trials that give such a time, and enter by their plain counts all the same.</summary>
    public static IEnumerable<Notice> Warnings(IEnumerable<FormedTrial> trials)
    {
        static bool Gives(Arm arm) => (arm.MeanTime ?? arm.MedianTime) is not null;
        var reasons =
            from trial in trials
            where trial.Form == Evidence.Counts && Array.Exists(trial.Given, item => Gives(item.Arm))
            let useless = trial.Given.Select(item => item.Arm).FirstOrDefault(arm => Gives(arm) && Dropout(arm) is null)
            group trial.Name by useless is null ? "only some of the arms give one"
            : useless.MeanTime is null ? "a median that reaches the follow-up says only that most patients stayed"
            : "a mean is longer than the follow-up, so one of the two is wrong";
        return reasons.Select(same => new Notice(
            "time-on-study-unused",
            $"The times on study of {Spelling.List(same)} are left unused, because {same.Key}. Any counts of drop-outs are used in their place."
        )
        {
            Trials = [.. same],
        });
    }

    // The mean time is (1 − e^−μτ)/μ, which falls as μ rises.
    private static double FromMean(double mean, double followUp)
    {
        double low = 0,
            high = 1 / mean;
        for (int step = 0; step < 60 && double.IsFinite(followUp); step++)
        {
            double middle = (low + high) / 2;
            (low, high) = -SpecialFunctions.Expm1(-middle * followUp) / middle > mean ? (middle, high) : (low, middle);
        }

        return high;
    }
}
