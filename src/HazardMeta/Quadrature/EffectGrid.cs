using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Quadrature;

/// <summary>
/// The joint posterior of the mean effect φ and the heterogeneity η under one timing:
/// p(φ, η | data) ∝ p(φ) p(η) Π_i ∫ exp(T_i(δ)) N(δ; φ, η²) dδ. It is an integral over η of integrals over φ. Immutable.
/// </summary>
internal sealed class EffectGrid
{
    // A row with less probability than the first changes no summary of φ, and one with less than the second none of a single trial.
    private const double Negligible = 1e-6,
        Slight = 2e-5;

    // An η below this share of a row's width is as none.
    private const double Lost = 0.02;

    private readonly NormalGuide guide;

    // Sums over the trials take this order, so that the order of a file's rows does not change even their rounding.
    private readonly TrialCurve[] inOrder;

    // The log-likelihood of all trials, by η and the node of φ. Leaving one trial out then costs that one's part alone.
    // Only a grid from which trials are left out needs them, so they are found again then.
    private readonly Lazy<Dictionary<(double Eta, double Node), double>> totals;

    /// <param name="trials">The trials' curves.</param>
    /// <param name="effect">The prior of φ.</param>
    /// <param name="heterogeneity">The prior of η; null for a common effect.</param>
    /// <param name="cancellation">Stops the work.</param>
    public EffectGrid(TrialCurve[] trials, Prior effect, Prior? heterogeneity, CancellationToken cancellation)
        : this(trials, effect, heterogeneity, null, null, cancellation) { }

    private EffectGrid(
        TrialCurve[] trials,
        Prior effect,
        Prior? heterogeneity,
        (EffectGrid Grid, TrialCurve Left)? larger,
        Dictionary<(double, double), double>? noted,
        CancellationToken cancellation
    )
    {
        (Trials, EffectPrior, HeterogeneityPrior) = (trials, effect, heterogeneity);
        inOrder = [.. trials.OrderBy(trial => (trial.Centre, trial.Width))];
        (guide, totals) = (larger?.Grid.guide ?? new(inOrder, effect, heterogeneity), new(FindTotals));
        var integral = new EffectIntegral(this, larger, noted, cancellation);
        if (heterogeneity is null)
        {
            Rows = [(1, integral.RowAt(0))];
            LogEvidence = Rows[0].Row.LogEvidence;
            return;
        }

        Dictionary<double, EffectRow> rows = [];

        // The nodes crowd towards 0, where several have the likelihood of a common effect.
        EffectRow? common = null;
        EffectRow RowFor(double eta) => eta < guide.Imperceptible ? (common ??= integral.RowAt(0)) with { Eta = eta } : integral.RowAt(eta);
        var overEta = new PlainIntegral(node =>
        {
            var (eta, slope) = guide.Heterogeneity.At(node);
            double prior = heterogeneity.LogDensity(eta) + Math.Log(slope);
            return prior > double.MinValue ? prior + (rows[node] = RowFor(eta)).LogEvidence : prior;
        });
        LogEvidence = overEta.From(-(Integral.FirstNodes - 1) / 2.0, 1, Integral.FirstNodes);
        Heterogeneity = new(overEta, guide.Heterogeneity);
        Rows =
        [
            .. Enumerable
                .Range(0, overEta.Count)
                .Where(node => overEta.Share(node) > Negligible)
                .Select(node => (overEta.Share(node), rows[overEta.First + node * overEta.Step])),
        ];
    }

    public TrialCurve[] Trials { get; }

    public Prior EffectPrior { get; }

    public Prior? HeterogeneityPrior { get; }

    /// <summary>The posterior of φ at each node of η, from the lowest, with that node's probability.</summary>
    public (double Share, EffectRow Row)[] Rows { get; }

    /// <summary>The posterior of η; null for a common effect.</summary>
    public Density? Heterogeneity { get; }

    /// <summary>The log of the likelihood's integral under the priors.</summary>
    public double LogEvidence { get; }

    /// <summary>The posterior of φ.</summary>
    public Mixture Effect => field ??= new(Rows.Select(row => (row.Share, row.Row.Density)));

    /// <summary>The log-likelihood of no effect in any trial, on the scale of <see cref="LogEvidence"/>.</summary>
    public double LogOfNoEffect => inOrder.Sum(trial => trial.Log[0]);

    /// <summary>The same from only some of the trials.</summary>
    public EffectGrid Keeping(Func<int, bool> keeps, CancellationToken cancellation)
    {
        TrialCurve[] kept = [.. Trials.Where((_, i) => keeps(i))];
        return kept.Length == Trials.Length - 1
            ? new(kept, EffectPrior, HeterogeneityPrior, (this, Trials.Where((_, i) => !keeps(i)).Single()), null, cancellation)
            : new(kept, EffectPrior, HeterogeneityPrior, cancellation);
    }

    /// <summary>The posterior of a trial's own δ, by its place; or without one, that of a new trial.</summary>
    public Mixture OfTrial(int? trial)
    {
        if (Heterogeneity is null)
        {
            return Effect;
        }

        double[] shares = Array.ConvertAll(Rows, each => each.Share);
        List<(double, Density)> parts = [];
        var (integral, own) = (new EffectRow.TrialIntegral(), trial is { } place ? Trials[place].Log : null);

        // The many rows of small η are each a blend of the highest of them and of no heterogeneity, under which δ is φ.
        int top = Array.FindLastIndex(Rows, each => each.Row.IsNearCommon(own));
        if (top > 0 && Rows[0].Row.Eta < Lost * Rows[0].Row.Width)
        {
            double ofTop = Rows[..top].Sum(each => each.Share * Math.Pow(each.Row.Eta / Rows[top].Row.Eta, 2));
            parts.Add((shares[..top].Sum() - ofTop, Rows[0].Row.Density));
            shares[top] += ofTop;
            Array.Clear(shares, 0, top);
        }

        for (int i = 0; i < Rows.Length; i++)
        {
            if (shares[i] > Slight)
            {
                parts.Add((shares[i], Rows[i].Row.OfTrial(own, integral)));
            }
        }

        return new(parts);
    }

    /// <summary>The log-likelihood for φ with η integrated out, less <see cref="LogEvidence"/>.</summary>
    public Func<double, double> LogLikelihood()
    {
        var curves = Array.ConvertAll(
            Rows,
            each => new LogCurve(each.Row.Effects, LogLikelihoods(each.Row, Math.Log(each.Share) - each.Row.LogEvidence))
        );
        var (logs, near) = (new double[curves.Length], new int[curves.Length]);
        return effect =>
        {
            for (int row = 0; row < curves.Length; row++)
            {
                logs[row] = curves[row].At(effect, ref near[row]);
            }

            return LogSpace.Normalise(logs);
        };
    }

    /// <summary>The log-likelihood for φ and η at each of a row's values of φ, plus an offset.</summary>
    public double[] LogLikelihoods(EffectRow row, double offset = 0) =>
        [.. row.Effects.Zip(row.LogDensities, (effect, log) => log + row.LogEvidence - EffectPrior.LogDensity(effect) + offset)];

    /// <summary>The point of the joint posterior that two uniform numbers stand for, with its row. Both margins are exact.</summary>
    public (double Effect, double Eta, int Row) At(double ofEffect, double ofEta)
    {
        int row = RowAt(ofEta);
        return (Rows[row].Row.Density.Quantile(ofEffect), Heterogeneity?.Quantile(ofEta) ?? 0, row);
    }

    /// <summary>The φ of that point alone.</summary>
    public double EffectAt(double ofEffect, double ofEta) => Rows[RowAt(ofEta)].Row.Density.Quantile(ofEffect);

    [MethodImpl(Simd.Inline)]
    private int RowAt(double ofEta)
    {
        var (rows, row) = (Rows, 0);
        for (double left = ofEta; row < rows.Length - 1 && left > rows[row].Share; row++)
        {
            left -= rows[row].Share;
        }

        return row;
    }

    private Dictionary<(double, double), double> FindTotals()
    {
        Dictionary<(double, double), double> noted = [];
        _ = new EffectGrid(Trials, EffectPrior, HeterogeneityPrior, null, noted, CancellationToken.None);
        return noted;
    }

    private sealed class EffectIntegral(
        EffectGrid grid,
        (EffectGrid Grid, TrialCurve Left)? larger,
        Dictionary<(double, double), double>? noted,
        CancellationToken cancellation
    ) : Integral
    {
        private readonly Blur blur = new();
        private Stretch stretch;
        private double eta;

        public EffectRow RowAt(double heterogeneity)
        {
            eta = heterogeneity;
            (stretch, double lowest, double highest) = grid.guide.Effect(eta);
            From(lowest, 1, (int)(highest - lowest) + 1);
            return new(eta, this, stretch);
        }

        [MethodImpl(Simd.Hot)]
        protected override void Evaluate(double first, double step, Span<double> logs)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> effects = stackalloc double[logs.Length],
                priors = stackalloc double[logs.Length];
            bool areKnown = larger is not null;
            for (int node = 0; node < logs.Length; node++)
            {
                (effects[node], double slope) = stretch.At(first + node * step);
                priors[node] = grid.EffectPrior.LogDensity(effects[node]) + Math.Log(slope);
                areKnown = areKnown && larger!.Value.Grid.totals.Value.TryGetValue((eta, first + node * step), out logs[node]);
            }

            if (areKnown)
            {
                blur.Add(larger!.Value.Left.Log, effects, eta, logs, factor: -1);
            }
            else
            {
                logs.Clear();
                foreach (var trial in grid.inOrder)
                {
                    if (!trial.SaysNothing)
                    {
                        blur.Add(trial.Log, effects, eta, logs);
                    }
                }
            }

            for (int node = 0; node < logs.Length; node++)
            {
                noted?[(eta, first + node * step)] = logs[node];
                logs[node] += priors[node];
            }
        }
    }
}
