namespace HazardMeta.Analysis;

/// <summary>How much the posterior moves when one prior, all priors or the likelihood is raised to a power: D_CJS.</summary>
/// <param name="Name">The prior's name, <c>all</c> or <c>likelihood</c>.</param>
/// <param name="Effect">D_CJS of the log hazard ratio.</param>
/// <param name="Heterogeneity">D_CJS of the heterogeneity; null for a common effect.</param>
/// <param name="Reliable">Whether the importance weights can be trusted.</param>
/// <param name="Reading">What the figures suggest, in words.</param>
public sealed record PriorSensitivity(string Name, double Effect, double? Heterogeneity, bool Reliable, string Reading)
{
    /// <summary>The name of the row for all priors together.</summary>
    public const string All = "all";

    /// <summary>The name of the row for the likelihood.</summary>
    public const string Likelihood = "likelihood";

    /// <summary>From this value on, D_CJS counts as sensitive.</summary>
    public const double Threshold = 0.05;
}
