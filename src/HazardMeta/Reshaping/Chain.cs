using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Reshaping;

/// <summary>One Markov chain, with its own copy of the posterior and its own random stream.</summary>
internal sealed class Chain
{
    private const int ShearFits = 2,
        FewestShearDraws = 100;

    // A network can have a fatal share for each of its treatments, which is more than so few draws can fit ridges to.
    private const int MostLeaders = 12;

    private readonly Posterior posterior;
    private readonly Shear? shear;
    private readonly RandomStream random;
    private readonly Sampler sampler;

    /// <param name="spec">The model.</param>
    /// <param name="seed">The seed of its stream.</param>
    /// <param name="turn">The length of short trajectories; null for the no-U-turn sampler.</param>
    /// <param name="isSheared">Whether warm-up is also to find and straighten what ridges the reshaping has left.</param>
    public Chain(ModelSpec spec, long seed, double? turn = null, bool isSheared = false)
    {
        random = new RandomStream(seed);
        posterior = new Posterior(spec);
        shear = isSheared ? new Shear(posterior, [.. posterior.SharedCoordinates.TakeLast(MostLeaders)]) : null;
        ILogDensity target = shear is null ? posterior : shear;
        sampler = turn is { } length ? new ShortHmc(target, random, length) : new Nuts(target, random);
        Recorder = new DrawRecorder(spec, posterior);

        // Each chain starts at its own point, more widely spread than the posterior.
        foreach (ref double coordinate in sampler.Position)
        {
            coordinate = 4 * (random.Uniform() - 0.5);
        }

        StepOffWalls();
    }

    public DrawRecorder Recorder { get; }

    public double StepSize => sampler.StepSize;

    public double[] Variances =>
        Array.ConvertAll(sampler.Dynamics.InverseScale.Scalars()[..posterior.Dimension].ToArray(), per => 1 / (per * per));

    public List<ArmSnapshot> Snapshots { get; } = [];

    /// <summary>Finds the typical set, refits the sites there, and then settles the metric and the step size.</summary>
    public void WarmUp(int iterations, double targetAcceptance, CancellationToken cancellation)
    {
        void Move(int iteration)
        {
            cancellation.ThrowIfCancellationRequested();
            Jump();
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
                    posterior.Observe();
                }
            });
            posterior.Reshape(draws, sampler.Position);
            StepOffWalls();
            for (int i = 0; i < posterior.Dimension; i++)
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
    }

    /// <summary>Fills the table's rows from <paramref name="firstRow"/> on, with a snapshot of the arms at every <paramref name="snapshotEvery"/>-th.</summary>
    [MethodImpl(Simd.Hot)]
    public void Sample(DrawTable table, int firstRow, int count, int snapshotEvery, CancellationToken cancellation)
    {
        for (int row = firstRow; row < firstRow + count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Transitions[row] = sampler.Step();
            Jump();
            table.LogDensities[row] = sampler.State.LogDensity;
            if (!sampler.IsPlaced)
            {
                ReadOnlySpan<double> position = sampler.State.Position.Scalars();
                posterior.Place(shear is null ? position : shear.Apply(position));
                posterior.EvaluateStratified();
            }

            Recorder.Record(sampler.State.LogDensity, random, table, row);
            if (snapshotEvery > 0 && row % snapshotEvery == 0)
            {
                Snapshots.Add(Recorder.Snapshot());
            }
        }
    }

    // Far up a steep wall no step is ever accepted. Such a point is drawn in towards the origin, which is near the mode.
    private void StepOffWalls()
    {
        double lowest = sampler.Dynamics.Evaluate(new PhasePoint(posterior.Dimension)) - 3 * posterior.Dimension - 50;
        for (int round = 0; sampler.Refresh() is var height && (!double.IsFinite(height) || height < lowest) && round < 12; round++)
        {
            foreach (ref double coordinate in sampler.Position)
            {
                coordinate /= 2;
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private void Jump()
    {
        foreach (var layer in posterior.Layers)
        {
            layer.Population?.Jump(sampler, random);
        }
    }
}
