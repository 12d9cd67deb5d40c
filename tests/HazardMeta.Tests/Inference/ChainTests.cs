using HazardMeta.Inference;

namespace HazardMeta.Tests.Inference;

public class ChainTests
{
    private static readonly SamplingPlan Plan = new(4, 3000, 12_000, 400, 1, 1, 0.9);

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 1)]
    public void The_chains_take_a_density_that_has_nothing_to_do_with_trials(bool sharesWarmUp, int targets)
    {
        var samples = Samples.Draw(_ => new LogGamma(), Plan with { SharesWarmUp = sharesWarmUp }, null, Token);
        var (x, y) = (samples.Monitored["x"], samples.Monitored["y"]);

        Assert.True(samples.Convergence.Converged);
        Assert.Equal((targets, targets), (samples.Targets.Count(), samples.StepSizes.Distinct().Count()));
        Assert.Equal(3, x.Mean, 4 * x.Mcse);
        Assert.Equal(MathNet.Numerics.Distributions.Gamma.InvCDF(3, 1, 0.95), x.Upper, 4 * x.McseUpper);
        Assert.Equal(40 + 20 * MathNet.Numerics.SpecialFunctions.DiGamma(3), y.Mean, 4 * y.Mcse);
    }

    [Fact]
    public void Chains_that_share_a_target_keep_their_own_discrete_state_on_any_number_of_threads()
    {
        var samples = Samples.Draw(_ => new Counter(), Plan with { SharesWarmUp = true, Threads = 4 }, null, Token);

        Assert.All(samples.Table["jumps"].Chunk(samples.Table.PerChain), chain =>
            Assert.Equal(Enumerable.Range(0, chain.Length).Select(draw => chain[0] + draw), chain)
        );
    }

    [Fact]
    public void Chains_that_share_a_warm_up_still_show_that_they_are_in_different_modes()
    {
        var samples = Samples.Draw(_ => new TwoModes(), new(8, 300, 300, 120, 1, 1, 0.9) { SharesWarmUp = true }, null, Token);

        Assert.False(samples.Convergence.Converged);
    }

    // x is standard normal, and the discrete parameter counts the jumps.
    private sealed class Counter : HazardMeta.Inference.Target
    {
        private int jumps;

        public override int Dimension => 1;

        public override IReadOnlyList<string> Monitored => ["x"];

        public override IReadOnlyList<string> Names => ["x", "jumps"];

        public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => (gradient[0] = -position[0]) * position[0] / 2;

        public override void Jump(HazardMeta.Sampling.Sampler sampler, RandomStream random) => jumps++;

        public override void Save(List<int> discrete)
        {
            discrete.Clear();
            discrete.Add(jumps);
        }

        public override void Restore(List<int> discrete) => jumps = discrete[0];

        public override void Record(ReadOnlySpan<double> position, bool isPlaced, RandomStream random, DrawTable table, int row) =>
            (table["x"][row], table["jumps"][row]) = (position[0], jumps);
    }

    // x is normal around −1 or 1, with sd 0.02.
    private sealed class TwoModes : HazardMeta.Inference.Target
    {
        public override int Dimension => 1;

        public override IReadOnlyList<string> Monitored => ["x"];

        public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            double gap = position[0] - Math.CopySign(1, position[0]);
            return (gradient[0] = -2500 * gap) * gap / 2;
        }

        public override void Record(ReadOnlySpan<double> position, bool isPlaced, RandomStream random, DrawTable table, int row) =>
            table["x"][row] = position[0];
    }

    // x is gamma(3, 1), sampled as its log; y is normal around 40 + 20 log x, with sd 10.
    private sealed class LogGamma : HazardMeta.Inference.Target
    {
        public override int Dimension => 2;

        public override IReadOnlyList<string> Monitored => ["x", "y"];

        public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            double gap = (position[1] - 40 - 20 * position[0]) / 10;
            (gradient[0], gradient[1]) = (3 - Math.Exp(position[0]) + 2 * gap, -gap / 10);
            return 3 * position[0] - Math.Exp(position[0]) - gap * gap / 2;
        }

        public override void Record(ReadOnlySpan<double> position, bool isPlaced, RandomStream random, DrawTable table, int row) =>
            (table["x"][row], table["y"][row]) = (Math.Exp(position[0]), position[1]);
    }
}
