using HazardMeta.Data;
using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm that enters by its events and its exposure E, the time at risk summed over its patients.</summary>
internal sealed record ExposedArm(int Patients, double Exposure) : ModelArm(Patients)
{
    public override double? Length => Patients > 0 ? Exposure / Patients : null;

    /// <inheritdoc cref="CountedArm.Usable"/>
    public static int Usable(Arm[] trial) =>
        trial.Count(arm => arm.Exposure is not null) < Math.Min(2, trial.Length)
            ? -1
            : trial.Count(arm => arm is { Exposure: not null, Events: not null });

    /// <inheritdoc cref="CountedArm.Of(Arm[], double)"/>
    public static ModelArm[] Of(Arm[] trial, double scale) =>
        Array.ConvertAll(
            trial,
            ModelArm (arm) =>
                arm.Exposure is { } exposure
                    ? new ExposedArm(arm.Patients, exposure * scale) { Events = arm.Events }
                    : new CountedArm(arm.Patients)
        );

    public override Form? FormIn(PlacedArm[] trial, int place) => Events is null ? null : new ExposureForm(trial[place]);

    public override double LogTime(Timing timing) => Math.Log(Exposure);

    public override double TimeAtRisk(Timing timing) => Exposure;
}

/// <summary>An arm's y events over its exposure: y ~ Poisson(λE).</summary>
internal sealed class ExposureForm(PlacedArm arm) : Form(arm)
{
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        int y = Arms[0].Arm.Events!.Value;
        var logMean = hazards[0].LogEvent + Math.Log(((ExposedArm)Arms[0].Arm).Exposure);
        return y * logMean - Dual.Exp(logMean) - SpecialFunctions.FactorialLn(y);
    }
}
