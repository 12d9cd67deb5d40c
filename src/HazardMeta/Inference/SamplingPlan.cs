namespace HazardMeta.Inference;

/// <summary>How long to sample, and how far to go on if the checks fall short.</summary>
internal record SamplingPlan(int Chains, int Draws, int MostDraws, int WarmUp, long Seed, int Threads, double Level)
{
    /// <summary>The quantities that must reach <see cref="FocusEss"/>, as far as the target has them.</summary>
    public IReadOnlyList<string> Focus { get; init; } = [];

    /// <summary>Their least bulk effective sample size, beyond the convergence checks.</summary>
    public double FocusEss { get; init; }

    /// <summary>The factor by which the draws grow while a check falls short.</summary>
    public double Growth { get; init; } = 2;

    /// <summary>The target's thinned columns keep one in so many draws.</summary>
    public int ThinEvery { get; init; } = 1;

    /// <summary>Whether the first chain's warm-up tunes the sampler for all. They then run on one thread.</summary>
    public bool SharesWarmUp { get; init; }

    public Attempt First { get; init; } = Attempt.First;
}
