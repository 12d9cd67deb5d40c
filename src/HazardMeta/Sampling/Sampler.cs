using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>A Markov chain that moves along Hamiltonian trajectories. Its kinds differ in how long they follow one.</summary>
internal abstract class Sampler(Dynamics dynamics, RandomStream random, int points)
{
    public Dynamics Dynamics { get; } = dynamics;

    public double StepSize { get; set; } = 0.5;

    /// <summary>The largest step that is of use.</summary>
    public virtual double LargestStep => double.PositiveInfinity;

    public PhasePoint State => Pool[0];

    /// <summary>The state's coordinates. Call <see cref="Refresh"/> after changing them.</summary>
    public Span<double> Position => State.Position.Scalars()[..Dynamics.Dimension];

    /// <summary>Whether the target was last evaluated at the state, so that what it holds describes the state.</summary>
    public bool IsPlaced { get; protected set; }

    protected RandomStream Random { get; } = random;

    /// <summary>The state, and then the points that a trajectory visits. They are made when first needed, and then kept.</summary>
    protected PhasePoint[] Pool { get; } = [new(dynamics.Dimension), new(dynamics.Dimension), .. new PhasePoint[points - 2]];

    public abstract Transition Step();

    /// <summary>Evaluates the target at the state again, after either has changed.</summary>
    public double Refresh()
    {
        IsPlaced = true;
        return Dynamics.Evaluate(State);
    }

    /// <summary>
    /// The Metropolis-Hastings test for a discrete change that the caller has just made to the target, at the same
    /// position. If it returns false, the caller must undo the change.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public bool AcceptChangedTarget(double logProposalRatio)
    {
        var changed = Pool[1];
        State.Position.CopyTo(changed.Position, 0);
        if (IsPlaced = -Random.Exponential() < Dynamics.Evaluate(changed) - State.LogDensity + logProposalRatio)
        {
            (Pool[0], Pool[1]) = (changed, State);
        }

        return IsPlaced;
    }
}
