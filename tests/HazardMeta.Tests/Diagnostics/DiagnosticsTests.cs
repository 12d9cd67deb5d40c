using HazardMeta.Diagnostics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Diagnostics;

public class DiagnosticsTests
{
    [Fact]
    public void Summaries_equal_those_of_R_posterior()
    {
        // Antithetic, independent, sticky beyond the direct lags, odd in length, tied, heavy-tailed, and apart.
        (double[] Draws, int Chains)[] cases =
        [
            (Series(4, 500, -0.6), 4),
            (Series(4, 1000, 0), 4),
            (Series(2, 4000, 0.997), 2),
            (Series(2, 4000, 0.9999), 2),
            (Series(3, 333, 0.5), 3),
            (Array.ConvertAll(Series(4, 400, 0.3), x => Math.Round(4 * x)), 4),
            (Array.ConvertAll(Series(1, 2000, 0.7), x => Math.Exp(3 * x)), 1),
            ([.. Series(4, 200, 0.2).Select((x, i) => x * (1 + i / 200) + i / 400)], 4),
            (Series(4, 10, 0), 4),
        ];
        using var scratch = new Scratch();
        scratch.Write(
            "draws.txt",
            string.Join(
                '\n',
                cases.Select(each => Invariant($"{each.Chains} {string.Join(' ', each.Draws.Select(x => Invariant($"{x}")))}"))
            ) + "\n"
        );
        double[] expected = Array.ConvertAll(
            scratch.R(
                """
                for (line in strsplit(readLines("draws.txt"), " ")) {
                  x <- matrix(as.numeric(line[-1]), ncol = as.integer(line[1]))
                  cat(sprintf("%.15g", suppressWarnings(c(quantile(x, c(.5, .05, .95)), mean(x), sd(x), mcse_mean(x), ess_bulk(x), ess_tail(x), rhat(x)))), "\n")
                }
                """,
                "posterior"
            ),
            Number
        );
        double[] ours =
        [
            .. cases
                .Select(each => Summariser.Summarise(each.Draws, each.Chains, 0.9))
                .SelectMany(s => new[] { s.Median, s.Lower, s.Upper, s.Mean, s.Sd, s.Mcse, s.EssBulk, s.EssTail, s.RHat }),
        ];
        Assert.Equal(expected, ours, (a, b) => Math.Abs(a - b) <= 1e-8 * Math.Abs(a));
    }

    [Fact]
    public void Pareto_smoothing_equals_that_of_R_loo()
    {
        double[] logs = Array.ConvertAll(Series(1, 2000, 0), x => 0.3 * x * x),
            weights = Array.ConvertAll(logs, x => Math.Exp(x - logs.Max()));
        using var scratch = new Scratch();
        scratch.Write("logs.txt", string.Join('\n', logs.Select(x => Invariant($"{x}"))) + "\n");
        double[] expected = Array.ConvertAll(
            scratch.R(
                """
                p <- suppressWarnings(psis(scan("logs.txt", quiet = TRUE), r_eff = 1))
                cat(sprintf("%.15g", c(pareto_k_values(p), weights(p, log = FALSE))))
                """,
                "loo"
            ),
            Number
        );
        double shape = ParetoSmoothing.Smooth(
                weights,
                new SortedDraws(logs).Order.AsSpan(^(ParetoSmoothing.TailLength(logs.Length) + 1)..)
            ),
            total = weights.Sum();
        Assert.Equal(expected, [shape, .. weights.Select(weight => weight / total)], (a, b) => Math.Abs(a / b - 1) < 1e-8);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    [InlineData(-0.4)]
    public void The_effective_size_of_an_autoregression_is_its_known_value(double rho) =>
        Assert.Equal(1, Summariser.Summarise(Series(4, 50_000, rho), 4, 0.95).EssBulk / (200_000 * (1 - rho) / (1 + rho)), 0.06);

    [Fact]
    public void Chains_that_never_move_fail_the_checks_with_finite_figures()
    {
        var summary = Summariser.Summarise(new double[400], 4, 0.95);
        Assert.Equal((0, 0, 99), (summary.EssBulk, summary.Mcse, summary.RHat));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1200)]
    [InlineData(70_000)]
    public void Draws_are_sorted_whatever_their_tails_ties_and_scale(int count)
    {
        var random = new RandomStream(count);
        Func<int, double>[] kinds =
        [
            _ => random.Normal(),
            _ => Math.Pow(random.Normal() / random.Normal(), 9),
            _ => Math.Round(random.Normal()),
            i => i % 100 == 1 ? random.Normal() : 3,
            i => i % 2 * 1e6 + random.Normal() * 1e-6,
            _ => Math.Exp(300 * (2 * random.Uniform() - 1)),
            _ => 1e-300 * random.Normal(),
        ];
        Assert.All(kinds, kind =>
        {
            double[] draws = [.. Enumerable.Range(0, count).Select(kind)];
            var sorted = new SortedDraws(draws);
            Assert.Equal(draws.Order(), sorted.Values);
            Assert.Equal(sorted.Values, sorted.Order.Select(place => draws[place]));
            Assert.Equal(Enumerable.Range(0, count), sorted.Order.Order());
        });
    }

    [Fact]
    public void Power_scaling_finds_the_same_tails_in_any_order_of_the_draws()
    {
        // Every eighth place holds one of the most extreme draws, which misleads a look at those places.
        var random = new RandomStream(8);
        double[] x = [.. Enumerable.Range(0, 1600).Select(_ => random.Normal())],
            bySize = [.. x.OrderByDescending(Math.Abs)],
            misleading = [.. Enumerable.Range(0, 1600).Select(i => bySize[i % 8 * 200 + i / 8])];
        static double Measure(double[] draws) => PowerScaling.Measure(Array.ConvertAll(draws, v => -20 * v * v), [new SortedDraws(draws)]).Distances[0];
        Assert.Equal(Measure(x), Measure(misleading), 1e-12);
    }

    // Both are the priorsense package's own values.
    [Fact]
    public void D_CJS_equals_its_check_values()
    {
        Assert.Equal(0.1617381392, PowerScaling.Distance(new SortedDraws([3, 0, 6, 1]), [0.3, 0.1, 0.4, 0.2]), 1e-10);
        double[] x = [.. Enumerable.Range(1, 4000).Select(i => Normal.InvCDF(0, 1, (i - 0.5) / 4000))];
        Assert.Equal(
            0.080329811,
            PowerScaling.Measure(Array.ConvertAll(x, value => Normal.PDFLn(0, 1, value)), [new SortedDraws(x)], smooth: false).Distances[0],
            1e-9
        );
    }

    [Fact]
    public void Weights_with_a_heavy_tail_are_called_unreliable()
    {
        double[] x = Series(1, 4000, 0);
        Assert.True(PowerScaling.Measure(Array.ConvertAll(x, value => -value * value), [new SortedDraws(x)]).Reliable);
        Assert.False(PowerScaling.Measure(Array.ConvertAll(x, value => -80 * value * value), [new SortedDraws(x)]).Reliable);
    }

    private static double[] Series(int chains, int length, double rho)
    {
        var random = new RandomStream(length);
        double x = 0;
        return [.. Enumerable.Range(0, chains * length).Select(_ => x = rho * x + Math.Sqrt(1 - rho * rho) * random.Normal())];
    }

    [Fact]
    public void The_error_of_an_interval_end_is_its_spread_over_repeated_chains()
    {
        var random = new RandomStream(21);
        double state = 0;
        Summary[] runs =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(_ =>
                    Summariser.Summarise(
                        [.. Enumerable.Range(0, 8000).Select(_ => Math.Exp(state = 0.6 * state + 0.8 * random.Normal()))],
                        4,
                        0.95
                    )
                ),
        ];
        Assert.Equal(
            1,
            runs.Average(run => run.McseUpper)
                / MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(Array.ConvertAll(runs, run => run.Upper)),
            0.2
        );
        Assert.Equal(
            1,
            runs.Average(run => run.McseLower)
                / MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(Array.ConvertAll(runs, run => run.Lower)),
            0.2
        );
    }
}
