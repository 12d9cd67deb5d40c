using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>One fit of two treatments.</summary>
internal class FitJson(FitResult of) : TreatmentJson(of.Effect)
{
    [JsonPropertyOrder(-3)]
    public int FormatVersion { get; } = Document.Version;

    [JsonPropertyOrder(-1)]
    public SummaryJson? Heterogeneity => SummaryJson.Of(of.Heterogeneity);

    public JsonObject Settings =>
        SettingsJson.Of(
            of.Settings with
            {
                Subgroups = [.. of.Settings.Subgroups, .. of.PatientSubgroups.Select(each => each.Column)],
            },
            of.Data.TimeUnit,
            of.Priors
        );

    public TotalsJson? Data => TotalsJson.Of(of.Data);

    public BesideJson? WithinTrial => BesideJson.Of(of.WithinTrial);

    public BesideJson? PaperModel => BesideJson.Of(of.PaperModel);

    public EstimateJson? MantelHaenszelOddsRatio => EstimateJson.Of(ClassicalEstimates.MantelHaenszel(of.Data, of.Settings.Level));

    public Dictionary<string, SummaryJson> Parameters => SummaryJson.Of(of.Parameters);

    public TrialJson[] Trials => [.. of.Trials.Zip(of.Forms, (trial, form) => new TrialJson(trial, form))];

    public Dictionary<string, SummaryJson> Coefficients => SummaryJson.Of(of.Coefficients);

    public Dictionary<string, Dictionary<string, EffectJson>> Subgroups => Of(of.AllSubgroups);

    public ContrastJson[] SubgroupContrasts => ContrastJson.Of(of.AllContrasts);

    public BorrowingJson? Borrowing => of.Borrowing is { } borrowing ? new(borrowing) : null;

    public Dictionary<string, SensitivityJson> PriorSensitivity => SensitivityJson.Of(of.Fitted);

    public DiagnosticsJson Diagnostics => new(of.Convergence);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Warnings);

    public ProvenanceJson Provenance => new(of.Data.InputSha256);
}

/// <summary>A trial's effect, given all trials, and the form in which it entered.</summary>
internal class TrialJson(EffectEstimate of, Evidence form) : EffectJson(of.LogHazardRatio)
{
    [JsonPropertyOrder(-2)]
    public string Trial => of.Name;

    [JsonPropertyOrder(-2)]
    public string Evidence => form.Keyword();
}

/// <summary>The same with its ratio from that trial alone, and its share of the information.</summary>
internal sealed class OwnTrialJson(EffectEstimate of, Evidence form, Estimate? own, double? share) : TrialJson(of, form)
{
    public EstimateJson? OwnHazardRatio => EstimateJson.Of(own);

    public double? Share => Finite(share);
}

/// <summary>What <c>fit</c> prints.</summary>
internal sealed class FitDocument(FitResult of, LeaveOneOut? omissions) : FitJson(of)
{
    public new OwnTrialJson[] Trials =>
        [
            .. ClassicalEstimates
                .OwnHazardRatios(of)
                .Zip(InformationShares.Of(of))
                .Select((own, i) => new OwnTrialJson(of.Trials[i], of.Forms[i], own.First, own.Second)),
        ];

    [JsonPropertyOrder(1)]
    public ArmJson[] Arms => ArmJson.Of(of.Data);

    [JsonPropertyOrder(1)]
    public ClassicalJson? Classical => ClassicalEstimates.All(of.Data, of.Settings.Level) is [_, ..] all ? new(all) : null;

    public StepJson[]? Cumulative => of.Cumulative?.Steps.Select(step => new StepJson(step)).ToArray();

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OmissionJson[]? LeaveOneOut => omissions?.Omissions.Select(omission => new OmissionJson(omission)).ToArray();

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LeaveOneOutConclusion => Worded(omissions?.Conclusion(of));
}

/// <summary>The estimates from tables of counts, and why those that are null do not exist.</summary>
internal sealed class ClassicalJson(ClassicalEstimate[] all)
{
    public EstimateJson? MantelHaenszelOddsRatio => Find();

    public EstimateJson? MantelHaenszelRiskRatio => Find();

    public EstimateJson? MantelHaenszelRiskDifference => Find();

    public EstimateJson? AdjustedRiskDifference => Find();

    public EstimateJson? RateDifference => Find();

    public EstimateJson? PetoOddsRatio => Find();

    public EstimateJson? ExactOddsRatio => Find();

    public EstimateJson? BetaBinomialOddsRatio => Find();

    public Dictionary<string, string> Reasons => all.Where(each => each.Reason is not null).ByName(each => each.Key, each => each.Reason!);

    private EstimateJson? Find([CallerMemberName] string key = "") =>
        EstimateJson.Of(Array.Find(all, each => each.Key.Equals(key, StringComparison.OrdinalIgnoreCase))?.Estimate);
}

/// <summary>The fit of the trials up to a value of a column, which is a number or a date.</summary>
internal sealed class StepJson(CumulativeStep of) : EffectJson(of.Fit?.LogHazardRatio)
{
    [JsonPropertyOrder(-2)]
    public JsonNode Value => of.Number is { } number ? (JsonNode)number : of.Value;

    public int Trials => of.Trials;

    public IReadOnlyList<string> Added => of.Added;

    public bool Converged => of.Fit?.Convergence.Converged == true;

    public string? Problem => Worded(of.Reason);
}

/// <summary>The fit without one trial.</summary>
internal sealed class OmissionJson(Omission of) : EffectJson(of.Fit?.LogHazardRatio)
{
    [JsonPropertyOrder(-2)]
    public string Trial => of.Trial;

    public SummaryJson? Heterogeneity => SummaryJson.Of(of.Fit?.Heterogeneity);

    public bool Converged => of.Fit?.Convergence.Converged == true;

    public string? Problem => Worded(of.Reason);
}
