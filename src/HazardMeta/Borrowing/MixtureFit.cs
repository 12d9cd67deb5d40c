using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Borrowing;

/// <summary>
/// Expectation-maximisation of a mixture, over draws. It starts from slices of the draws, so it is deterministic.
/// Each component also sees <see cref="Anchoring"/> pseudo-draws spread like the whole sample, so none can collapse or empty.
/// </summary>
internal abstract class MixtureFit<T>(int draws)
    where T : class
{
    protected const double Anchoring = 0.5;
    private const int MostIterations = 300;

    // Gains far below the sampling noise of the log-likelihood only fit that noise.
    private const double LeastGain = 0.03;

    /// <summary>How many draws each point stands for; 0 in the padding.</summary>
    protected Lanes[] Counts { get; init; } = Simd.Mask(draws);

    /// <summary>The draws in the order along which they are first sliced.</summary>
    protected abstract int[] StartingOrder { get; }

    public virtual T[] Fit(int components) => Improve(Start(components));

    /// <summary>The components of equal slices of the draws.</summary>
    protected T[] Start(int components)
    {
        int[] order = StartingOrder;
        var parts = new T[components];
        for (int k = 0; k < components; k++)
        {
            var shares = new Lanes[Counts.Length];
            for (int i = k * draws / components; i < (k + 1) * draws / components; i++)
            {
                shares.Scalars()[order[i]] = 1;
            }

            parts[k] = Maximise(shares, components, null);
        }

        return parts;
    }

    /// <summary>Iterates from these components, in place.</summary>
    protected T[] Improve(T[] parts)
    {
        var shares = Array.ConvertAll(parts, _ => new Lanes[Counts.Length]);
        double previous = double.NegativeInfinity;
        for (int iteration = 1; iteration < MostIterations; iteration++)
        {
            for (int k = 0; k < parts.Length; k++)
            {
                Density(parts[k], shares[k]);
            }

            double logLikelihood = Normalise(shares);
            if (Math.Abs(logLikelihood - previous) < LeastGain)
            {
                break;
            }

            previous = logLikelihood;
            for (int k = 0; k < parts.Length; k++)
            {
                parts[k] = Maximise(shares[k], parts.Length, parts[k]);
            }
        }

        return parts;
    }

    /// <summary>The largest gap between a distribution function and that of the draws, over their percentiles.</summary>
    public static double Misfit(double[] values, Func<double, double> distribution)
    {
        var sorted = new SortedDraws(values);
        return Enumerable.Range(1, 49).Max(i => Math.Abs(distribution(sorted.Quantile(i / 50.0)) - i / 50.0));
    }

    [MethodImpl(Simd.Hot)]
    protected static double Total(Lanes[] shares, Lanes[] values)
    {
        var sum = Lanes.Zero;
        for (int i = 0; i < shares.Length; i++)
        {
            sum = Simd.MultiplyAdd(shares[i], values[i], sum);
        }

        return Vector.Sum(sum);
    }

    /// <summary>The component that best fits the draws at these shares. <paramref name="count"/> is their sum with the pseudo-draws.</summary>
    protected abstract T Maximise(Lanes[] shares, double count, double weight, T? previous);

    /// <summary>The component's weighted density at each draw, up to a factor that all components share. It lies within 1e±90.</summary>
    protected abstract void Density(T part, Lanes[] into);

    /// <summary>A density from its log, kept within that range.</summary>
    [MethodImpl(Simd.Inline)]
    protected static Lanes FromLog(Lanes log) => Simd.Exp(Simd.Clamp(log, -200, 200));

    [MethodImpl(Simd.Hot)]
    private T Maximise(Lanes[] shares, int components, T? previous)
    {
        var sum = Lanes.Zero;
        foreach (var share in shares)
        {
            sum += share;
        }

        double count = Vector.Sum(sum) + Anchoring;
        return Maximise(shares, count, count / (draws + components * Anchoring), previous);
    }

    // Turns densities into each component's share of each point's draws, and returns the log-likelihood up to a constant.
    [MethodImpl(Simd.Hot)]
    private double Normalise(Lanes[][] shares)
    {
        var logLikelihood = Lanes.Zero;
        for (int i = 0; i < Counts.Length; i++)
        {
            var sum = Lanes.Zero;
            foreach (var part in shares)
            {
                sum += part[i];
            }

            var factor = Counts[i] / sum;
            foreach (var part in shares)
            {
                part[i] *= factor;
            }

            logLikelihood = Simd.MultiplyAdd(Counts[i], Simd.Log(sum), logLikelihood);
        }

        return Vector.Sum(logLikelihood);
    }
}
