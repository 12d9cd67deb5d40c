using System.Text.Json.Serialization;
using HazardMeta.Analysis;
using HazardMeta.Data;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What a fit, and each treatment of a network, says against the control.</summary>
internal class TreatmentJson(TreatmentResult of) : EffectJson(of.LogHazardRatio)
{
    [JsonPropertyOrder(-1)]
    public EstimateJson? PredictedHazardRatio => EstimateJson.Of(of.PredictedHazardRatio);

    [JsonPropertyOrder(-1)]
    public double? ProbabilityOfHigherHazard => Finite(of.ProbabilityOfHigherHazard);

    public MarginJson[] Margins => MarginJson.Of(of.Margins);

    public AbsoluteJson? Absolute => AbsoluteJson.Of(of.Absolute);

    public BesideJson? Competing => BesideJson.Of(of.Competing);

    public PeriodsJson? Periods => of.Periods is { } periods ? new(periods) : null;

    public TimingJson? Timing => of.Timing is { } timing ? new(timing) : null;
}

internal sealed record MarginJson(double Margin, double? ProbabilityAbove)
{
    public static MarginJson[] Of(IEnumerable<MarginProbability> margins) =>
        [.. margins.Select(each => new MarginJson(each.Margin, Finite(each.ProbabilityAbove)))];
}

/// <summary>The risks under control and under treatment.</summary>
internal class RisksJson(AbsoluteEffect of)
{
    [JsonPropertyOrder(-1)]
    public double? ControlRisk => Finite(of.ControlRisk);

    [JsonPropertyOrder(-1)]
    public EstimateJson TreatmentRisk => new(of.TreatmentRisk);

    [JsonPropertyOrder(-1)]
    public EstimateJson RiskDifference => new(of.RiskDifference);
}

/// <summary>The risks, with the question that they answer. The horizon is in years where its unit is known.</summary>
internal sealed class AbsoluteJson(AbsoluteEffect of) : RisksJson(of)
{
    public string Estimand => of.Estimand.Keyword();

    public double? Horizon => Finite(of.Horizon?.Length * (of.Horizon?.Unit?.InYears() ?? 1));

    public string? HorizonUnit => of.Horizon?.Unit is null ? null : TimeUnit.Years.Keyword();

    public double? NumberNeededToHarm => Finite(1 / of.RiskDifference.Median);

    public int? ControlTrials => of.ControlTrials;

    public double? LowestControlRisk => Finite(of.ControlRange?.Lowest);

    public double? HighestControlRisk => Finite(of.ControlRange?.Highest);

    public RisksJson? WhileFollowed => of.WhileFollowed is { } followed ? new(followed) : null;

    public static AbsoluteJson? Of(AbsoluteEffect? effect) => effect is null ? null : new(effect);
}

/// <summary>From patients' own times, the ratios before and after a time in the data's unit.</summary>
internal sealed class PeriodsJson(PeriodRatios of)
{
    public double Split => of.Split.Length;

    public EstimateJson? Early => EstimateJson.Of(of.Early);

    public EstimateJson? Late => EstimateJson.Of(of.Late);

    public double? PValue => Finite(of.PValue);
}

/// <summary>The answers if events come at once, at a constant hazard and late.</summary>
internal sealed class TimingJson(TimingComparison of)
{
    public double? TimeAtRiskRatio => Finite(of.TimeAtRiskRatio);

    public BesideJson? Immediate => BesideJson.Of(of.Immediate);

    public BesideJson? Constant => BesideJson.Of(of.Constant);

    public BesideJson? Late => BesideJson.Of(of.Late);

    public bool WidensInterval => of.WidensInterval;

    public bool DependsOnTiming => of.DependsOnTiming;
}
