using System.Text.Json;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Files;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Settings;
using HazardMeta.Priors;
using HazardMeta.Screening;

namespace HazardMeta.IO.Results;

/// <summary>The members that several kinds of result have.</summary>
internal static class JsonParts
{
    public static void WriteSettings(
        Utf8JsonWriter json,
        AnalysisSettings settings,
        TimeUnit? unit,
        IReadOnlyDictionary<string, Prior> priors
    ) =>
        json.Object(
            "settings",
            settings,
            _ =>
            {
                var run = new RunSettings { Analysis = settings };
                foreach (var setting in Setting.All.Where(setting => setting.JsonName is not null))
                {
                    WriteValue(json, setting.JsonName!, setting.InForce(run));
                }

                json.Members("priors", priors, (name, prior) => json.WriteString(name, prior.ToString()));
                json.WriteString("timeUnit", unit?.Keyword());
                json.WriteString(
                    "observedEventTimes",
                    settings.EventTimes is { IsObserved: true, Steps: not [] } ? settings.EventTimes.Plain.ToString() : null
                );
            }
        );

    /// <summary>A message of the core's, as the command line words it.</summary>
    public static void Message(this Utf8JsonWriter json, string name, Phrase? message) =>
        json.WriteString(name, CommandLineWords.Of(message));

    private static void WriteValue(Utf8JsonWriter json, string name, object? value)
    {
        switch (value)
        {
            case IEnumerable<string> texts:
                json.Strings(name, texts);
                break;
            case double number:
                json.Number(name, number);
                break;
            case int or long:
                json.WriteNumber(name, Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            default:
                json.WriteString(name, (value as Enum)?.Keyword() ?? value?.ToString());
                break;
        }
    }

    public static void WriteData(Utf8JsonWriter json, TrialSet? trials) => WriteData(json, OutcomeTotals.Of("", trials));

    public static void WriteData(Utf8JsonWriter json, OutcomeTotals totals) => json.Object("data", totals.IsKnown ? totals : null, data =>
        {
            json.Number("trials", data.Trials);
            json.Number("boundedTrials", data.BoundedTrials);
            json.Number("historicalArms", data.HistoricalArms);
            json.Number("patients", data.Patients);
            json.Number("events", data.Events);
            json.Number("treatmentEvents", data.TreatmentEvents);
        });

    public static void WriteConvergence(Utf8JsonWriter json, Convergence convergence) => json.Object("diagnostics", convergence, checks =>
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
            json.WriteString(
                "sampler",
                checks.IsExact ? "quadrature"
                    : checks.HasShortTrajectories ? "split-hmc"
                    : "nuts"
            );
        });

    public static void WriteNotices(Utf8JsonWriter json, string name, IReadOnlyList<Notice> notices) =>
        json.Objects(name, notices, notice =>
        {
            json.WriteString("code", notice.Code);
                json.Message("message", notice.Phrase);
                json.Message("finding", notice.Found);
                json.Message("remedy", notice.Advice);
            WritePlace(json, notice.Location);
            json.Strings("trials", notice.Trials);
            json.Strings("treatments", notice.Treatments);
            json.Strings("columns", notice.Columns);
            json.Strings("outcomes", notice.Outcomes);
            json.Objects(
                "figures",
                notice.Figures,
                figure =>
                {
                    json.WriteString("name", figure.Name);
                    json.Number("value", figure.Value);
                }
            );
        }
        );

    /// <summary>The problems as texts, and again in their parts.</summary>
    public static void WriteProblems(Utf8JsonWriter json, IReadOnlyList<Problem> problems)
    {
        json.Strings("problems", problems.Select(problem => CommandLineWords.Of(problem.Message)));
        json.Objects(
            "problemDetails",
            problems,
            problem =>
            {
                json.WriteString("code", problem.Code);
                json.Message("text", problem.Text);
                WritePlace(json, problem.Location);
            }
        );
    }

    private static void WritePlace(Utf8JsonWriter json, Location? location) =>
        json.Object(
            "place",
            location,
            place =>
            {
                json.WriteString("file", place.File);
                json.WriteStartArray("lines");
                foreach (int line in place.Lines.Distinct())
                {
                    json.WriteNumberValue(line);
                }

                json.WriteEndArray();
                json.WriteString("trial", place.Trial);
                json.WriteString("arm", place.Arm);
            });

    public static void WriteEffect(Utf8JsonWriter json, Summary? log)
    {
        WriteSummary(json, "logHazardRatio", log);
        WriteEstimate(json, "hazardRatio", log?.Exp());
    }

    /// <summary>What a fit, and each treatment of a network, says against the control.</summary>
    public static void WriteTreatment(Utf8JsonWriter json, TreatmentResult treatment)
    {
        WriteEffect(json, treatment.LogHazardRatio);
        WriteEstimate(json, "predictedHazardRatio", treatment.PredictedHazardRatio);
        json.Number("probabilityOfHigherHazard", treatment.ProbabilityOfHigherHazard);
        WriteMargins(json, treatment.Margins);
        WriteAbsolute(json, treatment.Absolute);
        WriteWithin(json, "competing", treatment.Competing);
        json.Object("periods", treatment.Periods, periods =>
        {
            json.Number("split", periods.Split.Length);
            WriteEstimate(json, "early", periods.Early);
            WriteEstimate(json, "late", periods.Late);
            json.Number("pValue", periods.PValue);
        });
        json.Object("timing", treatment.Timing, timing =>
        {
            json.Number("timeAtRiskRatio", timing.TimeAtRiskRatio);
            WriteWithin(json, "immediate", timing.Immediate);
            WriteWithin(json, "constant", timing.Constant);
            WriteWithin(json, "late", timing.Late);
            json.WriteBoolean("widensInterval", timing.WidensInterval);
            json.WriteBoolean("dependsOnTiming", timing.DependsOnTiming);
        });
    }

    /// <summary>Nothing without doses.</summary>
    public static void WriteDoses(Utf8JsonWriter json, TreatmentResult treatment)
    {
        if (treatment.UsualDose is not { } usual)
        {
            return;
        }

        json.Number("usualDose", usual.Amount);
        json.WriteString("doseUnit", usual.Unit);
        WriteEstimate(json, "ed50", treatment.DoseResponse?.Ed50);
        json.Number("curvePValue", treatment.DoseResponse?.PValue);
        json.Objects("doses", treatment.DoseResponse?.Doses ?? [], dose =>
        {
            json.Number("dose", dose.Dose);
            json.Number("trials", dose.Trials);
            WriteEffect(json, dose.LogHazardRatio);
            WriteEstimate(json, "alone", dose.Alone);
            WriteMargins(json, dose.Margins);
            WriteAbsolute(json, dose.Absolute);
        });
    }

    public static void WriteFailed(Utf8JsonWriter json, Screen screen) =>
        json.Objects(
            "failed",
            screen.Failed,
            outcome =>
            {
                json.WriteString("outcome", outcome.Name);
                json.Message("message", outcome.Reason);
            }
        );

    public static void WriteContrasts(Utf8JsonWriter json, IReadOnlyList<SubgroupContrast> contrasts) =>
        json.Objects("subgroupContrasts", contrasts, contrast =>
        {
            json.WriteString("column", contrast.Column);
            json.WriteString("level", contrast.Level);
            json.WriteString("against", contrast.Against);
            WriteSummary(json, "logRatio", contrast.LogRatio);
            WriteEstimate(json, "ratio", contrast.LogRatio.Exp());
            json.Number("tailProbability", contrast.TailProbability);
        });

    public static void WriteWithin(Utf8JsonWriter json, string name, WithinTrialEstimate? estimate) => json.Object(name, estimate, within =>
        {
            WriteEffect(json, within.LogHazardRatio);
            WriteSummaries(json, "coefficients", within.Coefficients);
            WriteSubgroups(json, within.Subgroups);
            json.WriteBoolean("converged", within.Converged);
        });

    public static void WriteSubgroups(Utf8JsonWriter json, IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> subgroups) =>
        json.Members("subgroups", subgroups, (column, levels) =>
            json.Members(column, levels.Select(level => KeyValuePair.Create(level.Name, level.LogHazardRatio)), (level, summary) =>
                json.Object(level, summary, effect => WriteEffect(json, effect))
            )
        );

    public static void WriteChecks(Utf8JsonWriter json, Fitted fit, IReadOnlyList<Notice> warnings)
    {
        WritePriorSensitivity(json, fit.PriorSensitivity);
        WriteConvergence(json, fit.Convergence);
        WriteNotices(json, "warnings", warnings);
    }

    public static void WriteEstimate(Utf8JsonWriter json, string name, Estimate? value) => json.Object(name, value, estimate =>
        {
            json.Number("median", estimate.Median);
            json.Number("lower", estimate.Lower);
            json.Number("upper", estimate.Upper);
        });

    public static void WriteSummary(Utf8JsonWriter json, string name, Summary? value) => json.Object(name, value, summary =>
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

    public static void WriteProvenance(Utf8JsonWriter json, string? inputSha256) => json.Object("provenance", json, _ =>
        {
            json.WriteString("version", typeof(JsonParts).Assembly.GetName().Version!.ToString(3));
            json.WriteString("inputSha256", inputSha256);
        });

    private static void WriteAbsolute(Utf8JsonWriter json, AbsoluteEffect? effect) => json.Object("absolute", effect, absolute =>
        {
            json.WriteString("estimand", absolute.Estimand.Keyword());
            json.Number("horizon", absolute.Horizon?.Length * (absolute.Horizon?.Unit?.InYears() ?? 1));
            json.WriteString("horizonUnit", absolute.Horizon?.Unit is null ? null : TimeUnit.Years.Keyword());
            WriteRisks(json, absolute);
            json.Number("numberNeededToHarm", 1 / absolute.RiskDifference.Median);
            json.Number("controlTrials", absolute.ControlTrials);
            json.Number("lowestControlRisk", absolute.ControlRange?.Lowest);
            json.Number("highestControlRisk", absolute.ControlRange?.Highest);
            json.Object("whileFollowed", absolute.WhileFollowed, followed => WriteRisks(json, followed));
        });

    private static void WriteRisks(Utf8JsonWriter json, AbsoluteEffect risks)
    {
        json.Number("controlRisk", risks.ControlRisk);
        WriteEstimate(json, "treatmentRisk", risks.TreatmentRisk);
        WriteEstimate(json, "riskDifference", risks.RiskDifference);
    }

    private static void WriteMargins(Utf8JsonWriter json, IReadOnlyList<MarginProbability> margins) =>
        json.Objects("margins", margins, margin =>
        {
            json.Number("margin", margin.Margin);
            json.Number("probabilityAbove", margin.ProbabilityAbove);
        });

    public static void WriteSummaries(Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, Summary>> summaries) =>
        json.Members(name, summaries, (key, summary) => WriteSummary(json, key, summary));

    private static void WritePriorSensitivity(Utf8JsonWriter json, IReadOnlyList<PriorSensitivity> rows) =>
        json.Members("priorSensitivity", rows.Select(row => KeyValuePair.Create(row.Name, row)), (name, row) => json.Object(name, row, _ =>
            {
                json.Number("effect", row.Effect);
                json.Number("heterogeneity", row.Heterogeneity);
                json.WriteBoolean("reliable", row.Reliable);
                json.WriteString("reading", row.Reading);
            }));
}
