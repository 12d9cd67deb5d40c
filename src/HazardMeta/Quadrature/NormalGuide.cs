using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Quadrature;

/// <summary>
/// The usual normal approximation of a meta-analysis, in which each trial is an estimate with a variance.
/// It only places the nodes of the exact integrals, so its errors cost time and not accuracy.
/// </summary>
internal sealed class NormalGuide
{
    private const int Rounds = 2;

    // A likelihood of a log ratio bends within the first of these, however wide the prior is.
    private const double WidestCore = 2.75,
        MostGrowth = 0.33;

    private readonly Prior effect;
    private readonly (double Estimate, double Variance)[] sites;

    public NormalGuide(TrialCurve[] trials, Prior effect, Prior? heterogeneity)
    {
        (this.effect, sites) = (effect, Array.ConvertAll(trials, trial => (trial.Centre, trial.Width * trial.Width)));
        double common = Fit(0).Estimate;
        Imperceptible = Math.Sqrt(2e-3 / sites.Sum(site => (1 + Math.Pow(site.Estimate - common, 2) / site.Variance) / site.Variance));
        var (blur, eta) = (new Blur(), heterogeneity is null ? 0 : Math.Min(0.3, Math.Exp(heterogeneity.TypicalLog)));
        for (int round = 0; round < Rounds; round++)
        {
            // Each curve is replaced by its parabola at the trial's likeliest δ.
            double mean = Effect(eta).Stretch.Centre;
            for (int i = 0; i < sites.Length; i++)
            {
                int near = trials[i].Log.Peak;
                blur.Locate(trials[i].Log, mean, eta);
                var (_, slope, second) = trials[i].Log.Expand(blur.Mode, ref near);
                double precision = Math.Max(Math.Max(-second, Math.Abs(slope) / (3 + 2 * Math.Abs(trials[i].Centre - blur.Mode))), 1e-9);
                sites[i] = (blur.Mode + slope / precision, 1 / precision);
            }

            if (heterogeneity is not null)
            {
                // The typical η becomes the unit, below which the nodes crowd towards 0.
                Heterogeneity = Place(
                    heterogeneity,
                    new(0.5, 1.2, Link.Soft, eta) { Growth = heterogeneity.HeavyTailed ? MostGrowth : Stretch.UsualGrowth }
                );
                eta = Heterogeneity.At(0).Value;
            }
        }
    }

    /// <summary>An η below this changes the log-likelihood by less than about 1e-3, also where the trials are in conflict.</summary>
    public double Imperceptible { get; }

    /// <summary>The nodes for η.</summary>
    public Stretch Heterogeneity { get; }

    /// <summary>The nodes for φ at one η, and the range of them with which to start.</summary>
    public (Stretch Stretch, double Lowest, double Highest) Effect(double eta)
    {
        var (estimate, precision, _) = Fit(eta);
        double both = precision + effect.GuidePrecision,
            half = (Integral.FirstNodes - 1) / 2.0;
        var stretch = new Stretch((precision * estimate + effect.GuidePrecision * effect.Location) / both, 1 / Math.Sqrt(both));
        stretch = effect.HeavyTailed ? ForHeavyTails(stretch) : stretch;

        // A narrow prior with heavy tails may leave a second peak at the data's own estimate.
        double node = effect.HeavyTailed && precision > 0.1 ? Math.Round(stretch.NodeOf(estimate).Node) : 0;
        return (stretch, Math.Min(-half, node - 2.5), Math.Max(half, node + 2.5));
    }

    // Where the data are weak, the posterior has a core as narrow as the prior's and tails that reach a thousand times as far.
    // Nodes that start closer and spread faster cover both with a quarter of the number.
    private Stretch ForHeavyTails(Stretch usual)
    {
        double core = Math.Min(effect.Scale, WidestCore),
            growth = Math.Clamp(Integral.FirstStep * usual.Sd / core, Stretch.UsualGrowth, MostGrowth);
        return usual with { Sd = Math.Min(usual.Sd, growth * core / Integral.FirstStep), Growth = growth };
    }

    // Nodes that suit the approximate posterior of η, from an integral on nodes that may not.
    private Stretch Place(Prior heterogeneity, Stretch first)
    {
        var integral = new PlainIntegral(node =>
        {
            var (eta, slope) = first.At(node);
            return Fit(eta).LogEvidence + heterogeneity.LogDensity(eta) + Math.Log(slope);
        });
        integral.Around(0, 1 / Integral.FirstStep);
        var (centre, sd) = first.Bulk(integral);
        return first with { Centre = centre, Sd = 0.9 * sd };
    }

    [MethodImpl(Simd.Hot)]
    private (double Estimate, double Precision, double LogEvidence) Fit(double eta)
    {
        double precision = 1e-300,
            sum = 0,
            squares = 0,
            logs = 0;
        foreach (var (estimate, variance) in sites)
        {
            (precision, sum) = (precision + 1 / (variance + eta * eta), sum + estimate / (variance + eta * eta));
        }

        double mean = sum / precision;
        foreach (var (estimate, variance) in sites)
        {
            (squares, logs) = (
                squares + (estimate - mean) * (estimate - mean) / (variance + eta * eta),
                logs + Math.Log(variance + eta * eta)
            );
        }

        return (mean, precision, -(squares + logs + Math.Log(precision + effect.GuidePrecision)) / 2);
    }
}
