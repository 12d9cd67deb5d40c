using System.Text.Json;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Results;
using HazardMeta.Priors;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.IO;

/// <summary>Results as versioned JSON. It holds no NaN and no timing, so equal runs give equal bytes.</summary>
public static class ResultJson
{
    private const int Version = 1;

    /// <summary>One fit, with its refits without each trial if there are any.</summary>
    public static string Write(FitResult fit, LeaveOneOut? leaveOneOut = null) => JsonText.Document(Version, json =>
        {
            WriteFit(json, fit);
            if (leaveOneOut is not null)
            {
                json.Objects("leaveOneOut", leaveOneOut.Omissions, omission =>
                {
                    json.WriteString("trial", omission.Trial);
                    WriteEffect(json, omission.Fit?.LogHazardRatio);
                    WriteSummary(json, "heterogeneity", omission.Fit?.Heterogeneity);
                    json.WriteBoolean("converged", omission.Fit?.Convergence.Converged == true);
                    json.WriteString("problem", omission.Problem);
                });
            }
        });

    /// <summary>A MAP prior as <see cref="MapPriorJson"/> reads it, followed by the fit that it came from.</summary>
    public static string Write(MapResult map) => JsonText.Document(Version, json =>
        {
            MapPriorJson.WriteMembers(json, map.Prior);
            WriteSettings(json, map.Settings, map.Data.TimeUnit, map.Priors);
            WriteHistory(json, map);
            WriteNotices(json, "warnings", [.. map.Warnings, .. map.Data.Warnings]);
        });

    /// <summary>A sensitivity grid.</summary>
    public static string Write(SensitivityResult grid) => JsonText.Document(Version, json =>
        {
            json.Objects("analyses", grid.Analyses, analysis =>
            {
                json.WriteNumber("formatVersion", Version);
                json.WriteString("group", analysis.Group);
                json.WriteString("label", analysis.Label);
                WriteFit(json, analysis.Fit);
            });
            json.WriteBoolean("conclusionChanges", grid.ConclusionChanges);
            json.WriteString("conclusion", grid.Conclusion);
            WriteNotices(json, "warnings", grid.Skipped);
        });

    /// <summary>A screen of many outcomes.</summary>
    public static string Write(Screen screen) => JsonText.Document(Version, json =>
        {
            json.Objects("outcomes", screen.Outcomes, outcome =>
            {
                json.WriteNumber("formatVersion", Version);
                json.WriteString("outcome", outcome.Name);
                json.WriteBoolean("tooSparse", outcome.TooSparse);
                WriteFit(json, outcome.Fit);
            });
            json.Objects("failed", screen.Failed, outcome =>
            {
                json.WriteString("outcome", outcome.Name);
                json.WriteString("message", outcome.Problem);
            });
        });

    /// <summary>A simulation study.</summary>
    public static string Write(SimulationResult simulation) => JsonText.Document(Version, json =>
        {
            json.WriteString("study", simulation.Study.Name);
            json.WriteNumber("seed", simulation.Study.Seed);
            json.Objects("results", simulation.Rows, row =>
            {
                var scenario = simulation.Study.Scenarios[row.Scenario - 1];
                json.Number("scenario", row.Scenario);
                json.WriteString("analysis", row.Analysis);
                json.Number("effect", scenario.Effect);
                json.Number("heterogeneity", scenario.Heterogeneity);
                json.Number("shape", scenario.Shape);
                json.Number("replicates", row.Replicates);
                foreach (
                    var (name, measured) in new[]
                    {
                        ("coverage", row.Coverage),
                        ("rejection", row.Rejection),
                        ("meanEstimate", row.MeanEstimate),
                        ("sdEstimate", row.SdEstimate),
                        ("bias", row.Bias),
                        ("intervalWidth", row.Width),
                    }
                )
                {
                    json.Number(name, measured.Value);
                    json.Number(name + "Mcse", measured.Error);
                }

                json.Number("medianEss", row.MedianEss);
                json.Number("retried", row.Retried);
                json.Number("notConverged", row.NotConverged);
            });
        });

    /// <summary>How a table was read.</summary>
    public static string Write(TrialTable table) => JsonText.Document(Version, json =>
        {
            json.WriteString("layout", table.Layout);
            json.Members("columns", table.Columns, json.WriteString);
            json.Strings("ignoredColumns", table.OtherColumns);
            json.Strings("notes", table.Notes);
            var only = table.Outcomes is [var outcome] ? outcome.Data : null;
            WriteData(json, only);
            json.WriteString(
                "timeUnit",
                table.Outcomes.Select(each => each.Data?.TimeUnit).FirstOrDefault(unit => unit is not null)?.Keyword()
            );
            WriteNotices(json, "warnings", only?.Warnings ?? []);
            json.Objects("outcomes", table.Outcomes, each =>
            {
                json.WriteString("outcome", each.Name);
                WriteData(json, each.Data);
            });
            json.Strings("problems", table.AllProblems());
        });

    private static void WriteFit(Utf8JsonWriter json, FitResult fit)
    {
        WriteSettings(json, fit.Settings, fit.Data.TimeUnit, fit.Priors);
        WriteData(json, fit.Data);
        WriteEffect(json, fit.LogHazardRatio);
        WriteEstimate(json, "predictedHazardRatio", fit.PredictedHazardRatio);
        WriteSummary(json, "heterogeneity", fit.Heterogeneity);
        json.Number("probabilityOfHigherHazard", fit.ProbabilityOfHigherHazard);
        json.Members("parameters", fit.Parameters, (name, summary) => WriteSummary(json, name, summary));
        json.Objects("trials", fit.Trials, trial =>
        {
            json.WriteString("trial", trial.Name);
            WriteEffect(json, trial.LogHazardRatio);
        });
        json.Members("coefficients", fit.Coefficients, (name, summary) => WriteSummary(json, name, summary));
        json.Members("subgroups", fit.Subgroups, (column, levels) =>
            json.Members(column, levels.Select(level => KeyValuePair.Create(level.Name, level.LogHazardRatio)), (level, summary) =>
                json.Object(level, summary, effect => WriteEffect(json, effect))
            )
        );
        json.Members("priorSensitivity", fit.PriorSensitivity.Select(row => KeyValuePair.Create(row.Name, row)), (name, row) =>
            json.Object(name, row, _ =>
            {
                json.Number("effect", row.Effect);
                json.Number("heterogeneity", row.Heterogeneity);
                json.WriteBoolean("reliable", row.Reliable);
                json.WriteString("reading", row.Reading);
            })
        );
        json.Object("borrowing", fit.Borrowing, borrowing =>
        {
            json.Number("historicalArms", borrowing.Prior.HistoricalArms);
            json.Number("patientYears", borrowing.Prior.PatientYears);
            json.Members("weights", borrowing.Weights.Select(weight => KeyValuePair.Create(weight.Name, weight)), (name, weight) =>
                json.Object(name, weight, _ =>
                {
                    json.Number("prior", weight.PriorWeight);
                    json.Number("posterior", weight.PosteriorWeight);
                    json.Objects("components", weight.Components, share => json.Number("posterior", share));
                })
            );
            json.Object("history", borrowing.History, history => WriteHistory(json, history));
        });
        WriteConvergence(json, fit.Convergence);
        WriteNotices(json, "warnings", fit.Warnings);
    }

    private static void WriteHistory(Utf8JsonWriter json, MapResult history)
    {
        json.Members("priors", history.Priors, (name, prior) => json.WriteString(name, prior.ToString()));
        json.Members("parameters", history.Parameters, (name, summary) => WriteSummary(json, name, summary));
        json.Number("mixtureMisfit", history.Misfit);
        WriteConvergence(json, history.Convergence);
    }

    private static void WriteSettings(
        Utf8JsonWriter json,
        AnalysisSettings settings,
        TimeUnit? unit,
        IReadOnlyDictionary<string, Prior> priors
    ) => json.Object("settings", settings, _ =>
        {
            json.WriteString("model", settings.Model.Keyword());
            json.WriteString("anchor", settings.Anchor.Keyword());
            json.WriteString("baselinePriors", settings.BaselinePriors.Keyword());
            json.Members("priors", priors, (name, prior) => json.WriteString(name, prior.ToString()));
            json.WriteString("timeUnit", unit?.Keyword());
            json.WriteString("borrow", settings.Borrow?.Keyword());
            json.Number("mapWeight", settings.MapWeight);
            json.Strings("covariates", settings.Covariates);
            json.Strings("subgroups", settings.Subgroups);
            json.Strings("include", settings.Include);
            json.Strings("exclude", settings.Exclude);
            json.WriteString("eventTimes", settings.EventTimes.ToString());
            json.Number("frailty", settings.Frailty);
            json.Number("chains", settings.Chains);
            json.Number("draws", settings.Draws);
            json.WriteNumber("seed", settings.Seed);
            json.Number("level", settings.Level);
        });

    private static void WriteData(Utf8JsonWriter json, TrialSet? trials) => json.Object("data", trials, data =>
        {
            json.Number("trials", data.Trials.Count);
            json.Number("historicalArms", data.HistoricalArms.Count);
            json.Number("patients", data.Patients);
            json.Number("events", data.Events);
        });

    private static void WriteConvergence(Utf8JsonWriter json, Convergence convergence) => json.Object("diagnostics", convergence, checks =>
        {
            json.WriteBoolean("converged", checks.Converged);
            json.Number("divergences", checks.Divergences);
            json.Number("treeDepthHits", checks.TreeDepthHits);
            json.Number("largestRHat", checks.LargestRHat);
            json.Number("smallestEss", checks.SmallestEss);
            json.Number("drawsPerChain", checks.DrawsPerChain);
            json.Number("warmUp", checks.WarmUp);
            json.Number("targetAcceptance", checks.TargetAcceptance);
            json.Number("gradientsPerDraw", checks.GradientsPerDraw);
        });

    private static void WriteNotices(Utf8JsonWriter json, string name, IReadOnlyList<Notice> notices) =>
        json.Objects(name, notices, notice =>
        {
            json.WriteString("code", notice.Code);
            json.WriteString("message", notice.Message);
        });

    private static void WriteEffect(Utf8JsonWriter json, Summary? log)
    {
        WriteSummary(json, "logHazardRatio", log);
        WriteEstimate(json, "hazardRatio", log?.Exp());
    }

    private static void WriteEstimate(Utf8JsonWriter json, string name, Estimate? value) => json.Object(name, value, estimate =>
        {
            json.Number("median", estimate.Median);
            json.Number("lower", estimate.Lower);
            json.Number("upper", estimate.Upper);
        });

    private static void WriteSummary(Utf8JsonWriter json, string name, Summary? value) => json.Object(name, value, summary =>
        {
            json.Number("median", summary.Median);
            json.Number("lower", summary.Lower);
            json.Number("upper", summary.Upper);
            json.Number("mean", summary.Mean);
            json.Number("sd", summary.Sd);
            json.Number("mcse", summary.Mcse);
            json.Number("mcseLower", summary.McseLower);
            json.Number("mcseUpper", summary.McseUpper);
            json.Number("essBulk", summary.EssBulk);
            json.Number("essTail", summary.EssTail);
            json.Number("rHat", summary.RHat);
        });
}
