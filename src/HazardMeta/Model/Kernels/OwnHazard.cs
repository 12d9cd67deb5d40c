using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>An arm's hazards from its own counts alone: those at which it expects the events and the drop-outs that it had.</summary>
/// <param name="Event">The event hazard; under a Weibull shape, the cumulative hazard at time 1.</param>
/// <param name="Variance">The variance of its log, with the drop-out hazard taken as known.</param>
internal sealed record OwnHazard(double Event, double Variance)
{
    /// <summary>Null unless the arm had events and, if it enters by its counts, patients without.</summary>
    public static OwnHazard? Of(ModelArm arm, Timing timing)
    {
        var (shape, frailty) = (timing.Shape, timing.Frailty);
        if (arm.Events is not (> 0 and var events) || (arm is not ExposedArm && events == arm.Patients))
        {
            return null;
        }

        if (arm is ExposedArm { Exposure: var exposure })
        {
            return new(events / exposure, 1.0 / events);
        }

        var model = new CellModel(timing).For(Simd.All(arm.FollowUp));
        (double Seen, double ThenLeft) At(double a, double b)
        {
            ref readonly var c = ref model.At(Simd.All(Math.Log(a)), Simd.All(Math.Log(b + 1e-100)), shape);
            return (Math.Min(c.A[0] * c.Seen.Value[0], 1 - 1e-15), c.A[0] * c.B[0] * c.Both.Value[0]);
        }

        // Those who died of the event before their drop-out time are among the m, and not the z − m.
        double risk = (double)events / arm.Patients,
            leaving = (arm.DropOuts ?? 0) / (arm.Patients + 1.0),
            fatal = (double)(arm.FatalEvents ?? 0) / events;
        double a = GammaFrailty.Cumulative(risk, frailty),
            b = arm.OwnDropout(timing),
            factor = 0;
        for (int step = 0; step < 500 && Math.Abs(factor - 1) > 1e-8; step++)
        {
            var (seen, thenLeft) = At(a, b);
            a *= factor = Math.Log(1 - risk) / Math.Log(1 - seen);
            b =
                arm is TimedArm
                    ? b
                    : GammaFrailty.Cumulative(Math.Min(leaving + fatal * thenLeft, arm.Patients / (arm.Patients + 1.0)), frailty);
        }

        double elasticity = Math.Log(At(a * 1.001, b).Seen / At(a / 1.001, b).Seen) / (2 * Math.Log(1.001));
        return new(a / timing.Elapsed(arm.FollowUp), (1 - risk) / (events * elasticity * elasticity));
    }

    /// <summary>The time at risk of an arm that reports y, which also ends at the event: its events over its own hazard.</summary>
    public static double TimeUntilEvent(ModelArm arm, Timing timing) =>
        Of(arm.Events == arm.Patients ? arm with { Patients = arm.Patients + 1 } : arm, timing) is { } own
            ? arm.Events!.Value / own.Event
            : arm.TimeAtRisk(timing);
}
