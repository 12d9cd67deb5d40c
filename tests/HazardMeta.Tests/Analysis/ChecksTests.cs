using HazardMeta.Checks;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Analysis;

public class ChecksTests
{
    [Fact]
    public void The_odds_ratios_equal_those_of_R_metafor()
    {
        var data = new TrialSet([.. Oncology.Trials, new("no events", new(80, 0), new(90, 0))]);
        string Column(Func<Trial, int?> count) => $"c({string.Join(',', data.Trials.Select(count))})";
        using var scratch = new Scratch();
        double[] expected = Array.ConvertAll(
            scratch.R(
                $"""
                d <- list(ai = {Column(trial => trial.Treatment.Events)}, n1i = {Column(trial => trial.Treatment.Patients)}, ci = {Column(
                    trial => trial.Control.Events
                )}, n2i = {Column(trial => trial.Control.Patients)}, level = 90)
                for (fit in suppressWarnings(list(do.call(rma.mh, d), do.call(rma.peto, d)))) cat(sprintf("%.15g", exp(c(fit$beta, fit$ci.lb, fit$ci.ub))), "\n")
                """,
                "metafor"
            ),
            Number
        );
        Assert.Equal(
            expected,
            new[] { ClassicalEstimates.MantelHaenszel(data, 0.9)!, ClassicalEstimates.Peto(data, 0.9)! }.SelectMany(ratio =>
                new[] { ratio.Median, ratio.Lower, ratio.Upper }
            ),
            (a, b) => Math.Abs(a - b) < 1e-10
        );
    }

    [Fact]
    public void A_crude_estimate_allows_for_follow_up_and_needs_events_in_both_arms()
    {
        var crude = ClassicalEstimates.CrudeHazardRatio(new("A", new(1_000_000, 10, FollowUp: 1), new(1_000_000, 40, FollowUp: 2)))!;
        Assert.Equal(2, crude.Median, 1e-3);
        Assert.Equal(2 * Math.Exp(1.959964 * Math.Sqrt(1 / 10.0 + 1 / 40.0)), crude.Upper, 1e-3);
        Assert.Null(ClassicalEstimates.CrudeHazardRatio(new("B", new(50, 0), new(50, 3))));
        Assert.Null(ClassicalEstimates.MantelHaenszel(Oncology.Edit(arm => arm with { Events = 0 }, arm => arm)));
    }

    [Fact]
    public void Predictive_checks_name_the_arm_that_does_not_fit()
    {
        var odd = new TrialSet([.. Oncology.Trials, new("odd", new(300, 12, 100, 12, 20), new(300, 14, 100, null, 20))], TimeUnit.Months);
        var checks = Fit(odd).CheckPredictions();
        Assert.Equal(59, checks.Count);
        Assert.Equal(
            ("odd", false, "m"),
            checks.MinBy(check => check.TailProbability) is { StandsOut: true } worst ? (worst.Trial, worst.Treated, worst.Count) : default
        );
        Assert.All(checks.Where(check => check is { Count: "z", Trial: not "odd" }), check =>
            Assert.Equal(check.Observed, check.Predicted.Median, 0.05 * check.Observed)
        );
    }

    [Fact]
    public void Leaving_a_trial_out_equals_excluding_it_and_reuses_the_MAP_prior()
    {
        var full = Fit(Historical);
        var refits = LeaveOneOut.Run(full, null, Token);
        Assert.Equal(Historical.Trials.Select(trial => trial.Name), refits.Omissions.Select(omission => omission.Trial));
        var (excluded, omitted) = (Fit(Historical, Quick with { Exclude = ["Simulated 3"] }), refits.Omissions[2].Fit!);
        Assert.Equal(excluded.Data.Trials, omitted.Data.Trials);
        Assert.Equal(
            excluded.LogHazardRatio.Mean,
            omitted.LogHazardRatio.Mean,
            4 * double.Hypot(excluded.LogHazardRatio.Mcse, omitted.LogHazardRatio.Mcse)
        );
        Assert.All(refits.Omissions, omission => Assert.Same(full.Borrowing!.History, omission.Fit!.Borrowing!.History));
    }

    [Fact]
    public void A_screen_ranks_its_outcomes_marks_the_sparse_and_goes_on_past_a_bad_one()
    {
        (string Name, int Control, int Treatment)[] outcomes = [("fewer", 20, 5), ("none", 0, 0), ("impossible", 500, 1), ("more", 5, 20)];
        string text =
            "outcome,trial,arm,n,y\n"
            + string.Concat(
                from outcome in outcomes
                from trial in "ABCD"
                select Invariant(
                    $"{outcome.Name},{trial},placebo,200,{outcome.Control}\n{outcome.Name},{trial},drug,200,{outcome.Treatment}\n"
                )
            );
        var screen = Screen.Run(Table(text).Outcomes, null, null, Token);
        Assert.Equal(
            [("more", false), ("none", true), ("fewer", false)],
            screen.Outcomes.Select(outcome => (outcome.Name, outcome.TooSparse))
        );
        Assert.All(screen.Outcomes, outcome => Assert.True(outcome.Fit is { Convergence: { Converged: true, IsExact: true } }));
        Assert.Contains(
            "Line 18, trial 'A': y (patients with the event) is 500",
            Assert.Single(screen.Failed).Problem,
            StringComparison.Ordinal
        );
        Assert.False(screen.Converged);
    }

    [Fact]
    public void Leaving_out_the_trial_of_the_highest_dose_does_not_move_a_line_that_all_trials_lie_on()
    {
        // The log hazard ratio is 0.2 times the dose, so 0.5 at the mean dose of 2.5. Without the last trial the mean would be 2.
        var trials = Enumerable
            .Range(0, 6)
            .Select(dose => new Trial(Invariant($"T{dose}"), new(400_000, 2000), new(400_000, (int)(2000 * Math.Exp(0.2 * dose))))
            {
                Characteristics = new Dictionary<string, Characteristic> { ["dose"] = new("", dose) },
            });
        var refits = LeaveOneOut.Run(Fit(new(trials), Quick with { Model = EffectModel.Common, Covariates = ["dose"] }), null, Token);
        Assert.All(refits.Omissions, omission => Assert.Equal(0.5, omission.Fit!.LogHazardRatio.Median, 0.01));
    }

    [Fact]
    public void A_refit_that_fails_its_checks_only_in_the_draws_that_settle_its_verdict_is_tried_again() =>
        Assert.All(
            LeaveOneOut.Run(MetaAnalysis.Fit(TrialTable.Read(Fixture("late-divergence.csv")), new(), null, Token), null, Token).Omissions,
            omission => Assert.True(omission.Fit!.Convergence.Converged)
        );
}
