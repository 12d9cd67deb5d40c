using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Analysis;

/// <summary>The arms of one treatment whose length is near a horizon, and their pooled hazards.</summary>
internal sealed class NearArms
{
    private static readonly double Near = Math.Log(2) + 1e-9;

    private readonly Timing timing;
    private readonly (double Events, double Time)[] own;

    /// <summary>Takes those within a factor of 2, or else as far as the nearest with an event. Where lengths are unknown or play no part, it takes all.</summary>
    public NearArms(IEnumerable<ModelArm> arms, double? horizon, Timing timing)
    {
        ModelArm[] counted = [.. arms.Where(arm => (arm.RoughEvents ?? arm.KnownEvents) is not null)];
        double Distance(ModelArm arm)
        {
            // Patients' own times show the risk at any horizon that they reach.
            if (horizon is { } time && ObservedRisks.Reaches(arm, time))
            {
                return 0;
            }

            return arm.Length / horizon is { } ratio && !timing.IsImmediate ? Math.Abs(Math.Log(ratio)) : double.PositiveInfinity;
        }

        var struck = Array.FindAll(counted, arm => arm.KnownEvents > 0) is [_, ..] some ? some : counted;
        double reach = Math.Max(Near, struck.Select(Distance).DefaultIfEmpty().Min() + 1e-9);
        (this.timing, Arms) = (timing, Array.FindAll(counted, arm => Distance(arm) <= reach));
        AreNear = double.IsFinite(reach) ? reach == Near : null;
        own = Array.ConvertAll(
            Arms,
            arm =>
                arm is PatientArm { Times: var times }
                ? UpTo(horizon ?? times.Length, times, timing)
                : (arm.RoughEvents!.Value, OwnHazard.TimeUntilEvent(arm with { Events = (int)arm.RoughEvents.Value }, timing))
        );
    }

    public ModelArm[] Arms { get; }

    /// <summary>Whether all are within a factor of 2; null if their lengths played no part.</summary>
    public bool? AreNear { get; }

    /// <summary>Their events over their time at risk, with a bounded count at half its bound.</summary>
    public double Hazard => own is [] ? 0 : own.Sum(arm => arm.Events) / own.Sum(arm => arm.Time);

    /// <summary>That of each arm with an exact count.</summary>
    public double[] OwnHazards => [.. Exact.Select(arm => arm.Events / arm.Time)];

    /// <summary>The hazard of leaving for any reason but the event; null if no arm tells of it. An arm without z counts as staying, as it does in <see cref="Hazard"/>.</summary>
    public double? Leaving
    {
        get
        {
            var (constant, counted) = (new Timing(Frailty: timing.Frailty), Array.FindAll(Arms, arm => arm is CountedArm or TimedArm));
            return timing.IsImmediate || !Array.Exists(counted, arm => arm is TimedArm or { Leavers: not null })
                ? null
                : counted.Sum(arm => arm.OwnDropout(constant) / arm.FollowUp * arm.TimeAtRisk(constant))
                    / counted.Sum(arm => arm.TimeAtRisk(constant));
        }
    }

    private IEnumerable<(double Events, double Time)> Exact => own.Where((_, i) => Arms[i].KnownEvents is not null);

    /// <summary>Whether the exact counts differ beyond chance, by a likelihood-ratio test of one Poisson rate at the 1% level.</summary>
    public bool Differ()
    {
        var exact = Exact.ToList();
        double rate = exact.Sum(arm => arm.Events) / exact.Sum(arm => arm.Time),
            deviance = 2 * exact.Where(arm => arm.Events > 0).Sum(arm => arm.Events * Math.Log(arm.Events / (rate * arm.Time)));
        return exact.Count > 1 && deviance > 0 && ChiSquared.CDF(exact.Count - 1, deviance) > 0.99;
    }

    // The events up to the horizon, and the time at which they give the cumulative hazard that was observed by then, whatever the timing.
    private static (double Events, double Time) UpTo(double horizon, PatientTimes times, Timing timing)
    {
        double end = Math.Max(1e-9, Math.Min(horizon, times.Longest)),
            elapsed = Math.Max(1e-9, timing.Elapsed(end));
        int events = times.EventsBy(end);
        return (
            events,
            elapsed
                * (
                    times.CumulativeHazard(end) is > 0 and var cumulative
                        ? events / cumulative
                        : Math.Max(1e-9, times.TimeAtRiskBy(end) / end)
                )
        );
    }
}
