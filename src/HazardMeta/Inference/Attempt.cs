namespace HazardMeta.Inference;

/// <summary>How one run of the chains ended.</summary>
internal enum Ending
{
    Converged,
    Divergent,
    Slow,
}

/// <summary>One rung of the ladder that a fit climbs until it converges.</summary>
/// <param name="Number">Its place, which also names its random streams.</param>
/// <param name="IsShort">Whether it takes short trajectories, and not the no-U-turn sampler's.</param>
/// <param name="Acceptance">The acceptance rate for which the step size is tuned.</param>
/// <param name="WarmUps">Its warm-up, as a multiple of a full one.</param>
internal sealed record Attempt(int Number, bool IsShort, double Acceptance, int WarmUps)
{
    /// <summary>The warm-up of a fit that stands alone.</summary>
    public const int FullWarmUp = 600;

    private static readonly Attempt[] Ladder = [new(0, true, 0.9, 1), new(1, true, 0.9, 1), new(2, false, 0.8, 1), new(3, false, 0.9, 3)];

    public static Attempt First => Ladder[0];

    /// <summary>Whether it fits its coordinates with more care than the first, and at more cost.</summary>
    public bool IsRetry => Number > 0;

    /// <summary>The share of effective draws below which short trajectories are given up.</summary>
    public double LeastEfficiency => IsRetry ? 0.04 : 0.08;

    /// <summary>A target that needs a retry gains more from a full warm-up than that costs, whatever was planned.</summary>
    public int WarmUp(int planned) => IsRetry ? WarmUps * Math.Max(planned, FullWarmUp) : planned;

    /// <summary>Better coordinates may cure a slow chain, but divergences need the no-U-turn sampler's subdivided steps. Null after the last.</summary>
    public Attempt? After(Ending ending) => Ladder.ElementAtOrDefault(Number == 0 && ending == Ending.Divergent ? 2 : Number + 1);
}
