using System.Text.Json;
using HazardMeta.IO.Files;
using static HazardMeta.IO.Results.JsonParts;

namespace HazardMeta.IO.Results;

/// <summary>The JSON of a summary of safety.</summary>
internal static class SafetyJson
{
    public static void Write(Utf8JsonWriter json, SafetySummary summary)
    {
        var overall = summary.Overall;
        json.Objects(
            "tables",
            summary.Tables,
            table =>
            {
                json.WriteString("name", table.Name);
                json.Objects("rows", table.Rows, row => WriteRow(json, row, table.Name));
                json.Strings("notes", table.Notes);
            }
        );
        json.Objects("flagged", summary.Flagged, row => WriteRow(json, row, null));
        json.Strings("omissions", summary.Omissions);
        json.Number("falseDiscoveryRate", summary.Options.FalseDiscoveryRate);
        json.Number("atLeast", summary.Options.AtLeast);
        WriteSettings(json, overall.Settings, overall.Data.TimeUnit, overall.Priors);
        WriteData(json, overall.Data);
        WriteFailed(json, summary.Screen);
        WriteNotices(json, "warnings", summary.Warnings);
        WriteProvenance(json, overall.Data.InputSha256);
    }

    private static void WriteRow(Utf8JsonWriter json, SafetyRow row, string? table)
    {
        json.WriteString(row.Period is null ? "outcome" : "trial", row.Name);
        json.WriteString("class", row.Class);
        json.WriteBoolean("heading", row.IsHeading);
        json.Number("patients", row.Arms.Sum(arm => arm.Patients));
        json.Number("events", row.Arms.Sum(arm => arm.Events));
        json.Number("treatmentEvents", row.Arms.Where(arm => !arm.IsControl).Sum(arm => arm.Events));
        if (row.Period is not null)
        {
            json.WriteString("period", row.Period);
        }
        else if (row.Rate is not null)
        {
            WriteEstimate(json, "rate", row.Rate);
        }
        else
        {
            WriteSides(json, "incidence", row.Incidence!.Treatment, row.Incidence.Control);
            WriteEstimate(json, "adjustedRiskDifference", row.AdjustedRiskDifference);
            WriteSides(json, "rates", row.Rates!.Value.Treatment, row.Rates.Value.Control);
            WriteEstimate(json, "rateDifference", row.RateDifference);
            WriteEffect(json, row.Fit!.Data.Events > 0 ? row.Fit.LogHazardRatio : null);
            json.WriteBoolean("flagged", row.Flagged);
        }

        if (table == "subgroups")
        {
            json.WriteString("column", row.Subgroup?.Column);
            json.WriteString("level", row.Subgroup?.Level);
            WriteContrasts(json, row.Fit!.AllContrasts);
        }

        json.Objects(
            "arms",
            row.Arms,
            arm =>
            {
                json.WriteString("arm", arm.Name);
                json.WriteBoolean("control", arm.IsControl);
                json.Number("patients", arm.Patients);
                json.Number("events", arm.Events);
                json.Number("patientYears", arm.PatientYears);
            }
        );
    }

    private static void WriteSides(Utf8JsonWriter json, string name, double treatment, double control) =>
        json.Object(
            name,
            name,
            _ =>
            {
                json.Number("treatment", treatment);
                json.Number("control", control);
            }
        );
}
