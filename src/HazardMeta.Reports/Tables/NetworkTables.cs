using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Reports.Tables;

/// <summary>A network's tables for other tools.</summary>
internal static class NetworkTables
{
    public static readonly string[] Names = ["treatments", "comparisons", "ranks", "splits", "arms", "doses"];

    public static IEnumerable<DataTable> Of(NetworkResult network)
    {
        var risks = network.Treatments[1].Absolute;
        yield return DataTable
            .Of("treatments", network.Treatments)
            .With("treatment", each => each.Name)
            .With("reference", _ => network.Reference)
            .Ratio(each => each.HazardRatio)
            .Interval("new_trial", each => each.PredictedHazardRatio)
            .With("probability_higher", each => each.ProbabilityOfHigherHazard)
            .With("reference_risk", _ => risks?.ControlRisk)
            .Interval("risk", each => each.Absolute?.TreatmentRisk)
            .Interval("risk_difference", each => each.Absolute?.RiskDifference)
            .With("sucra", each => each.Sucra)
            .With("rests_on_prior", each => each.RestsOnPrior)
            .With("time_at_risk_ratio", each => each.Timing?.TimeAtRiskRatio)
            .Interval("immediate", each => each.Timing?.Immediate?.HazardRatio)
            .Interval("late", each => each.Timing?.Late?.HazardRatio)
            .With("depends_on_timing", each => each.Timing?.DependsOnTiming)
            .With("estimand", _ => risks?.Estimand.Keyword())
            .Interval("risk_while_followed", each => each.Absolute?.WhileFollowed?.TreatmentRisk)
            .Interval("competing", each => each.Competing?.HazardRatio)
            .Interval("constant", each => each.Timing?.Constant?.HazardRatio);
        yield return DataTable
            .Of("comparisons", network.Comparisons)
            .With("treatment", pair => pair.Treatment)
            .With("control", pair => pair.Control)
            .With("direct_trials", pair => pair.DirectTrials)
            .Ratio(pair => pair.HazardRatio)
            .With("rests_on_prior", pair => pair.RestsOnPrior);
        yield return DataTable
            .Of("ranks", network.Treatments)
            .With("treatment", each => each.Name)
            .Each(Enumerable.Range(0, network.Treatments.Count), (table, rank) =>
                table.With(Invariant($"rank_{rank + 1}"), each => each.RankProbabilities[rank])
            );
        if (network.Splits.Count > 0)
        {
            yield return DataTable
                .Of("splits", network.Splits)
                .With("treatment", split => split.Treatment)
                .With("control", split => split.Control)
                .With("direct_trials", split => split.DirectTrials)
                .Interval("direct", split => split.Direct.Exp())
                .Interval("indirect", split => split.Indirect.Exp())
                .Interval("direct_over_indirect", split => split.Difference.Exp())
                .With("tail_probability", split => split.TailProbability)
                .With("rests_on_prior", split => split.RestsOnPrior)
                .With("converged", split => split.Converged);
        }

        if (network.Treatments.Any(each => each.DoseResponse is not null))
        {
            yield return DataTable
                .Of("doses", network.Treatments.SelectMany(each => each.DoseResponse?.Doses ?? [], (drug, at) => (drug, at)))
                .With("treatment", row => row.drug.Name)
                .With("dose", row => row.at.Dose)
                .With("unit", row => row.drug.UsualDose!.Unit)
                .With("trials", row => row.at.Trials)
                .Ratio(row => row.at.HazardRatio)
                .Interval("alone", row => row.at.Alone)
                .Interval("risk", row => row.at.Absolute?.TreatmentRisk)
                .Interval("risk_difference", row => row.at.Absolute?.RiskDifference);
        }

        var arms =
            from trial in network.Data.Trials.Zip(network.Forms)
            from arm in trial.First.Arms
            select (Trial: trial.First.Name, Form: trial.Second, arm.Treatment, arm.Arm);
        yield return DataTable
            .Of("arms", arms)
            .With("trial", row => row.Trial)
            .With("treatment", row => row.Treatment)
            .Counts("", row => row.Arm, ArmTables.FollowUps(network.Data.Arms, network.Data.TimeUnit))
            .With("exposure", row => row.Arm.Exposure)
            .With("log_hr", row => row.Arm.Ratio?.Log)
            .With("se", row => row.Arm.Ratio?.StandardError)
            .With("evidence", row => row.Form.Keyword())
            .With("y_at_most", row => row.Arm.EventsAtMost)
            .With("dose", row => row.Arm.Dose?.Amount);
    }
}
