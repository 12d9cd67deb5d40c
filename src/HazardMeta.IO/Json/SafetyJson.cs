using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What <c>safety</c> prints.</summary>
internal sealed class SafetyDocument(SafetySummary of) : Document
{
    public SafetyTableJson[] Tables =>
        [
            .. of.Tables.Select(table => new SafetyTableJson(
                table.Name,
                SafetyRowJson.Of(table.Rows, table.Name == "subgroups"),
                table.Notes
            )),
        ];

    public SafetyRowJson[] Flagged => SafetyRowJson.Of(of.Flagged);

    public IReadOnlyList<string> Omissions => of.Omissions;

    public double FalseDiscoveryRate => of.Options.FalseDiscoveryRate;

    public double AtLeast => of.Options.AtLeast;

    public JsonObject Settings => SettingsJson.Of(of.Overall.Settings, of.Overall.Data.TimeUnit, of.Overall.Priors);

    public TotalsJson? Data => TotalsJson.Of(of.Overall.Data);

    public FailureJson[] Failed => FailureJson.Of(of.Screen);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Warnings);

    public ProvenanceJson Provenance => new(of.Overall.Data.InputSha256);
}

internal sealed record SafetyTableJson(string Name, SafetyRowJson[] Rows, IReadOnlyList<string> Notes);

/// <summary>A row: of an outcome, with its comparison or its rate alone; or of a trial, with its period.</summary>
internal sealed class SafetyRowJson(SafetyRow of, bool hasContrasts) : EffectJson(of.Fit?.Data.Events > 0 ? of.Fit.LogHazardRatio : null)
{
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Outcome => of.Period is null ? of.Name : null;

    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Trial => of.Period is null ? null : of.Name;

    public string? Class => of.Class;

    public bool Heading => of.IsHeading;

    public int Patients => of.Arms.Sum(arm => arm.Patients);

    public int Events => of.Arms.Sum(arm => arm.Events);

    public int TreatmentEvents => of.Arms.Where(arm => !arm.IsControl).Sum(arm => arm.Events);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Period => of.Period;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EstimateJson? Rate => EstimateJson.Of(of.Rate);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IncidenceJson? Incidence => of.Incidence is { } both ? new(Finite(both.Treatment), Finite(both.Control)) : null;

    public EstimateJson? AdjustedRiskDifference => EstimateJson.Of(of.AdjustedRiskDifference);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IncidenceJson? Rates => of.Rates is var (treatment, control) ? new(Finite(treatment), Finite(control)) : null;

    public EstimateJson? RateDifference => EstimateJson.Of(of.RateDifference);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Flagged => of.Fit is null ? null : of.Flagged;

    public string? Column => of.Subgroup?.Column;

    public string? Level => of.Subgroup?.Level;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ContrastJson[]? SubgroupContrasts => hasContrasts ? ContrastJson.Of(of.Fit!.AllContrasts) : null;

    public SafetyArmJson[] Arms =>
        [.. of.Arms.Select(arm => new SafetyArmJson(arm.Name, arm.IsControl, arm.Patients, arm.Events, Finite(arm.PatientYears)))];

    public static SafetyRowJson[] Of(IEnumerable<SafetyRow> rows, bool hasContrasts = false) =>
        [.. rows.Select(row => new SafetyRowJson(row, hasContrasts))];
}

internal sealed record SafetyArmJson(string Arm, bool Control, int Patients, int Events, double? PatientYears);
