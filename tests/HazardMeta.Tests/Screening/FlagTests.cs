using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Screening;

public class FlagTests
{
    private static readonly HarmSupport Sure = new(0.001, 1),
        None = new(0.9, 0.5);

    [Fact]
    public void An_outcome_is_not_flagged_for_its_neighbours_sake() =>
        Assert.Equal([true, false, false], Flags.Of([With(Sure), With(Sure with { Own = 0.89 }), null], 0.1).Select(flag => flag.Flagged));

    [Fact]
    public void What_only_some_timings_would_flag_is_undecided() =>
        Assert.Equal(
            [(false, true), (false, true), (false, true), (true, false), (false, false)],
            Flags.Of(
                [
                    With(None, Sure, None, None),
                    With(None, None, None, Sure),
                    With(Sure, Sure, Sure, None),
                    With(Sure, Sure, Sure, Sure),
                    With(None, None, None, None),
                ],
                0.1
            )
        );

    [Fact]
    public void A_weak_flag_is_not_carried_by_strong_ones_that_are_undecided()
    {
        var undecided = With(None, Sure, None, None);
        Assert.All(Flags.Of([undecided, undecided, With(new(0.25, 0.95))], 0.1), flag => Assert.False(flag.Flagged));
    }

    [Fact]
    public void Late_terms_are_not_flagged_because_the_treated_stay_longer()
    {
        var outcomes = SimulatedScreen.Draw(5, 90, _ => 1, isEarly: _ => false, isLate: _ => true);
        Assert.Empty(SimulatedScreen.Flags(outcomes, 0.1));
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
        Assert.False(Flags.Of([.. Enumerable.Repeat(With(Sure), 20), With(new(0.6, 0.95))], 0.1)[^1].Flagged);

    private static Harm With(HarmSupport all, params HarmSupport[] byTiming) => new(all, new(1, 1, 1), byTiming);
}
