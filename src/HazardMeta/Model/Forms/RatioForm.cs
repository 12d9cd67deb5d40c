using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// A trial that reports only hazard ratios. Each arm has an independent normal estimate of its log hazard (see
/// <see cref="Data.ReportedRatio.Separate"/>), up to a level that is integrated out. So the trial's baseline cancels, and with two arms log HR ~ N(φ_i, se²).
/// </summary>
internal sealed class RatioForm(PlacedArm[] trial) : Form(trial)
{
    private readonly (double Log, double Precision)[] estimates = Array.ConvertAll(trial, placed =>
        (placed.Arm.Ratio!.Log, placed.Arm.Ratio.Precision)
    );
    private readonly double total = trial.Sum(placed => placed.Arm.Ratio!.Precision);
    private readonly double logConstant =
        (trial.Sum(placed => Math.Log(placed.Arm.Ratio!.Precision)) - Math.Log(trial.Sum(placed => placed.Arm.Ratio!.Precision))) / 2
        - (trial.Length - 1) * LogSpace.LogRootTwoPi;

    [MethodImpl(Simd.Hot)]
    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        Dual level = 0,
            squares = 0;
        for (int k = 0; k < estimates.Length; k++)
        {
            level += estimates[k].Precision / total * (hazards[k].LogEvent - estimates[k].Log);
        }

        for (int k = 0; k < estimates.Length; k++)
        {
            var residual = estimates[k].Log + level - hazards[k].LogEvent;
            squares += estimates[k].Precision * residual * residual;
        }

        return logConstant - 0.5 * squares;
    }
}
