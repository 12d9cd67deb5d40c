using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Analysis;

/// <summary>Asks of the patients' own times whether a hazard ratio is the same early and late, as the model assumes.</summary>
internal static class Periods
{
    public const string Differ = "ratio-changes";
    private const int FewestEvents = 10;
    private const double Significant = 0.05;

    /// <summary>From the trials that have both this treatment and the control; null unless they have ten events, and some after the median.</summary>
    public static PeriodRatios? Of(Intake intake, int treatment)
    {
        PatientTimes[][] trials =
        [
            .. intake
                .Trials.Where(trial => trial.Form == Evidence.Patients)
                .Select(trial =>
                    trial
                        .Given.Where(item => item.Treatment == 0 || item.Treatment == treatment)
                        .GroupBy(item => item.Treatment, item => item.Arm.Times!)
                        .Select(doses => PatientTimes.Pool([.. doses]))
                        .ToArray()
                )
                .Where(arms => arms.Length == 2),
        ];
        double[] times = [.. trials.SelectMany(arms => arms).SelectMany(arm => arm.EventTimes).Order()];
        if (times.Length < FewestEvents || times[(times.Length - 1) / 2] is var split && split == times[^1])
        {
            return null;
        }

        PartialLikelihood[] before = Array.ConvertAll(trials, arms => new PartialLikelihood(arms, until: split)),
            after = Array.ConvertAll(trials, arms => new PartialLikelihood(arms, after: split));
        var (early, late) = (StratifiedCox.Of(before), StratifiedCox.Of(after));
        double deviance = 2 * (early.LogLikelihood + late.LogLikelihood - StratifiedCox.Of([.. before, .. after]).LogLikelihood);
        return new()
        {
            Split = new(split, intake.TimeUnit),
            Early = early.Ratio(intake.Settings.Level),
            Late = late.Ratio(intake.Settings.Level),
            PValue = 1 - ChiSquared.CDF(1, Math.Max(0, deviance)),
        };
    }

    /// <summary>The treatments of a network share the 5%.</summary>
    public static IEnumerable<Notice> Warnings(Fitted fit)
    {
        var tested = fit.Effects.Where(effect => effect.Periods is not null).ToList();
        static string Show(Estimate? ratio) => ratio?.ToString() ?? "unbounded, with all events on one side,";
        return tested
            .Where(effect => effect.Periods!.PValue < Significant / tested.Count)
            .Select(effect => new Notice(
                Differ,
                $"In the patients' own times the hazard ratio{(fit.Plan.IsNetwork ? " of " + effect.Name : "")} changes by more than chance: it is {Show(effect.Periods!.Early)} up to {Invariant($"{effect.Periods.Split.Length:G4} {effect.Periods.Split.Unit?.Keyword()}").TrimEnd()}, and {Show(effect.Periods.Late)} after that. One ratio is then an average over time, and depends on how long the trials ran.",
                "Report both periods, and the cumulative incidence."
            )
            {
                Treatments = [effect.Name],
                Figures = [("pValue", effect.Periods.PValue)],
            });
    }
}
