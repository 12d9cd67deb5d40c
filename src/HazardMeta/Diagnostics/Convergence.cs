namespace HazardMeta.Diagnostics;

/// <summary>Whether the draws can be trusted, and what it took to get them.</summary>
/// <param name="Converged">Whether every monitored parameter has R-hat ≤ 1.01 and bulk and tail ESS ≥ 400, and at most 0.1% of the transitions diverged.</param>
/// <param name="Divergences">The kept transitions that diverged.</param>
/// <param name="TreeDepthHits">The kept transitions that were stopped at 1,023 steps.</param>
/// <param name="LargestRHat">The largest R-hat among the monitored parameters.</param>
/// <param name="SmallestEss">Their smallest bulk or tail effective sample size.</param>
/// <param name="Chains">The number of chains.</param>
/// <param name="DrawsPerChain">The kept draws of each chain, with any that were added.</param>
/// <param name="WarmUp">The warm-up iterations of each chain, in the last attempt. In one of many short fits, the first chain's warm-up tunes them all.</param>
/// <param name="TargetAcceptance">The acceptance rate for which the step size was tuned.</param>
/// <param name="GradientsPerDraw">The mean number of leapfrog steps, with those that were tried and not kept.</param>
public sealed record Convergence(
    bool Converged,
    int Divergences,
    int TreeDepthHits,
    double LargestRHat,
    double SmallestEss,
    int Chains,
    int DrawsPerChain,
    int WarmUp,
    double TargetAcceptance,
    double GradientsPerDraw
)
{
    internal const double RHatLimit = 1.01,
        EssLimit = 400,
        DivergentLimit = 0.001;

    /// <summary>The kept draws of all chains.</summary>
    public int Draws => Chains * DrawsPerChain;

    /// <summary>Whether the draws come from short trajectories of a set length, and not from the no-U-turn sampler.</summary>
    public bool HasShortTrajectories { get; init; }

    /// <summary>Whether the posterior was computed by quadrature. It then has no chains, and R-hat and the effective sample size are NaN.</summary>
    public bool IsExact => Chains == 0;

    internal static Convergence Exact { get; } = new(true, 0, 0, double.NaN, double.NaN, 0, 0, 0, double.NaN, double.NaN);

    /// <summary>Whether more than 5% of a run's fits failed, which fails the run.</summary>
    internal static bool TooManyFailed(long failed, long fits) => failed > 0.05 * fits;
}
