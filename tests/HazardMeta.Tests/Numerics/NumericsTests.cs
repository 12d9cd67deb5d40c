using System.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Numerics;

public class NumericsTests
{
    [Fact]
    public void Normals_are_the_same_whether_drawn_singly_or_together()
    {
        RandomStream singly = new(5),
            together = new(5);
        var values = new double[20_000];
        double squares = together.FillNormal(values);
        Assert.Equal(Array.ConvertAll(values, _ => singly.Normal()), values);
        Assert.Equal((values.Sum(value => value * value), singly.Bits()), (squares, together.Bits()));
    }

    [Fact]
    public void Vector_functions_agree_with_the_scalar_ones_to_rounding()
    {
        for (double x = -690; x < 690; x += 0.0371)
        {
            Assert.Equal(1, Simd.Exp(new Vector<double>(x))[0] / Math.Exp(x), 1e-15);
            Assert.Equal(1, Simd.Log(new Vector<double>(Math.Exp(x)))[0] / Math.Log(Math.Exp(x)), 1e-15);

            // 1 − e^−t = 2 e^(−t/2) sinh(t/2), which does not cancel.
            double t = Math.Exp(Math.Min(x, 6));
            Simd.Decay(new Vector<double>(t), out var complement);
            Assert.Equal(1, complement[0] / (2 * Math.Exp(-t / 2) * Math.Sinh(t / 2)), 2e-15);
        }
    }

    [Fact]
    public void Normal_variates_have_the_right_distribution_far_into_the_tails()
    {
        var random = new RandomStream(1);
        Follows(2_000_000, random.Normal, x => Normal.CDF(0, 1, x), [-4, -3.6, -2, -1, -0.1, 0, 0.3, 1.5, 3, 3.7, 4.2]);
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.5, 85)]
    [InlineData(30, 4)]
    public void Beta_variates_have_the_right_distribution(double a, double b)
    {
        var random = new RandomStream(2);
        Follows(
            100_000,
            () => random.Beta(a, b),
            x => Beta.CDF(a, b, x),
            [.. new[] { 0.01, 0.2, 0.5, 0.9, 0.99 }.Select(p => Beta.InvCDF(a, b, p))]
        );
    }

    [Theory]
    [InlineData(20, 0.1)]
    [InlineData(300, 0.8)]
    [InlineData(100_000, 0.3)]
    public void Binomial_variates_have_the_right_distribution(int n, double p)
    {
        var random = new RandomStream(3);
        Follows(
            50_000,
            () => random.Binomial(n, p),
            x => Binomial.CDF(p, n, x),
            [.. new[] { -1.4, -0.5, 0, 1, 2.5 }.Select(z => Math.Floor(n * p + z * Math.Sqrt(n * p * (1 - p))))]
        );
    }

    [Theory]
    [InlineData("normal(1,2)", -0.5)]
    [InlineData("cauchy(1,2)", -0.5)]
    [InlineData("student-t(4,1,2)", -0.5)]
    [InlineData("half-normal(2)", 0.7)]
    [InlineData("half-cauchy(2)", 0.7)]
    [InlineData("half-t(4,2)", 0.7)]
    [InlineData("log-normal(1,2)", 0.7)]
    [InlineData("beta(1,2)", 0.7)]
    public void Priors_are_the_normalised_densities_that_they_name(string text, double x)
    {
        double expected = text.Split('(')[0] switch
        {
            "normal" => Normal.PDF(1, 2, x),
            "cauchy" => Cauchy.PDF(1, 2, x),
            "student-t" => StudentT.PDF(1, 2, 4, x),
            "half-normal" => 2 * Normal.PDF(0, 2, x),
            "half-cauchy" => 2 * Cauchy.PDF(0, 2, x),
            "half-t" => 2 * StudentT.PDF(0, 2, 4, x),
            "log-normal" => LogNormal.PDF(1, 2, x),
            _ => Beta.PDF(1, 2, x),
        };
        Assert.Equal(expected, Prior.Parse(text).Density(x), 1e-13);
        Assert.Equal(text, Prior.Parse(text.ToUpperInvariant().Replace(",", " , ", StringComparison.Ordinal)).ToString());
    }

    [Theory]
    [InlineData("gamma(1,2)", "not a known distribution")]
    [InlineData("normal(0)", "normal(m,sd)")]
    [InlineData("half-normal(0,5)", "a point for decimals")]
    [InlineData("normal(0,nan)", "normal(m,sd)")]
    [InlineData("cauchy(0,-1)", "above 0")]
    [InlineData("beta(0,1)", "above 0")]
    [InlineData("log-normal(1000,1)", "the mean of the parameter's log")]
    public void A_bad_prior_is_explained(string text, string explanation) => Refused(() => Prior.Parse(text), explanation);

    private static void Follows(int count, Func<double> draw, Func<double, double> distribution, double[] points)
    {
        double[] draws = [.. Enumerable.Range(0, count).Select(_ => draw())];
        Assert.All(points, x =>
            Assert.Equal(
                distribution(x),
                draws.Count(value => value <= x) / (double)count,
                4.5 * Math.Sqrt(distribution(x) * (1 - distribution(x)) / count)
            )
        );
    }
}
