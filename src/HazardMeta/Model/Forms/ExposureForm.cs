using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm's y events over its exposure E, the time at risk summed over its patients: y ~ Poisson(λE).</summary>
internal sealed class ExposureForm(PlacedArm arm) : Form(arm)
{
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        int y = Arms[0].Arm.Events!.Value;
        var logMean = hazards[0].LogEvent + Math.Log(Arms[0].Arm.Exposure!.Value);
        return y * logMean - Dual.Exp(logMean) - SpecialFunctions.FactorialLn(y);
    }
}
