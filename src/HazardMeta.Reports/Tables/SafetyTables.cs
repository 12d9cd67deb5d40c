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
            "trials" => DataTable
                .Of(table.Name, table.Rows.SelectMany(row => row.Arms, (trial, arm) => (trial, arm)))
                .With("trial", row => row.trial.Name)
                .With("period", row => row.trial.Period)
                .With("arm", row => row.arm.Name)
                .With("control", row => row.arm.IsControl)
                .With("patients", row => row.arm.Patients)
                .With("patient_years", row => row.arm.PatientYears),
            "all-exposure" => Named(table)
                .With("patients", row => row.Arms[0].Patients)
                .With("events", row => row.Arms[0].Events)
                .With("patient_years", row => row.Arms[0].PatientYears)
                .Interval("rate", "", row => row.Rate),
            _ => Named(table)
                .Each(table.Rows.SelectMany(row => row.Arms.SkipLast(1)).Select(arm => arm.Name).Distinct(), (some, dose) =>
                    some.Counts("dose " + dose, row => row.Arms.SkipLast(1).Where(arm => arm.Name == dose))
                )
                .Counts("treatment", row => row.Arms.SkipLast(1))
                .Counts("control", row => row.Arms.TakeLast(1))
                .With("incidence_treatment", row => row.Incidence!.Treatment)
                .With("incidence_control", row => row.Incidence!.Control)
                .Interval("risk_difference", row => row.AdjustedRiskDifference)
                .With("rate_treatment", row => row.Rates!.Value.Treatment)
                .With("rate_control", row => row.Rates!.Value.Control)
                .Interval("rate_difference", row => row.RateDifference)
                .Interval("hazard_ratio", row => row.Fit!.Data.Events > 0 ? row.Fit.HazardRatio : null)
                .With("flagged", row => row.Flagged),
        };

    private static DataTable<SafetyRow> Named(SafetyTable table)
    {
        var named = DataTable.Of(table.Name, table.Rows).With("outcome", row => row.Name);
        return table.Name == "subgroups"
            ? named.With("column", row => row.Subgroup?.Column).With("level", row => row.Subgroup?.Level)
            : named.With("class", row => row.Class).With("heading", row => row.IsHeading);
    }

    private static DataTable<SafetyRow> Counts(
        this DataTable<SafetyRow> table,
        string side,
        Func<SafetyRow, IEnumerable<SafetyArm>> arms
    ) =>
        table
            .With($"events_{side}", row => arms(row).Sum(arm => arm.Events))
            .With($"patients_{side}", row => arms(row).Sum(arm => arm.Patients));
}
