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

/// <summary>
/// The draws of a fit. Every series holds the first chain's draws, then the second's, and so on. An exact fit has no chains:
/// its draws are independent, and are only dealt out as if it had. Immutable.
/// </summary>
public sealed class PosteriorDraws
{
    private readonly Func<string, double[]> column;

    internal PosteriorDraws(int chains, int perChain, IReadOnlyList<string> names, Func<string, double[]> column) =>
        (Chains, PerChain, Names, this.column) = (chains, perChain, names, column);

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The draws of each chain.</summary>
    public int PerChain { get; }

    /// <summary>
    /// The quantities: those of <see cref="PriorNames"/> that the model has, <c>coefficient[COLUMN]</c>,
    /// <c>offset[COLUMN=LEVEL]</c>, <c>effect[i]</c> for the i-th trial from 1, and <c>log-likelihood</c>.
    /// A network has <c>treatment[LABEL]</c>, the log hazard ratio to its reference, and <c>fatal[LABEL]</c>.
    /// </summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The chains that made them; null for independent draws.</summary>
    internal Samples? Samples { get; init; }

    /// <summary>The draws of one of <see cref="Names"/>.</summary>
    /// <exception cref="KeyNotFoundException">The fit has no such quantity.</exception>
    public ReadOnlySpan<double> this[string name] => column(name);

    /// <summary>Those of chains, with the own effects of so many trials.</summary>
    internal static PosteriorDraws Of(Samples samples, int trials)
    {
        var (table, ofTrials) = (samples.Table, Enumerable.Range(0, trials).Select(DrawNames.TrialEffect));
        string[] names = [.. samples.Monitored.Keys, .. ofTrials.Where(table.Has), DrawNames.LogLikelihood];
        return new(table.Chains, table.PerChain, names, name => table[name]) { Samples = samples };
    }

    /// <summary>The sampler's figures for the draw at this place in a series.</summary>
    internal SamplerState StateAt(int index)
    {
        var (step, logDensity) = (Samples!.Table.Transitions[index], Samples.Table.LogDensities[index]);
        return new(
            logDensity,
            step.AcceptanceRate,
            Samples.StepSizes[index / PerChain],
            step.Depth,
            step.Steps,
            step.Diverged,
            step.Energy
        );
    }
}
