using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>The posterior of the within-trial model of two treatments, by quadrature. No seed has a part in it, except in its draws.</summary>
internal sealed class ExactPosterior : Posterior
{
    /// <summary>With fewer trials than this, starting threads costs more than it saves.</summary>
    public const int FewTrials = 30;

    private readonly ModelSpec spec;
    private readonly Effort effort;

    /// <param name="spec">The plan's own model.</param>
    /// <param name="grids">The posterior under each timing.</param>
    /// <param name="effort">The level of the intervals, and the number of draws.</param>
    public ExactPosterior(ModelSpec spec, EffectGrid[] grids, Effort effort)
    {
        (this.spec, Grids, this.effort) = (spec, grids, effort);
        ByTiming = grids is [_] ? [] : Array.ConvertAll(grids, grid => new ExactPosterior(spec, [grid], effort));
    }

    public EffectGrid[] Grids { get; }

    public override Convergence Convergence => Convergence.Exact;

    public override IReadOnlyList<Posterior> ByTiming { get; }

    public override IReadOnlyDictionary<string, Summary> Parameters => field ??= FindParameters();

    private Mixture MeanEffect => field ??= Mixture.Of(Grids.Select(grid => grid.Effect));

    private Summary EffectSummary => field ??= Summarise(MeanEffect);

    private Mixture? Heterogeneity => spec.Heterogeneity is null ? null : field ??= new(Grids.Select(grid => (1.0, grid.Heterogeneity!)));

    /// <summary>Whether a model needs no chains.</summary>
    public static bool Suits(ModelSpec spec) =>
        spec is { IsWithin: true, EffectNames: [_], Moderators: [], EstimatesShape: false, Emax: null, Arms.Positions: 2 }
        && spec.AllArms.All(arm => arm.RelativeDose == 1);

    /// <summary>The mixture over these models, which differ in their timing. Of three, the plan's own is in the middle.</summary>
    public static ExactPosterior Of(ModelSpec[] specs, Effort effort, ArmCurves known, CancellationToken cancellation)
    {
        int threads = specs[0].Trials < FewTrials ? 1 : effort.Threads;
        TrialCurve[][] curves = Array.ConvertAll(
            specs,
            spec => Work.Map(spec.Trials, threads, new TrialCurves(spec, known).Of, null, cancellation)
        );
        var grids = Work.Map(
            specs.Length,
            threads,
            i => new EffectGrid(curves[i], specs[i].Effect!, specs[i].Heterogeneity, cancellation),
            null,
            cancellation
        );
        return new(specs[specs.Length / 2], grids, effort);
    }

    /// <summary>The posterior from some of the trials, on the same curves.</summary>
    /// <param name="keeps">Whether the trial at this place stays.</param>
    /// <param name="of">The model of those trials.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ExactPosterior Keeping(Func<int, bool> keeps, ModelSpec of, CancellationToken cancellation) =>
        new(of, Array.ConvertAll(Grids, grid => grid.Keeping(keeps, cancellation)), effort);

    public override Quantity Effect(int treatment) =>
        new(
            EffectSummary,
            limit => 1 - MeanEffect.Below(limit),
            stream => ExactDraws.Spread(Grids, Quantity.Points, stream, (grid, u, v) => grid.EffectAt(u, v))
        );

    public override double[][] Ranks()
    {
        double lower = MeanEffect.Below(0);
        return
        [
            [1 - lower, lower],
            [lower, 1 - lower],
        ];
    }

    public override Estimate Predicted(int treatment) => OfTrial(null).Exp();

    public override Summary InTrial(int trial) => OfTrial(trial);

    public override (double[] Effects, double[] Heterogeneities) Joint()
    {
        var points = ExactDraws.Spread(Grids, 3 * Quantity.Points, 0, (grid, u, v) => grid.At(u, v));
        return (Array.ConvertAll(points, point => point.Effect), Array.ConvertAll(points, point => point.Eta));
    }

    public override PriorSensitivity[] MeasureSensitivity(IReadOnlyDictionary<string, Prior> priors, CancellationToken cancellation)
    {
        var (names, measured) = GridScaling.Measure(Grids, priors.Keys);
        var quantiles = new[] { MeanEffect, Heterogeneity }.OfType<Mixture>().Select(mixture => (Func<double, double>)mixture.Quantile);
        return new PriorReadings(spec, quantiles).Rows(names, measured);
    }

    public override PosteriorDraws Draws(bool ofTrials) => new ExactDraws(spec, Grids, effort).All(ofTrials);

    public override List<ArmSnapshot> DrawArms() => ExactDraws.OfArms(spec, Grids[Grids.Length / 2], effort);

    private Summary OfTrial(int? trial) =>
        spec.Heterogeneity is null ? EffectSummary : Summarise(Mixture.Of(Grids.Select(grid => grid.OfTrial(trial))));

    private Summary Summarise(Mixture mixture) => Summary.Exact(mixture.Quantile, mixture.Mean, mixture.Sd, effort.Level);

    private OrderedDictionary<string, Summary> FindParameters()
    {
        OrderedDictionary<string, Summary> parameters = new() { [spec.EffectNames[0]] = EffectSummary };
        if (Heterogeneity is not null)
        {
            parameters[PriorNames.Heterogeneity] = Summarise(Heterogeneity);
        }

        foreach (var (name, share) in spec.FatalNames.Zip(FatalPrior.Of(spec)))
        {
            if (share?.Shapes is var (a, b))
            {
                parameters[name] = Summarise(new([(1, Density.OfBeta(a, b))]));
            }
        }

        return parameters;
    }
}
