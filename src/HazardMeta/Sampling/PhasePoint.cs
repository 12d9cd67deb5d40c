using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>One point of a trajectory. The momentum is whitened: it is standard normal whatever the metric.</summary>
internal sealed class PhasePoint(int dimension)
{
    public readonly Lanes[] Position = new Lanes[Simd.VectorsFor(dimension) + 1];
    public readonly Lanes[] Momentum = new Lanes[Simd.VectorsFor(dimension) + 1];
    public readonly Lanes[] Gradient = new Lanes[Simd.VectorsFor(dimension) + 1];

    /// <summary>The target's log density at <see cref="Position"/>.</summary>
    public double LogDensity;

    /// <summary>Half the squared length of <see cref="Momentum"/>.</summary>
    public double Kinetic;
}

/// <summary>What one transition did, in Stan's terms.</summary>
internal readonly record struct Transition(double AcceptanceRate, int Depth, int Steps, bool Diverged, double Energy);
