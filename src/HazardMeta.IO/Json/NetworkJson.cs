using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Networks;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What <c>network</c> prints.</summary>
internal class NetworkDocument(NetworkResult of) : Document
{
    public string Reference => of.Reference;

    public Dictionary<string, RankedJson> Treatments => of.Treatments.ByName(each => each.Name, each => new RankedJson(each));

    public SummaryJson? Heterogeneity => SummaryJson.Of(of.Heterogeneity);

    public JsonObject Settings => SettingsJson.Of(of.Settings, of.Data.TimeUnit, of.Priors);

    public NetworkTotalsJson Data => new(of.Data);

    public ArmJson[] Arms => ArmJson.Of(of.Data);

    public Dictionary<string, SummaryJson> Coefficients => SummaryJson.Of(of.Coefficients);

    public ContrastJson[] SubgroupContrasts => ContrastJson.Of(of.SubgroupContrasts);

    public LikenessJson[] Likeness => [.. of.Likeness.Select(each => new LikenessJson(each))];

    public ComparisonJson[] Comparisons => [.. of.Comparisons.Select(pair => new ComparisonJson(pair))];

    public SplitJson[] Splits => [.. of.Splits.Select(split => new SplitJson(split))];

    public string? SplitConclusion => of.SplitConclusion;

    public Dictionary<string, SummaryJson> Parameters => SummaryJson.Of(of.Parameters);

    public NetworkTrialJson[] Trials =>
        [
            .. of.Data.Trials.Zip(
                of.Forms,
                (trial, form) => new NetworkTrialJson(trial.Name, form.Keyword(), [.. trial.Arms.Select(arm => arm.Treatment).Distinct()])
            ),
        ];

    public Dictionary<string, SensitivityJson> PriorSensitivity => SensitivityJson.Of(of.Fitted);

    public DiagnosticsJson Diagnostics => new(of.Fitted.Convergence);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Warnings);

    public ProvenanceJson Provenance => new(of.Data.InputSha256);
}

internal sealed record NetworkTrialJson(string Trial, string Evidence, string[] Treatments);

/// <summary>A treatment of a network against the reference. <c>fit --dose</c> has these members beside a network's.</summary>
internal class DosedJson(TreatmentResult of) : TreatmentJson(of)
{
    public Dictionary<string, Dictionary<string, EffectJson>> Subgroups => Of(of.Subgroups);

    public double? UsualDose => of.UsualDose?.Amount;

    public string? DoseUnit => of.UsualDose?.Unit;

    public EstimateJson? Ed50 => EstimateJson.Of(of.DoseResponse?.Ed50);

    public double? CurvePValue => Finite(of.DoseResponse?.PValue);

    public DoseJson[] Doses => [.. (of.DoseResponse?.Doses ?? []).Select(dose => new DoseJson(dose))];
}

/// <summary>The same with its rank.</summary>
internal sealed class RankedJson(TreatmentResult of) : DosedJson(of)
{
    public IReadOnlyList<double> RankProbabilities => of.RankProbabilities;

    public double? Sucra => Finite(of.Sucra);

    public bool RestsOnPrior => of.RestsOnPrior;
}

/// <summary>One dose, on the curve and from its own trials alone.</summary>
internal sealed class DoseJson(DoseEffect of) : EffectJson(of.LogHazardRatio)
{
    [JsonPropertyOrder(-2)]
    public double Dose => of.Dose;

    public int Trials => of.Trials;

    public EstimateJson? Alone => EstimateJson.Of(of.Alone);

    public MarginJson[] Margins => MarginJson.Of(of.Margins);

    public AbsoluteJson? Absolute => AbsoluteJson.Of(of.Absolute);
}

/// <summary>The values of a column, or without one the risks, in the trials of one comparison.</summary>
internal sealed class LikenessJson(TrialLikeness of)
{
    public string Treatment => of.Treatment;

    public string Control => of.Control;

    public string? Column => of.Column;

    public int Trials => of.Values.Count;

    public double? Mean => Finite(of.Values.Average());

    public double? Lowest => Finite(of.Values.Min());

    public double? Highest => Finite(of.Values.Max());
}

internal sealed class ComparisonJson(NetworkComparison of) : EffectJson(of.LogHazardRatio)
{
    [JsonPropertyOrder(-2)]
    public string Treatment => of.Treatment;

    [JsonPropertyOrder(-2)]
    public string Control => of.Control;

    public int DirectTrials => of.DirectTrials;

    public bool RestsOnPrior => of.RestsOnPrior;
}

/// <summary>The direct and the indirect evidence on one comparison, as log hazard ratios.</summary>
internal sealed class SplitJson(NetworkSplit of)
{
    public string Treatment => of.Treatment;

    public string Control => of.Control;

    public int DirectTrials => of.DirectTrials;

    public bool RestsOnPrior => of.RestsOnPrior;

    public SummaryJson? Direct => SummaryJson.Of(of.Direct);

    public SummaryJson? Indirect => SummaryJson.Of(of.Indirect);

    public SummaryJson? Difference => SummaryJson.Of(of.Difference);

    public double? TailProbability => Finite(of.TailProbability);

    public bool Converged => of.Converged;
}
