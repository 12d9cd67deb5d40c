using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// One arm's sum over r, the unreported number who had a non-fatal event and then left:
/// Σ t^r / (r! (y′−r)! (z′−r)! (n′−y′−z′+r)!), where a prime leaves out the known deaths and t = p3·p4/(p2·p5).
/// It is held relative to its first term, at r = <see cref="Lowest"/>.
/// </summary>
internal sealed class OverlapSum
{
    private const int LongestPolynomial = 60;
    private const double Negligible = 1e-17;

    private readonly double events,
        leavers,
        rest;
    private readonly int highest;
    private readonly double logFirstTerm;

    public OverlapSum(int patients, int events, int leavers)
    {
        this.events = events;
        this.leavers = leavers;
        rest = patients - events - leavers;
        Lowest = Math.Max(0, events + leavers - patients);
        highest = Math.Min(events, leavers);
        logFirstTerm = LogCoefficient(Lowest);
    }

    public int Lowest { get; }

    /// <summary>
    /// The coefficients of the sum as a polynomial in t, or null if they are too many or too large for Horner's rule.
    /// Where m is known and there is no frailty t cannot exceed 1, so a tail that is negligible at t = 1 is cut.
    /// </summary>
    public List<double>? Coefficients(bool boundedByOne)
    {
        List<double> coefficients = [1];
        double largest = 1;
        for (int r = Lowest; r < highest; r++)
        {
            double next = coefficients[^1] * Ratio(r);
            if (boundedByOne && next < Negligible * largest)
            {
                break;
            }

            if (next is > 1e250 or < 1e-250 || coefficients.Count > LongestPolynomial)
            {
                return null;
            }

            coefficients.Add(next);
            largest = Math.Max(largest, next);
        }

        return coefficients;
    }

    /// <summary>The log of the sum and the mean of r − Lowest under it, for any t, from the terms around the largest.</summary>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(double logT, out double mean)
    {
        // The terms peak where (y′ − r)(z′ − r)·t = r·(rest + r).
        double t = Math.Exp(Math.Clamp(logT, -300, 300));
        double linear = t * (events + leavers) + rest,
            product = t * events * leavers;
        double root = Math.Sqrt(Math.Max(0, linear * linear - 4 * (t - 1) * product));
        double peak = linear > 0 ? 2 * product / (linear + root) : (root - linear) / (2 * (1 - t));
        int mode = Math.Clamp((int)peak, Lowest, highest);
        double logMode = LogCoefficient(mode);
        double sd = 1 / Math.Sqrt(1 / (mode + 1.0) + 1 / (events - mode + 1) + 1 / (leavers - mode + 1) + 1 / (rest + mode + 1));

        double sum = 1,
            moment = 0;
        if (sd < 30)
        {
            double term = 1;
            for (int r = mode; r < highest && term > Negligible; r++)
            {
                sum += term *= t * Ratio(r);
                moment += term * (r + 1 - mode);
            }

            term = 1;
            for (int r = mode - 1; r >= Lowest && term > Negligible; r--)
            {
                sum += term *= (r + 1) * (rest + r + 1) / (t * (events - r) * (leavers - r));
                moment += term * (r - mode);
            }
        }
        else
        {
            // So wide a bell is summed by every stride-th term, with an error of about exp(−2π² sd²/stride²).
            int stride = (int)(sd / 1.4);
            (sum, moment) = (0, 0);
            for (int offset = -13 * stride; offset <= 13 * stride; offset += stride)
            {
                double term = stride * Math.Exp(LogCoefficient(mode + offset) - logMode + offset * logT);
                sum += term;
                moment += term * offset;
            }
        }

        mean = mode - Lowest + moment / sum;
        return logMode - logFirstTerm + (mode - Lowest) * logT + Math.Log(sum);
    }

    /// <summary>The log of the first term's multinomial coefficient, without the n! and the m! that every term shares.</summary>
    public double LogFirstCoefficient() => logFirstTerm;

    // Stirling's series is several times quicker than the general log-gamma, and exact to rounding from 170 on.
    [MethodImpl(Simd.Inline)]
    private static double LogFactorial(double n) =>
        n <= 170
            ? SpecialFunctions.FactorialLn((int)n)
            : (n + 0.5) * Math.Log(n) - n + LogSpace.LogRootTwoPi + (1 / 12.0 - 1 / (360 * n * n)) / n;

    [MethodImpl(Simd.Hot)]
    private double LogCoefficient(double r) =>
        -LogFactorial(r) - LogFactorial(events - r) - LogFactorial(leavers - r) - LogFactorial(rest + r);

    [MethodImpl(Simd.Inline)]
    private double Ratio(double r) => (events - r) * (leavers - r) / ((r + 1) * (rest + r + 1));
}
