using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Reshaping;
using HazardMeta.Sampling;
using MathNet.Numerics.Distributions;
using static HazardMeta.Tests.Sampling.Target;

namespace HazardMeta.Tests.Sampling;

public class ShearTests
{
    private const int Size = 30;

    // x0 is standard normal, x1 follows it, and all the others follow both along a curve.
    private static readonly Target Bent = new(Size, (x, gradient) =>
    {
        double second = x[1] - x[0],
            sum = -(x[0] * x[0] + second * second) / 2;
        (gradient[0], gradient[1]) = (second - x[0], -second);
        for (int i = 2; i < Size; i++)
        {
            double gap = Gap(x, i);
            (sum, gradient[i]) = (sum - gap * gap / 2, -gap);
            gradient[0] += gap * (i % 3 + 0.6 * x[0]);
            gradient[1] -= gap;
        }

        return sum;
    });

    [Fact]
    public void The_gradient_equals_finite_differences_even_after_a_point_that_is_no_number()
    {
        var (shear, sampler) = Tuned([0, 1]);
        PhasePoint point = sampler.State,
            scratch = new(Size);
        scratch.Position.Scalars()[..Size].Fill(double.NaN);
        shear.Evaluate(scratch.Position.Scalars(), scratch.Gradient.Scalars());
        sampler.Refresh();
        Assert.All(point.Gradient.Scalars()[Size..].ToArray(), padding => Assert.Equal(0, padding));
        for (int i = 0; i < Size; i++)
        {
            double At(double offset)
            {
                point.Position.CopyTo(scratch.Position, 0);
                scratch.Position.Scalars()[i] += offset;
                return shear.Evaluate(scratch.Position.Scalars(), scratch.Gradient.Scalars());
            }

            Assert.Equal((At(1e-5) - At(-1e-5)) / 2e-5, point.Gradient.Scalars()[i], 1e-5);
        }
    }

    [Fact]
    public void It_keeps_the_target_and_crosses_its_ridge_several_times_as_fast()
    {
        static double[][] Draw(int[] leaders)
        {
            var (shear, sampler) = Tuned(leaders);
            return
            [
                .. Enumerable
                    .Range(0, 20_000)
                    .Select(_ => sampler.Step().Diverged ? [] : shear.Apply(sampler.State.Position.Scalars()).ToArray()),
            ];
        }

        static double Ess(double[][] rows) => Summariser.Summarise(Array.ConvertAll(rows, row => row[0]), 1, 0.95).EssBulk;
        double[][] rows = Draw([0, 1]);
        HasQuantiles(Array.ConvertAll(rows, row => row[0]), x => Normal.CDF(0, 1, x));
        HasQuantiles(Array.ConvertAll(rows, row => row[1]), x => Normal.CDF(0, Math.Sqrt(2), x));
        HasQuantiles(Array.ConvertAll(rows, row => Gap(row, 8)), x => Normal.CDF(0, 1, x));
        Assert.InRange(Ess(rows) / Ess(Draw([])), 4, 1e4);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(ShortHmc.WideTurn)]
    public void A_sheared_chain_gives_the_oncology_posterior_of_Stan(double? turn)
    {
        var spec = new AnalysisPlan(Oncology, new() { Anchor = Anchor.Treatment }).Build(null).Spec;
        var chain = new Chain(new ModelTarget(spec with { FollowsDropout = true }), 1, turn, isSheared: true);
        var table = new DrawTable(chain.Target.Names, 1);
        table.Grow(80_000);
        chain.WarmUp(600, 0.8, Token);
        chain.Sample(table, 0, 80_000, Token);
        Summary Of(string name) => Summariser.Summarise(table[name], 1, 0.95);
        Assert.Equal(0.5511, Of("effect").Median, 0.0126);
        Assert.Equal(1.0157, Of("effect").Upper, 0.0318);
        Assert.Equal(0.2067, Of("heterogeneity").Median, 0.0138);
        Assert.Equal(-4.307, Of("event.mean").Median, 0.0266);
        Assert.Equal(1.5979, Of("dropout.control.sd").Median, 0.0319);
    }

    private static double Gap(ReadOnlySpan<double> x, int i) => x[i] - i % 3 * x[0] - 0.3 * x[0] * x[0] + x[1];

    private static (Shear, Sampler) Tuned(int[] leaders)
    {
        var shear = new Shear(Bent, leaders);
        var sampler = new Nuts(shear, new RandomStream(3));
        sampler.Refresh();
        for (int fit = 0; fit < 3; fit++)
        {
            Adaptation.TuneMetric(sampler, 300, 0.8, _ => shear.Observe(sampler.State));
            double before = sampler.State.LogDensity;
            shear.Refit(sampler.State.Position);
            Assert.Equal(before, sampler.Refresh(), 1e-9);
        }

        Adaptation.TuneMetric(sampler, 300, 0.8, _ => { });
        Adaptation.TuneStepSize(sampler, 300, 0.8, _ => { });
        return (shear, sampler);
    }
}
