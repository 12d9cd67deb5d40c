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

    protected Lanes[] Mask { get; } = Simd.Mask(draws);

    /// <summary>The draws in the order along which they are first sliced.</summary>
    protected abstract int[] StartingOrder { get; }

    public T[] Fit(int components)
    {
        var shares = new Lanes[components][];
        int[] order = StartingOrder;
        for (int k = 0; k < components; k++)
        {
            shares[k] = new Lanes[Mask.Length];
            for (int i = k * draws / components; i < (k + 1) * draws / components; i++)
            {
                shares[k].Scalars()[order[i]] = 1;
            }
        }

        var parts = new T[components];
        double previous = double.NegativeInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            for (int k = 0; k < components; k++)
            {
                double count = Total(shares[k], Mask) + Anchoring;
                parts[k] = Maximise(shares[k], count, count / (draws + components * Anchoring), parts[k]);
                Density(parts[k], shares[k]);
            }

            double logLikelihood = Normalise(shares);
            if (Math.Abs(logLikelihood - previous) < LeastGain)
            {
                break;
            }

            previous = logLikelihood;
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

    // Turns densities into each component's share of each draw, and returns the log-likelihood up to a constant.
    [MethodImpl(Simd.Hot)]
    private double Normalise(Lanes[][] shares)
    {
        Lanes logLikelihood = default,
            product = Lanes.One;
        for (int i = 0; i < Mask.Length; i++)
        {
            var sum = Lanes.Zero;
            foreach (var part in shares)
            {
                sum += part[i];
            }

            var factor = Mask[i] / sum;
            foreach (var part in shares)
            {
                part[i] *= factor;
            }

            product *= Simd.MultiplyAdd(Mask[i], sum, Lanes.One - Mask[i]);
            if (i % 3 == 2 || i == Mask.Length - 1)
            {
                (logLikelihood, product) = (logLikelihood + Simd.Log(product), Lanes.One);
            }
        }

        return Vector.Sum(logLikelihood);
    }
}
