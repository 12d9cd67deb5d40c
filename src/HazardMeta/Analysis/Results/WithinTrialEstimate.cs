using HazardMeta.Diagnostics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>An answer that stands beside a fit: that of the within-trial model, of another timing, of other deaths, or of the paper's model. Immutable.</summary>
public sealed record WithinTrialEstimate
{
    internal WithinTrialEstimate() { }

    /// <summary>The mean log hazard ratio.</summary>
    public Summary LogHazardRatio { get; internal init; } = null!;

    /// <summary>The hazard ratio, treatment over control.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();

    /// <summary>For each covariate, the change in the log hazard ratio per unit.</summary>
    public IReadOnlyDictionary<string, Summary> Coefficients { get; internal init; } = null!;

    /// <summary>For each subgroup column, the effect in each of its levels.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups { get; internal init; } = null!;

    /// <summary>Whether the fit passed its convergence checks.</summary>
    public bool Converged { get; internal init; }

    /// <summary>Those checks, for the paper's model.</summary>
    internal Convergence? Checks { get; init; }

    /// <summary>The historical arms from which it borrows.</summary>
    internal int HistoricalArms { get; init; }

    internal IReadOnlyDictionary<string, Prior> Priors { get; init; } = null!;
}
