using HazardMeta.Data;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Simulation;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a simulation.</summary>
internal static class SimulationSections
{
    public static string Finding(SimulationResult result) =>
        $"Study '{result.Study.Name}': {Words.Count(result.Rows.DistinctBy(row => row.Scenario).Count(), "scenario")} and {Words.Count(result.Rows.Sum(row => (long)row.Replicates), "fit")}, from seed {Invariant($"{result.Study.Seed}")}. "
        + Invariant(
            $"Of the fits, {result.Rows.Sum(row => row.Retried):N0} needed a more careful sampler and {result.Rows.Sum(row => row.NotConverged):N0} did not converge; all are in the figures."
        );

    public static Block[] Table(SimulationResult result)
    {
        static string Rate(Measured rate) => $"{Words.Fixed(100 * rate.Value, 1)} ({Words.Fixed(100 * rate.Error, 1)})";
        static string Value(Measured value) => $"{Words.Fixed(value.Value, 3)} ({Words.Fixed(value.Error, 3)})";
        double[] margins = [.. result.Rows.SelectMany(row => row.Margins).Select(each => each.Margin).Distinct()];
        bool weibull = result.Study.Scenarios.Any(scenario => scenario.Shape != 1);
        Scenario Truth(OperatingCharacteristics row) => result.Study.Scenarios[row.Scenario - 1];
        return
        [
            Grid.Of(result.Rows)
                .Right("No.", row => Words.Known(row.Scenario))
                .Right("Effect", row => Words.Number(Truth(row).Effect))
                .Right("Het.", row => Words.Number(Truth(row).Heterogeneity))
                .Right("Shape", row => weibull ? Words.Number(Truth(row).Shape) : null)
                .Left("Analysis", row => row.Analysis)
                .Right("Coverage %", row => Rate(row.Coverage))
                .Right("Rejection %", row => Rate(row.Rejection))
                .Each(
                    margins,
                    margin => Invariant($"Below {margin} %"),
                    (row, margin) => row.Margins.FirstOrDefault(own => own.Margin == margin) is { } own ? Rate(own.RuledOut) : "–"
                )
                .Right("Mean", row => Value(row.MeanEstimate))
                .Right("Sd", row => Value(row.SdEstimate))
                .Right("Bias", row => Value(row.Bias))
                .Right("Width", row => Value(row.Width))
                .Right("Failed", row => Words.Known(row.NotConverged)),
            new Paragraph(
                "Monte Carlo standard errors are in brackets. Rejection is the share of intervals that exclude no effect: the type I error where the true effect is 0, and else the power. "
                    + (
                        margins is []
                            ? ""
                            : "Below a margin is the share of intervals that lie wholly under it: the power where the true hazard ratio does too, and else the rate of false reassurance. "
                    )
                    + "Estimates are posterior means of the log hazard ratio, and widths are on that scale."
                    + (
                        weibull && result.Study.Truth.EffectShiftsScale
                            ? " In this study the true log hazard ratio is the shape times the effect, while coverage and bias are counted against the effect."
                            : ""
                    )
            ),
        ];
    }

    public static Facts Design(Study study)
    {
        static string Hazard(TrueHazard hazard) =>
            $"{Words.Number(hazard.Hazard)} (sd of its log {Words.Number(hazard.Spread)}{(hazard.Shape == 1 ? "" : $", Weibull shape {Words.Number(hazard.Shape)}")})";
        var truth = study.Truth;
        ArmDesign[] arms = [.. study.Trials.SelectMany(trial => new[] { trial.Control, trial.Treatment }), .. study.HistoricalArms];
        string Own(Func<ArmDesign, double?> hazard, string otherwise) =>
            arms.Select(hazard).OfType<double>().ToList() is [_, ..] own
                ? $"{(own.Count == arms.Length ? "each arm has its" : Invariant($"{own.Count} arms have their"))} own, from {Words.Number(own.Min())} to {Words.Number(own.Max())}{(own.Count == arms.Length ? "" : "; otherwise " + otherwise)}"
                : otherwise;

        return new([
            (
                "Trials",
                $"{Words.Count(study.Trials.Count, "trial")} with {Words.Count(study.Trials.Sum(trial => (long)trial.Control.Patients + trial.Treatment.Patients), "patient")}, and {Words.Count(study.HistoricalArms.Count, "historical arm")}"
                    + (truth.HistoricalRatio == 1 ? "" : $" at {Words.Number(truth.HistoricalRatio)} times the event hazard")
            ),
            (
                "Event hazard",
                $"{Own(arm => arm.EventHazard, Hazard(truth.Event))} {(truth.EventTimes.IsImmediate ? "in all" : study.TimeUnit is null ? "per unit of follow-up" : "per year")}, {truth.Anchor.Keyword()} anchor"
            ),
            .. truth.EventTimes.IsConstant
                ? Array.Empty<(string, string)>()
                :
                [
                    (
                        "Event times",
                        truth.EventTimes.IsImmediate ? "immediate" : $"{truth.EventTimes}; the hazard is its mean over the median follow-up"
                    ),
                ],
            (
                "Drop-out hazard",
                Own(arm => arm.DropoutHazard, $"control {Hazard(truth.ControlDropout)}, treatment {Hazard(truth.TreatmentDropout)}")
                    + (truth.Frailty > 0 ? $"; it shares with the event a frailty of variance {Words.Number(truth.Frailty)}" : "")
            ),
            ("Fatal share", $"control {Words.Number(truth.ControlFatal)}, treatment {Words.Number(truth.TreatmentFatal)}"),
            ("Replicates", Invariant($"{study.Replicates:N0} a scenario")),
        ]);
    }
}
