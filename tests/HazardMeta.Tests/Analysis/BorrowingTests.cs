using HazardMeta.IO.Results;
using HazardMeta.Sensitivity;

namespace HazardMeta.Tests.Analysis;

public class BorrowingTests
{
    public static TheoryData<double, BorrowingKind> Conflicts =>
        [
            .. from ratio in new double[] { 1, 2, 4, 10 }
            from kind in new[] { BorrowingKind.NonStratified, BorrowingKind.Stratified }
            select (ratio, kind),
        ];

    [Theory]
    [MemberData(nameof(Conflicts))]
    public void The_chains_weigh_the_two_modes_as_quadrature_does(double ratio, BorrowingKind kind)
    {
        var conflict = ConflictCase.Run(ratio, kind);
        Assert.Equal(conflict.ExactWeight, conflict.Weight, 0.015);
        Assert.Equal(1, conflict.Fit.Borrowing!.Weights[0].Components.Sum(), 1e-9);
        Assert.Equal(conflict.ExactEffect, conflict.Effect, 4.5 * conflict.EffectError);
        Assert.Equal(conflict.ExactWeight < 0.25, conflict.Fit.Warnings.Codes().Contains("map-conflict"));
        Assert.True(conflict.Fit.Convergence.Converged);
    }

    [Theory]
    [InlineData(BorrowingKind.NonStratified)]
    [InlineData(BorrowingKind.Stratified)]
    public void A_bias_allowance_gives_what_the_convolved_prior_gives_by_quadrature(BorrowingKind kind)
    {
        var conflict = ConflictCase.Run(2, kind, bias: 0.5);
        Assert.Equal(conflict.ExactWeight, conflict.Weight, 0.015);
        Assert.Equal(conflict.ExactEffect, conflict.Effect, 4.5 * conflict.EffectError);
        Assert.DoesNotContain("prior-unused", conflict.Fit.Warnings.Codes());
    }

    [Fact]
    public void A_bias_that_is_known_moves_the_history_by_that_much()
    {
        var prior = MapPriorJson.Read(Fixture("format-1/map-prior.json"));
        var moved = Fit(Historical, Paper with { MapPrior = prior with { Event = prior.Event.Shift(0.4) } }).LogHazardRatio;
        var allowed = Fit(Historical, Paper.WithPrior("history.bias", Prior.Normal(0.4, 1e-6)) with { MapPrior = prior }).LogHazardRatio;
        Assert.Equal(moved.Mean, allowed.Mean, 6 * moved.Mcse);
        Assert.Contains("prior-unused", Fit(Oncology, Paper.WithPrior("history.bias", Prior.Normal(0, 1))).Warnings.Codes());
    }

    [Theory]
    [InlineData(BorrowingKind.NonStratified, 1, false)]
    [InlineData(BorrowingKind.NonStratified, 5, true)]
    [InlineData(BorrowingKind.Stratified, 5, true)]
    public void At_weight_one_a_conflict_is_still_found(BorrowingKind kind, int factor, bool conflicts)
    {
        var fit = Fit(
            Historical.Edit(arm => arm, history: arm => arm with { Events = arm.Events * factor }),
            Paper with
            {
                Borrow = kind,
                MapWeight = 1,
            }
        );
        Assert.Equal(
            conflicts,
            fit.Warnings.Any(warning =>
                warning.Code == "map-conflict" && warning.Message.Contains("event hazard", StringComparison.Ordinal)
            )
        );
        Assert.Equal(1, fit.Borrowing!.Weights[0].PosteriorWeight, 1e-12);
    }

    [Fact]
    public void EM_recovers_known_mixtures_and_is_deterministic()
    {
        var random = new RandomStream(9);
        bool[] first = [.. Enumerable.Range(0, 20_000).Select(_ => random.Uniform() < 0.3)];
        double[] y = Array.ConvertAll(first, one => (one ? -3 : 1) + 0.5 * random.Normal()),
            x = [.. y.Zip(first, (value, one) => one ? value + 0.5 * random.Normal() : 2 * random.Normal())];
        var normals = new NormalMixtureFit(x, y).Fit(2);
        Assert.Equal(
            [0.3, -3, -3, Math.Sqrt(0.5), 0.5, Math.Sqrt(0.5)],
            [normals[0].Weight, normals[0].Mean, normals[0].LogSd, normals[0].MeanSpread, normals[0].LogSdSpread, normals[0].Correlation],
            (a, b) => Math.Abs(a - b) < 0.03
        );
        Assert.Equal(normals, new NormalMixtureFit(x, y).Fit(2));

        var betas = new BetaMixtureFit(Array.ConvertAll(first, one => one ? random.Beta(2, 30) : random.Beta(20, 10))).Fit(2);
        Assert.Equal([0.3, 2, 30, 20, 10], [betas[0].Weight, betas[0].A, betas[0].B, betas[1].A, betas[1].B], (a, b) =>
            Math.Abs(a / b - 1) < 0.07
        );

        var student = new StudentMixtureFit(
            Array.ConvertAll(first, _ => 4 + 0.5 * random.Normal() / Math.Sqrt(random.Gamma(1.5) / 1.5)),
            3.9,
            1
        ).Fit(1)[0];
        Assert.Equal([4, 0.5], [student.Location, student.Scale], (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public void EM_does_not_collapse_on_repeated_draws()
    {
        var random = new RandomStream(10);
        double[] means = [.. Enumerable.Range(0, 1000).Select(i => i < 600 ? -4 : random.Normal())];
        var map = HazardMixtures.Fit(means, Array.ConvertAll(means, mean => Math.Exp(mean / 4)), random).Map;
        Assert.All(map.Population, part =>
            Assert.True(part is { Weight: > 0, MeanSpread: > 0.01, LogSdSpread: > 0.01, Correlation: > -1 and < 1 })
        );
        Assert.Equal(1, map.Population.Sum(part => part.Weight), 1e-12);
    }

    [Theory]
    [InlineData(1, "as they are")]
    [InlineData(2, "without events")]
    [InlineData(3, "without m")]
    [InlineData(3, "one without z")]
    public void A_scant_history_gives_a_prior_that_fits_its_draws(int count, string kind)
    {
        var history = Historical
            .HistoricalArms.Take(count)
            .Select(
                (arm, i) =>
                    arm with
                    {
                        Arm = kind switch
                        {
                            "without events" => arm.Arm with { Events = 0, FatalEvents = 0 },
                            "without m" => arm.Arm with { FatalEvents = null },
                            "one without z" when i == 0 => arm.Arm with { Leavers = null },
                            _ => arm.Arm,
                        },
                    }
            );
        var fit = Fit(new TrialSet(Historical.Trials, Historical.TimeUnit, history), Paper with { Borrow = BorrowingKind.Stratified });
        Assert.True(fit.Convergence.Converged);
        Assert.InRange(fit.Borrowing!.History!.Misfit, 0, 0.04);
        Assert.Empty(fit.Borrowing.Prior.FindProblems());
        Assert.True(count > 2 || fit.Warnings.Codes().Contains("map-wide"));
    }

    [Fact]
    public void A_saved_prior_gives_the_same_result_on_data_in_another_unit()
    {
        using var scratch = new Scratch();
        var map = MetaAnalysis.DeriveMapPrior(Historical, Paper, null, Token);
        MapPriorJson.Save(map.Prior, scratch["prior.json"]);
        var saved = Paper with { MapPrior = MapPriorJson.Read(scratch["prior.json"]) };
        var direct = Fit(Historical);
        Assert.Equal(direct.LogHazardRatio, Fit(new TrialSet(Historical.Trials, TimeUnit.Weeks), saved).LogHazardRatio);

        var inDays = Fit(new TrialSet(Historical.Edit(arm => arm with { FollowUp = 7 * arm.FollowUp }).Trials, TimeUnit.Days), saved);
        Assert.Equal(direct.Parameters["event.mean"].Mean, inDays.Parameters["event.mean"].Mean, 6 * direct.Parameters["event.mean"].Mcse);
        Assert.Equal(
            map.Prior.Event.NewTrialMedian + Math.Log(12),
            (map.Prior with { TimeUnit = TimeUnit.Months }).InYears().Event.NewTrialMedian,
            1e-12
        );

        double[] newTrial = [.. map.NewTrialDraws["event"].Order()];
        Assert.Equal(
            1,
            map.Prior.PatientYears
                * MathNet.Numerics.Statistics.ArrayStatistics.Variance(newTrial)
                * Math.Exp(newTrial[newTrial.Length / 2]),
            0.15
        );
    }

    [Fact]
    public void Impossible_borrowing_is_refused_with_its_reason()
    {
        var prior = MapPriorJson.Read(Fixture("format-1/map-prior.json"));
        Refused(() => Fit(Historical, Paper with { Anchor = Anchor.Treatment }), "--anchor control", "not the control hazard");
        Refused(() => Fit(Historical, Paper with { EventTimes = new(null) }), "estimated Weibull shape");
        Refused(() => Fit(Historical.Edit(arm => arm, history: arm => arm with { Leavers = null })), "biased low");
        Refused(() => Fit(Oncology, Paper with { Borrow = BorrowingKind.Stratified }), "no historical arms");
        Refused(() => Fit(new TrialSet(Oncology.Trials), Paper with { MapPrior = prior }), "--time-unit");
        Refused(() => Fit(Oncology, Paper with { MapPrior = prior with { TimeUnit = null } }), "no time unit");
        Refused(() => Fit(Oncology, Paper with { MapPrior = prior, EventTimes = new(2) }), "Use the same for both");
        Refused(() => Fit(Oncology, Paper with { MapPrior = prior with { Fatal = [new(0.9, 1, 1)] } }), "sum to 1");
    }

    [Fact]
    public void Main_trials_without_z_take_their_drop_out_from_history()
    {
        var fit = Fit(Historical.Edit(arm => arm with { Leavers = null }));
        Assert.Contains("dropout-from-history", fit.Warnings.Codes());
        Assert.Equal(fit.Borrowing!.Prior.Dropout!.PopulationMean, fit.Parameters["dropout.treatment.mean"].Mean, 0.03);
    }

    [Fact]
    public void Stratified_borrowing_at_weight_zero_ignores_the_history()
    {
        var settings = Paper with { Borrow = BorrowingKind.Stratified, MapWeight = 0 };
        Assert.Equal(
            Fit(new TrialSet(Historical.Trials, Historical.TimeUnit), settings).LogHazardRatio,
            Fit(Historical, settings).LogHazardRatio
        );
    }

    [Fact]
    public void The_default_grid_changes_one_thing_at_a_time_and_derives_the_prior_once()
    {
        var grid = SensitivityAnalysis.Run(Historical, Paper, null, null, Token);
        Assert.Equal(
            [
                "Main analysis 1",
                "Model 1",
                "Effect prior 1",
                "Heterogeneity prior 3",
                "Anchor 3",
                "Frailty 1",
                "Borrowing 8",
                "Event times 2",
            ],
            grid.Analyses.CountBy(analysis => analysis.Group).Select(group => Invariant($"{group.Key} {group.Value}"))
        );
        Assert.Single(
            grid.Analyses.Where(analysis => analysis.Group != "Frailty")
                .Select(analysis => analysis.Fit.Borrowing?.History)
                .OfType<MapResult>()
                .Distinct()
        );
        Assert.Equal(ResultJson.Write(Fit(Historical)), ResultJson.Write(grid.Analyses[0].Fit));
    }

    [Fact]
    public void Variations_are_crossed_with_the_first_slowest_and_a_change_of_conclusion_is_told()
    {
        var grid = SensitivityAnalysis.Run(
            Oncology,
            new() { Anchor = Anchor.Treatment },
            [Variation.Parse("model=random;common"), Variation.Parse("effect=cauchy(0,2.5);normal(0,0.05)")],
            null,
            Token
        );
        Assert.Equal(
            [(false, true), (false, false), (true, true), (true, false)],
            grid.Analyses.Select(analysis => (analysis.Fit.Heterogeneity is null, analysis.Fit.HazardRatio.Excludes(1)))
        );
        Assert.StartsWith(
            "The conclusion changes across the 4 analyses: the interval lies above 1 in 2 of them and includes 1 in 2 of them.",
            grid.Conclusion,
            StringComparison.Ordinal
        );
        Refused(() => SensitivityAnalysis.Run(Oncology, Paper, [Variation.Parse("map-weight=0;1")], null, Token), "no analysis borrows");
        Refused(() => Variation.Parse("modle=common"), "Did you mean 'model'");
        Refused(
            () => SensitivityAnalysis.Run(Historical, Paper, [Variation.Parse("anchor=control;symmetric")], null, Token),
            "anchor = symmetric",
            "--anchor control"
        );
    }
}
