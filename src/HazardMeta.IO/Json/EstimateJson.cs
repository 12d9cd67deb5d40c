using System.Text.Json.Serialization;
using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>A point estimate with its interval.</summary>
internal class EstimateJson(Estimate of)
{
    [JsonPropertyOrder(-1)]
    public double? Median => Finite(of.Median);

    [JsonPropertyOrder(-1)]
    public double? Lower => Finite(of.Lower);

    [JsonPropertyOrder(-1)]
    public double? Upper => Finite(of.Upper);

    public static EstimateJson? Of(Estimate? estimate) => estimate is null ? null : new(estimate);
}

/// <summary>A posterior. Of an exact fit the Monte Carlo errors are 0, and the effective sample sizes and R-hat are null.</summary>
internal sealed class SummaryJson(Summary of) : EstimateJson(new(of.Median, of.Lower, of.Upper))
{
    public double? Mean => Finite(of.Mean);

    public double? Sd => Finite(of.Sd);

    public double? Mcse => Finite(of.Mcse);

    public double? McseLower => Finite(of.McseLower);

    public double? McseUpper => Finite(of.McseUpper);

    public double? EssBulk => Finite(of.EssBulk);

    public double? EssTail => Finite(of.EssTail);

    public double? RHat => Finite(of.RHat);

    public static SummaryJson? Of(Summary? summary) => summary is null ? null : new(summary);

    public static Dictionary<string, SummaryJson> Of(IEnumerable<KeyValuePair<string, Summary>> named) =>
        named.ByName(each => each.Key, each => new SummaryJson(each.Value));
}

/// <summary>A hazard ratio, and the posterior of its logarithm.</summary>
internal class EffectJson(Summary? log)
{
    [JsonPropertyOrder(-1)]
    public SummaryJson? LogHazardRatio => SummaryJson.Of(log);

    [JsonPropertyOrder(-1)]
    public EstimateJson? HazardRatio => EstimateJson.Of(log?.Exp());

    /// <summary>By column and level.</summary>
    protected static Dictionary<string, Dictionary<string, EffectJson>> Of(
        IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> subgroups
    ) =>
        subgroups.ByName(
            column => column.Key,
            column => column.Value.ByName(level => level.Name, level => new EffectJson(level.LogHazardRatio))
        );
}

/// <summary>The answer of another model or timing, or for another outcome, beside a fit.</summary>
internal sealed class BesideJson(WithinTrialEstimate of) : EffectJson(of.LogHazardRatio)
{
    public Dictionary<string, SummaryJson> Coefficients => SummaryJson.Of(of.Coefficients);

    public Dictionary<string, Dictionary<string, EffectJson>> Subgroups => Of(of.Subgroups);

    public bool Converged => of.Converged;

    public static BesideJson? Of(WithinTrialEstimate? estimate) => estimate is null ? null : new(estimate);
}

/// <summary>The ratio of the hazard ratios of two subgroups.</summary>
internal sealed class ContrastJson(SubgroupContrast of)
{
    public string Column => of.Column;

    public string Level => of.Level;

    public string Against => of.Against;

    public SummaryJson LogRatio => new(of.LogRatio);

    public EstimateJson Ratio => new(of.LogRatio.Exp());

    public double? TailProbability => Finite(of.TailProbability);

    public static ContrastJson[] Of(IEnumerable<SubgroupContrast> contrasts) => [.. contrasts.Select(each => new ContrastJson(each))];
}
