using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a MAP prior, a sensitivity grid and a simulation.</summary>
internal static class RunSections
{
    /// <summary>A sentence on a new control arm's risk; null if there is none.</summary>
    public static string? Risk(NewArmRisk? found, double level) =>
        found is not { } risk
            ? null
            : $"{Words.Capital(Words.Over(risk.Horizon))}, {RiskSections.Question(Estimand.NobodyLeaves)}, {Words.PerThousand(risk.Risk.Median)} of 1,000 patients in a new control arm would have the event ({Words.Percent(level)} prediction interval {Words.PerThousand(risk.Risk.Lower)} to {Words.PerThousand(risk.Risk.Upper)}). "
                + $"By its mean and variance, that prior is worth {(risk.Patients < 1 ? "less than one patient" : "about " + Words.Count((long)Math.Round(risk.Patients), "patient"))}.";

    public static IEnumerable<Block> Map(MapResult map)
    {
        (string Name, HazardMap? Of)[] hazards = [("event", map.Prior.Event), ("drop-out", map.Prior.Dropout)];
        string perTime = FitSections.PerTime(map.Data.TimeUnit, map.Settings);
        return
        [
            new Heading("Hazards in a new trial"),
            Grid.Of(hazards.Where(hazard => hazard.Of is not null))
                .Left("Hazard", hazard => hazard.Name)
                .Right($"Median {perTime}", hazard => Estimate.Format(Math.Exp(Math.Min(700, hazard.Of!.NewTrialMedian))))
                .Right("Sd of its log", hazard => Words.Fixed(Math.Sqrt(hazard.Of!.NewTrialVariance), 2)),
            new Heading("The historical fit"),
            FitSections.Parameters(map.Parameters, name => Words.Prior(map.Priors[name])),
            new Paragraph(
                $"Medians and {Words.Percent(map.Settings.Level)} intervals; a mean and an sd are of the log hazard {perTime} across trials. "
                    + $"No margin of a mixture departs from its draws by more than {Words.Fixed(map.Misfit, 3)} in probability."
            ),
            .. FitSections.Convergence(map.Convergence, map.Settings.Seed),
        ];
    }

    public static IEnumerable<Notice> Warnings(SensitivityResult grid) =>
        [
            .. grid.Skipped,
            .. WarningSections.OfGrid([
                .. grid.Analyses.Select(analysis => (Words.Analysis(analysis.Group, analysis.Label), analysis.Fit.Warnings)),
            ]),
        ];

    public static Block[] Table(SensitivityResult grid) =>
        [
            new Grid(
                ["Analysis", "", "Hazard ratio", "Width", "Heterogeneity", "D effect", "D het.", ""],
                "llrrrrrl",
                [
                    .. grid.Analyses.Select(
                        (analysis, i) =>
                            (string[])
                                [
                                    i > 0 && grid.Analyses[i - 1].Group == analysis.Group ? "" : analysis.Group,
                                    analysis.Label,
                                    analysis.Fit.HazardRatio.ToString(),
                                    Estimate.FormatRatio(analysis.Fit.HazardRatio.Upper - analysis.Fit.HazardRatio.Lower),
                                    analysis.Fit.Heterogeneity is { } spread ? Words.Fixed(spread.Median, 2) : "–",
                                    .. Words.OwnSensitivities(analysis.Fit),
                                    analysis.Fit.Convergence.Converged ? "" : "not converged",
                                ]
                    ),
                ]
            ),
            new Paragraph(
                $"Medians with {Words.Percent(grid.Analyses[0].Fit.Settings.Level)} credible intervals; the width is on the hazard-ratio scale. "
                    + "D is D_CJS, the sensitivity of the effect and of the heterogeneity to its own prior; from 0.05 it counts as sensitive."
            ),
        ];

    public static Block[] Asked(SensitivityResult grid) =>
        AskedSections.Of(
            "Analysis",
            [.. grid.Analyses.Select(analysis => (Words.Analysis(analysis.Group, analysis.Label), analysis.Fit.Fitted))]
        );

    /// <summary>What a grid adds to the methods of its first analysis.</summary>
    public static IEnumerable<Method> Methods(Citations cite) =>
        Method.Of(
            Topic.Checks,
            $"We assessed the sensitivity to the priors by power-scaling ({cite.Kallioinen}).",
            "We repeated the analysis with each of the changes that its figure lists."
        );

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
