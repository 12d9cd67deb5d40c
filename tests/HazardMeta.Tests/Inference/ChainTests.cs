using HazardMeta.Inference;

namespace HazardMeta.Tests.Inference;

public class ChainTests
{
    [Fact]
    public void The_chains_take_a_density_that_has_nothing_to_do_with_trials()
    {
        var samples = Samples.Draw(_ => new LogGamma(), new(4, 3000, 12_000, 400, 1, 1, 0.9), null, Token);
        var (x, y) = (samples.Monitored["x"], samples.Monitored["y"]);

        Assert.True(samples.Convergence.Converged);
        Assert.Equal(3, x.Mean, 4 * x.Mcse);
        Assert.Equal(MathNet.Numerics.Distributions.Gamma.InvCDF(3, 1, 0.95), x.Upper, 4 * x.McseUpper);
        Assert.Equal(40 + 20 * MathNet.Numerics.SpecialFunctions.DiGamma(3), y.Mean, 4 * y.Mcse);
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
