using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Sensitivity;

namespace HazardMeta.Tests.Analysis;

public class TimingTests
{
    private const string Depends = "depends-on-timing";
    private static readonly AnalysisSettings Within = Quick with { Anchor = Anchor.Within, EventTimes = EventTimes.Exponential };

    public static AnalysisSettings Timed(string times) => Within with { EventTimes = EventTimes.Parse(times) };

    [Fact]
    public void An_early_harm_is_never_reported_as_a_benefit()
    {
        var fit = Fit(Case("early-harm"));
        Assert.True(fit.HazardRatio.Upper < 1);

        // Stan gives 0.611.
        Assert.Equal(0.611, fit.Timing!.Immediate!.LogHazardRatio.Median, 0.02);
        Assert.All(
            new[] { fit.Timing.Constant!, fit.Timing.Immediate, fit.Timing.Late! },
            answer => Assert.Contains($"{answer.HazardRatio}", fit.Warning(Depends), StringComparison.Ordinal)
        );
        Assert.Contains("cannot be concluded", EffectSections.Finding(fit), StringComparison.Ordinal);
        Assert.DoesNotContain("lower hazard", EffectSections.Finding(fit), StringComparison.Ordinal);
        Assert.Contains("These risks hold only for a constant hazard", TextSummary.Write(fit), StringComparison.Ordinal);
        Assert.Contains("IF THE HAZARD IS CONSTANT", EffectSections.Proviso(fit), StringComparison.Ordinal);
    }

    [Fact]
    public void The_ratio_of_times_at_risk_is_that_of_the_patients_stays()
    {
        static double Mean(double median) => new[] { 18, 24, 30, 36 }.Average(months => median * (1 - Math.Pow(0.5, months / median)));
        Assert.Equal(Mean(12) / Mean(4), Fit(Onset.Draw(new(1), "constant", 1, (12, 4)), Within).Timing!.TimeAtRiskRatio!.Value, 0.25);
    }

    [Theory]
    [InlineData("early-harm", "immediate", 0.611)]
    [InlineData("early-harm", "early(0.5 months)", 0.537)]
    [InlineData("early-harm", "piecewise(0=20, 1 month=3, 6 months=1)", 0.270)]
    [InlineData("late-none", "weibull(2)", 0.05)]
    public void A_chosen_timing_agrees_with_Stan_and_gets_the_lines_without_the_warning(string name, string times, double expected)
    {
        var fit = Fit(Case(name), Timed(times));
        Assert.Equal(expected, fit.LogHazardRatio.Median, 0.025);
        Assert.NotNull(fit.Timing!.Late);
        Assert.DoesNotContain(Depends, fit.Warnings.Codes());
    }

    [Theory]
    [InlineData(8.0, 8.0)]
    [InlineData(8.1, 8.0)]
    public void What_is_left_out_would_indeed_have_moved_the_ratio_by_little(double treated, double control)
    {
        var data = Onset.Draw(new(2), "constant", 1, (treated, control)).Edit(arm => arm with { Events = arm.Events / 8 });
        var fit = Fit(data, Within with { Draws = 5000 });
        Assert.Null(fit.Timing!.Immediate);
        Assert.All(["immediate", "weibull(2)"], times =>
            Assert.Equal(
                fit.LogHazardRatio.Median,
                Fit(data, Timed(times) with { Draws = 5000 }).LogHazardRatio.Median,
                0.25 * fit.LogHazardRatio.Sd
            )
        );
        Assert.Contains("under a quarter", Assert.Single(TimingSections.Facts(fit)).Value, StringComparison.Ordinal);
    }

    [Fact]
    public void Equal_stays_give_no_warning() => Assert.DoesNotContain(Depends, Fit(Case("equal-stay")).Warnings.Codes());

    [Fact]
    public void A_margin_that_only_one_timing_crosses_gives_the_warning()
    {
        var fit = Fit(Case("equal-stay"), Within with { Draws = 5000 });
        double between = Math.Sqrt(fit.Timing!.Immediate!.HazardRatio.Upper * fit.Timing.Late!.HazardRatio.Upper);
        var withMargin = Fit(Case("equal-stay"), Within with { Draws = 5000, Margins = [between] });
        Assert.Contains(Depends, withMargin.Warnings.Codes());
        Assert.Contains("All three intervals point to a higher hazard", EffectSections.Finding(withMargin), StringComparison.Ordinal);
    }

    [Fact]
    public void Person_time_alone_is_said_to_be_beyond_the_check()
    {
        var fit = Fit(Case("early-harm").Edit(arm => Arm.FromExposure(arm.Events!.Value, 3000)));
        Assert.Null(fit.Timing!.TimeAtRiskRatio);
        Assert.Contains("cannot be tried", Assert.Single(TimingSections.Facts(fit)).Value, StringComparison.Ordinal);
    }

    [Fact]
    public void Person_time_beside_patients_is_tried_with_immediate_events()
    {
        var data = Case("early-harm")
            .Edit(
                arm => Arm.FromExposure(arm.Events!.Value, 1700, arm.Patients),
                arm => Arm.FromExposure(arm.Events!.Value, 3800, arm.Patients)
            );
        var fit = Fit(data, Within);
        Assert.Equal(0.611, fit.Timing!.Immediate!.LogHazardRatio.Median, 0.02);
        Assert.InRange(fit.Timing.Late!.LogHazardRatio.Median, -1.2, -0.8);
        Assert.Equal(38.0 / 17, fit.Timing.TimeAtRiskRatio!.Value, 1e-4);
    }

    [Fact]
    public void The_default_grid_tries_both_timings_only_where_they_matter()
    {
        var grid = SensitivityAnalysis.Run(Case("early-harm"), Paper, null, null, Token);
        Assert.Equal(
            ["immediate", "weibull(2)"],
            grid.Analyses.Where(each => each.Group == "Event times").Select(each => $"{each.Fit.Settings.EventTimes}")
        );
        Assert.True(grid.ConclusionChanges);
        var (planned, _) = SensitivityGrid.Plan(
            Paper,
            null,
            settings => new(Case("early-harm").Edit(arm => new(arm.Patients, arm.Events / 8)), settings)
        );
        Assert.DoesNotContain(planned, each => each.Point.Group == "Event times");
    }

    [Theory]
    [InlineData("model=random;common", true)]
    [InlineData("event-times=exponential;early(2 weeks)", false)]
    public void A_grid_that_tries_no_other_timing_says_that_its_agreement_rests_on_one(string varied, bool says) =>
        Assert.Equal(
            says,
            SensitivityAnalysis
                .Run(Case("early-harm"), Within, [Variation.Parse(varied)], null, Token)
                .Conclusion.Contains("All of them assume a constant hazard", StringComparison.Ordinal)
        );

    [Fact]
    public void A_network_names_the_treatment_whose_ratio_depends_on_the_timing()
    {
        var random = new Random(3);
        NetworkArm Arm(string name, double ratio, double stay) => new(name, Onset.Arm(random, 400, 24, _ => 0.1 * ratio, stay));
        var data = new TrialNetwork(
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(i => new NetworkTrial(Invariant($"{i}"), [Arm("placebo", 1, 4), Arm("long", 1.8, 12), Arm("same", 1, 4)])),
            ],
            TimeUnit.Months
        );
        var network = NetworkAnalysis.Fit(data, Within, new() { Reference = "placebo" }, null, Token);
        Assert.Equal([null, true, false], network.Treatments.Select(each => each.Timing?.DependsOnTiming));
        Assert.False(network.Treatments[1].Timing!.Immediate!.HazardRatio.Excludes(1.8));
        Assert.Contains(
            "Patients on long were at risk 2.",
            Assert.Single(network.Warnings, warning => warning.Code == Depends).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("if events come early or late for long", NetworkSections.Finding(network), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("early", "not a choice")]
    [InlineData("early(soon)", "not a time")]
    [InlineData("early(0)", "above 0")]
    [InlineData("piecewise(1=2)", "start at time 0")]
    [InlineData("piecewise(0=2, 3=1, 2=1)", "must rise")]
    [InlineData("piecewise(0=0)", "not all 0")]
    [InlineData("piecewise(0=2, 1 week=1, 9=1)", "some have none")]
    [InlineData("piecewise(0=2,5)", "TIME=LEVEL")]
    public void A_timing_that_cannot_be_read_is_refused(string text, string cause) => Refused(() => EventTimes.Parse(text), cause);

    [Fact]
    public void A_timing_that_the_data_rule_out_is_refused()
    {
        var data = Case("early-harm");
        Refused(
            () => Fit(data.Edit(arm => Arm.FromExposure(arm.Events!.Value, 3000)), Timed("immediate")),
            "--event-times immediate",
            "exposure",
            "'T1'",
            "give n"
        );
        Refused(() => Fit(data, Timed("early(2 weeks)") with { Frailty = 1 }), "--frailty");
        Refused(() => Fit(data, Timed("piecewise(0=0, 20 months=1)")), "no hazard at all", "--exclude");
        Refused(() => Fit(new(data.Trials), Timed("early(2 weeks)")), "--time-unit");
        Refused(
            () => Fit(new(data.Edit(arm => arm with { FollowUp = 1 }).Trials), Timed("early(2)")),
            "how long the patients were followed"
        );
    }

    [Theory]
    [InlineData("immediate")]
    [InlineData("early(3 months)")]
    public void A_saved_prior_keeps_its_timing_and_serves_no_other(string times)
    {
        var settings = Paper with { EventTimes = EventTimes.Parse(times) };
        var prior = MapPriorJson.Parse(MapPriorJson.Write(MetaAnalysis.DeriveMapPrior(Historical, settings, null, Token).Prior), "test");
        var alone = new TrialSet(Historical.Trials, Historical.TimeUnit);
        var whole = Fit(Historical, settings).LogHazardRatio;
        Assert.Equal(whole.Median, Fit(alone, settings with { MapPrior = prior }).LogHazardRatio.Median, 0.1 * whole.Sd);
        Refused(() => Fit(alone, Paper with { MapPrior = prior }), times);
    }
}
