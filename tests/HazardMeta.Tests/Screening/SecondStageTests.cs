using HazardMeta.IO.Results;
using HazardMeta.Screening;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Screening;

public class SecondStageTests
{
    [Fact]
    public void It_agrees_with_JAGS_on_the_whole_model()
    {
        Scratch.RequireTime();
        // Events under control and under treatment, in two trials of 200:200 and 150:300 patients.
        int[][] counts =
        [
            [2, 12, 1, 15],
            [5, 9, 4, 14],
            [0, 3, 0, 2],
            [30, 52, 21, 70],
            [6, 5, 3, 7],
            [9, 2, 7, 4],
            [1, 0, 0, 0],
            [0, 0, 0, 0],
            [3, 11, 6, 5],
        ];
        string[] classes = ["a", "a", "a", "a", "b", "b", "b", "c", "c"];
        var harms = SimulatedScreen.Harms(
            counts.Zip(classes, (y, group) =>
                new Outcome("", new TrialSet([new("A", new(200, y[0]), new(200, y[1])), new("B", new(150, y[2]), new(300, y[3]))]))
                {
                    Class = group,
                }
            )
        );
        using var scratch = new Scratch();
        double[] sampled = Array.ConvertAll(
            scratch.R(
                $$"""
                y <- array(c({{string.Join(',', counts.SelectMany(row => row))}}), c(2, 2, 9))
                model <- "model {
                  for (o in 1:9) {
                    acts[o] ~ dbern(1 - none[class[o]]); raw[o] ~ dnorm(mean[class[o]], precision[class[o]]); eta[o] ~ dnorm(0, 4) T(0, )
                    phi[o] <- acts[o] * raw[o]
                    for (i in 1:2) {
                      u[i, o] ~ dnorm(0, 1); delta[i, o] <- phi[o] + acts[o] * eta[o] * u[i, o]
                      beta[i, o] ~ dnorm(crude[o], pow(log(10), -2))
                      for (k in 1:2) {
                        y[k, i, o] ~ dbin(1 - exp(-exp(beta[i, o] + (k - 1) * delta[i, o]) / (1 - w[i] + w[i] * exp(delta[i, o]))), n[k, i])
                      }
                    }
                  }
                  for (c in 1:3) { none[c] ~ dbeta(A, B); mean[c] ~ dnorm(theta, psi); precision[c] ~ dgamma(3, 1) }
                  theta ~ dnorm(0, 0.1); psi ~ dgamma(3, 1); A ~ dexp(0.1) T(1, ); B ~ dexp(0.1) T(1, )
                }"
                data <- list(y = y, n = matrix(c(200, 200, 150, 300), 2), w = c(1 / 2, 2 / 3), class = c(1, 1, 1, 1, 2, 2, 2, 3, 3), crude = log((apply(y, 3, sum) + 0.5) / 850))
                chain <- jags.model(textConnection(model), data, list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1), quiet = TRUE)
                phi <- coda.samples(chain, "phi", 30000, progress.bar = "none")[[1]]
                error <- function(x) sd(x) / sqrt(max(1, effectiveSize(as.numeric(x))))
                upper <- c({{string.Join(',', harms.Select(harm => Invariant($"{Math.Log(harm.Ratio.Upper)}")))}})
                for (o in 1:9) cat(mean(phi[, o] > 0), error(phi[, o] > 0), mean(phi[, o] > upper[o]), error(phi[, o] > upper[o]), "")
                """,
                "rjags"
            ),
            Number
        );
        Assert.All(harms.Index(), harm =>
        {
            double[] row = sampled[(4 * harm.Index)..];
            Assert.InRange(row[1], 0, 0.015);
            Assert.Equal(row[0], 1 - harm.Item.NoHarm, 4 * row[1] + 0.003);
            Assert.InRange(row[2], harm.Item.Ratio.Upper == 1 ? 0 : 0.025 - 4 * row[3] - 0.002, 0.025 + 4 * row[3] + 0.002);
        });
    }

    [Theory]
    [InlineData(0, 1, EffectModel.Random)]
    [InlineData(0, 1, EffectModel.Common)]
    [InlineData(1, 1, EffectModel.Random)]
    [InlineData(0, 1.7, EffectModel.Random)]
    public void An_outcome_s_likelihood_gives_the_posterior_of_its_own_fit(double frailty, double shape, EffectModel model)
    {
        var data = new TrialSet(
            [
                .. Oncology.Trials,
                new("common", new(400, 150, 60, 5, 12), new(400, 230, 130, 9, 12)),
                new("ratio", new(0, null), new(0, null) { Ratio = new(0.2, 0.25) }),
                .. frailty == 0 && shape == 1
                    ? [new Trial("exposure", Arm.FromExposure(0, 900), Arm.FromExposure(7, 1500))]
                    : Array.Empty<Trial>(),
            ],
            TimeUnit.Months
        );
        var settings = new AnalysisSettings
        {
            Anchor = Anchor.Within,
            Frailty = frailty,
            EventTimes = new(shape),
            Model = model,
            Threads = 1,
        };
        var (curve, effect) = (SimulatedScreen.Curve(data, settings), Fit(data, settings).LogHazardRatio);
        double Mass(double below) =>
            Enumerable
                .Range(-4000, 8000)
                .Select(i => (i + 0.5) / 1000)
                .Where(x => x < below)
                .Sum(x => Math.Exp(curve.ByTiming[0].Log[x]) * Cauchy.PDF(0, 2.5, x));
        Assert.Equal(1, Mass(9) / 1000, 0.002);
        Assert.Equal(0.5, Mass(effect.Median) / Mass(9), 0.005);
        Assert.Equal(0.025, Mass(effect.Lower) / Mass(9), 0.001);
        Assert.Equal(0.975, Mass(effect.Upper) / Mass(9), 0.001);
    }

    [Fact]
    public void The_order_of_many_trials_does_not_change_an_outcome_s_likelihood()
    {
        Trial[] trials = [.. Enumerable.Range(0, 29).Select(i => new Trial(Invariant($"{i}"), new(2000, i * i / 4), new(2000, i * (i % 7))))];
        var settings = new AnalysisSettings { Anchor = Anchor.Within };
        var (forwards, backwards) = (SimulatedScreen.Curve(new(trials), settings), SimulatedScreen.Curve(new(trials.Reverse()), settings));

        Assert.All(
            [-2, -0.3, 0, 0.5, 3],
            effect => Assert.Equal(forwards.ByTiming[0].Log[effect], backwards.ByTiming[0].Log[effect], 1e-7)
        );
    }

    [Fact]
    public void A_large_effect_in_few_trials_is_a_harm_though_heterogeneity_could_explain_it()
    {
        Outcome plain = new("plain", new TrialSet([new("A", new(50_000, 2000), new(50_000, 4200))]));
        Assert.True(
            SimulatedScreen
                .Harms([plain, .. SimulatedScreen.Draw(1, 30, _ => 1).Select(outcome => outcome with { Class = null })])[0]
                .NoHarm < 0.1
        );
    }

    [Fact]
    public void Harms_are_found_and_hardly_any_outside_their_class_where_allocation_follows_risk()
    {
        Assert.Empty(SimulatedScreen.Run(SimulatedScreen.Draw(2, 120, _ => 1), 0.1));
        int[] flags = SimulatedScreen.Run(SimulatedScreen.Draw(3, 120, place => place < 15 ? 4 : 1), 0.1);
        Assert.InRange(flags.Count(place => place < 15), 8, 15);
        Assert.InRange(flags.Count(place => place >= 30), 0, 2);
    }

    [Theory]
    [InlineData(3, 0.0, 0.0, 0.3, 0.4)]
    [InlineData(2, 0.0, 0.0, 0.3, 0.3)]
    [InlineData(0, 0.11, 0.2)]
    [InlineData(1, 0.1)]
    public void The_flags_are_the_longest_run_within_the_rate_and_part_no_equals(int flags, params double[] noHarm) =>
        Assert.Equal(flags, HarmModel.CountFlags(noHarm, 0.1));

    [Fact]
    public void Shared_fits_and_threads_change_nothing_and_each_sentence_counts_right()
    {
        var outcomes = SimulatedScreen.Draw(4, 12, place => place < 3 ? 8 : 1);
        outcomes = [.. outcomes, outcomes[5] with { Name = "twin" }];
        var screen = Screen.Run(outcomes, new() { Threads = 1 }, null, Token);
        Assert.Equal(ResultJson.Write(screen), ResultJson.Write(Screen.Run(outcomes, new() { Threads = 3 }, null, Token)));
        Assert.Equal(
            Screen.Run([outcomes[5]], null, null, Token).Outcomes[0].Fit.LogHazardRatio,
            screen.Outcomes.Single(outcome => outcome.Name == "twin").Fit.LogHazardRatio
        );
        foreach (var flagged in new[] { screen, screen.FlagAt(1e-30), screen.FlagAt(0.99) })
        {
            var rest = flagged.Outcomes.Where(outcome => !outcome.Flagged && !outcome.IsWholeClass).ToList();
            int flags = flagged.Outcomes.Count(outcome => outcome.Flagged);
            string finding = HazardMeta.Reports.Sections.ScreenSections.Finding(flagged);
            Assert.Contains(
                flags == 0 ? "none is flagged" : Invariant($"{flags} are flagged"),
                finding,
                StringComparison.Ordinal
            );
            Assert.Equal(rest is not [], finding.Contains("not thereby shown safe", StringComparison.Ordinal));
            Assert.Contains(
                rest is [] ? "" : Invariant($"Of {(rest.Count == 1 ? "that one" : Invariant($"those {rest.Count}"))}, {rest.Count(outcome => outcome.Fit.HazardRatio.Upper > 2)} ha"),
                finding,
                StringComparison.Ordinal
            );
        }

        Refused(() => screen.FlagAt(5), "false discovery rate");
    }

    [Fact]
    public void Incidences_are_equal_where_each_trial_s_are_though_the_pooled_totals_differ()
    {
        var shares = Incidence.Of(new TrialSet([new("risky", new(100, 10), new(800, 80)), new("safe", new(300, 3), new(300, 3))]))!;
        Assert.Equal((900 * 0.1 + 600 * 0.01) / 1500, shares.Treatment, 1e-12);
        Assert.Equal(0, shares.Difference, 1e-12);
    }
}
