using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Reshaping;
using HazardMeta.Sampling;

namespace HazardMeta.Tests.Model;

public class PosteriorTests
{
    [Theory]
    [MemberData(nameof(Variants.OfTwoTreatments), MemberType = typeof(Variants))]
    public void The_gradient_equals_finite_differences(string data, string options)
    {
        var spec = Variants.Build(data, options);
        AssertGradient(spec);
        AssertGradient(spec with { FollowsDropout = true });
    }

    [Theory]
    [MemberData(nameof(Variants.OfNetworks), MemberType = typeof(Variants))]
    public void So_does_that_of_a_network(string option, bool isSplit) => Assert.All(Variants.Networks(option, isSplit), spec =>
        {
            AssertGradient(spec);
            AssertGradient(spec with { FollowsDropout = true });
        });

    [Fact]
    public void So_does_that_of_a_historical_fit() => AssertGradient(Variants.History);

    [Theory]
    [InlineData("complete", "model=random")]
    [InlineData("common events, no m", "covariate=n-ish anchor=within")]
    [InlineData("one-sided", "anchor=within frailty=1")]
    [InlineData("patchy", "borrow=non-stratified")]
    [InlineData("common events, no m", "borrow=stratified")]
    [InlineData("complete", "covariate=n-ish model=common event-times=weibull anchor=control")]
    public void Drawing_allocates_nothing(string data, string options)
    {
        var chain = new Chain(new ModelTarget(Variants.Build(data, options)), 1, data == "patchy" ? null : ShortHmc.WideTurn);
        var table = new DrawTable(chain.Target.Names, 1);
        table.Grow(2000);
        chain.WarmUp(300, 0.8, Token);
        chain.Sample(table, 0, 2000, Token);
        var token = Token;
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            chain.Sample(table, 0, 20, token);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A trajectory that goes further than any before it grows a pool or a table, once. What every draw allocates shows in all runs.
        Assert.Equal(0, Enumerable.Range(0, 10).Min(_ => Allocated()));
    }

    [Theory]
    [InlineData("model=random")]
    [InlineData("event-times=weibull")]
    [InlineData("event-times=weibull(0.2) anchor=within")]
    [InlineData("event-times=weibull(8)")]
    [InlineData("event-times=early(0.0001)")]
    [InlineData("event-times=piecewise(0=1000,0.001=0.001) anchor=within")]
    [InlineData("frailty=0.001")]
    [InlineData("frailty=4")]
    public void Sites_that_move_are_finite_for_the_most_extreme_counts(string options)
    {
        var arms =
            from n in (int[])[2, 50, 1_000_000]
            from y in (int[])[0, 1, n / 2, n - 1, n]
            from z in (int?[])[null, 0, 1, n / 2, n - 1, n]
            select new Arm(n, y, z);
        Assert.All(arms, arm =>
        {
            var spec = new AnalysisPlan(
                new([new("A", arm, new(900, 300, 400)), new("B", new(900, 300, 400), arm)], TimeUnit.Years),
                Variants.Settings(options)
            );
            var posterior = new ReshapedDensity(spec.Build(null).Spec with { FollowsDropout = true });
            var origin = new PhasePoint(posterior.Dimension);
            double logDensity = posterior.Evaluate(origin.Position.Scalars(), origin.Gradient.Scalars());
            Assert.True(double.IsFinite(logDensity + origin.Gradient.Scalars().ToArray().Sum()));
        });
    }

    [Fact]
    public void The_recorded_log_likelihood_is_that_of_the_arms_one_by_one()
    {
        var spec = Variants.Build("patchy", "borrow=stratified");
        var target = new ModelTarget(spec, snapshotEvery: 1);
        var chain = new Chain(target, 2);
        var table = new DrawTable(chain.Target.Names, 1);
        table.Grow(1);
        chain.Sample(table, 0, 1, Token);
        var draw = target.Snapshots[0];
        double expected = spec
            .Arms.All.Where(placed => placed.Arm.ReportsAnything)
            .Sum(placed =>
                OneArm.Of(placed.Arm, draw.LogEvent[placed.Slot], draw.LogDropout[placed.Slot], draw.Fatal[placed.Treatment]).Value
            );
        Assert.Equal(expected, table[DrawNames.LogLikelihood][0], 1e-7);
    }

    internal static void AssertGradient(ModelSpec spec)
    {
        var random = new RandomStream(8);
        var posterior = new ReshapedDensity(spec);
        PhasePoint point = new(posterior.Dimension),
            scratch = new(posterior.Dimension);
        Span<double> x = point.Position.Scalars(),
            gradient = point.Gradient.Scalars();
        foreach (ref double coordinate in x[..posterior.Dimension])
        {
            coordinate = 0.5 * random.Normal();
        }

        Assert.True(double.IsFinite(posterior.Evaluate(x, gradient)));
        Assert.All(gradient[posterior.Dimension..].ToArray(), padding => Assert.Equal(0, padding));
        posterior.Evaluate(x, scratch.Gradient.Scalars(), wantsValue: false);
        Assert.Equal(point.Gradient, scratch.Gradient);
        for (int i = 0; i < posterior.Dimension; i++)
        {
            x[i] += 1e-5;
            double above = posterior.Evaluate(x, scratch.Gradient.Scalars());
            x[i] -= 2e-5;
            double below = posterior.Evaluate(x, scratch.Gradient.Scalars());
            x[i] += 1e-5;
            Assert.Equal((above - below) / 2e-5, gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));
        }

        // A divergent trajectory ends at such points, and must leave nothing behind in the working memory.
        double logDensity = posterior.Evaluate(x, gradient);
        foreach (double wild in (double[])[-1e3, 1e200, double.NaN])
        {
            scratch.Position.Scalars()[..posterior.Dimension].Fill(wild);
            posterior.Evaluate(scratch.Position.Scalars(), scratch.Gradient.Scalars());
            Assert.Equal(logDensity, posterior.Evaluate(x, scratch.Gradient.Scalars()));
            Assert.Equal(gradient, scratch.Gradient.Scalars());
        }
    }
}
