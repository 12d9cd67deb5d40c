using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Numerics;

/// <summary>The numerical parts of the exact posterior, against closed forms.</summary>
public class IntegrationTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.4, 1e-7)]
    [InlineData(3000, 0.01)]
    [InlineData(-50, 400)]
    public void A_normal_is_integrated_from_any_guess(double mean, double sd)
    {
        var integral = new PlainIntegral(x => Normal.PDFLn(mean, sd, x));
        Assert.Equal(0, integral.Around(0, 1), 1e-4);
        Assert.Equal(mean, integral.Mean, 1e-3 * sd);
        Assert.Equal(sd, integral.Sd, 1e-3 * sd);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1000)]
    public void So_is_a_function_with_a_wall_and_a_long_tail(double count) =>
        Assert.All(
            Generate.LinearSpaced(21, -3, 3),
            guess => Assert.Equal(SpecialFunctions.GammaLn(count), new PlainIntegral(x => count * x - Math.Exp(x)).Around(guess, 1), 3e-4)
        );

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 3)]
    [InlineData(40, 2)]
    [InlineData(300_000, 700_000)]
    public void A_tabulated_likelihood_is_close_everywhere_and_ends_with_the_slopes_of_its_counts(int treated, int control)
    {
        double Exact(double log) => BruteForce.Binomial(treated, control, log);
        var (centre, width) = (Math.Log((treated + 0.5) / (control + 0.5)), Math.Sqrt(1 / (treated + 0.5) + 1 / (control + 0.5)));
        var curve = Tabulation.Of(Exact, centre, width);
        double peak = Generate.LinearSpaced(2001, centre - 30 * width, centre + 30 * width).Max(Exact);

        Assert.All(
            Generate.LinearSpaced(801, -12, 12).Select(u => centre + width * Math.Sinh(u)),
            log => Assert.Equal(Exact(log), curve[log], 5e-4 + 1e-3 * Math.Abs(peak - Exact(log)))
        );
    }

    [Fact]
    public void A_curve_invents_no_peak_beside_a_wall()
    {
        var curve = new LogCurve([0, 1, 2, 3, 4, 5], [0, 0, 0, 0, -1e4, -1e6]);
        Assert.All(Generate.LinearSpaced(200, -5, 10), x => Assert.True(curve[x] < 0.6));
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.5, 84.5)]
    [InlineData(300.5, 20)]
    public void A_beta_has_its_own_quantiles_and_Gauss_s_rule_its_moments(double a, double b)
    {
        var mixture = new Mixture([(1, Density.OfBeta(a, b))]);
        Assert.All([0.025, 0.5, 0.975], share => Assert.Equal(share, Beta.CDF(a, b, mixture.Quantile(share)), 2e-4));
        Assert.Equal(
            Math.Exp(SpecialFunctions.BetaLn(a + 9, b) - SpecialFunctions.BetaLn(a, b)),
            BetaRule.Of(a, b, 5).Sum(each => each.Weight * Math.Pow(each.Node, 9)),
            1e-10
        );
    }

    [Fact]
    public void Draws_among_the_nodes_are_draws_from_the_whole_line()
    {
        var (random, integral) = (new RandomStream(1), new PlainIntegral(x => x - Math.Exp(x)));
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => Math.Exp(integral.Draw(0, 1, random)))];
        Assert.All([0.05, 0.7, 3], x => Assert.Equal(1 - Math.Exp(-x), draws.Count(draw => draw < x) / 20_000.0, 0.012));
    }
}
