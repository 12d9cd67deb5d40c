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
    public static IEnumerable<DataTable> Of(FitResult fit, LeaveOneOut? refits)
    {
        yield return DataTable
            .Of("estimates", Estimates(fit))
            .With("quantity", row => row.Name)
            .With("estimate", row => row.Interval?.Median ?? row.Value)
            .With("lower", row => row.Interval?.Lower)
            .With("upper", row => row.Interval?.Upper);

        var own = ClassicalEstimates.OwnHazardRatios(fit);
        var followUp = ArmTables.FollowUps(fit.Data.Arms, fit.Data.TimeUnit);
        yield return DataTable
            .Of("trial-estimates", fit.Data.Trials.Index())
            .With("trial", trial => trial.Item.Name)
            .Counts("treatment_", trial => trial.Item.Treatment, followUp)
            .Counts("control_", trial => trial.Item.Control, followUp)
            .Interval("crude", trial => ClassicalEstimates.CrudeHazardRatio(trial.Item, fit.Settings.Level, fit.Fitted.Shape))
            .Ratio(trial => fit.Trials[trial.Index].HazardRatio)
            .Interval("own", trial => own[trial.Index])
            .With("evidence", trial => fit.Forms[trial.Index].Keyword())
            .With("treatment_exposure", trial => trial.Item.Treatment.Exposure)
            .With("control_exposure", trial => trial.Item.Control.Exposure)
            .With("treatment_y_at_most", trial => trial.Item.Treatment.EventsAtMost)
            .With("control_y_at_most", trial => trial.Item.Control.EventsAtMost);

        if (fit.Borrowing is { } borrowing)
        {
            yield return DataTable
                .Of("borrowing", borrowing.Weights)
                .With("prior", weight => weight.Name)
                .With("prior_weight", weight => weight.PriorWeight)
                .With("posterior_weight", weight => weight.PosteriorWeight);
        }

        if (refits is not null)
        {
            yield return DataTable.Of("leave-one-out", refits.Omissions).With("without", each => each.Trial).Fit(each => each.Fit);
        }
    }

    /// <summary>Those that any fit has.</summary>
    public static DataTable[] Of(Fitted fit, IReadOnlyList<PredictiveCheck> checks) =>
        [
            Parameters(ModelSections.AllParameters(fit)),
            DataTable
                .Of("prior-sensitivity", fit.PriorSensitivity)
                .With("scaled", row => row.Name)
                .With("effect", row => row.Effect)
                .With("heterogeneity", row => row.Heterogeneity)
                .With("reliable", row => row.Reliable)
                .With("reading", row => row.Reading),
            DataTable
                .Of("predictive-checks", checks)
                .With("trial", check => check.Trial)
                .With("arm", check => check.Treatment ?? (check.Treated ? "treatment" : "control"))
                .With("count", check => check.Count)
                .With("observed", check => check.Observed)
                .Interval("predicted", "", check => check.Predicted)
                .With("tail_probability", check => check.TailProbability),
        ];

    public static DataTable Parameters(IEnumerable<KeyValuePair<string, Summary>> parameters) =>
        DataTable
            .Of("parameters", parameters)
            .With("parameter", pair => pair.Key)
            .Interval("median", "", pair => new(pair.Value.Median, pair.Value.Lower, pair.Value.Upper))
            .With("mean", pair => pair.Value.Mean)
            .With("sd", pair => pair.Value.Sd)
            .With("mcse", pair => pair.Value.Mcse)
            .With("ess_bulk", pair => Known(pair.Value.EssBulk))
            .With("ess_tail", pair => Known(pair.Value.EssTail))
            .With("rhat", pair => Known(pair.Value.RHat))
            .With("mcse_lower", pair => pair.Value.McseLower)
            .With("mcse_upper", pair => pair.Value.McseUpper);

    /// <summary>A row for each analysis and treatment.</summary>
    public static DataTable Of(GridResult grid)
    {
        bool isNetwork = grid.First.IsNetwork;
        return DataTable
            .Of(
                "sensitivity",
                grid.Rows.SelectMany(row => row.Fit.Effects, (row, effect) => (row.Group, row.Label, row.Fit, Effect: effect))
            )
            .With("group", row => row.Group)
            .With("analysis", row => row.Label)
            .With("treatment", row => row.Effect.Name, isNetwork)
            .With("reference", row => row.Fit.Control, isNetwork)
            .Ratio(row => row.Effect.HazardRatio)
            .With("probability_higher", row => row.Effect.ProbabilityOfHigherHazard)
            .With("sucra", row => row.Effect.Sucra, isNetwork)
            .With("heterogeneity", row => row.Fit.Heterogeneity?.Median)
            .With("converged", row => row.Fit.Convergence.Converged)
            .With("width", row => row.Effect.HazardRatio!.Upper - row.Effect.HazardRatio.Lower, !isNetwork)
            .With("d_effect", row => Words.OwnSensitivity(row.Fit).Effect, !isNetwork)
            .With("d_heterogeneity", row => Words.OwnSensitivity(row.Fit).Heterogeneity, !isNetwork);
    }

    /// <summary>The outcomes that failed come last, with their name, their problem and their class.</summary>
    public static DataTable Of(Screen screen)
    {
        static long Patients(ScreenedOutcome outcome, Func<Trial, Arm> side) =>
            outcome.Fit.Data.Trials.Sum(trial => (long)side(trial).Patients);
        var table = DataTable
            .Of("screen", screen.Outcomes.Index())
            .With("rank", each => each.Index + 1)
            .With("outcome", each => each.Item.Name)
            .With("trials", each => each.Item.Fit.Data.Trials.Count)
            .With("patients", each => each.Item.Fit.Data.Patients)
            .With("events", each => each.Item.Fit.Data.Events)
            .Fit(each => each.Item.Fit)
            .With("note", each => ScreenSections.Note(each.Item))
            .With("class", each => each.Item.Class)
            .With("probability_harm", each => each.Item.ProbabilityOfHarm)
            .With("flagged", each => each.Item.Flagged)
            .Interval("shrunken_ratio", "shrunken_", each => each.Item.ShrunkenHazardRatio)
            .With("incidence_treatment", each => each.Item.Incidence?.Treatment)
            .With("incidence_control", each => each.Item.Incidence?.Control)
            .With("incidence_difference", each => each.Item.Incidence?.Difference)
            .With("hidden_trials", each => each.Item.HiddenTrials.Count)
            .With("depends_on_timing", each => each.Item.DependsOnTiming)
            .With("probability_harm_if_immediate", each => each.Item.ProbabilityOfHarmIfImmediate)
            .With("events_treatment", each => each.Item.Fit.Data.TreatmentEvents)
            .With("patients_treatment", each => Patients(each.Item, trial => trial.Treatment))
            .With("events_control", each => each.Item.Fit.Data.Events - each.Item.Fit.Data.TreatmentEvents)
            .With("patients_control", each => Patients(each.Item, trial => trial.Control))
            .With("difference_lower", each => each.Item.AdjustedRiskDifference?.Lower)
            .With("difference_upper", each => each.Item.AdjustedRiskDifference?.Upper)
            .Interval("rate_difference", "rate_", each => each.Item.RateDifference);
        static object? OfFailed(Outcome outcome, string column) =>
            column switch
            {
                "outcome" => outcome.Name,
                "note" => CommandLineWords.Of(outcome.Reason),
                "class" => outcome.Class,
                _ => null,
            };
        var failed = screen.Failed.Select(outcome => Array.ConvertAll(table.Columns, column => OfFailed(outcome, column)));
        return new(table.Name, table.Columns, table.Rows.Concat(failed));
    }

    public static DataTable Of(SimulationResult result) =>
        DataTable
            .Of("simulation", result.Rows)
            .With("scenario", row => row.Scenario)
            .With("effect", row => result.Study.Scenarios[row.Scenario - 1].Effect)
            .With("heterogeneity", row => result.Study.Scenarios[row.Scenario - 1].Heterogeneity)
            .With("shape", row => result.Study.Scenarios[row.Scenario - 1].Shape)
            .With("analysis", row => row.Analysis)
            .With("replicates", row => row.Replicates)
            .Measure("coverage", row => row.Coverage)
            .Measure("rejection", row => row.Rejection)
            .Measure("mean_estimate", row => row.MeanEstimate)
            .Measure("sd_estimate", row => row.SdEstimate)
            .Measure("bias", row => row.Bias)
            .Measure("interval_width", row => row.Width)
            .With("median_ess", row => row.MedianEss)
            .With("retried", row => row.Retried)
            .With("not_converged", row => row.NotConverged);

    public static DataTable Of(Study study, IEnumerable<Replicate> replicates) =>
        DataTable
            .Of("replicates", replicates.SelectMany(run => run.Fits.Zip(study.Analyses, (fit, analysis) => (run, analysis, fit))))
            .With("scenario", each => each.run.Scenario)
            .With("replicate", each => each.run.Number)
            .With("analysis", each => each.analysis.Name)
            .Interval("estimate", "", each => new(each.fit.Mean, each.fit.Lower, each.fit.Upper))
            .With("ess", each => each.fit.Ess)
            .With("converged", each => each.fit.Converged)
            .With("retried", each => each.fit.Retried);

    /// <summary>An arm's five numbers.</summary>
    public static DataTable<T> Counts<T>(this DataTable<T> table, string prefix, Func<T, Arm> arm, Func<Arm, double?> followUp) =>
        table
            .With(prefix + "n", row => arm(row).Patients > 0 ? arm(row).Patients : null)
            .With(prefix + "y", row => arm(row).Events)
            .With(prefix + "z", row => arm(row).Leavers)
            .With(prefix + "m", row => arm(row).FatalEvents)
            .With(prefix + "tau", row => followUp(arm(row)));

    private static DataTable<T> Fit<T>(this DataTable<T> table, Func<T, FitResult?> fit) =>
        table
            .Ratio(row => fit(row)?.HazardRatio)
            .With("probability_higher", row => fit(row)?.ProbabilityOfHigherHazard)
            .With("heterogeneity", row => fit(row)?.Heterogeneity?.Median)
            .With("converged", row => fit(row)?.Convergence.Converged);

    private static DataTable<T> Measure<T>(this DataTable<T> table, string name, Func<T, Measured> measured) =>
        table.With(name, row => measured(row).Value).With(name + "_mcse", row => measured(row).Error);

    // Each has an interval or a bare value. The two odds ratios have their rows even where they do not exist.
    private static List<(string Name, Estimate? Interval, double? Value)> Estimates(FitResult fit)
    {
        List<(string, Estimate?, double?)> rows = [];
        void Add(string name, Estimate? interval, double? value = null) => rows.Add((name, interval, value));
        void AddIfFitted(string name, WithinTrialEstimate? other)
        {
            if (other is not null)
            {
                Add(name, other.HazardRatio);
            }
        }

        Add("hazard ratio", fit.HazardRatio);
        Add("hazard ratio in a new trial", fit.PredictedHazardRatio);
        Add("probability of a higher hazard", null, fit.ProbabilityOfHigherHazard);
        foreach (var (column, level) in fit.AllSubgroups.SelectMany(column => column.Value, (column, level) => (column.Key, level)))
        {
            Add($"hazard ratio, {column}: {level.Name}", level.HazardRatio);
        }

        foreach (var pair in fit.AllContrasts)
        {
            Add($"ratio of hazard ratios, {pair.Column}: {pair.Level} against {pair.Against}", pair.LogRatio.Exp());
        }

        foreach (var margin in fit.Margins)
        {
            Add(Invariant($"probability of a hazard ratio above {margin.Margin}"), null, margin.ProbabilityAbove);
        }

        if (fit.Absolute is { } absolute)
        {
            Add($"control risk {RiskSections.Scope(absolute)}", null, absolute.ControlRisk);
            Add("treatment risk", absolute.TreatmentRisk);
            Add("risk difference", absolute.RiskDifference);
        }

        AddIfFitted("hazard ratio within trials only", fit.WithinTrial);
        Add("Mantel-Haenszel odds ratio", ClassicalEstimates.MantelHaenszel(fit.Data, fit.Settings.Level));
        Add("Peto odds ratio", ClassicalEstimates.Peto(fit.Data, fit.Settings.Level));
        AddIfFitted("hazard ratio of death from other causes", fit.Competing);
        AddIfFitted("hazard ratio within trials, immediate events", fit.Timing?.Immediate);
        AddIfFitted("hazard ratio within trials, constant hazard", fit.Timing?.Constant);
        AddIfFitted("hazard ratio within trials, late events", fit.Timing?.Late);
        AddIfFitted("hazard ratio of the paper's model", fit.PaperModel);
        return rows;
    }

    // An exact fit has no diagnostics of chains.
    private static double? Known(double value) => double.IsNaN(value) ? null : value;
}
