using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;

namespace HazardMeta.Analysis;

/// <summary>The hazard ratio of two arms of one trial with Wald's interval, under a fit's model of an arm.</summary>
internal static class OwnRatio
{
    /// <summary>Null unless it reports a ratio, or both arms had patients with and without the event.</summary>
    public static Estimate? Of(PlacedArm[] trial, Fitted fit)
    {
        if (trial[0].Arm is PatientArm)
        {
            return StratifiedCox.Of([new PatientForm(trial).Likelihood]).Ratio(fit.Settings.Level);
        }

        if (PlacedArm.Contrast(trial) is { } reported)
        {
            return Wald(reported.Log, 1 / reported.Precision, fit.Settings.Level);
        }

        var own = Array.ConvertAll(WithinTrials.Usable(trial.Select(placed => (placed.Treatment, placed.Arm))), item =>
            OwnHazard.Of(item.Arm, fit.Model.AtShape(fit.Shape).Timing)
        );
        return own is [{ } control, { } treatment]
            ? Wald(Math.Log(treatment.Event / control.Event), control.Variance + treatment.Variance, fit.Settings.Level)
            : null;
    }

    public static Estimate Wald(double log, double variance, double level)
    {
        double margin = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2) * Math.Sqrt(variance);
        return Estimate.FromLog(log, log - margin, log + margin);
    }
}
