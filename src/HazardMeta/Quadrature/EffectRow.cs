using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>The posterior of the mean effect φ at one value of the heterogeneity η. Immutable.</summary>
internal sealed record EffectRow
{
    // Nodes that suit this posterior.
    private readonly Stretch nodes;

    /// <param name="eta">That value.</param>
    /// <param name="integral">The integral of the prior of φ times the likelihood, over the nodes of the stretch.</param>
    /// <param name="stretch">The nodes.</param>
    public EffectRow(double eta, Integral integral, Stretch stretch)
    {
        (Eta, LogEvidence, Density) = (eta, integral.Log, new(integral, stretch));
        var (centre, sd) = stretch.Bulk(integral);
        nodes = stretch.Growth > Stretch.UsualGrowth && sd > stretch.Sd ? stretch : stretch with { Centre = centre, Sd = sd };
        (Effects, Shares, LogDensities) = (new double[integral.Count], new double[integral.Count], new double[integral.Count]);
        for (int node = 0; node < integral.Count; node++)
        {
            var (effect, slope) = stretch.At(integral.First + node * integral.Step);
            (Effects[node], Shares[node], LogDensities[node]) = (
                effect,
                integral.Share(node),
                integral.Logs[node] - Math.Log(slope) - integral.Log
            );
        }
    }

    public double Eta { get; init; }

    /// <summary>About the shortest distance over which the density changes. Events on one side make a wall of width 1 beside a far longer tail.</summary>
    public double Width => Math.Min(nodes.Sd, 1);

    /// <summary>The log-likelihood of η.</summary>
    public double LogEvidence { get; }

    public Density Density { get; }

    /// <summary>The values of φ at which it was evaluated, rising.</summary>
    public double[] Effects { get; }

    /// <summary>The probability that each of them stands for.</summary>
    public double[] Shares { get; }

    /// <summary>The log density at each.</summary>
    public double[] LogDensities { get; }

    /// <summary>
    /// Whether η is so small that, up to here, the posterior of a trial's δ is all but linear in η². That η spreads δ by itself,
    /// and moves it by η² times the slope of the trial's curve.
    /// </summary>
    public bool IsNearCommon(LogCurve? trial)
    {
        int near = trial?.Peak ?? 0;
        double slope = trial?.Expand(nodes.Centre, ref near).Slope ?? 0;
        return Eta < 0.45 * Width && Math.Abs(slope) * Eta * Eta < 0.2 * Width;
    }

    /// <summary>
    /// The posterior of a trial's own δ at this η, which is above 0: its curve times what the other trials predict of it.
    /// Without a trial, that of a new one.
    /// </summary>
    public Density OfTrial(LogCurve? trial, TrialIntegral integral)
    {
        double[] others = [.. LogDensities];
        var (centre, sd) = (nodes.Centre, double.Hypot(nodes.Sd, Eta));
        if (trial is not null)
        {
            integral.Blur.Add(trial, Effects, Eta, others, factor: -1);
            integral.Blur.Locate(trial, nodes.Centre, Eta);
            double kept = Math.Pow(integral.Blur.Width / Eta, 2);
            (centre, sd) = (integral.Blur.Mode, double.Hypot(kept * nodes.Sd, integral.Blur.Width));
        }

        return integral.Of(trial, new(Effects, others), Eta, nodes with { Centre = centre, Sd = sd });
    }

    /// <summary>The working memory of <see cref="OfTrial"/>. An instance serves one thread.</summary>
    internal sealed class TrialIntegral : Integral
    {
        private LogCurve? trial;
        private LogCurve others = null!;
        private double eta;
        private Stretch stretch;

        public Blur Blur { get; } = new();

        public Density Of(LogCurve? own, LogCurve mean, double spread, Stretch nodes)
        {
            (trial, others, eta, stretch) = (own, mean, spread, nodes);
            From(-(FirstNodes - 1) / 2.0, 1, FirstNodes);
            return new(this, stretch);
        }

        [MethodImpl(Simd.Hot)]
        protected override void Evaluate(double first, double step, Span<double> logs)
        {
            Span<double> deltas = stackalloc double[logs.Length];
            int near = trial?.Peak ?? 0;
            for (int node = 0; node < logs.Length; node++)
            {
                (deltas[node], double slope) = stretch.At(first + node * step);
                logs[node] = Math.Log(slope) + (trial?.At(deltas[node], ref near) ?? 0);
            }

            Blur.Add(others, deltas, eta, logs);
        }
    }
}
