using HazardMeta.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace HazardMeta.Diagnostics;

/// <summary>R-hat and the effective sample size of half-chains that lie one after another. It centres them in place.</summary>
internal sealed class SplitChains
{
    // A chain that mixes well needs a handful of lags, which are cheaper one by one than by a Fourier transform.
    private const int DirectLags = 500;

    private readonly double[] values;
    private readonly int chains,
        length;
    private readonly double within,
        total;
    private double[]? allLags;

    [MethodImpl(Simd.Hot)]
    public SplitChains(double[] values, int chains, int length)
    {
        (this.values, this.chains, this.length) = (values, chains, length);
        Span<double> means = stackalloc double[chains];
        double grandMean = 0,
            between = 0;
        for (int chain = 0; chain < chains; chain++)
        {
            grandMean += (means[chain] = Centre(values.AsSpan(chain * length, length))) / chains;
        }

        foreach (double mean in means)
        {
            between += (mean - grandMean) * (mean - grandMean) / (chains - 1);
        }

        double variance = Autocovariance(0);
        within = variance * length / (length - 1);
        total = variance + between;
    }

    /// <summary>Not a number if all draws are equal, and infinite if only each chain's are.</summary>
    public double RHat => Math.Sqrt(total / within);

    /// <summary>Subtracts the mean, and returns it.</summary>
    [MethodImpl(Simd.Hot)]
    public static double Centre(Span<double> values)
    {
        var vectors = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Lanes>(values);
        var rest = values[(vectors.Length * Simd.Width)..];
        var sums = Lanes.Zero;
        foreach (var vector in vectors)
        {
            sums += vector;
        }

        double mean = Vector.Sum(sums);
        foreach (double value in rest)
        {
            mean += value;
        }

        mean /= values.Length;
        foreach (ref var vector in vectors)
        {
            vector -= Simd.All(mean);
        }

        foreach (ref double value in rest)
        {
            value -= mean;
        }

        return mean;
    }

    [MethodImpl(Simd.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> x = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Lanes>(a),
            y = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Lanes>(b);
        Lanes even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < x.Length; i += 2)
        {
            even = Simd.MultiplyAdd(x[i], y[i], even);
            odd = Simd.MultiplyAdd(x[i + 1], y[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Simd.Width; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>By Geyer's initial monotone sequence, with Stan's treatment of the last term. Zero if all draws are equal.</summary>
    public double EffectiveSize()
    {
        if (!(total > 0))
        {
            return 0;
        }

        double Correlation(int lag) => 1 - (within - Autocovariance(lag)) / total;
        double even = 1,
            pair = 1 + Correlation(1),
            smallestPair = double.PositiveInfinity,
            sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0)
        {
            sum += smallestPair = Math.Min(smallestPair, pair);
            lag += 2;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        double time = lag == 0 ? 2 : -1 + 2 * sum + (pair >= 0 || even > 0 ? even : 0);
        double size = (double)chains * length;
        return size / Math.Max(time, 1 / Math.Log10(size));
    }

    // The mean over the chains, with the divisor n.
    private double Autocovariance(int lag)
    {
        if (lag > DirectLags)
        {
            return (allLags ??= AllLags())[lag];
        }

        double sum = 0;
        for (int chain = 0; chain < chains; chain++)
        {
            sum += Dot(values.AsSpan(chain * length, length - lag), values.AsSpan(chain * length + lag, length - lag));
        }

        return sum / length / chains;
    }

    private double[] AllLags()
    {
        var lags = new double[length];
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
        for (int chain = 0; chain < chains; chain++)
        {
            for (int i = 0; i < spectrum.Length; i++)
            {
                spectrum[i] = i < length ? values[chain * length + i] : 0;
            }

            Fourier.Forward(spectrum, FourierOptions.Matlab);
            foreach (ref var term in spectrum.AsSpan())
            {
                term *= Complex.Conjugate(term);
            }

            Fourier.Inverse(spectrum, FourierOptions.Matlab);
            for (int i = 0; i < length; i++)
            {
                lags[i] += spectrum[i].Real / length / chains;
            }
        }

        return lags;
    }
}
