using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Inference;

/// <summary>One Markov chain, with its own random stream. Chains that share a target must take turns.</summary>
internal sealed class Chain
{
    private const int ShearFits = 2,
        FewestShearDraws = 100,
        BurnIn = 15;

    // So few draws cannot fit ridges to more.
    private const int MostLeaders = 12;

    private readonly Target target;
    private readonly Shear? shear;
    private readonly RandomStream random;
    private readonly Sampler sampler;
    private readonly double? turn;

    // The target's discrete parameters as this chain left them.
    private readonly List<int> discrete = [];

    /// <param name="target">What it samples.</param>
    /// <param name="seed">The seed of its stream.</param>
    /// <param name="turn">The length of short trajectories; null for the no-U-turn sampler.</param>
    /// <param name="isSheared">Whether warm-up is also to find and straighten what ridges the reshaping has left.</param>
    public Chain(Target target, long seed, double? turn = null, bool isSheared = false)
        : this(target, seed, turn, isSheared ? new Shear(target, [.. target.Leaders.TakeLast(MostLeaders)]) : null) { }

    private Chain(Target target, long seed, double? turn, Shear? shear)
    {
        (this.target, this.turn, this.shear, random) = (target, turn, shear, new RandomStream(seed));
        ILogDensity density = shear is null ? target : shear;
        sampler = turn is { } length ? new ShortHmc(density, random, length) : new Nuts(density, random);

        // Each chain starts at its own point, more widely spread than the posterior.
        foreach (ref double coordinate in sampler.Position)
        {
            coordinate = 4 * (random.Uniform() - 0.5);
        }

        StepOffWalls();
    }

    public Target Target => target;

    public double StepSize => sampler.StepSize;

    public double[] Variances =>
        Array.ConvertAll(sampler.Dynamics.InverseScale.Scalars()[..target.Dimension].ToArray(), per => 1 / (per * per));

    /// <summary>Finds the typical set, lets the target refit its coordinates there, and then settles the metric and the step size.</summary>
    public void WarmUp(int iterations, double targetAcceptance, CancellationToken cancellation)
    {
        void Move(int iteration)
        {
            cancellation.ThrowIfCancellationRequested();
            target.Jump(sampler, random);
        }

        // A refit costs as much as dozens of draws, so a short warm-up has only one.
        foreach (int length in iterations < 200 ? [iterations * 3 / 10] : new[] { iterations / 5, iterations / 4 })
        {
            var draws = Adaptation.TuneMetric(sampler, length, targetAcceptance, iteration =>
            {
                Move(iteration);
                if (iteration >= length / 4)
                {
                    _ = sampler.IsPlaced ? 0 : sampler.Refresh();
                    target.Observe();
                }
            });
            if (!target.Reshape(draws, sampler.Position))
            {
                continue;
            }

            StepOffWalls();
            for (int i = 0; i < target.Dimension; i++)
            {
                sampler.Dynamics.SetMetric(i, 0, 1);
            }
        }

        for (int fit = 0; shear is not null && fit < ShearFits; fit++)
        {
            Adaptation.TuneMetric(sampler, Math.Max(FewestShearDraws, iterations / 3), targetAcceptance, iteration =>
            {
                Move(iteration);
                shear.Observe(sampler.State);
            });
            shear.Refit(sampler.State.Position);
            sampler.Refresh();
        }

        Adaptation.TuneMetric(sampler, iterations * 3 / 10, targetAcceptance, Move);
        Adaptation.TuneStepSize(sampler, iterations / 4, targetAcceptance, Move);
        target.Save(discrete);
    }

    /// <summary>After <see cref="WarmUp"/>: a chain with this one's coordinates, metric and step size. Its start is as widely spread as any, and it only has to forget that.</summary>
    public Chain Follower(long seed, double targetAcceptance)
    {
        var follower = new Chain(target, seed, turn, shear);
        follower.sampler.Dynamics.TakeMetric(sampler.Dynamics);
        follower.sampler.StepSize = StepSize;

        // A start on a wall needs shorter steps for a while.
        Adaptation.TuneStepSize(follower.sampler, BurnIn, targetAcceptance, _ => target.Jump(follower.sampler, follower.random));
        follower.sampler.StepSize = StepSize;
        target.Save(follower.discrete);
        return follower;
    }

    /// <summary>Fills the table's rows from <paramref name="firstRow"/> on.</summary>
    [MethodImpl(Simd.Hot)]
    public void Sample(DrawTable table, int firstRow, int count, CancellationToken cancellation)
    {
        target.Restore(discrete);
        for (int row = firstRow; row < firstRow + count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Transitions[row] = sampler.Step();
            target.Jump(sampler, random);
            table.LogDensities[row] = sampler.State.LogDensity;
            ReadOnlySpan<double> position = sampler.State.Position.Scalars();
            target.Record(shear is null ? position : shear.Apply(position), sampler.IsPlaced, random, table, row);
        }

        target.Save(discrete);
    }

    // Far up a steep wall no step is ever accepted. Such a point is drawn in towards the origin, which is near the mode.
    private void StepOffWalls()
    {
        double lowest = sampler.Dynamics.Evaluate(new PhasePoint(target.Dimension)) - 3 * target.Dimension - 50;
        for (int round = 0; sampler.Refresh() is var height && (!double.IsFinite(height) || height < lowest) && round < 12; round++)
        {
            foreach (ref double coordinate in sampler.Position)
            {
                coordinate /= 2;
            }
        }
    }
}
