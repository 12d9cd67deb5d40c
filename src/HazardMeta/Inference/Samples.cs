using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Inference;

/// <summary>
/// Runs the chains of one target: with short trajectories if it proves nearly normal, and else by the no-U-turn
/// sampler. Each draws more until the checks hold or its bound is reached.
/// </summary>
internal sealed class Samples
{
    private const int Stretch = 1000;

    // Short trajectories are first judged after so many draws a chain.
    private const int Pilot = 300;

    private readonly SamplingPlan plan;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;

    private readonly Chain[] chains;

    private readonly Attempt attempt;
    private readonly int warmUp;
    private long gradients;
    private int divergences,
        depthHits;

    private Samples(
        Func<Attempt, Target> target,
        SamplingPlan plan,
        Attempt attempt,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        (this.plan, this.attempt, this.progress, this.cancellation) = (plan, attempt, progress, cancellation);
        warmUp = attempt.WarmUp(plan.WarmUp);

        // The first is made before the others, so that they can take over what it has worked out.
        var first = target(attempt);
        long Seed(int index) => RandomStream.Derive(plan.Seed, attempt.Number, index);
        var tuned = Work.Map(
            plan.SharesWarmUp ? 1 : plan.Chains,
            plan.Threads,
            index =>
            {
                var chain = new Chain(
                    index == 0 ? first : target(attempt),
                    Seed(index),
                    !attempt.IsShort ? null
                        : plan.FocusEss > 0 ? ShortHmc.QuarterTurn
                        : ShortHmc.WideTurn,
                    isSheared: attempt.IsRetry
                );
                chain.WarmUp(warmUp, attempt.Acceptance, cancellation);
                return chain;
            },
            null,
            cancellation
        );
        chains = [.. tuned, .. Enumerable.Range(0, plan.Chains).Skip(tuned.Length).Select(i => tuned[0].Follower(Seed(i), attempt.Acceptance))];
        Table = new DrawTable(chains[0].Target.Names, plan.Chains, chains[0].Target.ThinnedColumns, plan.ThinEvery);
    }

    // The middle part stands for the sampler's own figures. Each part is judged on its own, and the pool by the worst of them.
    private Samples(Samples[] parts, int perChain, long seed)
    {
        var middle = parts[parts.Length / 2];
        (Parts, plan, attempt, warmUp, chains) = (parts, middle.plan, middle.attempt, middle.warmUp, middle.chains);
        (Table, Sources) = DrawTable.Pool(Array.ConvertAll(parts, part => part.Table), perChain, seed);
        var names = chains[0].Target.Monitored;
        foreach (var (name, summary) in names.Zip(Work.Map(names.Count, plan.Threads, i => Summarise(Table[names[i]]), null, default)))
        {
            Monitored[name] = summary;
        }

        var checks = Array.ConvertAll(parts, part => part.Convergence);
        Convergence = middle.Convergence with
        {
            Converged = Array.TrueForAll(checks, each => each.Converged),
            Divergences = checks.Sum(each => each.Divergences),
            TreeDepthHits = checks.Sum(each => each.TreeDepthHits),
            LargestRHat = checks.Max(each => each.LargestRHat),
            SmallestEss = checks.Min(each => each.SmallestEss),
            DrawsPerChain = perChain,
            GradientsPerDraw = checks.Average(each => each.GradientsPerDraw),
            HasShortTrajectories = Array.TrueForAll(checks, each => each.HasShortTrajectories),
        };
    }

    public DrawTable Table { get; }

    /// <summary>The runs whose draws these pool; none if they are those of one run.</summary>
    public Samples[] Parts { get; } = [];

    /// <summary>For pooled draws: the part from which each comes.</summary>
    public int[] Sources { get; } = [];

    /// <summary>The summaries of the parameters on which convergence is judged.</summary>
    public OrderedDictionary<string, Summary> Monitored { get; } = [];

    public Convergence Convergence { get; private set; } = null!;

    public bool WasRetried => attempt.IsRetry || Array.Exists(Parts, part => part.WasRetried);

    public double[] StepSizes => field ??= Array.ConvertAll(chains, chain => chain.StepSize);

    public double[][] Variances => Array.ConvertAll(chains, chain => chain.Variances);

    public IEnumerable<Target> Targets => chains.Select(chain => chain.Target).Distinct();

    private double DivergentShare => (double)divergences / Table.Transitions.Length;

    /// <param name="target">Makes one chain's target, for an attempt.</param>
    /// <param name="plan">How long to sample.</param>
    /// <param name="progress">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the chains within one transition.</param>
    public static Samples Draw(Func<Attempt, Target> target, SamplingPlan plan, IProgress<double>? progress, CancellationToken cancellation)
    {
        // The bound counts gradients, not seconds, so that the result is the same on a busy machine.
        long budget = Math.Max(2_000_000, 300L * plan.Chains * plan.Draws);
        for (var attempt = plan.First; ;)
        {
            var samples = new Samples(target, plan, attempt, progress, cancellation);
            var ending = samples.Run(budget);
            if (ending == Ending.Converged)
            {
                return samples;
            }

            budget -= samples.gradients;

            // A last resort draws what was asked for, so that its figures are those of a whole run.
            if (attempt.After(ending) is not { } next || (!attempt.IsShort && (budget < samples.gradients || samples.DivergentShare > 0.1)))
            {
                samples.Extend(Math.Max(plan.Draws, samples.Table.PerChain));
                samples.Judge();
                return samples;
            }

            attempt = next;
        }
    }

    /// <summary>The mixture of several runs, with equal weights. It has the draws that were asked for, or more if a run needed more.</summary>
    public static Samples Pool(Samples[] parts, int asked, long seed)
    {
        int each = parts.Max(part => part.Table.PerChain);
        foreach (var part in parts.Where(part => part.Table.PerChain < each))
        {
            part.Extend(each);
            part.Judge();
        }

        return new(parts, each == parts[0].plan.Draws ? Math.Min(asked, parts.Length * each) : parts.Length * each, seed);
    }

    public Summary Summarise(double[] draws) => Summariser.Summarise(draws, plan.Chains, plan.Level);

    private Ending Run(long budget)
    {
        if (attempt.IsShort && Array.Exists(chains, chain => chain.StepSize < ShortHmc.SmallestStep))
        {
            return Ending.Slow;
        }

        // An attempt is given up as soon as it is plain that it will fail.
        for (
            int draws = Math.Min(Pilot, plan.Draws);
            ;
            draws =
                    draws < plan.Draws
                        ? (draws == Pilot ? Math.Min(plan.Draws, 5 * Pilot) : plan.Draws)
                        : (int)Math.Min(plan.MostDraws, 2 * Math.Ceiling(draws * plan.Growth / 2))
        )
        {
            bool isPilot = Table.PerChain == 0;
            Extend(draws);
            if (isPilot && attempt.IsShort && draws >= 100 && Judge().SmallestEss < attempt.LeastEfficiency * Convergence.Draws)
            {
                return Ending.Slow;
            }

            // More draws do not cure divergences, unless they are so few that chance may have tipped the count.
            double allowed = Convergence.DivergentLimit * Table.Transitions.Length * (attempt.After(Ending.Divergent) is null ? 3 : 1);
            if (divergences > allowed + (draws < plan.Draws ? Math.Sqrt(allowed) : 0))
            {
                return Ending.Divergent;
            }

            if (draws < plan.Draws)
            {
                continue;
            }

            if (
                Judge().Converged
                && plan.Focus.All(name => !Monitored.TryGetValue(name, out var summary) || summary.EssBulk >= plan.FocusEss)
            )
            {
                return Ending.Converged;
            }

            if (draws >= plan.MostDraws || gradients * plan.Growth > budget)
            {
                return Convergence.Converged ? Ending.Converged : Ending.Slow;
            }
        }
    }

    private void Extend(int draws)
    {
        int had = Table.PerChain;
        long done = (long)chains.Length * had;
        if (draws == had)
        {
            return;
        }

        Table.Grow(draws);
        Work.For(
            chains.Length,
            plan.SharesWarmUp ? 1 : plan.Threads,
            index =>
            {
                for (int from = had; from < draws; from += Stretch)
                {
                    int count = Math.Min(Stretch, draws - from);
                    chains[index].Sample(Table, index * draws + from, count, cancellation);
                    progress?.Report(Interlocked.Add(ref done, count) / ((double)chains.Length * Math.Max(draws, plan.Draws)));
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

    private Convergence Judge()
    {
        if (Convergence?.DrawsPerChain == Table.PerChain)
        {
            return Convergence;
        }

        var names = chains[0].Target.Monitored;
        var summaries = Work.Map(names.Count, plan.Threads, i => Summarise(Table[names[i]]), null, cancellation);
        double rHat = 0,
            ess = double.MaxValue;
        for (int i = 0; i < names.Count; i++)
        {
            Monitored[names[i]] = summaries[i];
            rHat = Math.Max(rHat, summaries[i].RHat);
            ess = Math.Min(ess, Math.Min(summaries[i].EssBulk, summaries[i].EssTail));
        }

        return Convergence = new Convergence(
            rHat <= Convergence.RHatLimit && ess >= Convergence.EssLimit && DivergentShare <= Convergence.DivergentLimit,
            divergences,
            depthHits,
            rHat,
            ess,
            plan.Chains,
            Table.PerChain,
            warmUp,
            attempt.Acceptance,
            (double)gradients / Table.Transitions.Length
        )
        {
            HasShortTrajectories = attempt.IsShort,
        };
    }
}
