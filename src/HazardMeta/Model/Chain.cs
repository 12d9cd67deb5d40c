using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Model;

/// <summary>One Markov chain, with its own copy of the posterior and its own random stream.</summary>
internal sealed class Chain
{
    private readonly Posterior posterior;
    private readonly RandomStream random;
    private readonly Sampler sampler;

    /// <param name="spec">The model.</param>
    /// <param name="seed">The seed of its stream.</param>
    /// <param name="turn">The length of short trajectories; null for the no-U-turn sampler.</param>
    public Chain(ModelSpec spec, long seed, double? turn = null)
    {
        random = new RandomStream(seed);
        posterior = new Posterior(spec);
        sampler = turn is { } length ? new ShortHmc(posterior, random, length) : new Nuts(posterior, random);
        Recorder = new DrawRecorder(spec, posterior);

        // Each chain starts at its own point, more widely spread than the posterior; or nearer, if that is impossible.
        double width = 4;
        do
        {
            foreach (ref double coordinate in sampler.Position)
            {
                coordinate = width * (random.Uniform() - 0.5);
            }
        } while (!double.IsFinite(sampler.Refresh()) && (width /= 2) > 1e-3);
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
            Adaptation.TuneMetric(sampler, length, targetAcceptance, iteration =>
            {
                Move(iteration);
                if (iteration >= length / 4)
                {
                    _ = sampler.IsPlaced ? 0 : sampler.Refresh();
                    posterior.Observe();
                }
            });
            posterior.Reshape();
            sampler.Refresh();
            for (int i = 0; i < posterior.Dimension; i++)
            {
                sampler.Dynamics.SetMetric(i, 0, 1);
            }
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
                posterior.Place(sampler.State.Position.Scalars());
                posterior.EvaluateStratified();
            }

            Recorder.Record(sampler.State.LogDensity, random, table, row);
            if (snapshotEvery > 0 && row % snapshotEvery == 0)
            {
                Snapshots.Add(Recorder.Snapshot());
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
