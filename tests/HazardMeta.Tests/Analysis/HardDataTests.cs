using HazardMeta.Diagnostics;
using HazardMeta.IO.Results;

namespace HazardMeta.Tests.Analysis;

/// <summary>Data whose posterior has ridges, walls or long tails.</summary>
public class HardDataTests
{
    public static TheoryData<string, Anchor> Cases =>
        [
            .. from name in new[] { "everybody-left", "z-in-tiny-trials", "boundary-arms", "large-counts" }
            from anchor in new[] { Anchor.Control, Anchor.Within }
            select (name, anchor),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void They_converge_in_few_gradients(string name, Anchor anchor)
    {
        var checks = Chains(Case(name), new() { Anchor = anchor, Threads = 1 }).Convergence;
        Assert.True(checks.Converged);
        Assert.InRange(checks.GradientsPerDraw * checks.DrawsPerChain, 1, 100 * 5000);
    }

    [Theory]
    [InlineData(null, 0, Anchor.Control)]
    [InlineData(null, 0, Anchor.Within)]
    [InlineData(0.5, 0, Anchor.Treatment)]
    [InlineData(2.0, 0, Anchor.Control)]
    [InlineData(1.0, 0.5, Anchor.Symmetric)]
    public void So_do_large_counts_under_a_Weibull_shape_or_a_frailty(double? shape, double frailty, Anchor anchor)
    {
        Scratch.RequireTime();
        var settings = new AnalysisSettings { EventTimes = new(shape), Frailty = frailty, Anchor = anchor };
        var checks = Fit(Case("large-counts"), settings).Convergence;
        Assert.True(checks.Converged);
        Assert.InRange(checks.GradientsPerDraw * checks.DrawsPerChain, 1, 20 * 5000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Large_arms_with_only_a_bound_take_few_gradients_within_trials(bool keepsTreatedCounts)
    {
        static Arm Bounded(int patients) => new(patients, null, patients / 10) { EventsAtMost = patients / 50 };
        Trial[] trials =
        [
            new("Counted", new(2000, 56, 200), new(2000, 79, 200)),
            .. from size in new[] { 700, 4000, 20_000, 50_000 }
            select new Trial(Invariant($"{size}"), Bounded(size), keepsTreatedCounts ? new(size, size / 200, size / 10) : Bounded(size)),
        ];
        var checks = Chains(new(trials), Quick).Convergence;
        Assert.True(checks is { Converged: true, HasShortTrajectories: true });
        Assert.InRange(checks.GradientsPerDraw, 1, 8);
    }

    [Fact]
    public void So_do_early_events_in_a_large_arm_whose_leavers_are_unknown()
    {
        var data = new TrialSet([new("A", new(800_000, 7300), new(800_000, 3400, 190_000))], TimeUnit.Years);
        var checks = Fit(data, Paper with { EventTimes = EventTimes.Parse("early(2 weeks)"), Anchor = Anchor.Control }).Convergence;
        Assert.True(checks.Converged);
        Assert.InRange(checks.GradientsPerDraw, 1, 6);
    }

    [Fact]
    public void So_do_large_arms_that_give_only_their_leavers_where_deaths_are_unknown()
    {
        var trials =
            from i in Enumerable.Range(0, 24)
            let arm = new Arm(20_000, i % 4 == 3 ? null : 600 + 7 * i, 2000 + 90 * (i * 5 % 24))
            select new Trial(Invariant($"{i}"), arm, arm);
        var fit = Fit(new(trials), Paper with { Anchor = Anchor.Control });
        Assert.True(fit.Convergence is { Converged: true, HasShortTrajectories: true });
        Assert.InRange(fit.Convergence.GradientsPerDraw / fit.Parameters["fatal.control"].EssBulk * fit.Convergence.Draws, 0, 40);
    }

    [Fact]
    public void A_single_event_leaves_most_draws_of_the_effect_effective()
    {
        var trials = from i in Enumerable.Range(0, 4) select new Trial(Invariant($"{i}"), new(500, 0, 40), new(500, i / 3, 40));
        var chains = Chains(new(trials), Quick);
        Assert.InRange(chains.Monitored["effect"].EssBulk, chains.Convergence.Draws, double.MaxValue);
    }

    [Fact]
    public void A_stratified_prior_takes_about_as_few_gradients_as_any_other()
    {
        var data = TrialTable.Read(SharedData("rosiglitazone.csv"), new() { TimeUnit = TimeUnit.Weeks });
        Assert.InRange(Fit(data, Paper with { Borrow = BorrowingKind.Stratified }).Convergence.GradientsPerDraw, 1, 6);
    }

    [Fact]
    public void Arms_in_which_all_left_do_not_count_as_informing_their_hazard()
    {
        var fit = Fit(Case("everybody-left"));
        Assert.Contains("(here 0) inform the control drop-out hazard", fit.Warning("weak-baseline-prior"), StringComparison.Ordinal);
        Assert.Equal(Prior.Normal(0, 100), fit.Priors["dropout.treatment.mean"]);
    }

    [Fact]
    public void Nor_do_arms_whose_leavers_could_all_be_deaths()
    {
        FitResult With(int moreLeavers, int? deaths) =>
            Fit(
                new(
                    from i in Enumerable.Range(3, 5)
                    let arm = new Arm(40, i, i + moreLeavers, deaths)
                    select new Trial(Invariant($"{i}"), arm, arm with { Leavers = 20 })
                ),
                Paper with
                {
                    Draws = null,
                }
            );

        var doubtful = With(0, null);
        Assert.True(doubtful.Convergence.Converged);
        Assert.Matches(@"\(here 0\) inform the control drop-out hazard.*could else all be deaths", doubtful.Warning("weak-baseline-prior"));
        Assert.Equal(Prior.Normal(0, 100), doubtful.Priors["dropout.treatment.mean"]);
        Assert.Equal(Prior.Normal(0, 100), With(1, null).Priors["dropout.control.mean"]);
        Assert.Equal(Prior.Normal(0, 100), With(0, 1).Priors["dropout.control.mean"]);
    }

    // Tens of thousands of events, with z in some arms only or m unknown.
    [Theory]
    [InlineData(225)]
    [InlineData(254)]
    [InlineData(623)]
    [InlineData(862)]
    [InlineData(1407)]
    [InlineData(2072)]
    public void Walls_and_narrow_necks_converge(int number)
    {
        Scratch.RequireTime();
        var (data, settings) = PlausibleData.Draw(number);
        Assert.True(Fit(data, settings with { Threads = 2 }).Convergence.Converged);
    }

    [Fact]
    public void Deaths_that_are_not_given_as_m_are_found_to_be_fatal_by_short_trajectories()
    {
        var (data, settings) = PlausibleData.Draw(667);
        var fit = Fit(data, settings with { Draws = 1500, Threads = 2 });
        Assert.InRange(fit.Parameters["fatal.treatment"].Median, 0.99, 1);
        Assert.True(fit.Convergence is { Converged: true, HasShortTrajectories: true });
    }

    [Fact]
    public void Events_on_one_side_with_m_unknown_give_the_exact_heavy_tail()
    {
        // Three rare events, all under treatment, in equal arms: the likelihood is that of three heads in three.
        var data = new TrialSet([new("A", new(9000, 0, 700), new(9000, 3, 700)), new("B", new(1500, 0, 40), new(1500, 0, 40))]);
        var fit = Fit(
            data,
            new()
            {
                Anchor = Anchor.Within,
                Model = EffectModel.Common,
                Threads = 1,
            }
        );
        double[] angles = [.. Enumerable.Range(0, 20_000).Select(i => Math.PI * ((i + 0.5) / 20_000 - 0.5))];
        double Mass(double below) =>
            angles
                .Select(angle => 2.5 * Math.Tan(angle))
                .Where(effect => effect < below)
                .Sum(effect => Math.Pow(1 + Math.Exp(-effect), -3));
        Assert.True(fit.Convergence.Converged);
        Assert.Equal(0.5, Mass(fit.LogHazardRatio.Median) / Mass(double.MaxValue), 0.02);
        Assert.Equal(0.975, Mass(fit.LogHazardRatio.Upper) / Mass(double.MaxValue), 0.007);
    }

    [Fact]
    public void Without_events_vague_priors_give_the_posterior_that_rejection_sampling_does()
    {
        var data = Oncology.Edit(arm => new(arm.Patients, 0));
        var fit = Fit(data, new() { BaselinePriors = BaselinePriors.Vague, Model = EffectModel.Common });

        // The likelihood is the chance of no event, so a draw from the priors is kept with that chance.
        var random = new RandomStream(5);
        List<(double Effect, double Mean, double Sd)> kept = [];
        while (kept.Count < 100_000)
        {
            var (effect, mean, sd) = (2.5 * random.Normal() / random.Normal(), 100 * random.Normal(), Math.Abs(100 * random.Normal()));
            double Expected(Trial trial, double level) =>
                trial.Control.Patients * Math.Exp(level) + trial.Treatment.Patients * Math.Exp(level + effect);
            if (data.Trials.Sum(trial => Expected(trial, mean + sd * random.Normal())) < random.Exponential())
            {
                kept.Add((effect, mean, sd));
            }
        }

        void Agree(Summary fitted, Func<(double Effect, double Mean, double Sd), double> of)
        {
            foreach (var (quantile, p) in new[] { (fitted.Lower, 0.025), (fitted.Median, 0.5), (fitted.Upper, 0.975) })
            {
                double error = Math.Sqrt(p * (1 - p) * (1 / Math.Min(fitted.EssBulk, fitted.EssTail) + 1.0 / kept.Count));
                Assert.Equal(p, kept.Count(draw => of(draw) < quantile) / (double)kept.Count, 4.5 * error);
            }
        }

        Assert.True(fit.Convergence.Converged);
        Agree(fit.LogHazardRatio, draw => draw.Effect);
        Agree(fit.Parameters["event.mean"], draw => draw.Mean);
        Agree(fit.Parameters["event.sd"], draw => draw.Sd);
    }

    [Fact]
    public void Plausible_data_of_a_few_trials_converge() =>
        Assert.All(Enumerable.Range(0, 60).Select(PlausibleData.Draw).Where(set => set.Data.Trials.Count < 10), set =>
            Assert.True(Fit(set.Data, set.Settings with { Draws = 1000, Threads = 1 }).Convergence.Converged)
        );

    [Fact]
    public void Keeping_the_trials_draws_changes_no_figure()
    {
        var data = new TrialSet(Enumerable.Range(0, 270).Select(i => Oncology.Trials[i % 9] with { Name = Invariant($"{i}") }));
        var settings = new AnalysisSettings { Draws = 2001, Anchor = Anchor.Control };
        FitResult kept = Fit(data, settings),
            dropped = Fit(data, settings with { KeepsTrialDraws = false });
        Assert.Equal(ResultJson.Write(kept), ResultJson.Write(dropped));
        Assert.DoesNotContain("effect[1]", dropped.GetDraws().Names);
        double[] all = kept.GetDraws()["effect[270]"].ToArray();
        Assert.Equal(4 * 2001, all.Length);
        Assert.Equal(all.Where((_, row) => row % 2001 % 2 == 0).Average(), kept.Trials[^1].LogHazardRatio.Mean, 1e-12);
    }
}
