using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Sampling;

namespace HazardMeta.Analysis;

/// <summary>Runs the chains of one model, and retries with smaller steps or more draws until the checks hold or its bound is reached.</summary>
internal sealed class Samples
{
    private const int Stretch = 1000;
    private const int ManyTrials = 40;
    private static readonly double[] TargetAcceptances = [0.8, 0.95, 0.99];

    private readonly SamplingPlan plan;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly int snapshotEvery;
    private readonly Chain[] chains;
    private readonly string[] effects;
    private readonly double targetAcceptance;
    private readonly int warmUp;
    private long gradients;
    private int divergences,
        depthHits;

    private Samples(ModelSpec spec, SamplingPlan plan, int attempt, IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.plan, this.progress, this.cancellation) = (plan, progress, cancellation);
        effects = [.. spec.EffectNames, PriorNames.Inconsistency];

        // With many trials no single funnel limits the step, and 0.65 is the best rate in many dimensions (Beskos et al. 2013).
        targetAcceptance = attempt == 0 && spec.Trials >= ManyTrials ? 0.65 : TargetAcceptances[attempt];
        warmUp = plan.WarmUp * (attempt + 1);
        snapshotEvery = plan.KeepsArms ? Math.Max(1, plan.Chains * plan.Draws / Math.Clamp(500_000 / spec.Trials, 200, 2000)) : 0;
        chains = Work.Map(
            plan.Chains,
            plan.Threads,
            index =>
            {
                var chain = new Chain(spec, RandomStream.Derive(plan.Seed, attempt, index));
                chain.WarmUp(warmUp, targetAcceptance, cancellation);
                return chain;
            },
            null,
            cancellation
        );
        Table = new DrawTable(chains[0].Recorder.Names, plan.Chains);
    }

    public DrawTable Table { get; }

    /// <summary>The summaries of the parameters on which convergence is judged.</summary>
    public OrderedDictionary<string, Summary> Monitored { get; } = [];

    public Convergence Convergence { get; private set; } = null!;

    public bool WasRetried => targetAcceptance > TargetAcceptances[0];

    public double[] StepSizes => Array.ConvertAll(chains, chain => chain.StepSize);

    public List<ArmSnapshot> Snapshots => [.. chains.SelectMany(chain => chain.Snapshots)];

    private double DivergentShare => (double)divergences / Table.Transitions.Length;

    public static Samples Draw(ModelSpec spec, SamplingPlan plan, IProgress<double>? progress, CancellationToken cancellation)
    {
        // The bound counts gradients, not seconds, so that the result is the same on a busy machine.
        long budget = Math.Max(2_000_000, 300L * plan.Chains * plan.Draws);
        for (int attempt = 0; ; attempt++)
        {
            var samples = new Samples(spec, plan, attempt, progress, cancellation);
            bool isLast = attempt == TargetAcceptances.Length - 1;
            bool done = samples.ExtendUntilConverged(budget, isLast);
            budget -= samples.gradients;
            if (done || isLast || budget < samples.gradients || (attempt > 0 && samples.DivergentShare > 0.1))
            {
                samples.Judge();
                return samples;
            }
        }
    }

    public Summary Summarise(double[] draws) => Summariser.Summarise(draws, plan.Chains, plan.Level);

    private bool ExtendUntilConverged(long budget, bool isLastAttempt)
    {
        for (int draws = plan.Draws; ; draws = (int)Math.Min(plan.MostDraws, 2 * Math.Ceiling(draws * plan.Growth / 2)))
        {
            Extend(draws);

            // More draws do not cure divergences, unless they are so few that chance may have tipped the count.
            if (DivergentShare > Convergence.DivergentLimit * (isLastAttempt ? 3 : 1))
            {
                return false;
            }

            Judge();
            if (
                Convergence.Converged
                && Array.TrueForAll(effects, name => !Monitored.TryGetValue(name, out var effect) || effect.EssBulk >= plan.EffectEss)
            )
            {
                return true;
            }

            if (draws >= plan.MostDraws || gradients * plan.Growth > budget)
            {
                return Convergence.Converged;
            }
        }
    }

    private void Extend(int draws)
    {
        int had = Table.PerChain;
        long done = 0;
        Table.Grow(draws);
        Work.For(
            chains.Length,
            plan.Threads,
            index =>
            {
                for (int from = had; from < draws; from += Stretch)
                {
                    int count = Math.Min(Stretch, draws - from);
                    chains[index].Sample(Table, index * draws + from, count, snapshotEvery, cancellation);
                    progress?.Report(Interlocked.Add(ref done, count) / ((double)chains.Length * (draws - had)));
                }
            },
            cancellation
        );

        (gradients, divergences, depthHits) = (0, 0, 0);
        foreach (var transition in Table.Transitions)
        {
            gradients += transition.Steps;
            divergences += transition.Diverged ? 1 : 0;
            depthHits += transition.Depth >= Nuts.MaxDepth ? 1 : 0;
        }
    }

    private void Judge()
    {
        if (Convergence?.DrawsPerChain == Table.PerChain)
        {
            return;
        }

        var names = chains[0].Recorder.Monitored;
        var summaries = Work.Map(names.Count, plan.Threads, i => Summarise(Table[names[i]]), null, cancellation);
        double rHat = 0,
            ess = double.MaxValue;
        for (int i = 0; i < names.Count; i++)
        {
            Monitored[names[i]] = summaries[i];
            rHat = Math.Max(rHat, summaries[i].RHat);
            ess = Math.Min(ess, Math.Min(summaries[i].EssBulk, summaries[i].EssTail));
        }

        Convergence = new Convergence(
            rHat <= Convergence.RHatLimit && ess >= Convergence.EssLimit && DivergentShare <= Convergence.DivergentLimit,
            divergences,
            depthHits,
            rHat,
            ess,
            plan.Chains,
            Table.PerChain,
            warmUp,
            targetAcceptance,
            (double)gradients / Table.Transitions.Length
        );
    }
}
