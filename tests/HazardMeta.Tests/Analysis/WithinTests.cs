using HazardMeta.Checks;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Analysis;

public class WithinTests
{
    private static readonly AnalysisSettings Within = new() { Anchor = Anchor.Within, Threads = 1 };

    // The references are Stan's, each with a tolerance of four combined Monte Carlo errors.
    [Theory]
    [InlineData("unequal-allocation", 0.0119, 0.0183, 0.3994, 0.0393)]
    [InlineData("z-in-one-trial", 0.4118, 0.0078, 0.5739, 0.0214)]
    [InlineData("z-in-short-trials", 0.3919, 0.0147, 0.6536, 0.0444)]
    [InlineData("history-too-high", 0.7029, 0.0273, 1.2937, 0.0933)]
    [InlineData("y-in-one-arm", -0.0006, 0.0221, 0.4767, 0.0706)]
    public void The_posterior_is_that_of_Stan(string name, double median, double medianTolerance, double upper, double upperTolerance)
    {
        var fit = Fit(Case(name), Within);
        Assert.True(fit.Convergence.Converged);
        Assert.Equal(median, fit.LogHazardRatio.Median, medianTolerance);
        Assert.Equal(upper, fit.LogHazardRatio.Upper, upperTolerance);
    }

    [Fact]
    public void Subgroups_take_it_by_default_and_a_stated_anchor_is_obeyed()
    {
        var settings = new AnalysisSettings { Subgroups = ["pop"] };
        var fit = Fit(Case("subgroup-low-risk"), settings);
        Assert.Equal(Anchor.Within, fit.Settings.Anchor);
        Assert.Equal(1.4661, fit.Subgroups["pop"][1].LogHazardRatio.Median, 0.0756);
        Assert.Equal(
            Anchor.Control,
            new AnalysisPlan(Case("subgroup-low-risk"), settings with { Anchor = Anchor.Control }).Settings.Anchor
        );
        Assert.Equal(Anchor.Control, new AnalysisPlan(Historical, new() { Covariates = ["weeks"], MapWeight = 0.5 }).Settings.Anchor);
        Assert.Equal(
            Anchor.Within,
            new AnalysisPlan(Historical, new() { Covariates = ["weeks"], Borrow = BorrowingKind.None }).Settings.Anchor
        );
    }

    [Fact]
    public void A_screen_takes_it_unless_asked_to_borrow()
    {
        FitResult Screened(AnalysisSettings settings) => Screen.Run([new("only", Historical)], settings, null, Token).Outcomes[0].Fit;
        Assert.Equal(Anchor.Within, Screened(new()).Settings.Anchor);
        Assert.Contains("history-set-aside", Screened(new()).Warnings.Codes());
        Assert.NotNull(Screened(new() { Borrow = BorrowingKind.Stratified }).Borrowing);
    }

    // For rare events the model is the conditional binomial, in which a trial without events has no part.
    [Theory]
    [InlineData(3, 0)]
    [InlineData(3, 40)]
    [InlineData(0, 10)]
    public void Rare_events_give_the_conditional_binomial_however_many_trials_have_none(int controlEvents, int empty)
    {
        var data = new TrialSet([
            new("A", new(1_000_000, controlEvents), new(2_000_000, 9)),
            .. Enumerable.Range(0, empty).Select(i => new Trial(Invariant($"{i}"), new(500_000, 0), new(3_000_000, 0))),
        ]);
        var effect = Fit(data, Within with { Model = EffectModel.Common }).LogHazardRatio;
        var below = BruteForce.UnderCauchy(log => BruteForce.Binomial(9, controlEvents, log + Math.Log(2)));
        Assert.Equal(0.5, below(effect.Median), 0.02);
        Assert.Equal(0.025, below(effect.Lower), 0.007);
        Assert.Equal(0.975, below(effect.Upper), 0.007);
    }

    [Fact]
    public void What_it_cannot_use_is_set_aside_and_named()
    {
        var data = new TrialSet(
            [.. Oncology.Trials, new("half", new(100, null, 10), new(100, 30, 10)), new("one z", new(90, 2, 80), new(90, 3))],
            TimeUnit.Months
        );
        var fit = Fit(data, Quick with { Anchor = Anchor.Within });
        Assert.Equal(10, fit.Trials.Count);
        Assert.Contains("'half (control)'", fit.Warning("trials-set-aside"), StringComparison.Ordinal);
        Assert.Contains("In 1 of the 10 trials", fit.Warning("partial-dropout"), StringComparison.Ordinal);
        var without = new TrialSet([.. Oncology.Trials, new("one z", new(90, 2), new(90, 3))], TimeUnit.Months);
        Assert.Equal(Fit(without, Quick with { Anchor = Anchor.Within }).LogHazardRatio, fit.LogHazardRatio);
    }

    [Fact]
    public void It_cannot_borrow_and_its_baseline_priors_are_normal_and_per_year()
    {
        Refused(() => Fit(Historical, Within with { Borrow = BorrowingKind.Stratified }), "cannot borrow");
        Refused(() => Fit(Historical, Within with { MapPrior = MapPriorJson.Read(Fixture("format-1/map-prior.json")) }), "cannot borrow");
        Refused(() => Fit(Oncology, Within.WithPrior("event", Prior.Cauchy(0, 1))), "takes a normal prior");
        Refused(() => Fit(new TrialSet(Oncology.Trials), Within.WithPrior("dropout", Prior.Normal(0, 1))), "--time-unit");
    }

    [Fact]
    public void The_order_of_the_trials_changes_no_figure()
    {
        var settings = Quick with { Anchor = Anchor.Within };
        FitResult forward = MetaAnalysis.Fit(Oncology, settings, null, Token),
            backward = MetaAnalysis.Fit(new(Oncology.Trials.Reverse(), Oncology.TimeUnit), settings, null, Token);
        Assert.Equal(forward.LogHazardRatio, backward.LogHazardRatio);
        Assert.Equal(forward.Trials, backward.Trials.Reverse());
        Assert.Equal(ClassicalEstimates.OwnHazardRatios(forward), ClassicalEstimates.OwnHazardRatios(backward).Reverse());
        Assert.Equal(
            Oncology.Trials.SelectMany(trial =>
                new[] { (trial.Name, trial.Control.Events!.Value), (trial.Name, trial.Treatment.Events!.Value) }
            ),
            forward.CheckPredictions().Where(check => check.Count == "y").Select(check => (check.Trial, check.Observed))
        );
    }
}
