namespace HazardMeta.Numerics;

/// <summary>The distribution of one quantity, from an <see cref="Integral"/> of its density over the nodes of a <see cref="Stretch"/>. Immutable.</summary>
internal sealed class Density
{
    private readonly Stretch stretch;
    private readonly double first,
        step;

    // At the integral's nodes and midway between them: the probability below, and the density per step.
    private readonly double[] below,
        heights;

    [MethodImpl(Simd.Hot)]
    public Density(Integral integral, Stretch stretch)
    {
        (this.stretch, first, step) = (stretch, integral.First, integral.Step / 2);
        double[] nodes = new double[integral.Count],
            logs = new double[integral.Count];
        double moment = 0,
            square = 0,
            origin = stretch.At(integral.Mean).Value,
            offset = Math.Log(step) - integral.Log;
        for (int node = 0; node < nodes.Length; node++)
        {
            (nodes[node], logs[node]) = (2 * node, double.MaxNative(integral.Logs[node] + offset, -40));
            double gap = stretch.At(first + 2 * node * step).Value - origin,
                share = logs[node] > -40 ? integral.Share(node) : 0;
            (moment, square) = (moment + share * gap, square + share * gap * gap);
        }

        (Mean, Variance) = (origin + moment, Math.Max(0, square - moment * moment));

        // The trapezoid rule with Euler and Maclaurin's correction, piece by piece.
        var (curve, near, count) = (new LogCurve(nodes, logs), 0, 2 * nodes.Length - 1);
        (below, heights) = (new double[count], new double[count + Simd.Width]);
        Span<double> slopes = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            (heights[i], slopes[i], _) = curve.Expand(double.ClampNative(i, 1e-9, count - 1 - 1e-9), ref near);
        }

        for (int i = 0; i < count; i += Simd.Width)
        {
            Simd.Exp(new Lanes(heights, i)).CopyTo(heights, i);
        }

        for (int i = 1; i < count; i++)
        {
            double correction = (heights[i - 1] * slopes[i - 1] - heights[i] * slopes[i]) / 12;
            below[i] = below[i - 1] + double.MaxNative(0, (heights[i - 1] + heights[i]) / 2 + correction);
        }

        double per = 1 / below[^1];
        for (int i = 0; i < below.Length; i++)
        {
            (below[i], heights[i]) = (below[i] * per, heights[i] * per);
        }
    }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>A beta distribution.</summary>
    public static Density OfBeta(double a, double b)
    {
        var ofLogit = new Stretch(Math.Log(a / b), Math.Min(2, Math.Sqrt(1 / a + 1 / b)));
        var integral = new PlainIntegral(node =>
        {
            var (logit, slope) = ofLogit.At(node);
            return a * logit - (a + b) * (Math.Max(logit, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logit)))) + Math.Log(slope);
        });
        integral.Around(0, 1 / Integral.FirstStep);
        return new(integral, ofLogit with { Link = Link.Logit });
    }

    /// <summary>The probability below a value, and the density there.</summary>
    [MethodImpl(Simd.Hot)]
    public (double Below, double Height) At(double value)
    {
        var (node, slope) = stretch.NodeOf(value);
        double place = (node - first) / step;
        if (!(place > 0 && place < below.Length - 1))
        {
            return (place > 0 ? 1 : 0, 0);
        }

        var (probability, height) = Within((int)place, place - (int)place);
        return (probability, height * slope / step);
    }

    [MethodImpl(Simd.Hot)]
    public double Quantile(double probability)
    {
        int found = Array.BinarySearch(below, probability),
            piece = Math.Clamp(found < 0 ? ~found - 1 : found, 0, below.Length - 2);
        double t = Math.Clamp((probability - below[piece]) / (below[piece + 1] - below[piece] + 1e-300), 0, 1);
        for (int round = 0; round < 2; round++)
        {
            var (reached, height) = Within(piece, t);
            t = Math.Clamp(t + (probability - reached) / (height + 1e-300), 0, 1);
        }

        return stretch.At(first + (piece + t) * step).Value;
    }

    // Hermite's cubic for the probability below, at the share t of a piece.
    [MethodImpl(Simd.Inline)]
    private (double Below, double Height) Within(int piece, double t)
    {
        double mass = below[piece + 1] - below[piece],
            start = heights[piece] - mass,
            end = heights[piece + 1] - mass,
            square = -2 * start - end,
            cube = start + end;
        return (
            below[piece] + Math.Clamp(t * (heights[piece] + t * (square + t * cube)), 0, mass),
            Math.Max(0, heights[piece] + t * (2 * square + 3 * t * cube))
        );
    }
}
