using System.Numerics;
using HazardMeta.Reshaping;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Model;

public class TransportTests
{
    private static readonly double[] Scores = Generate.LinearSpaced(57, -3.5, 3.5);

    [Theory]
    [InlineData(1, Transport.Coarse, 0.03)]
    [InlineData(1, Transport.Fine, 0.003)]
    [InlineData(40, Transport.Coarse, 0.01)]
    [InlineData(100_000, Transport.Coarse, 0.01)]
    public void It_takes_a_normal_score_to_the_same_quantile_of_a_log_gamma(double shape, int knots, double tolerance)
    {
        var map = new Transport(x => shape * x - Vector.Exp(x), Math.Log(shape), 1 / Math.Sqrt(shape), 40, knots);
        Assert.All(Scores, t => Assert.Equal(t, Normal.InvCDF(0, 1, Gamma.CDF(shape, 1, Math.Exp(Place(map, t)))), tolerance));
    }

    [Fact]
    public void It_finds_a_narrow_peak_that_is_thousands_of_widths_from_the_guess()
    {
        var map = new Transport(x => (x - Simd.All(3)) * (x - Simd.All(3)) * -5e5, 0, 0.001, 10, Transport.Coarse);
        Assert.All(Scores, t => Assert.Equal(t, (Place(map, t) - 3) * 1000, 0.1));
    }

    [Fact]
    public void It_follows_a_narrow_peak_on_broad_shoulders()
    {
        var map = new Transport(x => Vector.Log(Vector.Exp(x * x * -12.5) * 5 + Vector.Exp(x * x / -8) / 2 + Simd.All(1e-200)), 0, 0.3, 20, Transport.Fine);
        Assert.All(Scores, t => Assert.Equal(Normal.CDF(0, 1, t), (Normal.CDF(0, 0.2, Place(map, t)) + Normal.CDF(0, 2, Place(map, t))) / 2, 0.003));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void Its_slopes_are_its_own_and_it_rises_everywhere_whatever_the_density(double steepness)
    {
        // A wall at 1, beyond which the density is no number.
        var map = Transport.Of(x => x > 1 ? double.NaN : -steepness * Math.Abs(x + 0.3));
        Assert.All(Generate.LinearSpaced(401, -10.01, 10), t =>
        {
            var (here, below, above) = (map.At(t), map.At(t - 1e-6), map.At(t + 1e-6));
            Assert.InRange(here.Slope * map.Scale, 1e-12, 1e3);
            Assert.Equal((above.Value - below.Value) / 2e-6, here.Slope, 1e-5 * (1 + here.Slope));
            Assert.Equal((above.Slope - below.Slope) / 2e-6, here.Curvature, 1e-5 * (1 + Math.Abs(here.Curvature)));
        });
    }

    private static double Place(Transport map, double t) => map.Centre + map.Scale * map.At(t).Value;
}
