using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm that enters by its counts and its follow-up. Any of y, z and m may be unknown, and y may be only bounded.</summary>
internal sealed record CountedArm(int Patients) : ModelArm(Patients)
{
    /// <summary>False where the follow-up stands only for "as long as in the trial's other arms".</summary>
    public bool HasFollowUp { get; init; } = true;

    public override double? Length => HasFollowUp ? FollowUp : null;

    // p = (z − m)/(n + 1).
    private double Leaving => (DropOuts ?? 0) / (Patients + 1.0);

    /// <summary>How many of a trial's arms this form would use; −1 if the trial does not have it.</summary>
    public static int Usable(Arm[] trial) =>
        trial.Count(arm => arm.Patients > 0) < Math.Min(2, trial.Length)
            ? -1
            : trial.Count(arm => arm is { Patients: > 0, TellsOfEvents: true });

    /// <summary>A trial's arms in this form, with their times multiplied by a scale.</summary>
    public static ModelArm[] Of(Arm[] trial, double scale) => [.. trial.Select(arm => Of(arm, scale))];

    public override Form? FormIn(PlacedArm[] trial, int place) =>
        !ReportsAnything ? null
        : EventsAtMost is null ? new CountsForm(trial[place])
        : new BoundedForm(trial[place]);

    public override double OwnDropout(Timing timing) => GammaFrailty.Cumulative(Leaving, timing.Frailty);

    public override double TimeAtRisk(Timing timing) => timing.TimeAtRisk(Patients, FollowUp, OwnDropout(timing), Leaving);

    public override double CrudeTime(Timing timing) => Patients * timing.Elapsed(FollowUp);

    // Beside a bound, m cannot be used, and z is taken without the dead.
    private static CountedArm Of(Arm arm, double scale) =>
        arm.Patients == 0
            ? new CountedArm(0)
            : new CountedArm(arm.Patients)
            {
                Events = arm.Events,
                EventsAtMost = arm.EventsAtMost,
                Leavers = arm.EventsAtMost is null ? arm.Leavers : arm.DropOuts,
                FatalEvents = arm.EventsAtMost is null ? arm.FatalEvents : null,
                FollowUp = arm.FollowUp * scale,
                HasFollowUp = arm.HasFollowUp,
            };
}

/// <summary>An arm's n patients, y events, z drop-outs and m fatal events. An unknown count merges the cells that it would have told apart.
/// Its vector kernel also keeps the digits that these formulas lose where a cumulative hazard is below 1e-6 or above 500.</summary>
internal sealed class CountsForm(PlacedArm arm) : Form(arm)
{
    public override bool UsesFatalShare => Arms[0].Arm is not { Events: not null, Leavers: null, FatalEvents: null };

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var arm = Arms[0].Arm;
        var (n, q, fates) = (arm.Patients, hazards[0].Fatal, Fates.Of(hazards[0], arm.FollowUp));

        Dual p1 = q * fates.Seen; // fatal event
        Dual p2 = (1 - q) * fates.SeenAndStayed; // event, completed
        Dual p3 = (1 - q) * (fates.Seen - fates.SeenAndStayed); // event, then left
        Dual p4 = fates.Neither; // no event, completed
        Dual p5 = fates.Left; // no event, left

        // The number r who had the event and then left is not reported.
        Dual SumOverOverlap(int y, int z, int m, Dual both)
        {
            Dual sum = double.NegativeInfinity;
            for (int r = Math.Max(0, y + z - m - n); r <= Math.Min(y, z) - m; r++)
            {
                sum = Dual.LogSum(sum, Multinomial((m, p1), (y - m - r, p2), (r, both), (n - y - z + m + r, p4), (z - m - r, p5)));
            }

            return sum;
        }

        return (arm.Events, arm.Leavers, arm.FatalEvents) switch
        {
            (int y, int z, int m) => SumOverOverlap(y, z, m, p3),
            (int y, int z, null) => SumOverOverlap(y, z, 0, p1 + p3),
            (int y, null, int m) => Multinomial((m, p1), (y - m, (1 - q) * fates.Seen), (n - y, p4 + p5)),
            (null, int z, int m) => Multinomial((m, p1), (z - m, p3 + p5), (n - z, p2 + p4)),
            (int y, null, null) => Multinomial((y, fates.Seen), (n - y, p4 + p5)),
            (null, int z, null) => Multinomial((z, p1 + p3 + p5), (n - z, p2 + p4)),
            (null, null, int m) => Multinomial((m, p1), (n - m, 1 - p1)),
            (null, null, null) => 0,
        };
    }
}
