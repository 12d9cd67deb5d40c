using System.Runtime.InteropServices;
using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>
/// A target with its ridges straightened. A few coordinates lead, and each moves the later leaders and all the other coordinates
/// along a <see cref="Ridge"/> that is fitted to warm-up draws. That is a shear, so it has no Jacobian, and a poor fit costs only speed.
/// </summary>
/// <param name="target">The target.</param>
/// <param name="leaders">The coordinates that lead, in order.</param>
internal sealed class Shear(ILogDensity target, int[] leaders) : ILogDensity
{
    private readonly Lanes[] moved = new Lanes[Simd.VectorsFor(target.Dimension) + 1];
    private Ridge[] ridges = [];
    private RidgeFinder finder = new(leaders);

    public int Dimension => target.Dimension;

    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double logDensity = target.Evaluate(Apply(position), gradient);
        Reverse(gradient);
        return logDensity;
    }

    [MethodImpl(Simd.Hot)]
    public void EvaluateSlope(ReadOnlySpan<double> position, Span<double> gradient)
    {
        target.EvaluateSlope(Apply(position), gradient);
        Reverse(gradient);
    }

    /// <summary>The target's own coordinates at a position. They hold until the next call of anything here.</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<double> Apply(ReadOnlySpan<double> position)
    {
        position.CopyTo(moved.Scalars());
        foreach (var ridge in ridges)
        {
            ridge.Move(moved, moved, 1);
        }

        return moved.Scalars();
    }

    public void Observe(PhasePoint draw)
    {
        Apply(draw.Position.Scalars());
        finder.Add(moved, draw.Gradient);
    }

    /// <summary>Fits the ridges to what was observed since the last time, and changes a position so that it names the same point as before.</summary>
    public void Refit(Lanes[] position)
    {
        Apply(position.Scalars());
        (ridges, finder) = (finder.Fit(), new(leaders));
        moved.CopyTo(position, 0);
        foreach (var ridge in ridges)
        {
            ridge.Move(position, moved, -1);
        }
    }

    [MethodImpl(Simd.Inline)]
    private void Reverse(Span<double> gradient)
    {
        for (int k = ridges.Length - 1; k >= 0; k--)
        {
            gradient[ridges[k].Leader] += ridges[k].Along(moved, MemoryMarshal.Cast<double, Lanes>(gradient));
        }
    }
}
