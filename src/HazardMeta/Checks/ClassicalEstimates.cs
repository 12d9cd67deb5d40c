using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Checks;

/// <summary>
/// Familiar estimates to set beside the model's, each with a Wald confidence interval and no continuity correction.
/// They use n and y, and pass over a trial in which n or y is unknown. Each is null where it does not exist.
/// </summary>
public static class ClassicalEstimates
{
    /// <summary>The Mantel-Haenszel odds ratio, with the variance of Robins, Breslow and Greenland.</summary>
    public static Estimate? MantelHaenszel(TrialSet data, double level = 0.95)
    {
        double r = 0,
            s = 0,
            pr = 0,
            mixed = 0,
            qs = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double n = a + b + c + d,
                concordant = (a + d) / n,
                up = a * d / n,
                down = b * c / n;
            (r, s) = (r + up, s + down);
            (pr, mixed, qs) = (pr + concordant * up, mixed + concordant * down + (1 - concordant) * up, qs + (1 - concordant) * down);
        }

        return r > 0 && s > 0 ? OwnRatio.Wald(Math.Log(r / s), (pr / (r * r) + mixed / (r * s) + qs / (s * s)) / 2, level) : null;
    }

    /// <summary>Peto's one-step odds ratio.</summary>
    public static Estimate? Peto(TrialSet data, double level = 0.95)
    {
        double excess = 0,
            variance = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double n = a + b + c + d;
            excess += a - (a + b) * (a + c) / n;
            variance += (a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1));
        }

        return variance > 0 ? OwnRatio.Wald(excess / variance, 1 / variance, level) : null;
    }

    /// <summary>One trial's crude hazard ratio, from each arm's −log(1 − y/n)/τ^shape. It ignores drop-out, and needs 0 &lt; y &lt; n in both arms.</summary>
    public static Estimate? CrudeHazardRatio(Trial trial, double level = 0.95, double shape = 1)
    {
        (double Log, double Variance) Hazard(Arm arm)
        {
            double risk = (double)(arm.Events ?? 0) / arm.Patients,
                cumulative = -Math.Log(1 - risk);
            return (Math.Log(cumulative) - shape * Math.Log(arm.FollowUp), risk / (arm.Patients * (1 - risk) * cumulative * cumulative));
        }

        var (control, treatment) = (Hazard(trial.Control), Hazard(trial.Treatment));
        return HasTable(trial) && double.IsFinite(control.Log) && double.IsFinite(treatment.Log)
            ? OwnRatio.Wald(treatment.Log - control.Log, control.Variance + treatment.Variance, level)
            : null;
    }

    /// <summary>
    /// Each trial's hazard ratio from that trial alone, under the fit's model of an arm: it allows for follow-up and, where both
    /// arms report z, for early leavers. Counts need 0 &lt; y &lt; n in both arms; a reported ratio is its own estimate. The list is in the order of the fit's trials.
    /// </summary>
    public static IReadOnlyList<Estimate?> OwnHazardRatios(FitResult fit) =>
        Array.ConvertAll(fit.Model.Arms.AsGiven, trial => OwnRatio.Of(trial, fit.Fitted));

    internal static bool HasTable(Trial trial) =>
        trial is { Treatment: { Events: not null, Patients: > 0 }, Control: { Events: not null, Patients: > 0 } };

    private static IEnumerable<(double A, double B, double C, double D)> Tables(TrialSet data) =>
        from trial in data.Trials
        where HasTable(trial)
        let treated = (double)trial.Treatment.Events!
        let control = (double)trial.Control.Events!
        select (treated, trial.Treatment.Patients - treated, control, trial.Control.Patients - control);
}
