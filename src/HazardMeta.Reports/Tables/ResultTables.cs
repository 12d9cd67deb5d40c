using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Reports.Tables;

/// <summary>Each result's tables for other tools.</summary>
internal static class ResultTables
{
    private static readonly string[] RatioColumns = ["hazard_ratio", "lower", "upper"];
    private static readonly string[] FitColumns = [.. RatioColumns, "probability_higher", "heterogeneity", "converged"];

    public static IEnumerable<DataTable> Of(FitResult fit, IReadOnlyList<PredictiveCheck> checks, LeaveOneOut? refits)
    {
        double level = fit.Settings.Level;
        var own = ClassicalEstimates.OwnHazardRatios(fit);
        var followUp = DataSections.FollowUps(fit.Data.Arms, fit.Data.TimeUnit);
        yield return new(
            "estimates",
            ["quantity", "estimate", "lower", "upper"],
            [
                ["hazard ratio", .. Cells(fit.HazardRatio)],
                ["hazard ratio in a new trial", .. Cells(fit.PredictedHazardRatio)],
                ["probability of a higher hazard", fit.ProbabilityOfHigherHazard, null, null],
                .. fit.AllSubgroups.SelectMany(column =>
                    column.Value.Select(group => (object?[])[$"hazard ratio, {column.Key}: {group.Name}", .. Cells(group.HazardRatio)])
                ),
                .. fit.AllContrasts.Select(pair =>
                    (object?[])
                        [$"ratio of hazard ratios, {pair.Column}: {pair.Level} against {pair.Against}", .. Cells(pair.LogRatio.Exp())]
                ),
                .. fit.Margins.Select(margin =>
                    (object?[])[Invariant($"probability of a hazard ratio above {margin.Margin}"), margin.ProbabilityAbove, null, null]
                ),
                .. fit.Absolute is { } absolute
                    ?
                    [
                        [$"control risk {RiskSections.Scope(absolute)}", absolute.ControlRisk, null, null],
                        ["treatment risk", .. Cells(absolute.TreatmentRisk)],
                        ["risk difference", .. Cells(absolute.RiskDifference)],
                    ]
                    : Array.Empty<object?[]>(),
                .. fit.WithinTrial is { } within
                    ?
                    [
                        ["hazard ratio within trials only", .. Cells(within.HazardRatio)],
                    ]
                    : Array.Empty<object?[]>(),
                ["Mantel-Haenszel odds ratio", .. Cells(ClassicalEstimates.MantelHaenszel(fit.Data, level))],
                ["Peto odds ratio", .. Cells(ClassicalEstimates.Peto(fit.Data, level))],
                .. fit.Competing is { } deaths
                    ?
                    [
                        ["hazard ratio of death from other causes", .. Cells(deaths.HazardRatio)],
                    ]
                    : Array.Empty<object?[]>(),
                .. fit.Timing is { Immediate: { } immediate, Constant: { } constant, Late: { } late }
                    ?
                    [
                        ["hazard ratio within trials, immediate events", .. Cells(immediate.HazardRatio)],
                        ["hazard ratio within trials, constant hazard", .. Cells(constant.HazardRatio)],
                        ["hazard ratio within trials, late events", .. Cells(late.HazardRatio)],
                    ]
                    : Array.Empty<object?[]>(),
                .. fit.PaperModel is { } paper
                    ?
                    [
                        ["hazard ratio of the paper's model", .. Cells(paper.HazardRatio)],
                    ]
                    : Array.Empty<object?[]>(),
            ]
        );
        yield return new(
            "trial-estimates",
            [
                "trial",
                .. ArmColumns("treatment_"),
                .. ArmColumns("control_"),
                "crude",
                "crude_lower",
                "crude_upper",
                .. RatioColumns,
                "own",
                "own_lower",
                "own_upper",
                "evidence",
                "treatment_exposure",
                "control_exposure",
                "treatment_y_at_most",
                "control_y_at_most",
            ],
            fit.Data.Trials.Select(
                (trial, i) =>
                    (object?[])
                        [
                            trial.Name,
                            .. Cells(trial.Treatment, followUp),
                            .. Cells(trial.Control, followUp),
                            .. Cells(ClassicalEstimates.CrudeHazardRatio(trial, level, fit.Fitted.Shape)),
                            .. Cells(fit.Trials[i].HazardRatio),
                            .. Cells(own[i]),
                            fit.Forms[i].Keyword(),
                            trial.Treatment.Exposure,
                            trial.Control.Exposure,
                            trial.Treatment.EventsAtMost,
                            trial.Control.EventsAtMost,
                        ]
            )
        );
        yield return Parameters(FitSections.AllParameters(fit));
        yield return Of(fit.PriorSensitivity);
        yield return Of(checks);
        if (fit.Borrowing is { } borrowing)
        {
            yield return new(
                "borrowing",
                ["prior", "prior_weight", "posterior_weight"],
                borrowing.Weights.Select(weight => new object?[] { weight.Name, weight.PriorWeight, weight.PosteriorWeight })
            );
        }

        if (refits is not null)
        {
            yield return new(
                "leave-one-out",
                ["without", .. FitColumns],
                refits.Omissions.Select(omission => (object?[])[omission.Trial, .. Cells(omission.Fit)])
            );
        }
    }

    public static DataTable Of(IReadOnlyList<PriorSensitivity> rows) =>
        new(
            "prior-sensitivity",
            ["scaled", "effect", "heterogeneity", "reliable", "reading"],
            rows.Select(row => new object?[] { row.Name, row.Effect, row.Heterogeneity, row.Reliable, row.Reading })
        );

    public static DataTable Of(IReadOnlyList<PredictiveCheck> checks) =>
        new(
            "predictive-checks",
            ["trial", "arm", "count", "observed", "predicted", "lower", "upper", "tail_probability"],
            checks.Select(check =>
                (object?[])
                    [
                        check.Trial,
                        check.Treatment ?? (check.Treated ? "treatment" : "control"),
                        check.Count,
                        check.Observed,
                        .. Cells(check.Predicted),
                        check.TailProbability,
                    ]
            )
        );

    public static DataTable Parameters(IEnumerable<KeyValuePair<string, Summary>> parameters) =>
        new(
            "parameters",
            ["parameter", "median", "lower", "upper", "mean", "sd", "mcse", "ess_bulk", "ess_tail", "rhat", "mcse_lower", "mcse_upper"],
            parameters.Select(pair =>
                new object?[]
                {
                    pair.Key,
                    pair.Value.Median,
                    pair.Value.Lower,
                    pair.Value.Upper,
                    pair.Value.Mean,
                    pair.Value.Sd,
                    pair.Value.Mcse,
                    Known(pair.Value.EssBulk),
                    Known(pair.Value.EssTail),
                    Known(pair.Value.RHat),
                    pair.Value.McseLower,
                    pair.Value.McseUpper,
                }
            )
        );

    public static DataTable Of(SensitivityResult grid) =>
        new(
            "sensitivity",
            ["group", "analysis", .. FitColumns, "width", "d_effect", "d_heterogeneity"],
            grid.Analyses.Select(analysis =>
                (object?[])
                    [
                        analysis.Group,
                        analysis.Label,
                        .. Cells(analysis.Fit),
                        analysis.Fit.HazardRatio.Upper - analysis.Fit.HazardRatio.Lower,
                        Words.OwnSensitivity(analysis.Fit).Effect,
                        Words.OwnSensitivity(analysis.Fit).Heterogeneity,
                    ]
            )
        );

    public static DataTable Of(Screen screen) =>
        new(
            "screen",
            [
                "rank",
                "outcome",
                "trials",
                "patients",
                "events",
                .. FitColumns,
                "note",
                "class",
                "probability_harm",
                "flagged",
                "shrunken_ratio",
                "shrunken_lower",
                "shrunken_upper",
                "incidence_treatment",
                "incidence_control",
                "incidence_difference",
                "hidden_trials",
                "depends_on_timing",
                "probability_harm_if_immediate",
                "events_treatment",
                "patients_treatment",
                "events_control",
                "patients_control",
                "difference_lower",
                "difference_upper",
                "rate_difference",
                "rate_lower",
                "rate_upper",
            ],
            [
                .. screen.Outcomes.Select(
                    (outcome, i) =>
                        (object?[])
                            [
                                i + 1,
                                outcome.Name,
                                outcome.Fit.Data.Trials.Count,
                                outcome.Fit.Data.Patients,
                                outcome.Fit.Data.Events,
                                .. Cells(outcome.Fit),
                                ScreenSections.Note(outcome),
                                outcome.Class,
                                outcome.ProbabilityOfHarm,
                                outcome.Flagged,
                                .. Cells(outcome.ShrunkenHazardRatio),
                                outcome.Incidence?.Treatment,
                                outcome.Incidence?.Control,
                                outcome.Incidence?.Difference,
                                outcome.HiddenTrials.Count,
                                outcome.DependsOnTiming,
                                outcome.ProbabilityOfHarmIfImmediate,
                                outcome.Fit.Data.TreatmentEvents,
                                outcome.Fit.Data.Trials.Sum(trial => (long)trial.Treatment.Patients),
                                outcome.Fit.Data.Events - outcome.Fit.Data.TreatmentEvents,
                                outcome.Fit.Data.Trials.Sum(trial => (long)trial.Control.Patients),
                                .. Cells(outcome.AdjustedRiskDifference)[1..],
                                .. Cells(outcome.RateDifference),
                            ]
                ),
                .. screen.Failed.Select(outcome =>
                    (object?[])
                        [
                            null,
                            outcome.Name,
                            null,
                            null,
                            null,
                            .. Cells((FitResult?)null),
                            CommandLineWords.Of(outcome.Reason),
                            outcome.Class,
                            .. new object?[20],
                        ]
                ),
            ]
        );

    public static DataTable Of(SimulationResult result)
    {
        string[] measures = ["coverage", "rejection", "mean_estimate", "sd_estimate", "bias", "interval_width"];
        return new(
            "simulation",
            [
                "scenario",
                "effect",
                "heterogeneity",
                "shape",
                "analysis",
                "replicates",
                .. measures.SelectMany(name => new[] { name, name + "_mcse" }),
                "median_ess",
                "retried",
                "not_converged",
            ],
            result.Rows.Select(row =>
            {
                var truth = result.Study.Scenarios[row.Scenario - 1];
                return (object?[])
                    [
                        row.Scenario,
                        truth.Effect,
                        truth.Heterogeneity,
                        truth.Shape,
                        row.Analysis,
                        row.Replicates,
                        .. new[] { row.Coverage, row.Rejection, row.MeanEstimate, row.SdEstimate, row.Bias, row.Width }.SelectMany(
                            measured => new object[] { measured.Value, measured.Error }
                        ),
                        row.MedianEss,
                        row.Retried,
                        row.NotConverged,
                    ];
            })
        );
    }

    public static DataTable Of(Study study, IEnumerable<Replicate> replicates) =>
        new(
            "replicates",
            ["scenario", "replicate", "analysis", "estimate", "lower", "upper", "ess", "converged", "retried"],
            replicates.SelectMany(replicate =>
                replicate.Fits.Zip(study.Analyses, (fit, analysis) =>
                    new object?[]
                    {
                        replicate.Scenario,
                        replicate.Number,
                        analysis.Name,
                        fit.Mean,
                        fit.Lower,
                        fit.Upper,
                        fit.Ess,
                        fit.Converged,
                        fit.Retried,
                    }
                )
            )
        );

    private static string[] ArmColumns(string side) => [side + "n", side + "y", side + "z", side + "m", side + "tau"];

    public static object?[] Cells(Arm arm, Func<Arm, double?> followUp) =>
        [arm.Patients > 0 ? arm.Patients : null, arm.Events, arm.Leavers, arm.FatalEvents, followUp(arm)];

    public static object?[] Cells(Estimate? estimate) => [estimate?.Median, estimate?.Lower, estimate?.Upper];

    private static object?[] Cells(FitResult? fit) =>
        [.. Cells(fit?.HazardRatio), fit?.ProbabilityOfHigherHazard, fit?.Heterogeneity?.Median, fit?.Convergence.Converged];

    // An exact fit has no diagnostics of chains.
    private static double? Known(double value) => double.IsNaN(value) ? null : value;
}
