using System.Runtime.InteropServices;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Screening;

/// <summary>What the second stage of a screen needs of one outcome: its likelihood for φ with η integrated out, over that of no effect in any trial.</summary>
internal static class EffectLikelihood
{
    private const double LaplaceLimit = 0.004;

    // So few trials' factors cannot underflow.
    private const int Batch = 12;

    // Gauss-Hermite's rule of seven points for a standard normal. The weights are divided by that normal's kernel.
    private static readonly double[] Nodes = [0, .. new[] { 1.154405394739968, 2.366759410734541, 3.750439717725742 }.SelectMany(node => new[] { node, -node })];
    private static readonly Lanes[] Weights = Simd.Pack([
        .. Nodes.Select((node, i) => new[] { 0.457142857142857, 0.240123178605013, 0.0307571239675865, 0.000548268855972219 }[(i + 1) / 2] * Math.Exp(node * node / 2)),
    ]);

    /// <summary>The log of that ratio, for a within-trial model of two treatments. Its moderators play no part.</summary>
    public static LogCurve Of(ModelSpec spec)
    {
        LogCurve[] trials = [.. spec.Arms.Trials.Select(trial => TrialCurve.Of(spec, trial)).OfType<LogCurve>()];
        double precision = trials.Sum(trial => Math.Pow(trial.Width, -2)) + 0.01,
            width = 1 / Math.Sqrt(precision),
            none = trials.Sum(trial => trial[0]);
        var spreads = Spreads(spec.Heterogeneity, trials);
        var terms = new double[spreads.Length];
        double At(double effect)
        {
            if (spreads is [{ Eta: 0 }])
            {
                return trials.Sum(trial => trial[effect]) - none;
            }

            for (int i = 0; i < terms.Length; i++)
            {
                terms[i] = spreads[i].LogWeight + Convolve(trials, effect, spreads[i].Eta);
            }

            return LogSpace.Normalise(terms) - none;
        }

        return LogCurve.Tabulate(trials.Sum(trial => trial.Centre * Math.Pow(trial.Width, -2)) / precision, width, knots =>
            Array.ConvertAll(knots, At)
        );
    }

    // Cells of equal width in log η. The first reaches down to 0, where η is lost in the trials' errors, and the last has all the tail.
    private static (double Eta, double LogWeight)[] Spreads(Prior? prior, LogCurve[] trials)
    {
        if (prior is null || trials is [])
        {
            return [(0, 0)];
        }

        double growth = Math.Exp(Math.Clamp(1 / Math.Sqrt(trials.Length), 0.1, 0.25)),
            below = 0;
        var cells = new List<(double, double)>();
        for (double edge = Math.Min(0.2, trials.Min(trial => trial.Width) / 4); below < 1; edge *= growth)
        {
            double upTo = edge > 20 || prior.Below(edge) > 1 - 1e-9 ? 1 : prior.Below(edge);
            if (upTo > below + 1e-12)
            {
                cells.Add(
                    (
                        edge / (cells is [] && below == 0 && prior.Below(edge / growth) > 0.5 * upTo ? Math.Sqrt(3) : Math.Sqrt(growth)),
                        Math.Log(upTo - below)
                    )
                );
            }

            below = upTo;
        }

        return [.. cells];
    }

    // Σ log ∫ L(δ) N(δ; φ, η²) dδ over the trials, by the rule above at each integrand's own mode and width.
    // Each step is taken for a batch of trials at once, so that the processor can overlap them.
    [MethodImpl(Simd.Hot)]
    private static double Convolve(LogCurve[] trials, double effect, double eta)
    {
        double pull = 1 / (eta * eta),
            total = 0;
        Span<(double Mode, double Scale, double Gain)> modes = stackalloc (double, double, double)[Batch];
        Span<Lanes> heights = stackalloc Lanes[Batch * Weights.Length];
        for (int first = 0; first < trials.Length; first += Batch)
        {
            var batch = trials.AsSpan(first, Math.Min(Batch, trials.Length - first));
            for (int t = 0; t < batch.Length; t++)
            {
                modes[t] = Mode(batch[t], effect, pull);
            }

            double product = 1;
            int skewed = 0;
            for (int t = 0; t < batch.Length; t++)
            {
                var (trial, (mode, scale, gain)) = (batch[t], modes[t]);
                double peak = trial[mode] - pull / 2 * (mode - effect) * (mode - effect);
                (total, product) = (total + peak, product * (scale / eta));

                // The curve's higher derivatives are no larger than its second, so Laplace's method errs by under a third of curvature·scale⁴.
                if (scale < 0.3 && (1 - pull * scale * scale) * scale * scale < LaplaceLimit)
                {
                    total += gain;
                    continue;
                }

                var logs = MemoryMarshal.Cast<Lanes, double>(heights[(skewed++ * Weights.Length)..]);
                for (int i = 1; i < Nodes.Length; i++)
                {
                    double delta = mode + scale * Nodes[i];
                    logs[i] = trial[delta] - pull / 2 * (delta - effect) * (delta - effect) - peak;
                }
            }

            for (int t = 0; t < skewed; t++)
            {
                var sum = Lanes.Zero;
                for (int i = 0; i < Weights.Length; i++)
                {
                    sum += Weights[i] * Simd.ExpOfClamped(Simd.Clamp(heights[t * Weights.Length + i], -300, 43));
                }

                product *= Vector.Sum(sum);
            }

            total += Math.Log(product);
        }

        return total;
    }

    // The gain is what the log integrand would gain by one more step.
    [MethodImpl(Simd.Inline)]
    private static (double Mode, double Scale, double Gain) Mode(LogCurve trial, double effect, double pull)
    {
        double precision = pull,
            gain = 0,
            mode = effect + (trial.Centre - effect) / (1 + pull * trial.Width * trial.Width),
            low = double.NegativeInfinity,
            high = double.PositiveInfinity;
        for (int round = 0; round < 50; round++)
        {
            var (slope, curvature) = trial.Bend(mode);
            double move = (slope - pull * (mode - effect)) / (precision = pull + curvature);
            if ((gain = move * move * precision / 2) < 0.005)
            {
                break;
            }

            // Newton's step, unless it leaves what is known to hold the mode.
            (low, high) = move > 0 ? (mode, high) : (low, mode);
            mode = mode + move > low && mode + move < high ? mode + move : (low + high) / 2;
        }

        return (mode, 1 / Math.Sqrt(precision), gain);
    }
}
