using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;
using HazardMeta.Tests.Analysis;

namespace HazardMeta.Tests.Screening;

public class FlagTests
{
    private static readonly HarmSupport Sure = new(0.001, 1),
        None = new(0.9, 0.5);

    [Fact]
    public void An_outcome_is_not_flagged_for_its_neighbours_sake() =>
        Assert.Equal(
            [true, false, false],
            Flags.Of([(Sure, Sure), (Sure with { Own = 0.89 }, Sure with { Own = 0.89 }), null], 0.1).Select(flag => flag.Flagged)
        );

    [Fact]
    public void What_one_timing_alone_flags_is_undecided_unless_its_timing_is_given() =>
        Assert.Equal([(false, true), (false, true), (true, false)], Flags.Of([(Sure, None), (None, Sure), (Sure, null)], 0.1));

    [Fact]
    public void A_weak_flag_goes_with_the_strong_ones_that_carried_it()
    {
        var weak = new HarmSupport(0.25, 0.95);
        Assert.DoesNotContain(Flags.Of([(Sure, None), (Sure, None), (None, Sure), (None, Sure), (weak, weak)], 0.1), flag => flag.Flagged);
    }

    [Fact]
    public void The_probability_from_a_curve_is_that_of_a_fit()
    {
        var settings = TimingTests.Timed("immediate") with { Draws = 5000 };
        var data = Case("early-harm").Edit(arm => new(arm.Patients, arm.Events / 30));
        Assert.Equal(
            Fit(data, settings).ProbabilityOfHigherHazard,
            OutcomeCurves.ShareAboveZero(SimulatedScreen.Curve(data, settings), PriorChoice.DefaultEffect),
            0.01
        );
    }

    [Fact]
    public void An_early_harm_is_undecided_until_its_onset_is_given()
    {
        Outcome[] outcomes = [new("harm", Case("early-harm")), new("plain", Case("equal-stay"))];
        var open = Screen.Run(outcomes, null, null, Token);
        Assert.Equal(
            [("plain", true, false), ("harm", false, true)],
            open.Outcomes.Select(each => (each.Name, each.Flagged, each.DependsOnTiming))
        );
        Assert.Contains("Whether 1 more is harm depends on when events happen.", ScreenSections.Finding(open), StringComparison.Ordinal);
        Assert.Contains("522 / 301", TextSummary.Write(open, null), StringComparison.Ordinal);
        var timed = Screen.Run([outcomes[0] with { Onset = new(2, TimeUnit.Weeks) }, outcomes[1]], null, null, Token);
        Assert.All(timed.Outcomes, each => Assert.True(each is { Flagged: true, DependsOnTiming: false }));
    }

    [Theory]
    [InlineData("onset", "2 weeks", "", "2 weeks")]
    [InlineData("Median time to onset (days)", "10", "10", "10 days")]
    [InlineData("onset", "0.5", "", "0.5 months")]
    [InlineData("onset", "2 weeks", "3 weeks", null)]
    [InlineData("onset", "0", "", null)]
    public void An_onset_is_read_with_its_unit_or_else_doubted(string header, string first, string second, string? expected)
    {
        var outcome = Reader
            .Open($"outcome,trial,arm,n,y,months,{header}\nRash,A,drug,100,9,24,{first}\nRash,A,placebo,100,4,24,{second}\n")
            .Outcomes[0];
        Assert.Equal(expected, outcome.Onset?.ToString());
        Assert.Equal(expected is null, outcome.Data!.Warnings.Codes().Contains("onset-unused"));
    }

    [Fact]
    public void Sure_flags_carry_none_that_is_likelier_harmless() =>
        Assert.False(
            Flags.Of([.. Enumerable.Repeat<(HarmSupport, HarmSupport?)?>((Sure, null), 20), (new(0.6, 0.95), null)], 0.1)[^1].Flagged
        );
}
