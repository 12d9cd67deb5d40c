using HazardMeta.Numerics;

namespace HazardMeta.Diagnostics;

/// <summary>Pareto-smoothed importance sampling (Vehtari et al. 2024), as R's <c>loo</c> package does it.</summary>
internal static class ParetoSmoothing
{
    /// <summary>How many of the largest weights are smoothed.</summary>
    public static int TailLength(int draws) => (int)Math.Ceiling(Math.Min(0.2 * draws, 3 * Math.Sqrt(draws)));

    /// <summary>
    /// Replaces the largest weights by the quantiles of a generalised Pareto fitted to them, and returns its shape k.
    /// <paramref name="tail"/> holds their places in increasing order of weight, after that of the largest one left alone.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static double Smooth(Span<double> weights, ReadOnlySpan<int> tail)
    {
        int length = tail.Length - 1;
        double cutoff = weights[tail[0]],
            largest = weights[tail[^1]];
        var excess = new double[length];
        for (int i = 0; i < length; i++)
        {
            excess[i] = weights[tail[i + 1]] - cutoff;
        }

        if (length < 5 || !(excess[(int)(length / 4.0 + 0.5) - 1] > 1e-14 * largest))
        {
            return 0;
        }

        var (shape, scale) = Fit(excess);
        var powers = Powers(length, -shape).Scalars();
        for (int i = 0; i < length && double.IsFinite(shape + scale); i++)
        {
            weights[tail[i + 1]] = Math.Min(largest, cutoff + scale * (powers[i] - 1) / shape);
        }

        return double.IsFinite(shape) ? shape : 0;
    }

    // The share of the tail that lies beyond each of its places, to a power.
    [MethodImpl(Simd.Hot)]
    private static Lanes[] Powers(int length, double power)
    {
        var powers = new Lanes[Simd.VectorsFor(length)];
        for (int i = 0; i < powers.Length; i++)
        {
            var beyond = Vector.MaxNative(Vector.CreateSequence(length - i * Simd.Width - 0.5, -1), Simd.All(0.5));
            powers[i] = Simd.Exp(Simd.Log(beyond / length) * power);
        }

        return powers;
    }

    // Zhang and Stephens (2009): average θ over a grid by its profile likelihood; then shrink k a little towards ½.
    private static (double Shape, double Scale) Fit(double[] excess)
    {
        int n = excess.Length,
            points = 30 + (int)Math.Sqrt(n);
        double quartile = excess[(int)(n / 4.0 + 0.5) - 1];
        var packed = Simd.Pack(excess);
        Span<double> grid = stackalloc double[points],
            weights = stackalloc double[points];
        for (int j = 0; j < points; j++)
        {
            grid[j] = 1 / excess[^1] + (1 - Math.Sqrt(points / (j + 0.5))) / 3 / quartile;
            double k = SumOfLogs(packed, grid[j]) / n;
            weights[j] = n * (Math.Log(-grid[j] / k) - k - 1);
        }

        LogSpace.Normalise(weights);
        double theta = SplitChains.Dot(grid, weights),
            shape = SumOfLogs(packed, theta) / n;
        return ((shape * n + 5) / (n + 10), -shape / theta);
    }

    [MethodImpl(Simd.Hot)]
    private static double SumOfLogs(Lanes[] excess, double theta)
    {
        var product = new LogOfProduct();
        foreach (var x in excess)
        {
            product.Multiply(Lanes.One - x * theta);
        }

        return product.Value;
    }
}
