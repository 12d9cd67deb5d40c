using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Inference;

/// <summary>
/// What a chain samples: a log density, and the quantities to keep of each draw. One that can better its own coordinates,
/// or has discrete parts, overrides more. An instance serves one chain at a time.
/// </summary>
internal abstract class Target : ILogDensity
{
    public abstract int Dimension { get; }

    /// <summary>The quantities on which convergence is judged.</summary>
    public abstract IReadOnlyList<string> Monitored { get; }

    /// <summary>All quantities that are kept, starting with <see cref="Monitored"/>.</summary>
    public virtual IReadOnlyList<string> Names => Monitored;

    /// <summary>How many of the names, at their end, may be kept of only some draws.</summary>
    public virtual int ThinnedColumns => 0;

    /// <summary>The coordinates along which the others may form ridges, for a <see cref="Shear"/>.</summary>
    public virtual IReadOnlyList<int> Leaders => [];

    public abstract double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    public virtual void EvaluateSlope(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient);

    /// <summary>Writes a draw into a row of the table.</summary>
    /// <param name="position">The draw.</param>
    /// <param name="isPlaced">Whether the latest evaluation was at this position.</param>
    /// <param name="random">The chain's stream.</param>
    /// <param name="table">The table, which already has the row's log density.</param>
    /// <param name="row">The row.</param>
    public abstract void Record(ReadOnlySpan<double> position, bool isPlaced, RandomStream random, DrawTable table, int row);

    /// <summary>In warm-up: the latest evaluation was at a draw.</summary>
    public virtual void Observe() { }

    /// <summary>Fits the coordinates to what was observed, so that they are about standard normal. False if they are as they were.</summary>
    public virtual bool Reshape(GradientMoments draws, Span<double> position) => false;

    /// <summary>Moves any discrete parameters, after each transition.</summary>
    public virtual void Jump(Sampler sampler, RandomStream random) { }

    /// <summary>Replaces the list's contents by those parameters. They are all that a target holds of a chain's state.</summary>
    public virtual void Save(List<int> discrete) { }

    /// <summary>Takes back what <see cref="Save"/> gave.</summary>
    public virtual void Restore(List<int> discrete) { }
}
