using HazardMeta.Diagnostics;
using HazardMeta.IO;

namespace HazardMeta.Reports.Tables;

/// <summary>The tables of a summary of safety, for other tools. Shares are from 0 to 1, and rates are per patient-year.</summary>
internal static class SafetyTables
{
    public static readonly string[] Names =
    [
        "flagged",
        "trials",
        "overview",
        "serious",
        "severe",
        "withdrawn",
        "common",
        "groups",
        "subgroups",
        "all-exposure",
    ];

    public static DataTable[] Of(SafetySummary summary) =>
        [.. summary.Tables.Prepend(new("flagged", summary.Flagged)).Where(table => table.Rows is not []).Select(Of)];

    private static DataTable Of(SafetyTable table) =>
        table.Name switch
        {
            "trials" => new(
                table.Name,
                ["trial", "period", "arm", "control", "patients", "patient_years"],
                table.Rows.SelectMany(
                    row => row.Arms,
                    (row, arm) => new object?[] { row.Name, row.Period, arm.Name, arm.IsControl, arm.Patients, arm.PatientYears }
                )
            ),
            "all-exposure" => new(
                table.Name,
                ["outcome", "class", "heading", "patients", "events", "patient_years", "rate", "lower", "upper"],
                table.Rows.Select(row =>
                    (object?[])
                        [
                            row.Name,
                            row.Class,
                            row.IsHeading,
                            row.Arms[0].Patients,
                            row.Arms[0].Events,
                            row.Arms[0].PatientYears,
                            .. Cells(row.Rate),
                        ]
                )
            ),
            _ => Comparison(table),
        };

    private static DataTable Comparison(SafetyTable table)
    {
        string[] doses = [.. table.Rows.SelectMany(row => row.Arms.SkipLast(1)).Select(arm => arm.Name).Distinct()];
        static object?[] Counts(IEnumerable<SafetyArm> arms) => [arms.Sum(arm => arm.Events), arms.Sum(arm => arm.Patients)];
        static string[] WithEnds(string name) => [name, name + "_lower", name + "_upper"];
        bool isDivided = table.Name == "subgroups";
        return new(
            table.Name,
            [
                "outcome",
                .. isDivided ? ["column", "level"] : (string[])["class", "heading"],
                .. doses
                    .Select(dose => "dose " + dose)
                    .Concat(["treatment", "control"])
                    .SelectMany(arm => new[] { $"events_{arm}", $"patients_{arm}" }),
                "incidence_treatment",
                "incidence_control",
                .. WithEnds("risk_difference"),
                "rate_treatment",
                "rate_control",
                .. WithEnds("rate_difference"),
                .. WithEnds("hazard_ratio"),
                "flagged",
            ],
            table.Rows.Select(row =>
                (object?[])
                    [
                        row.Name,
                        .. isDivided ? [row.Subgroup?.Column, row.Subgroup?.Level] : (object?[])[row.Class, row.IsHeading],
                        .. doses.SelectMany(dose => Counts(row.Arms.SkipLast(1).Where(arm => arm.Name == dose))),
                        .. Counts(row.Arms.SkipLast(1)),
                        .. Counts(row.Arms.TakeLast(1)),
                        row.Incidence!.Treatment,
                        row.Incidence.Control,
                        .. Cells(row.AdjustedRiskDifference),
                        row.Rates!.Value.Treatment,
                        row.Rates.Value.Control,
                        .. Cells(row.RateDifference),
                        .. Cells(row.Fit!.Data.Events > 0 ? row.Fit.HazardRatio : null),
                        row.Flagged,
                    ]
            )
        );
    }

    private static object?[] Cells(Estimate? estimate) => [estimate?.Median, estimate?.Lower, estimate?.Upper];
}
