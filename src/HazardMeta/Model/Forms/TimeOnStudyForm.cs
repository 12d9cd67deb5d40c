using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm whose mean or median time on study fixes its drop-out hazard μ: y ~ Binomial(n, E).</summary>
internal sealed class TimeOnStudyForm(PlacedArm arm) : Form(arm)
{
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var arm = Arms[0].Arm;
        var fates = Fates.Of(hazards[0] with { LogDropout = Math.Log(arm.KnownDropout!.Value) }, arm.FollowUp);
        return Multinomial((arm.Events!.Value, fates.Seen), (arm.Patients - arm.Events.Value, fates.Neither + fates.Left));
    }
}
