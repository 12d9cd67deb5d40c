namespace HazardMeta.Numerics;

/// <summary>A weighted mean of distributions of one quantity. Immutable.</summary>
internal sealed class Mixture
{
    private readonly (double Weight, Density Density)[] parts;

    /// <param name="parts">The distributions, with weights in any proportion.</param>
    public Mixture(IEnumerable<(double Weight, Density Density)> parts)
    {
        this.parts = [.. parts];
        double total = 0,
            variance = 0;
        foreach (var (weight, density) in this.parts)
        {
            (total, Mean) = (total + weight, Mean + weight * density.Mean);
        }

        Mean /= total;
        foreach (ref var part in this.parts.AsSpan())
        {
            part.Weight /= total;
            variance += part.Weight * (part.Density.Variance + Math.Pow(part.Density.Mean - Mean, 2));
        }

        Sd = Math.Sqrt(variance);
    }

    public double Mean { get; }

    public double Sd { get; }

    /// <summary>The mixtures with equal weights.</summary>
    public static Mixture Of(IEnumerable<Mixture> mixtures) => new(mixtures.SelectMany(mixture => mixture.parts));

    /// <summary>The probability below a value.</summary>
    public double Below(double value) => Math.Min(1, At(value).Below);

    /// <summary>Newton's method, or bisection where that leaves the range between the parts' own quantiles.</summary>
    [MethodImpl(Simd.Hot)]
    public double Quantile(double probability)
    {
        double low = double.MaxValue,
            high = double.MinValue,
            value = 0;
        foreach (var (weight, density) in parts)
        {
            double own = density.Quantile(probability);
            (low, high, value) = (Math.Min(low, own), Math.Max(high, own), value + weight * own);
        }

        for (int round = 0; round < 100 && high > low; round++)
        {
            var (below, height) = At(value);
            if (Math.Abs(below - probability) < 1e-7 * probability * (1 - probability))
            {
                break;
            }

            (low, high) = below < probability ? (value, high) : (low, value);
            double next = value + (probability - below) / height;
            value = next > low && next < high ? next : (low + high) / 2;
        }

        return Math.Clamp(value, low, high);
    }

    [MethodImpl(Simd.Hot)]
    private (double Below, double Height) At(double value)
    {
        double below = 0,
            height = 0;
        foreach (var (weight, density) in parts)
        {
            var own = density.At(value);
            (below, height) = (below + weight * own.Below, height + weight * own.Height);
        }

        return (below, height);
    }
}
