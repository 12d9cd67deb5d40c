using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>A posterior from Markov chains. A mixture over timings pools equal numbers of their draws.</summary>
internal sealed class SampledPosterior : Posterior
{
    private const int PredictionStream = -1;

    private readonly ModelSpec spec;
    private readonly Effort effort;
    private readonly ModeratorEffects moderators;

    /// <param name="spec">The plan's own model.</param>
    /// <param name="samples">The draws.</param>
    /// <param name="effort">How they were made.</param>
    public SampledPosterior(ModelSpec spec, Samples samples, Effort effort)
    {
        (this.spec, Samples, this.effort, moderators) = (spec, samples, effort, new(spec, samples));
        ByTiming = Array.ConvertAll(samples.Parts, part => new SampledPosterior(spec, part, effort));
    }

    public Samples Samples { get; }

    public override Convergence Convergence => Samples.Convergence;

    public override IReadOnlyDictionary<string, Summary> Parameters => Samples.Monitored;

    public override IReadOnlyList<Posterior> ByTiming { get; }

    public override ModeratorEffects? Moderators => spec.Moderators is [] ? null : moderators;

    /// <summary>The draws of each treatment's log hazard ratio where it is wanted, with the control's zeros first.</summary>
    public double[][] Effects => field ??= [new double[Convergence.Draws], .. spec.EffectNames.Select(name => Moved(Samples.Table[name]))];

    /// <summary>The posterior of anything that follows from each draw.</summary>
    public Quantity Of(double[] draws, Summary? summary = null) =>
        new(
            summary ?? Samples.Summarise(draws),
            limit => (double)Array.FindAll(draws, draw => draw > limit).Length / draws.Length,
            _ => [.. Enumerable.Range(0, Quantity.Points).Select(i => draws[(int)((long)i * draws.Length / Quantity.Points)])]
        );

    /// <summary>Draws of an effect at the trials' mean, moved to where it is wanted.</summary>
    public double[] Moved(double[] effect, DrawTable? table = null) => moderators.Moved(effect, table ?? Samples.Table);

    public override Quantity Effect(int treatment)
    {
        var (log, draws) = moderators.Effect(treatment);
        return Of(draws, log);
    }

    public override Summary Contrast(int treatment, int against) =>
        against == 0 ? Effect(treatment).Summary : Samples.Summarise(Add(Effects[treatment], -1, Effects[against]));

    [MethodImpl(Simd.Hot)]
    public static double[] Add(double[] draws, double factor, double[] others)
    {
        var sum = GC.AllocateUninitializedArray<double>(draws.Length);
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = draws[i] + factor * others[i];
        }

        return sum;
    }

    [MethodImpl(Simd.Hot)]
    public override double[][] Ranks()
    {
        var (effects, draws) = (Effects, Convergence.Draws);
        var (values, order) = (new double[effects.Length], new int[effects.Length]);
        int[][] counts = Array.ConvertAll(effects, _ => new int[effects.Length]);
        for (int draw = 0; draw < draws; draw++)
        {
            for (int treatment = 0; treatment < order.Length; treatment++)
            {
                (values[treatment], order[treatment]) = (effects[treatment][draw], treatment);
            }

            Array.Sort(values, order);
            for (int rank = 0; rank < order.Length; rank++)
            {
                counts[order[rank]][rank]++;
            }
        }

        return Array.ConvertAll(counts, row => Array.ConvertAll(row, count => (double)count / draws));
    }

    public override Estimate Predicted(int treatment)
    {
        if (spec.Heterogeneity is null)
        {
            return Effect(treatment).Summary.Exp();
        }

        var random = new RandomStream(RandomStream.Derive(effort.Seed, PredictionStream));
        double[] heterogeneity = Samples.Table[PriorNames.Heterogeneity],
            predicted = [.. Effects[treatment]];
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] += heterogeneity[i] * random.Normal();
        }

        return new SortedDraws(predicted).Exp(effort.Level);
    }

    public override Summary InTrial(int trial) =>
        Samples.Table.Has(DrawNames.TrialEffect(trial))
            ? Samples.Summarise(Samples.Table.Thinned(DrawNames.TrialEffect(trial), effort.TrialEvery(spec.Trials)))
            : Effect(1).Summary;

    public override (double[] Effects, double[] Heterogeneities) Joint() =>
        (Effects[1], spec.Heterogeneity is null ? Effects[0] : Samples.Table[PriorNames.Heterogeneity]);

    public override PriorSensitivity[] MeasureSensitivity(IReadOnlyDictionary<string, Prior> priors, CancellationToken cancellation) =>
        new PriorScaling(spec, Samples, priors).MeasureAll(effort.Threads, cancellation);

    public override PosteriorDraws Draws(bool ofTrials) => PosteriorDraws.Of(Samples, ofTrials ? spec.Trials : 0);

    public override List<ArmSnapshot> DrawArms() => [.. Samples.Targets.Cast<ModelTarget>().SelectMany(target => target.Snapshots)];
}
