using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Screening;

/// <summary>What the second stage of a screen needs of one outcome: its likelihood for φ with η integrated out, over that of no effect in any trial.</summary>
internal static class EffectLikelihood
{
    // Gauss-Hermite's rule of seven points for a standard normal, from the middle outwards.
    private static readonly (double Node, double Weight)[] Hermite =
    [
        (0, 0.457142857142857),
        (1.154405394739968, 0.240123178605013),
        (-1.154405394739968, 0.240123178605013),
        (2.366759410734541, 0.0307571239675865),
        (-2.366759410734541, 0.0307571239675865),
        (3.750439717725742, 0.000548268855972219),
        (-3.750439717725742, 0.000548268855972219),
    ];

    /// <summary>The log of that ratio, for a within-trial model of two treatments. Its moderators play no part.</summary>
    public static LogCurve Of(ModelSpec spec)
    {
        LogCurve[] trials = [.. spec.Arms.Trials.Select(trial => TrialCurve.Of(spec, trial)).OfType<LogCurve>()];
        double precision = trials.Sum(trial => Math.Pow(trial.Width, -2)) + 0.01,
            width = 1 / Math.Sqrt(precision),
            none = trials.Sum(trial => trial[0]);
        var spreads = Spreads(spec.Heterogeneity, trials);
        double At(double effect)
        {
            double[] terms = Array.ConvertAll(spreads, spread =>
                spread.LogWeight + trials.Sum(trial => Convolve(trial, effect, spread.Eta))
            );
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

    // log ∫ L(δ) N(δ; φ, η²) dδ, by the rule above at the integrand's own mode and width.
    private static double Convolve(LogCurve trial, double effect, double eta)
    {
        if (eta == 0)
        {
            return trial[effect];
        }

        double pull = 1 / (eta * eta),
            precision = pull + Math.Pow(trial.Width, -2),
            mode = effect + (trial.Centre - effect) * (1 - pull / precision);
        double low = double.NegativeInfinity,
            high = double.PositiveInfinity;
        for (int round = 0; round < 50; round++)
        {
            var (slope, curvature) = trial.Bend(mode);
            double move = (slope - pull * (mode - effect)) / (precision = pull + curvature);
            if (move * move * precision < 0.01)
            {
                break;
            }

            // Newton's step, unless it leaves what is known to hold the mode.
            (low, high) = move > 0 ? (mode, high) : (low, mode);
            mode = mode + move > low && mode + move < high ? mode + move : (low + high) / 2;
        }

        double LogIntegrand(double delta) => trial[delta] - pull * (delta - effect) * (delta - effect) / 2;
        double peak = LogIntegrand(mode),
            scale = 1 / Math.Sqrt(precision),
            sum = 0;
        foreach (var (node, weight) in Hermite)
        {
            sum += weight * Math.Exp(Math.Min(50, LogIntegrand(mode + scale * node) - peak + node * node / 2));
        }

        return peak + Math.Log(sum * scale / eta);
    }
}
