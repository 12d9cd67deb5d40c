using HazardMeta.Numerics;

namespace HazardMeta.Model;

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
