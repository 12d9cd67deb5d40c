using System.Text.Json;
using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Results;
using HazardMeta.Simulation;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Analysis;

/// <summary>The classical estimates, the cumulative refits, the next trial and a new arm's risk, against R and against exact values.</summary>
public sealed class ClassicalTests : IDisposable
{
    private const string Ratios = "trial,year,log-hr,se\nA,2003,0.4,0.2\nB,2001,0,0.4\nC,2003,-0.1,0.2\nD,2010,0.1,0.1\n";
    private static readonly AnalysisSettings Flat = new AnalysisSettings { Model = EffectModel.Common }.WithPrior(
        "effect",
        Prior.Normal(0, 100)
    );
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(1, 6, 0.02)]
    [InlineData(2, 25, 0.004)]
    [InlineData(3, 8, 0.4)]
    public void They_are_those_of_R(int seed, int trials, double risk)
    {
        var random = new Random(seed);
        int[][] rows =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(_ => (N: random.Next(50, 400), M: random.Next(50, 400), P: risk * (0.2 + 1.3 * random.NextDouble())))
                .Select(each =>
                    new[] { Binomial.Sample(random, 1.4 * each.P, each.N), each.N, Binomial.Sample(random, each.P, each.M), each.M }
                ),
        ];
        string table = "trial,ai,n1i,ci,n2i\n" + string.Concat(rows.Select((row, i) => Invariant($"T{i},{string.Join(',', row)}\n")));
        scratch.Write("t.csv", table);
        double[] expected =
        [
            .. scratch
                .R(
                    """
                    d <- read.csv("t.csv")
                    mh <- function(m) unlist(metafor::rma.mh(ai = ai, n1i = n1i, ci = ci, n2i = n2i, data = d, measure = m, drop00 = FALSE)[c("b", "ci.lb", "ci.ub")])
                    x <- mantelhaen.test(array(rbind(d$ai, d$n1i - d$ai, d$ci, d$n2i - d$ci), c(2, 2, nrow(d))), exact = TRUE)
                    y <- c(d$ai, d$ci); n <- c(d$n1i, d$n2i); t <- rep(1:0, each = nrow(d))
                    f <- function(p) { m <- plogis(p[1] + p[2] * t); s <- exp(p[3]); -sum(lbeta(y + m * s, n - y + (1 - m) * s) - lbeta(m * s, (1 - m) * s)) }
                    o <- optim(c(qlogis(sum(y) / sum(n)), 0, 3), f, method = "L-BFGS-B", upper = c(9, 9, 14), control = list(factr = 10))
                    h <- optimHess(o$par, f); k <- if (o$par[3] > 11) 1:2 else 1:3
                    writeLines(format(c(exp(mh("RR")), mh("RD"), x$estimate, x$conf.int, exp(o$par[2] + c(0, -1, 1) * qnorm(0.975) * sqrt(solve(h[k, k])[2, 2]))), digits = 12, trim = TRUE))
                    """,
                    "metafor"
                )
                .Select(Number),
        ];
        var data = Table(table).ToTrialSet();
        Estimate?[] ours =
        [
            ClassicalEstimates.MantelHaenszelRiskRatio(data),
            ClassicalEstimates.MantelHaenszelRiskDifference(data),
            ClassicalEstimates.Exact(data),
            ClassicalEstimates.BetaBinomialOddsRatio(data),
        ];

        // R finds the last two only to three or four digits.
        Assert.All(ours.SelectMany(each => new[] { each!.Median, each.Lower, each.Upper }).Index(), each =>
            Assert.Equal(1, each.Item / expected[each.Index], each.Index < 6 ? 1e-9 : 2e-3)
        );
    }

    [Fact]
    public void One_that_does_not_exist_has_a_reason()
    {
        var classical = JsonDocument
            .Parse(ResultJson.Write(Fit(Table("trial,ai,n1i,ci,n2i\nA,3,100,0,100\nB,2,90,0,90").ToTrialSet())))
            .RootElement.GetProperty("classical");
        Assert.Equal(JsonValueKind.Null, classical.GetProperty("mantelHaenszelOddsRatio").ValueKind);
        Assert.Equal("one side has no events", classical.GetProperty("reasons").GetProperty("mantelHaenszelOddsRatio").GetString());
        Assert.Equal(5 / 190.0, classical.GetProperty("mantelHaenszelRiskDifference").GetProperty("median").GetDouble(), 1e-12);
    }

    [Fact]
    public void Ratios_accrue_and_share_their_information_by_their_precision()
    {
        var fit = CumulativeAnalysis.AddTo(Fit(Table(Ratios).ToTrialSet(), Flat), "Year", null, Token);
        Assert.Equal([("2001", 1), ("2003", 3), ("2010", 4)], fit.Cumulative!.Steps.Select(step => (step.Value, step.Trials)));
        Assert.All(
            fit.Cumulative.Steps.Zip([0, 7.5 / 56.25, 17.5 / 156.25]),
            pair => Assert.Equal(pair.Second, pair.First.Fit!.LogHazardRatio.Mean, 1e-4)
        );
        Assert.Equal([0.16, 0.04, 0.16, 0.64], InformationShares.Of(fit).Select(share => Math.Round(share!.Value, 9)));
        Refused(() => CumulativeAnalysis.AddTo(fit, "trial", null, Token), "no single number", "'A'");
    }

    // With a common effect and a flat prior everything is normal.
    [Fact]
    public void The_next_trial_has_the_chances_of_normal_theory()
    {
        var next = NextTrial.Plan(Fit(Table(Ratios).ToTrialSet(), Flat with { Margins = [1.3], BaselineRisk = 0.1 }), [100, 900], Token);
        double mean = 0.112,
            variance = 1 / 156.25,
            limit = Math.Log(1.3),
            z = 1.959964;
        Assert.All(next.Sizes, size =>
        {
            double own = 4.0 / size.Events,
                after = 1 / (1 / variance + 1 / own);
            Assert.Equal(Normal.CDF(mean, Math.Sqrt(variance + own), limit - z * Math.Sqrt(own)), size.Alone, 0.01);
            Assert.Equal(Normal.CDF(mean, Math.Sqrt(variance - after), limit - z * Math.Sqrt(after)), size.Pooled, 0.03);
            Assert.Equal(1, size.Patients!.Value * (1.1 - Math.Pow(0.9, Math.Exp(mean))) / 2 / size.Events, 0.01);
        });
        Assert.Equal(Normal.CDF(mean, Math.Sqrt(variance), limit), next.PooledCeiling, 0.01);
        Refused(() => NextTrial.Plan(Fit(Oncology), [], Token), "exactly one");
    }

    [Fact]
    public void A_new_arms_risk_is_that_of_its_history_and_its_betas_keep_to_it()
    {
        var data = Table(
                "trial,arm,n,y,years,historical\n"
                    + string.Concat("ABCDEFGH".Select((name, i) => Invariant($"{name},control,1000,{88 + 2 * i},1,1\n")))
            )
            .ToTrialSet();
        var risk = NewArmRisk.Of(MetaAnalysis.DeriveMapPrior(data, new() { Horizon = Duration.Parse("2 years") }, null, Token))!;
        Assert.Equal(1 - 0.905 * 0.905, risk.Risk.Median, 0.003);
        var parts = JsonDocument
            .Parse(RBesTJson.Write(risk, 0.8))
            .RootElement.GetProperty("comp")
            .EnumerateArray()
            .Select(row => row.EnumerateArray().Select(cell => cell.GetDouble()).ToArray())
            .ToArray();
        Assert.Equal([0.2, 1, 1], parts.Select(row => Math.Round(row[^1], 9)));
        Assert.Equal(0.8 * 0.975, Enumerable.Range(0, 3).Sum(i => parts[0][i] * Beta.CDF(parts[1][i], parts[2][i], risk.Risk.Upper)), 0.01);
    }

    [Fact]
    public void The_power_against_a_margin_counts_the_intervals_below_it()
    {
        var tally = new Tally(0, [1.3]);
        Array.ForEach([0.1, 0.26, 0.27, 0.5], upper => tally.Add(new(0, -1, upper, 1000, true, false)));
        Assert.Equal(0.5, tally.Summarise(1, "").Margins[0].RuledOut.Value);
    }

    [Fact]
    public void An_empirical_prior_is_Turners_halved()
    {
        Assert.Equal(Prior.LogNormal(-4.18 / 2, 1.41 / 2), Prior.Parse("Empirical(mortality, active)"));
        Refused(() => Prior.Parse("empirical(deaths)"), "'mortality'");
    }

    public void Dispose() => scratch.Dispose();
}
