using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm whose y is known only to be at most c: P(y ≤ c) under Binomial(n, E), times any z under Binomial(n, 1 − e^−b).</summary>
internal sealed class BoundedForm(PlacedArm arm) : Form(arm)
{
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var arm = Arms[0].Arm;
        var fates = Fates.Of(
            arm is TimedArm { Dropout: var known } ? hazards[0] with { LogDropout = Math.Log(known) } : hazards[0],
            arm.FollowUp
        );
        Dual atMost = double.NegativeInfinity,
            stays = fates.SeenAndStayed + fates.Neither;
        for (int y = 0; y <= arm.EventsAtMost; y++)
        {
            atMost = Dual.LogSum(atMost, Multinomial((y, fates.Seen), (arm.Patients - y, fates.Neither + fates.Left)));
        }

        return arm.Leavers is { } z ? atMost + Multinomial((z, 1 - stays), (arm.Patients - z, stays)) : atMost;
    }
}
