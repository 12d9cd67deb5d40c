using HazardMeta.Data;
using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm that enters by its events and a mean or median time on study.</summary>
/// <param name="Patients">n.</param>
/// <param name="Dropout">The drop-out hazard μ that this time gives.</param>
internal sealed record TimedArm(int Patients, double Dropout) : ModelArm(Patients)
{
    // Without a follow-up, τ is endless. After so many mean times nobody is left, to within rounding.
    private const double Endless = 40;

    /// <summary>False where τ is endless.</summary>
    public bool HasFollowUp { get; init; }

    public override double? Length => HasFollowUp ? FollowUp : 1 / Dropout;

    /// <inheritdoc cref="CountedArm.Usable"/>
    public static int Usable(Arm[] trial) =>
        Array.FindAll(trial, arm => arm.TellsOfEvents) is [_, ..] telling && Array.TrueForAll(telling, arm => DropoutOf(arm) is not null)
            ? CountedArm.Usable(trial)
            : -1;

    /// <inheritdoc cref="CountedArm.Of(Arm[], double)"/>
    public static ModelArm[] Of(Arm[] trial, double scale) => Array.ConvertAll(trial, arm => Of(arm, scale));

    /// <summary>An arm with an exposure E and n patients, of whom n − y ended their time at risk without the event: μ = (n − y)/E.</summary>
    public static ModelArm FromExposure(ModelArm arm)
    {
        if (arm is not ExposedArm { Events: { } events } exposed)
        {
            return arm;
        }

        double dropout = Math.Max(arm.Patients - events, 0.5) / exposed.Exposure;
        return new TimedArm(arm.Patients, dropout)
        {
            Events = events,
            FollowUp = Endless / dropout,
            Dose = arm.Dose,
        };
    }

    /// <summary>Null without such a time, or with one that says too little: a median at or above the follow-up only bounds μ, and a mean cannot exceed it.</summary>
    public static double? DropoutOf(Arm arm)
    {
        double followUp = arm.HasFollowUp ? arm.FollowUp : double.PositiveInfinity;
        return arm.MeanTime is { } mean && mean <= followUp * (1 + 1e-9) ? FromMean(mean, followUp)
            : arm.MedianTime < followUp * (1 - 1e-9) ? Math.Log(2) / arm.MedianTime
            : null;
    }

    public override Form FormIn(PlacedArm[] trial, int place) =>
        EventsAtMost is null ? new TimeOnStudyForm(trial[place]) : new BoundedForm(trial[place]);

    public override double OwnDropout(Timing timing) => Dropout * FollowUp;

    public override double TimeAtRisk(Timing timing) =>
        timing.TimeAtRisk(Patients, FollowUp, OwnDropout(timing), -SpecialFunctions.Expm1(-OwnDropout(timing)));

    private static ModelArm Of(Arm arm, double scale) =>
        arm is { Patients: > 0, TellsOfEvents: true } && DropoutOf(arm) / scale is { } dropout
            ? new TimedArm(arm.Patients, dropout)
            {
                Events = arm.Events,
                EventsAtMost = arm.EventsAtMost,
                FollowUp = arm.HasFollowUp ? arm.FollowUp * scale : Endless / dropout,
                HasFollowUp = arm.HasFollowUp,
            }
            : new CountedArm(arm.Patients) { FollowUp = arm.FollowUp * scale };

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

/// <summary>An arm whose mean or median time on study fixes its drop-out hazard μ: y ~ Binomial(n, E).</summary>
internal sealed class TimeOnStudyForm(PlacedArm arm) : Form(arm)
{
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var arm = (TimedArm)Arms[0].Arm;
        var fates = Fates.Of(hazards[0] with { LogDropout = Math.Log(arm.Dropout) }, arm.FollowUp);
        return Multinomial((arm.Events!.Value, fates.Seen), (arm.Patients - arm.Events.Value, fates.Neither + fates.Left));
    }
}
