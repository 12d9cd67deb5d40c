using HazardMeta.Inference;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>What the sampler did to reach one draw, in Stan's terms.</summary>
/// <param name="LogDensity">The log posterior density in the sampler's own coordinates, up to a constant.</param>
/// <param name="AcceptanceRate">The mean acceptance probability along the trajectory.</param>
/// <param name="StepSize">The leapfrog step.</param>
/// <param name="TreeDepth">How often the trajectory was doubled; 0 for a short one.</param>
/// <param name="Steps">The number of leapfrog steps.</param>
/// <param name="Diverged">Whether the trajectory diverged.</param>
/// <param name="Energy">The Hamiltonian at the draw.</param>
internal readonly record struct SamplerState(
    double LogDensity,
    double AcceptanceRate,
    double StepSize,
    int TreeDepth,
    int Steps,
    bool Diverged,
    double Energy
);

/// <summary>The kept draws of a fit. Every series holds the first chain's draws, then the second's, and so on. Immutable.</summary>
public sealed class PosteriorDraws
{
    private readonly DrawTable table;
    private readonly double[] stepSizes;

    internal PosteriorDraws(Samples samples, int trials)
    {
        table = samples.Table;
        (stepSizes, Variances) = (samples.StepSizes, samples.Variances);
        Names =
        [
            .. samples.Monitored.Keys,
            .. Enumerable.Range(0, trials).Select(DrawNames.TrialEffect).Where(table.Has),
            DrawNames.LogLikelihood,
        ];
    }

    /// <summary>The number of chains.</summary>
    public int Chains => table.Chains;

    /// <summary>The draws of each chain.</summary>
    public int PerChain => table.PerChain;

    /// <summary>
    /// The quantities: those of <see cref="PriorNames"/> that the model has, <c>coefficient[COLUMN]</c>,
    /// <c>offset[COLUMN=LEVEL]</c>, <c>effect[i]</c> for the i-th trial from 1, and <c>log-likelihood</c>.
    /// A network has <c>treatment[LABEL]</c>, the log hazard ratio to its reference, and <c>fatal[LABEL]</c>.
    /// </summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each chain's metric, in the sampler's own coordinates.</summary>
    internal double[][] Variances { get; }

    /// <summary>The draws of one of <see cref="Names"/>.</summary>
    /// <exception cref="KeyNotFoundException">The fit has no such quantity.</exception>
    public ReadOnlySpan<double> this[string name] => table[name];

    /// <summary>The sampler's figures for the draw at this place in a series.</summary>
    internal SamplerState StateAt(int index)
    {
        var step = table.Transitions[index];
        return new(
            table.LogDensities[index],
            step.AcceptanceRate,
            stepSizes[index / PerChain],
            step.Depth,
            step.Steps,
            step.Diverged,
            step.Energy
        );
    }
}
