using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using MathNet.Numerics;

namespace HazardMeta.Checks;

/// <summary>The beta-binomial odds ratio of Kuss (2015): each side has a mean risk, and both have one dispersion.</summary>
internal static class BetaBinomial
{
    // The range of the log of a + b. At its top the model is the binomial.
    private const int Least = -6,
        Most = 24;
    private const double Step = 1e-3;

    /// <summary>Both sides must have patients with and without the event.</summary>
    public static Estimate Of(Fourfold[] tables, double level)
    {
        Side treated = new([.. tables.Select(table => (table.A, table.B))]),
            controls = new([.. tables.Select(table => (table.C, table.D))]);

        // Given the dispersion the sides are independent, so it is profiled.
        (double LogLikelihood, double Log, double Variance) At(double logSize)
        {
            var (one, other) = (treated.Fit(Math.Exp(logSize)), controls.Fit(Math.Exp(logSize)));
            return (one.LogLikelihood + other.LogLikelihood, one.Logit - other.Logit, one.Variance + other.Variance);
        }

        double best = Enumerable.Range(Least / 2, (Most - Least) / 2 + 1).MaxBy(half => At(2 * half).LogLikelihood) * 2;
        for (double width = 1; width > 1e-4; width /= 2)
        {
            best = new[] { best, best - width, best + width }.MaxBy(logSize => At(logSize).LogLikelihood);
        }

        const double Aside = 0.02;
        var (below, here, above) = (At(best - Aside), At(best), At(best + Aside));
        double curvature = (2 * here.LogLikelihood - below.LogLikelihood - above.LogLikelihood) / (Aside * Aside),
            slope = (above.Log - below.Log) / (2 * Aside);
        return OwnRatio.Wald(here.Log, here.Variance + (curvature > 1e-4 ? slope * slope / curvature : 0), level);
    }

    // log [x (x + 1) … (x + count − 1) / x^count], by Stirling's series where the gamma functions would cancel.
    private static double Rising(double x, double count) =>
        count < 2 ? 0
        : x < 100 ? SpecialFunctions.GammaLn(x + count) - SpecialFunctions.GammaLn(x) - count * Math.Log(x)
        : (x + count - 0.5) * SpecialFunctions.Log1p(count / x) - count + (1 / (x + count) - 1 / x) / 12;

    private sealed class Side((double With, double Without)[] arms)
    {
        private double logit = Math.Log(arms.Sum(arm => arm.With) / arms.Sum(arm => arm.Without));

        // Newton's method, from where the last fit ended.
        public (double LogLikelihood, double Logit, double Variance) Fit(double size)
        {
            for (int round = 0; ; round++)
            {
                double below = LogLikelihood(logit - Step, size),
                    here = LogLikelihood(logit, size),
                    above = LogLikelihood(logit + Step, size);
                double curvature = Math.Max(1e-9, (2 * here - below - above) / (Step * Step)),
                    move = Math.Clamp((above - below) / (2 * Step) / curvature, -1, 1) / (1 + round / 10);
                logit += move;
                if (Math.Abs(move) < 1e-6 || round == 100)
                {
                    return (here - arms.Sum(arm => Rising(size, arm.With + arm.Without)), logit, 1 / curvature);
                }
            }
        }

        private double LogLikelihood(double at, double size)
        {
            double risk = 1 / (1 + Math.Exp(-at)),
                rest = 1 / (1 + Math.Exp(at)),
                logRisk = Math.Log(risk),
                logRest = Math.Log(rest),
                sum = 0;
            foreach (var (with, without) in arms)
            {
                sum += with * logRisk + without * logRest + Rising(risk * size, with) + Rising(rest * size, without);
            }

            return sum;
        }
    }
}
