using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Reports.Sections;
using static HazardMeta.Reports.Tables.ResultTables;

namespace HazardMeta.Reports.Tables;

/// <summary>A network's tables for other tools.</summary>
internal static class NetworkTables
{
    public static readonly string[] Names = ["treatments", "comparisons", "ranks", "splits", "arms", "doses"];

    public static IEnumerable<DataTable> Of(NetworkResult network, IReadOnlyList<PredictiveCheck> checks)
    {
        yield return new(
            "treatments",
            [
                "treatment",
                "reference",
                .. Interval("hazard_ratio"),
                .. Interval("new_trial"),
                "probability_higher",
                "reference_risk",
                .. Interval("risk"),
                .. Interval("risk_difference"),
                "sucra",
                "rests_on_prior",
                "time_at_risk_ratio",
                .. Interval("immediate"),
                .. Interval("late"),
                "depends_on_timing",
                "estimand",
                .. Interval("risk_while_followed"),
                .. Interval("competing"),
                .. Interval("constant"),
            ],
            network.Treatments.Select(each =>
                (object?[])
                    [
                        each.Name,
                        network.Reference,
                        .. Cells(each.HazardRatio),
                        .. Cells(each.PredictedHazardRatio),
                        each.ProbabilityOfHigherHazard,
                        network.Treatments[1].Absolute?.ControlRisk,
                        .. Cells(each.Absolute?.TreatmentRisk),
                        .. Cells(each.Absolute?.RiskDifference),
                        each.Sucra,
                        each.RestsOnPrior,
                        each.Timing?.TimeAtRiskRatio,
                        .. Cells(each.Timing?.Immediate?.HazardRatio),
                        .. Cells(each.Timing?.Late?.HazardRatio),
                        each.Timing?.DependsOnTiming,
                        network.Treatments[1].Absolute?.Estimand.Keyword(),
                        .. Cells(each.Absolute?.WhileFollowed?.TreatmentRisk),
                        .. Cells(each.Competing?.HazardRatio),
                        .. Cells(each.Timing?.Constant?.HazardRatio),
                    ]
            )
        );
        yield return new(
            "comparisons",
            ["treatment", "control", "direct_trials", .. Interval("hazard_ratio"), "rests_on_prior"],
            network.Comparisons.Select(pair =>
                (object?[])[pair.Treatment, pair.Control, pair.DirectTrials, .. Cells(pair.HazardRatio), pair.RestsOnPrior]
            )
        );
        yield return new(
            "ranks",
            ["treatment", .. network.Treatments.Select((_, rank) => Invariant($"rank_{rank + 1}"))],
            network.Treatments.Select(each => (object?[])[each.Name, .. each.RankProbabilities.Cast<object>()])
        );
        if (network.Splits.Count > 0)
        {
            yield return new(
                "splits",
                [
                    "treatment",
                    "control",
                    "direct_trials",
                    .. Interval("direct"),
                    .. Interval("indirect"),
                    .. Interval("direct_over_indirect"),
                    "tail_probability",
                    "rests_on_prior",
                    "converged",
                ],
                network.Splits.Select(split =>
                    (object?[])
                        [
                            split.Treatment,
                            split.Control,
                            split.DirectTrials,
                            .. Cells(split.Direct.Exp()),
                            .. Cells(split.Indirect.Exp()),
                            .. Cells(split.Difference.Exp()),
                            split.TailProbability,
                            split.RestsOnPrior,
                            split.Converged,
                        ]
                )
            );
        }

        if (network.Treatments.Any(each => each.DoseResponse is not null))
        {
            yield return new(
                "doses",
                [
                    "treatment",
                    "dose",
                    "unit",
                    "trials",
                    .. Interval("hazard_ratio"),
                    .. Interval("alone"),
                    .. Interval("risk"),
                    .. Interval("risk_difference"),
                ],
                from each in network.Treatments
                from dose in each.DoseResponse?.Doses ?? []
                select (object?[])
                    [
                        each.Name,
                        dose.Dose,
                        each.UsualDose!.Unit,
                        dose.Trials,
                        .. Cells(dose.HazardRatio),
                        .. Cells(dose.Alone),
                        .. Cells(dose.Absolute?.TreatmentRisk),
                        .. Cells(dose.Absolute?.RiskDifference),
                    ]
            );
        }

        var followUp = DataSections.FollowUps(network.Data.Arms, network.Data.TimeUnit);
        yield return new(
            "arms",
            ["trial", "treatment", "n", "y", "z", "m", "tau", "exposure", "log_hr", "se", "evidence", "y_at_most", "dose"],
            network
                .Data.Trials.Zip(network.Forms)
                .SelectMany(trial =>
                    trial.First.Arms.Select(arm =>
                        (object?[])
                            [
                                trial.First.Name,
                                arm.Treatment,
                                .. Cells(arm.Arm, followUp),
                                arm.Arm.Exposure,
                                arm.Arm.Ratio?.Log,
                                arm.Arm.Ratio?.StandardError,
                                trial.Second.Keyword(),
                                arm.Arm.EventsAtMost,
                                arm.Arm.Dose?.Amount,
                            ]
                    )
                )
        );
        yield return Parameters(network.Parameters);
        yield return ResultTables.Of(network.PriorSensitivity);
        yield return ResultTables.Of(checks);
    }

    public static DataTable Of(NetworkSensitivity grid) =>
        new(
            "sensitivity",
            [
                "group",
                "analysis",
                "treatment",
                "reference",
                .. Interval("hazard_ratio"),
                "probability_higher",
                "sucra",
                "heterogeneity",
                "converged",
            ],
            grid.Analyses.SelectMany(analysis =>
                analysis
                    .Network.Treatments.Skip(1)
                    .Select(each =>
                        (object?[])
                            [
                                analysis.Group,
                                analysis.Label,
                                each.Name,
                                analysis.Network.Reference,
                                .. Cells(each.HazardRatio),
                                each.ProbabilityOfHigherHazard,
                                each.Sucra,
                                analysis.Network.Heterogeneity?.Median,
                                analysis.Network.Converged,
                            ]
                    )
            )
        );

    private static string[] Interval(string name) =>
        name == "hazard_ratio" ? [name, "lower", "upper"] : [name, name + "_lower", name + "_upper"];
}
