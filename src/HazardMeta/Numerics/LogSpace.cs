namespace HazardMeta.Numerics;

/// <summary>Sums of numbers that are held as logarithms.</summary>
internal static class LogSpace
{
    public const double LogRootTwoPi = 0.9189385332046727;

    /// <summary>Turns log weights into probabilities, in place, and returns the log of their sum.</summary>
    [MethodImpl(Simd.Hot)]
    public static double Normalise(Span<double> logWeights)
    {
        double largest = double.NegativeInfinity,
            sum = 0;
        foreach (double weight in logWeights)
        {
            largest = Math.Max(largest, weight);
        }

        foreach (ref double weight in logWeights)
        {
            sum += weight = Math.Exp(weight - largest);
        }

        foreach (ref double weight in logWeights)
        {
            weight /= sum;
        }

        return largest + Math.Log(sum);
    }
}

/// <summary>Sums logarithms by multiplying their arguments, which lie within 1e±100, and taking a log only now and then.</summary>
internal struct LogOfProduct()
{
    private Lanes product = Lanes.One;
    private double sum;

    public readonly double Value
    {
        [MethodImpl(Simd.Inline)]
        get => sum + Vector.Sum(Simd.Log(product));
    }

    [MethodImpl(Simd.Inline)]
    public void Multiply(Lanes factors)
    {
        product *= factors;
        if (Simd.Clamp(product, 1e-100, 1e100) != product)
        {
            sum += SumOfLogs(product);
            product = Lanes.One;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double SumOfLogs(Lanes values) => Vector.Sum(Vector.Log(values));
}
