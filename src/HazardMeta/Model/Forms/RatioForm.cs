using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm of a trial that enters by the hazard ratios that it reports.</summary>
internal sealed record RatioArm(int Patients, ReportedRatio Estimate) : ContrastArm(Patients, Estimate)
{
    public override double? Length => null;

    /// <summary>A finite ratio shows that there were events.</summary>
    public override bool ShowsEvents => true;

    /// <inheritdoc cref="CountedArm.Usable"/>
    public static int Usable(Arm[] trial) => Array.Exists(trial, arm => arm.Ratio is not null) ? trial.Length : -1;

    /// <summary>A trial's arms in this form, which has no times.</summary>
    public static ModelArm[] Of(Arm[] trial) =>
        [.. trial.Zip(ReportedRatio.Separate(trial), (arm, own) => new RatioArm(arm.Patients, own))];

    public override Form? FormIn(PlacedArm[] trial, int place) => place == 0 ? new RatioForm(trial) : null;
}

/// <summary>
/// A trial that reports only hazard ratios. Each arm has an independent normal estimate of its log hazard (see
/// <see cref="Data.ReportedRatio.Separate"/>), up to a level that is integrated out. So the trial's baseline cancels, and with two arms log HR ~ N(φ_i, se²).
/// </summary>
internal sealed class RatioForm : Form
{
    private readonly (double Log, double Precision)[] estimates;
    private readonly double total,
        logConstant;

    public RatioForm(PlacedArm[] trial)
        : base(trial)
    {
        estimates = [.. trial.Select(placed => ((RatioArm)placed.Arm).Estimate).Select(own => (own.Log, own.Precision))];
        total = estimates.Sum(own => own.Precision);
        logConstant = (estimates.Sum(own => Math.Log(own.Precision)) - Math.Log(total)) / 2 - (trial.Length - 1) * LogSpace.LogRootTwoPi;
    }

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
