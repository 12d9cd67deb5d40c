using HazardMeta.IO.Results;

namespace HazardMeta.Tests.Analysis;

public class FitTests
{
    // The references are Stan's, each with a tolerance of five Monte Carlo errors at 20,000 draws a chain.
    [Fact]
    public void The_oncology_posterior_is_that_of_Stan()
    {
        var fit = Fit(Oncology, new() { Anchor = Anchor.Treatment, Draws = 20_000 });
        Assert.Equal(0.5511, fit.LogHazardRatio.Median, 0.0126);
        Assert.Equal(0.0709, fit.LogHazardRatio.Lower, 0.0435);
        Assert.Equal(1.0157, fit.LogHazardRatio.Upper, 0.0318);
        Assert.Equal(0.2067, fit.Heterogeneity!.Median, 0.0138);
        Assert.Equal(-4.307, fit.Parameters["event.mean"].Median, 0.0266);
        Assert.Equal(1.5979, fit.Parameters["dropout.control.sd"].Median, 0.0319);
        Assert.Equal(0.0063, fit.Parameters["fatal.control"].Median, 0.0026);
        Assert.Equal(0.6616, fit.Trials[5].LogHazardRatio.Median, 0.0135);
        Assert.Equal(0.105, fit.PriorSensitivity.Single(row => row.Name == "heterogeneity").Heterogeneity!.Value, 0.015);
        Assert.True(fit.Convergence.Converged);

        // A new trial's log hazard ratio is a mixture of normals over the draws.
        double[] effect = fit.GetDraws()["effect"].ToArray(),
            spread = fit.GetDraws()["heterogeneity"].ToArray();
        Assert.Equal(
            0.975,
            effect
                .Zip(spread, (mean, sd) => MathNet.Numerics.Distributions.Normal.CDF(mean, sd, Math.Log(fit.PredictedHazardRatio.Upper)))
                .Average(),
            0.0025
        );
        Assert.Equal(effect.Count(draw => draw > 0) / 80_000.0, fit.ProbabilityOfHigherHazard);
    }

    [Theory]
    [InlineData("none", 0.5, 0.1542, 0.0145, 0.5025, 0.0304)]
    [InlineData("non-stratified", 0.5, 0.2058, 0.0243, 0.5314, 0.0358)]
    [InlineData("stratified", 1, 0.2591, 0.024, 0.545, 0.0385)]
    public void The_rosiglitazone_posterior_is_that_of_Stan(
        string borrow,
        double weight,
        double median,
        double medianTolerance,
        double upper,
        double upperTolerance
    )
    {
        var data = TrialTable.Read(SharedData("rosiglitazone.csv"), new() { TimeUnit = TimeUnit.Weeks });
        var fit = Fit(
            data,
            new AnalysisSettings { Borrow = Spelling.Parse<BorrowingKind>(borrow), MapWeight = weight }.WithPrior(
                "effect",
                Prior.Cauchy(0, 0.37)
            )
        );
        Assert.Equal(median, fit.LogHazardRatio.Median, medianTolerance);
        Assert.Equal(upper, fit.LogHazardRatio.Upper, upperTolerance);
    }

    [Fact]
    public void The_BCG_slope_by_latitude_is_that_of_Stan()
    {
        var fit = Fit(
            TrialTable.Read(SharedData("bcg.csv")),
            new()
            {
                Anchor = Anchor.Control,
                Covariates = ["ablat"],
                Draws = 20_000,
            }
        );
        Assert.Equal(-0.0302, fit.Coefficients["ablat"].Median, 0.0007);
        Assert.Equal(-0.7325, fit.LogHazardRatio.Median, 0.0121);
    }

    [Theory]
    [InlineData("sae")]
    [InlineData("hospi")]
    public void Common_events_with_z_and_without_m_converge(string outcome) =>
        Assert.True(Fit(TrialTable.Read(SharedData("karner2014.csv"), new() { Outcomes = [outcome] })).Convergence.Converged);

    [Theory]
    [InlineData(Anchor.Control, Anchor.Treatment)]
    [InlineData(Anchor.Symmetric, Anchor.Symmetric)]
    public void Swapping_the_arms_flips_the_effect(Anchor anchor, Anchor swappedAnchor)
    {
        var swapped = new TrialSet(
            Oncology.Trials.Select(trial => new Trial(trial.Name, trial.Treatment, trial.Control)),
            Oncology.TimeUnit
        );
        FitResult one = Fit(Oncology, new() { Anchor = anchor }),
            other = Fit(swapped, new() { Anchor = swappedAnchor });
        Assert.Equal(-one.LogHazardRatio.Mean, other.LogHazardRatio.Mean, 6 * one.LogHazardRatio.Mcse);
        Assert.Equal(
            one.Parameters["dropout.control.mean"].Mean,
            other.Parameters["dropout.treatment.mean"].Mean,
            6 * one.Parameters["dropout.control.mean"].Mcse
        );
    }

    [Fact]
    public void One_sided_events_give_the_posterior_that_quadrature_gives_with_its_heavy_tail()
    {
        // With the baseline all but fixed at 0.02, only the treatment arm's e^(−n·λ·HR) is left beside the Cauchy prior.
        var data = new TrialSet([new("A", new(200, 4), new(200, 0))], TimeUnit.Years);
        var settings = new AnalysisSettings { Model = EffectModel.Common }
            .WithPrior("event.mean", Prior.Normal(Math.Log(0.02), 1e-4))
            .WithPrior("event.sd", Prior.HalfNormal(1e-4));
        var fit = Fit(data, settings);
        double[] grid = [.. Enumerable.Range(0, 100_000).Select(i => 2.5 * Math.Tan(Math.PI * ((i + 0.5) / 100_000 - 0.5)))];
        double Below(double effect) =>
            grid.Where(x => x < effect).Sum(x => Math.Exp(-4 * Math.Exp(x))) / grid.Sum(x => Math.Exp(-4 * Math.Exp(x)));
        Assert.Equal(0.5, Below(fit.LogHazardRatio.Median), 0.025);
        Assert.Equal(0.025, Below(fit.LogHazardRatio.Lower), 0.01);
        Assert.Contains("one-sided-events", fit.Warnings.Codes());
    }

    [Fact]
    public void The_result_depends_on_the_seed_and_not_on_the_threads()
    {
        string Json(int threads, long seed) => ResultJson.Write(Fit(Historical, Paper with { Threads = threads, Seed = seed }));
        Assert.Equal(Json(1, 5), Json(3, 5));
        Assert.NotEqual(Fit(Oncology, Paper with { Seed = 5 }).LogHazardRatio, Fit(Oncology, Paper with { Seed = 6 }).LogHazardRatio);
    }

    [Fact]
    public void What_is_assumed_about_unreported_drop_out_is_said()
    {
        FitResult none = Fit(Oncology.Edit(arm => arm with { Leavers = null })),
            oneSide = Fit(Oncology.Edit(arm => arm with { Leavers = null }, arm => arm));
        Assert.Contains("no-dropout", none.Warnings.Codes());
        Assert.DoesNotContain("dropout.control.mean", none.Parameters.Keys);
        Assert.Contains("shared-dropout", oneSide.Warnings.Codes());
        Assert.Equal(oneSide.Parameters["dropout.treatment.sd"], oneSide.Parameters["dropout.control.sd"]);
    }

    [Fact]
    public void The_auto_priors_centre_on_the_crude_rate_below_four_informing_trials()
    {
        FitResult three = Fit(Oncology, Paper with { Include = ["1", "2", "3"] }),
            four = Fit(Oncology, Paper with { Include = ["1", "2", "3", "4"] });
        double patientYears = (400 * 30 + 370 * 20 + 1180 * 65 + 485 * 30) / 12.0;
        Assert.Equal(Math.Log(29.5 / patientYears), three.Priors["event.mean"].Location, 1e-12);
        Assert.Equal(Prior.HalfNormal(Math.Log(10)), three.Priors["event.sd"]);
        Assert.Contains("weak-baseline-prior", three.Warnings.Codes());
        Assert.Equal(Prior.Normal(0, 100), four.Priors["event.mean"]);
    }

    [Fact]
    public void Data_without_events_converge_under_auto_priors_and_fail_with_the_cause_under_boundless_ones()
    {
        Scratch.RequireTime();
        var none = Oncology.Edit(arm => arm with { Events = 0 });
        var priors = new Dictionary<string, Prior> { ["event.mean"] = Prior.Normal(0, 1e6), ["event.sd"] = Prior.HalfNormal(1e6) };
        FitResult auto = Fit(none),
            boundless = Fit(none, Paper with { Priors = priors, Draws = 700 });
        Assert.True(auto.Convergence.Converged);
        Assert.Contains("no-events", auto.Warnings.Codes());
        Assert.False(boundless.Convergence.Converged);
        Assert.Contains("no trials have events", boundless.Warning("not-converged"), StringComparison.Ordinal);
    }

    [Fact]
    public void An_interval_that_ends_at_one_is_called_borderline()
    {
        double below = 1 - Fit(Oncology).ProbabilityOfHigherHazard;
        Assert.True(Fit(Oncology, Paper with { Level = 1 - 2 * below }).IsBorderline);
        Assert.False(Fit(Oncology, Paper with { Level = 0.5 }).IsBorderline);
    }

    [Fact]
    public void Too_few_draws_are_extended_until_the_checks_hold()
    {
        var checks = Fit(Oncology, Paper with { Draws = 150 }).Convergence;
        Assert.True(checks.Converged);
        Assert.InRange(checks.DrawsPerChain, 300, 600);
    }

    [Fact]
    public void Each_subgroup_is_the_mean_of_its_trials_under_a_common_effect()
    {
        var fit = Fit(Oncology, Paper with { Model = EffectModel.Common, Subgroups = ["Indication"] });
        var levels = fit.Subgroups["Indication"];
        Assert.Equal(["1", "2", "3", "4", "5", "6"], levels.Select(level => level.Name));
        Assert.Equal(fit.Trials[5].LogHazardRatio.Mean, levels[3].LogHazardRatio.Mean, 1e-9);
        Assert.Equal(fit.Trials.Average(trial => trial.LogHazardRatio.Mean), fit.LogHazardRatio.Mean, 1e-9);
    }

    [Theory]
    [InlineData("gap", null, "missing for trial 'B'")]
    [InlineData("same", null, "constant")]
    [InlineData(null, "same", "constant")]
    [InlineData("dose", null, "differs within trial 'A'")]
    [InlineData("site", null, "not a number")]
    [InlineData("age", "site", "collinear with --covariate age")]
    [InlineData("aeg", null, "Did you mean 'age'")]
    public void A_covariate_that_cannot_be_estimated_is_refused(string? covariate, string? subgroup, string explanation)
    {
        var data = Table(
                "trial,arm,n,y,gap,same,dose,site,age\nA,0,50,1,1,7,0,x,60\nA,1,50,2,,7,4,x,60\nB,0,50,1,,7,2,y,70\nB,1,50,3,,7,2,y,70"
            )
            .ToTrialSet();
        Refused(
            () =>
                Fit(data, Paper with { Covariates = covariate is null ? [] : [covariate], Subgroups = subgroup is null ? [] : [subgroup] }),
            explanation
        );
    }

    [Fact]
    public void Equal_follow_up_is_said_not_to_identify_the_shape()
    {
        var settings = Paper with { EventTimes = new(null) };
        Assert.Contains("shape-unidentified", Fit(Oncology.Edit(arm => arm with { FollowUp = 24 }), settings).Warnings.Codes());
        var varied = new TrialSet(
            Enumerable
                .Range(1, 8)
                .Select(i => new Trial(Invariant($"{i}"), new(5000, 2 * i * i, FollowUp: i), new(5000, 3 * i * i, FollowUp: i)))
        );
        var fit = Fit(varied, settings);
        Assert.DoesNotContain("shape-unidentified", fit.Warnings.Codes());
        Assert.Equal(2, fit.Parameters["shape"].Median, 0.1);
    }

    [Fact]
    public void Settings_that_do_not_suit_the_data_are_refused_all_at_once()
    {
        var unitless = new TrialSet(Oncology.Trials);
        Refused(() => Fit(unitless, Paper with { BaselinePriors = BaselinePriors.Diabetes }), "--time-unit");
        Refused(() => Fit(unitless, Paper.WithPrior("event.mean", Prior.Normal(-4, 1))), "event.mean", "--time-unit");
        Refused(
            () =>
                Fit(
                    Oncology,
                    Paper.WithPrior("heterogeneity", Prior.Normal(0, 1)).WithPrior("efect", Prior.Normal(0, 1)) with
                    {
                        Level = 95,
                    }
                ),
            "is positive",
            "Did you mean 'effect'",
            "--level is 95"
        );
        Refused(() => Fit(Oncology, Paper with { Exclude = ["10"] }), "no trial has this name");
        Refused(() => Fit(Oncology, Paper with { Draws = 100_000_000 }), "stored values");
        Assert.Contains(
            "prior-unused",
            Fit(Oncology, Paper.WithPrior("heterogeneity", Prior.HalfNormal(1)) with { Model = EffectModel.Common }).Warnings.Codes()
        );
    }

    [Fact]
    public void A_fit_reports_its_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var shares = new List<double>();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            MetaAnalysis.Fit(
                Oncology,
                Paper with
                {
                    Draws = null,
                },
                new Watcher(share =>
                {
                    shares.Add(share);
                    if (share >= 0.1)
                    {
                        stop.Cancel();
                    }
                }),
                stop.Token
            )
        );
        Assert.Equal(shares.Distinct().Order(), shares);
        Assert.InRange(Assert.Single(shares, share => share >= 0.1), 0.1, 0.15);
    }

    private sealed class Watcher(Action<double> watch) : IProgress<double>
    {
        public void Report(double value) => watch(value);
    }
}
