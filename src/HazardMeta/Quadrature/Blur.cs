using System.Runtime.Intrinsics;
using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>
/// A curve averaged over a normal: log ∫ exp(curve(δ)) N(δ; φ, η²) dδ. For a trial's curve that is its log-likelihood for φ and η.
/// Mostly the integrand is all but normal, and Gauss and Hermite's five nodes at its mode give the integral to about 1e-5.
/// Any other takes the general rule. An instance serves one thread.
/// </summary>
internal sealed class Blur : Integral
{
    // The five nodes are trusted for an integrand that is narrower than so many of the curve's pieces, if they find its integral
    // nearly that of a normal. One that is wider than Widest may have a bend between two nodes, so it must come closer.
    private const double Widest = 0.8,
        MostPieces = 4,
        NearlyNormal = 0.01,
        AllButNormal = 1e-3;

    // A normal has 3e-7 of its probability beyond so many standard deviations.
    private const double Reach = 5;

    private const double OfCentre = 8.0 / 15;
    private const int Batch = 16;

    private static readonly double[] Nodes = [-2.8569700138728056, -1.3556261799742659, 1.3556261799742659, 2.8569700138728056],
        Weights = [0.011257411327720691, 0.2220759220056126, 0.2220759220056126, 0.011257411327720691];

    // For each φ of a batch: the mode of δ, the variance there, the log integrand there, and the curve at each node.
    private readonly double[] modes = new double[Batch],
        variances = new double[Batch],
        peaks = new double[Batch],
        atNodes = new double[Nodes.Length * Batch];
    private readonly int[] pieces = new int[Batch];

    private LogCurve curve = null!;
    private double effect,
        precision;
    private int near;

    /// <summary>After <see cref="Locate"/>: about where the integrand peaks.</summary>
    public double Mode => modes[0];

    /// <summary>About its standard deviation.</summary>
    public double Width => Math.Sqrt(variances[0]);

    /// <summary>Adds the blurred curve at each of these rising values of φ, times a factor, to the sums.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add(LogCurve of, ReadOnlySpan<double> effects, double eta, Span<double> sums, double factor = 1)
    {
        Take(of, eta);
        for (int i = 0; eta == 0 && i < effects.Length; i++)
        {
            sums[i] += factor * of.At(effects[i], ref near);
        }

        if (eta == 0)
        {
            return;
        }

        // A heavy-tailed prior puts most values of φ far out, where the curve is straight. A normal raises a line of slope s by s²η²/2.
        var (lowest, below, highest, above) = of.Ends;
        var (from, to) = (0, effects.Length);
        for (; from < to && effects[from] + below * eta * eta < lowest - Reach * eta; from++)
        {
            sums[from] += factor * (of.At(effects[from], ref near) + below * below * eta * eta / 2);
        }

        for (; from < to && effects[to - 1] + above * eta * eta > highest + Reach * eta; to--)
        {
            sums[to - 1] += factor * (of.At(effects[to - 1], ref near) + above * above * eta * eta / 2);
        }

        for (int first = from; first < to; first += Batch)
        {
            AddBatch(effects[first..Math.Min(first + Batch, to)], eta, sums[first..], factor);
        }
    }

    /// <summary>Sets <see cref="Mode"/> and <see cref="Width"/>, which describe δ given φ and η.</summary>
    [MethodImpl(Simd.Inline)]
    public void Locate(LogCurve of, double at, double eta)
    {
        Take(of, eta);
        (modes[0], variances[0], _) = eta == 0 ? (at, 0, 0) : FindMode(at, at);
    }

    /// <summary>The posterior means, given φ and η, of a trial's <see cref="TrialCurve.Scores"/> and of its log-likelihood.</summary>
    [MethodImpl(Simd.Hot)]
    public (Vector256<double> Scores, double Log) Average(TrialCurve trial, double at, double eta)
    {
        Locate(trial.Log, at, eta);
        var (mode, width, place) = (Mode, Width, near);
        var (here, slope, second) = curve.Expand(mode, ref place);
        var (below, above) = (curve.At(mode - width, ref place), curve.At(mode + width, ref place));

        // Where the curve is a parabola, δ is normal, and two points give the mean of anything smooth.
        double even = here + second * width * width / 2;
        if (Math.Abs(below - even + slope * width) + Math.Abs(above - even - slope * width) < 3 * NearlyNormal)
        {
            double mean = eta == 0 ? mode : mode + (slope - precision * (mode - at)) * width * width;
            return (trial.Scores(mean, width), (below + above) / 2 + slope * (mean - mode) + trial.Excess(mean, width));
        }

        effect = at;
        Around(mode, width);
        var (scores, log) = (Vector256<double>.Zero, 0.0);
        for (int node = 0; node < Count; node++)
        {
            double delta = First + node * Step;
            (scores, log) = (
                scores + trial.Scores(delta, 0) * Share(node),
                log + (curve.At(delta, ref place) + trial.Excess(delta, 0)) * Share(node)
            );
        }

        return (scores, log);
    }

    /// <summary>A draw of δ given φ and η.</summary>
    public double Draw(LogCurve of, double at, double eta, RandomStream random)
    {
        Locate(of, at, eta);
        effect = at;
        return Width <= 1e-12 * Math.Abs(at) ? Mode : Draw(Mode, Width, random);
    }

    [MethodImpl(Simd.Hot)]
    protected override void Evaluate(double first, double step, Span<double> logs)
    {
        var (own, place, half, centre) = (curve, near, precision / 2, effect);
        for (int node = 0; node < logs.Length; node++)
        {
            double delta = first + node * step;
            logs[node] = own.At(delta, ref place) - half * (delta - centre) * (delta - centre);
        }
    }

    // Each step is taken for the whole batch, so that the processor can overlap its members.
    [MethodImpl(Simd.Hot)]
    private void AddBatch(ReadOnlySpan<double> effects, double eta, Span<double> sums, double factor)
    {
        Span<double> centres = stackalloc double[Batch],
            widths = stackalloc double[Batch];
        for (int i = 0; i < effects.Length; i++)
        {
            double start = i == 0 ? effects[0] : modes[i - 1] + (effects[i] - effects[i - 1]) * variances[i - 1] * precision;
            (modes[i], variances[i], peaks[i]) = FindMode(effects[i], start);
            (centres[i], widths[i], pieces[i]) = (effects[i], Math.Sqrt(variances[i]), near);
        }

        for (int node = 0; node < Nodes.Length; node++)
        {
            var (own, step, place) = (curve, Nodes[node], pieces[0]);
            for (int i = 0; i < effects.Length; i++)
            {
                atNodes[node * Batch + i] = own.At(modes[i] + step * widths[i], ref place);
            }
        }

        for (int first = 0; first < effects.Length; first += Simd.Width)
        {
            Lanes width = new(widths[first..]),
                peak = new(peaks, first),
                gap = new Lanes(modes, first) - new Lanes(centres[first..]),
                ratio = Simd.All(OfCentre);
            for (int node = 0; node < Nodes.Length; node++)
            {
                var distance = gap + width * Nodes[node];
                var excess = new Lanes(atNodes, node * Batch + first) - peak - distance * distance * (precision / 2);
                ratio += Weights[node] * Simd.Exp(excess + Simd.All(Nodes[node] * Nodes[node] / 2));
            }

            var logs = peak + Simd.Log(ratio * width / eta);
            for (int i = first; i < Math.Min(first + Simd.Width, effects.Length); i++)
            {
                double allowed = widths[i] < Widest ? NearlyNormal : AllButNormal;
                bool isTrusted = Math.Abs(ratio[i - first] - 1) < allowed && widths[i] < MostPieces * curve.Length(pieces[i]);
                sums[i] += factor * (isTrusted ? logs[i - first] : InFull(effects[i], i, eta));
            }
        }
    }

    private double InFull(double at, int member, double eta)
    {
        (effect, near) = (at, pieces[member]);
        return Around(modes[member], Math.Sqrt(variances[member])) - Math.Log(eta) - LogSpace.LogRootTwoPi;
    }

    [MethodImpl(Simd.Inline)]
    private void Take(LogCurve of, double eta) => (near, curve, precision) = (of == curve ? near : of.Peak, of, 1 / (eta * eta));

    // Newton's method, or bisection where that leaves what is known to hold the mode.
    [MethodImpl(Simd.Inline)]
    private (double Mode, double Variance, double Log) FindMode(double at, double start)
    {
        double low = double.NegativeInfinity,
            high = double.PositiveInfinity,
            mode = start;
        for (int round = 0; ; round++)
        {
            var (value, slope, second) = curve.Expand(mode, ref near);
            double variance = 1 / (precision - double.MinNative(second, 0.5 * precision)),
                pull = slope - precision * (mode - at),
                move = pull * variance;
            if (move * pull < 0.004 || round == 100)
            {
                return (mode, variance, value - precision / 2 * (mode - at) * (mode - at));
            }

            (low, high) = move > 0 ? (mode, high) : (low, mode);
            mode = mode + move > low && mode + move < high ? mode + move : (low + high) / 2;
        }
    }
}
