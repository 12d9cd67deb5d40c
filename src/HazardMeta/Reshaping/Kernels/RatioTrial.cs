using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping.Kernels;

/// <summary>
/// A trial that reports only hazard ratios. Each arm has an independent normal estimate of its log hazard, up to a level that
/// is integrated out, so whatever baseline the model gives the trial cancels.
/// </summary>
internal sealed class RatioTrial(PlacedArm[] trial)
{
    private readonly (int Slot, double Estimate, double Precision)[] arms = Array.ConvertAll(trial, placed =>
        (placed.Slot, placed.Arm.Ratio!.Log, placed.Arm.Ratio.Precision)
    );
    private readonly double total = trial.Sum(placed => placed.Arm.Ratio!.Precision);

    /// <summary>What <see cref="Evaluate"/> leaves out.</summary>
    public double LogConstant =>
        (arms.Sum(arm => Math.Log(arm.Precision)) - Math.Log(total)) / 2 - (arms.Length - 1) * LogSpace.LogRootTwoPi;

    /// <summary>Returns the log-likelihood, and sets the arms' slopes.</summary>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> logHazards, Span<double> slopes)
    {
        double level = 0,
            squares = 0;
        foreach (var (slot, estimate, precision) in arms)
        {
            level += precision * (logHazards[slot] - estimate) / total;
        }

        foreach (var (slot, estimate, precision) in arms)
        {
            double residual = estimate + level - logHazards[slot];
            squares += (slopes[slot] = precision * residual) * residual;
        }

        return -squares / 2;
    }

    public static RatioTrial[] In(ModelSpec spec) =>
        [.. spec.Arms.Trials.Where(trial => trial[0].Arm.Ratio is not null).Select(trial => new RatioTrial(trial))];
}
