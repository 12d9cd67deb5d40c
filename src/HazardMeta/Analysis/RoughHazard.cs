using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>One arm's log event hazard from its own figures, in closed form, for seeing what an assumption does before anything is fitted.</summary>
/// <param name="Log">The log hazard; for a reported ratio, up to a constant of its trial.</param>
/// <param name="Information">About 1 over its variance.</param>
internal readonly record struct RoughHazard(double Log, double Information)
{
    /// <param name="arm">An arm in its form, with y, a bound or a ratio.</param>
    /// <param name="timing">When events happen.</param>
    public static RoughHazard Of(ModelArm arm, Timing timing)
    {
        if (arm is ContrastArm { Estimate: var ratio })
        {
            return new(ratio.Log, ratio.Precision);
        }

        double events = (arm.Events ?? 0) + 0.25;
        if (arm is ExposedArm { Exposure: var exposure })
        {
            return new(Math.Log(events / exposure), events);
        }

        var model = new CellModel(timing).For(Simd.All(arm.FollowUp));
        var (logA, _) = SeenRisk.Solve(model, Simd.All(SeenRisk.Of(arm)), Simd.All(arm.OwnDropout(timing)), timing.Shape);
        return new(logA[0] - arm.LogTime(timing), events);
    }
}
