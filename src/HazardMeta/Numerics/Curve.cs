namespace HazardMeta.Numerics;

/// <summary>In each lane, the polynomial through some points of rising x, which goes straight on after the last of them.</summary>
internal sealed class Curve
{
    private readonly Lanes[] nodes,
        differences;

    public Curve(Lanes[] x, Lanes[] y)
    {
        // Newton's divided differences.
        (nodes, differences) = (x, [.. y]);
        for (int order = 1; order < x.Length; order++)
        {
            for (int i = x.Length - 1; i >= order; i--)
            {
                differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - order]);
            }
        }
    }

    /// <summary>Chebyshev's points from 0 to 1. A polynomial through points that are spaced much like these does not oscillate.</summary>
    public static double[] Spacing(int count) => [.. Enumerable.Range(0, count).Select(i => (1 - Math.Cos(Math.PI * i / (count - 1))) / 2)];

    [MethodImpl(Simd.Inline)]
    public Lanes At(Lanes x, out Lanes slope)
    {
        Lanes within = Vector.MinNative(x, nodes[^1]),
            value = differences[^1];
        slope = default;
        for (int i = nodes.Length - 2; i >= 0; i--)
        {
            slope = Simd.MultiplyAdd(slope, within - nodes[i], value);
            value = Simd.MultiplyAdd(value, within - nodes[i], differences[i]);
        }

        return Simd.MultiplyAdd(slope, x - within, value);
    }
}
