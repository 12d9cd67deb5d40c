using HazardMeta.Checks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Sensitivity;

namespace HazardMeta.Tests.Patients;

/// <summary>What the user of patients' own times is told, where the truth is known.</summary>
public class OwnTimesTests
{
    private static readonly TrialSet Both = Examples.OpenData("patients", new()).ToTrialSet();
    private static readonly TrialSet Own = TrialTable.Read(InRoot("examples/patients.csv"));

    [Fact]
    public void Own_trials_keep_an_early_harm_from_looking_like_a_benefit()
    {
        var settings = Quick with { Anchor = Anchor.Within };
        var (observed, constant) = (Fit(Both, settings), Fit(Both, settings with { EventTimes = EventTimes.Exponential }));

        // Stan gives 0.504 (0.345 to 0.658).
        Assert.Equal(
            [0.345, 0.504, 0.658],
            [observed.LogHazardRatio.Lower, observed.LogHazardRatio.Median, observed.LogHazardRatio.Upper],
            (one, other) => Math.Abs(one - other) < 0.02
        );
        Assert.Equal("observed", observed.Settings.EventTimes.ToString());
        Assert.Equal(
            observed.HazardRatio,
            Fit(Both, settings with { EventTimes = EventTimes.Parse(observed.ObservedEventTimes!.ToString()) }).HazardRatio
        );
        Assert.True(constant.HazardRatio.Median < 1);
        Assert.Contains("depends-on-timing", constant.Warnings.Codes());
        Assert.DoesNotContain("depends-on-timing", observed.Warnings.Codes());
    }

    [Theory]
    [InlineData(39, "unknown")]
    [InlineData(40, "observed")]
    public void The_observed_timing_is_the_default_from_forty_events(int events, string expected) =>
        Assert.Equal(expected, new AnalysisPlan(Beside(events), new()).Settings.EventTimes.ToString());

    [Fact]
    public void Too_few_events_for_it_are_refused_or_warned_of()
    {
        var observed = Quick with { EventTimes = EventTimes.Observed };
        Refused(() => Fit(Beside(7), observed), "at least 8 events", "they hold 7");
        Refused(() => Fit(Oncology, observed), "no trial has such times");
        Refused(() => Fit(Both, observed with { Frailty = 1 }), "--event-times exponential");
        Assert.Equal(EventTimes.Exponential, Fit(Both, Quick with { Frailty = 1 }).Settings.EventTimes);
        Assert.Contains("only 8 events", Fit(Beside(8), observed).Warning("timing-from-few"), StringComparison.Ordinal);
        Assert.Contains("beyond 10 months", Fit(Beside(40)).Warning("timing-extrapolated"), StringComparison.Ordinal);
    }

    [Fact]
    public void Alone_they_need_no_timing_and_the_output_says_so()
    {
        var (plain, timed) = (Fit(Own), Fit(Own, Quick with { EventTimes = EventTimes.Parse("weibull(2)") }));
        Assert.Equal(plain.HazardRatio, timed.HazardRatio);
        Assert.Equal(plain.Absolute, timed.Absolute);
        Assert.Contains("--event-times changed nothing", TextSummary.Write(timed), StringComparison.Ordinal);
        Assert.Contains("no assumption is needed", TextSummary.Write(plain), StringComparison.Ordinal);
    }

    [Fact]
    public void The_control_risk_is_the_observed_one_though_events_come_early()
    {
        var fit = Fit(Own, Quick with { Include = ["Own1"], Horizon = new(1, TimeUnit.Months) });
        Assert.Equal(
            Own.Trials[0].Control.Times!.CumulativeIncidence().FindLast(step => step.Time <= 1).Risk,
            fit.Absolute!.ControlRisk,
            0.001
        );
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(1, false)]
    public void A_ratio_that_changes_is_warned_of(double earlyFactor, bool warns)
    {
        var random = new Random(1);
        Arm Side(double factor) =>
            Arm.FromPatients(Onset.Patients(random, 1000, 12, time => 0.01 * (time + (factor - 1) * Math.Min(time, 2)), 20));
        var fit = Fit(new([new("A", Side(1), Side(earlyFactor))], TimeUnit.Months));
        Assert.Equal(warns, fit.Warns("ratio-changes"));
        Assert.Equal(warns, EffectSections.Finding(fit).Contains("average over time", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Anchor.Control)]
    [InlineData(Anchor.Within)]
    public void Events_on_one_side_or_none_converge_and_are_said_to_rest_on_the_prior(Anchor anchor)
    {
        static Arm Side(int events) => Arm.FromPatients(Enumerable.Range(1, 50).Select(i => new Patient(i, i <= events)));
        foreach (int events in (int[])[0, 6])
        {
            var fit = Fit(
                new([new("A", Side(0), Side(events)), new("B", new(100, 0, 10, 0, 50), new(100, 0, 10, 0, 50))], TimeUnit.Weeks),
                new() { Anchor = anchor }
            );
            Assert.True(fit.Convergence.Converged);
            Assert.Contains(events == 0 ? "no-events" : "one-sided-events", fit.Warnings.Codes());
        }
    }

    [Fact]
    public void The_grid_has_the_constant_hazard_and_refits_keep_the_timing()
    {
        var data = Both.Select(["Own1", "T1", "T2"], []);
        var settings = Quick with { Draws = 300, Anchor = Anchor.Within };
        Assert.Contains(SensitivityAnalysis.Run(data, settings, [], null, Token).Analyses, analysis =>
            analysis is { Label: "constant", Fit.Settings.EventTimes.IsConstant: true }
        );
        Assert.All(LeaveOneOut.Run(Fit(data, settings), null, Token).Omissions, omission =>
            Assert.NotNull(omission.Fit!.ObservedEventTimes)
        );
    }

    [Fact]
    public void Patients_that_cannot_be_are_refused()
    {
        Refused(() => Arm.FromPatients([new(1, true), new(-1, false)]), "index 1");
        Refused(() => Arm.FromPatients([new(1, true, true)]), "not in both");
        Assert.Single((Own.Trials[0].Control with { Events = 3 }).FindProblems(trialReportsRatio: false));
    }

    private static TrialSet Beside(int events) =>
        new(
            [
                new(
                    "Own",
                    Arm.FromPatients(Enumerable.Range(1, 100).Select(i => new Patient(i / 10.0, i <= events / 2))),
                    Arm.FromPatients(Enumerable.Range(1, 100).Select(i => new Patient(i / 10.0, i <= (events + 1) / 2)))
                ),
                .. Both.Trials.Skip(2),
            ],
            TimeUnit.Months
        );
}
