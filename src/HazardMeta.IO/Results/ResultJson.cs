using System.Text.Json;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;
using static HazardMeta.IO.Results.JsonParts;

namespace HazardMeta.IO;

/// <summary>Results as versioned JSON. It holds no NaN and no timing, so equal runs give equal bytes.</summary>
public static class ResultJson
{
    private const int Version = 1;

    /// <summary>One fit, with its refits without each trial if there are any.</summary>
    public static string Write(FitResult fit, LeaveOneOut? leaveOneOut = null) =>
        JsonText.Document(
            Version,
            json =>
            {
                WriteFit(json, fit, withOwnRatios: true);
                ReviewParts.WriteCounts(json, fit.Data);
                ReviewParts.WriteClassical(json, fit);
                ReviewParts.WriteCumulative(json, fit.Cumulative);
                if (leaveOneOut is not null)
                {
                    json.Objects("leaveOneOut", leaveOneOut.Omissions, omission =>
                    {
                        json.WriteString("trial", omission.Trial);
                        WriteEffect(json, omission.Fit?.LogHazardRatio);
                        WriteSummary(json, "heterogeneity", omission.Fit?.Heterogeneity);
                        json.WriteBoolean("converged", omission.Fit?.Convergence.Converged == true);
                            json.Message("problem", omission.Reason);
                    });
                    json.Message("leaveOneOutConclusion", leaveOneOut.Conclusion(fit));
                }
            });

    /// <summary>A MAP prior as <see cref="MapPriorJson"/> reads it, followed by the fit that it came from.</summary>
    public static string Write(MapResult map) => JsonText.Document(MapPriorJson.VersionOf(map.Prior), json =>
        {
            MapPriorJson.WriteMembers(json, map.Prior);
            WriteSettings(json, map.Settings, map.Data.TimeUnit, map.Priors);
            WriteHistory(json, map);
            ReviewParts.WriteRisk(json, NewArmRisk.Of(map));
            WriteNotices(json, "warnings", [.. map.Warnings, .. map.Data.Warnings]);
            WriteProvenance(json, map.Data.InputSha256);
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
            ReviewParts.WriteCounts(json, grid.Analyses.Count > 0 ? grid.Analyses[0].Fit.Data : new([]));
            json.WriteBoolean("conclusionChanges", grid.ConclusionChanges);
            json.Message("conclusion", grid.Conclusion);
            WriteNotices(json, "warnings", grid.Skipped);
            WriteProvenance(json, grid.Analyses is [var first, ..] ? first.Fit.Data.InputSha256 : null);
        });

    /// <summary>The sizes of the next trial, and the fit behind them.</summary>
    public static string Write(NextTrial next) =>
        JsonText.Document(
            Version,
            json =>
            {
                void WritePair(string name, double? alone, double? pooled)
                {
                    json.WriteStartObject(name);
                    json.Number("alone", alone);
                    json.Number("pooled", pooled);
                    json.WriteEndObject();
                }

                json.Number("margin", next.Margin);
                json.Objects("designs", next.Sizes, size =>
                {
                    json.Number("events", size.Events);
                    json.Number("patients", size.Patients);
                    json.Number("alone", size.Alone);
                    json.Number("pooled", size.Pooled);
                });
                WritePair("needed", next.NeededAlone, next.NeededPooled);
                WritePair("ceiling", next.AloneCeiling, next.PooledCeiling);
                json.Object("fit", next.Fit, fit => WriteFit(json, fit));
                WriteNotices(json, "warnings", next.Fit.Warnings);
                WriteProvenance(json, next.Fit.Data.InputSha256);
            });

    /// <summary>A network meta-analysis.</summary>
    public static string Write(NetworkResult network) => JsonText.Document(Version, json => NetworkJson.Write(json, network));

    /// <summary>A network's sensitivity grid.</summary>
    public static string Write(NetworkSensitivity grid) => JsonText.Document(Version, json => NetworkJson.Write(json, grid, Version));

    /// <summary>A screen of many outcomes.</summary>
    public static string Write(Screen screen) => JsonText.Text(stream => Write(screen, stream));

    /// <summary>The same to a stream, since it can run to tens of megabytes.</summary>
    internal static void Write(Screen screen, Stream stream) =>
        JsonText.Document(
            stream,
            Version,
            json =>
            {
                screen.WorkOutDetails();
                json.Number("falseDiscoveryRate", screen.FalseDiscoveryRate);
                json.Number("expectedFalseFlags", screen.ExpectedFalseFlags);
                json.Objects("outcomes", screen.Outcomes, outcome =>
                {
                    json.WriteNumber("formatVersion", Version);
                    json.WriteString("outcome", outcome.Name);
                    json.WriteBoolean("tooSparse", outcome.TooSparse);
                    json.WriteString("class", outcome.Class);
                    json.WriteString("family", outcome.Family);
                    json.WriteBoolean("wholeClass", outcome.IsWholeClass);
                    json.Number("probabilityOfHarm", outcome.ProbabilityOfHarm);
                    json.WriteBoolean("flagged", outcome.Flagged);
                    json.WriteBoolean("dependsOnTiming", outcome.DependsOnTiming);
                    json.Number("probabilityOfHarmIfImmediate", outcome.ProbabilityOfHarmIfImmediate);
                    WriteEstimate(json, "shrunkenHazardRatio", outcome.ShrunkenHazardRatio);
                    json.Object("incidence", outcome.Incidence, incidence =>
                    {
                        json.Number("treatment", incidence.Treatment);
                        json.Number("control", incidence.Control);
                        json.Number("difference", incidence.Difference);
                    });
                    WriteEstimate(json, "adjustedRiskDifference", outcome.AdjustedRiskDifference);
                    WriteEstimate(json, "rateDifference", outcome.RateDifference);
                    json.Strings("hiddenTrials", outcome.HiddenTrials);
                    WriteFit(json, outcome.Flagged ? outcome.Fit : outcome.Fit with { Divided = null });
                });
                WriteFailed(json, screen);
                WriteNotices(json, "warnings", screen.Warnings);
                WriteProvenance(json, screen.Outcomes is [var first, ..] ? first.Fit.Data.InputSha256 : null);
            });

    /// <summary>A summary of safety.</summary>
    public static string Write(SafetySummary summary) => JsonText.Document(Version, json => SafetyJson.Write(json, summary));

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
                json.WriteString("eventTimes", (scenario.Shape == 1 ? simulation.Study.Truth.EventTimes : new(scenario.Shape)).ToString());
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

                json.Objects("margins", row.Margins, margin =>
                {
                    json.Number("margin", margin.Margin);
                    json.Number("ruledOut", margin.RuledOut.Value);
                    json.Number("ruledOutMcse", margin.RuledOut.Error);
                });
                json.Number("medianEss", row.MedianEss);
                json.Number("retried", row.Retried);
                json.Number("notConverged", row.NotConverged);
            });
            WriteProvenance(json, null);
        });

    /// <summary>How a table was read.</summary>
    public static string Write(TrialTable table) => WriteCheck(table, table.AllFaults());

    /// <summary>What a check found, if it could not even open the table.</summary>
    internal static string WriteCheck(IReadOnlyList<Problem> problems) =>
        JsonText.Document(
            Version,
            json =>
            {
                WriteData(json, (TrialSet?)null);
                WriteProblems(json, problems);
            });

    /// <summary>How a table was read, with all that keeps it from being analysed.</summary>
    internal static string WriteCheck(TrialTable table, IReadOnlyList<Problem> problems) =>
        JsonText.Document(
            Version,
            json =>
            {
                WriteReading(json, table, table.Remarks);
                var only = table.Outcomes is [var outcome] ? outcome.Data : null;
                WriteData(json, only);
                json.WriteString(
                    "timeUnit",
                    (
                        table.Records is null
                            ? table.Outcomes.Select(each => each.Data?.TimeUnit).FirstOrDefault(unit => unit is not null)
                            : TimeUnit.Weeks
                    )?.Keyword()
                );
                WriteNotices(json, "warnings", only?.Warnings ?? table.CommonWarnings ?? []);
                json.Objects("outcomes", table.Totals, each =>
                {
                    json.WriteString("outcome", each.Name);
                    WriteData(json, each);
                });
                WriteProblems(json, problems);
                WriteProvenance(json, table.Checksum);
            });

    /// <summary>How a table was read as a network.</summary>
    internal static string WriteCheck(TrialNetwork network, TrialTable table) =>
        JsonText.Document(
            Version,
            json =>
            {
                WriteReading(json, table, [.. table.Remarks.Except(table.SideNotes)]);
                NetworkJson.WriteData(json, network);
                json.Strings("treatments", network.Treatments);
                json.WriteString("timeUnit", network.TimeUnit?.Keyword());
                WriteNotices(json, "warnings", network.Warnings);
                WriteProblems(json, []);
                WriteProvenance(json, table.Checksum);
            });

    private static void WriteReading(Utf8JsonWriter json, TrialTable table, IReadOnlyList<Phrase> notes)
    {
        json.WriteString("layout", table.Layout);
        json.WriteBoolean("hasPatients", table.HasPatients);
        json.Members("columns", table.Columns, json.WriteString);
        json.Strings("ignoredColumns", table.IgnoredColumns);
        json.Strings("notes", notes.Select(CommandLineWords.Of)!);
        json.Objects("records", table.Parts.Prepend(table).FirstOrDefault(part => part.Records is not null)?.Records!.All, record =>
            RecordJson.Write(json, record)
        );
    }

    private static void WriteFit(Utf8JsonWriter json, FitResult fit, bool withOwnRatios = false)
    {
        WriteSettings(
            json,
            fit.Settings with
            {
                Subgroups = [.. fit.Settings.Subgroups, .. fit.PatientSubgroups.Select(each => each.Column)],
            },
            fit.Data.TimeUnit,
            fit.Priors
        );
        WriteData(json, fit.Data);
        WriteTreatment(json, fit.Effect);
        WriteSummary(json, "heterogeneity", fit.Heterogeneity);
        WriteWithin(json, "withinTrial", fit.WithinTrial);
        WriteWithin(json, "paperModel", fit.PaperModel);
        WriteEstimate(json, "mantelHaenszelOddsRatio", ClassicalEstimates.MantelHaenszel(fit.Data, fit.Settings.Level));
        WriteSummaries(json, "parameters", fit.Parameters);
        var own = withOwnRatios ? ClassicalEstimates.OwnHazardRatios(fit).Zip(InformationShares.Of(fit)).ToArray() : [];
        json.Objects(
            "trials",
            fit.Trials.Zip(fit.Forms, Enumerable.Range(0, fit.Forms.Count)),
            trial =>
            {
                json.WriteString("trial", trial.First.Name);
                json.WriteString("evidence", trial.Second.Keyword());
                WriteEffect(json, trial.First.LogHazardRatio);
                if (withOwnRatios)
                {
                    WriteEstimate(json, "ownHazardRatio", own[trial.Third].First);
                    json.Number("share", own[trial.Third].Second);
                }
            });
        WriteSummaries(json, "coefficients", fit.Coefficients);
        WriteSubgroups(json, fit.AllSubgroups);
        WriteContrasts(json, fit.AllContrasts);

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
        WriteChecks(json, fit.Fitted, fit.Warnings);
        WriteProvenance(json, fit.Data.InputSha256);
    }

    private static void WriteHistory(Utf8JsonWriter json, MapResult history)
    {
        json.Members("priors", history.Priors, (name, prior) => json.WriteString(name, prior.ToString()));
        WriteSummaries(json, "parameters", history.Parameters);
        json.Number("mixtureMisfit", history.Misfit);
        WriteConvergence(json, history.Convergence);
    }
}
