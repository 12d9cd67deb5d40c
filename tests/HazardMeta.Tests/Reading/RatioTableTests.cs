using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Tables of effect estimates. Each holds, in some spelling, the hazard ratios 0.8 and 0.5 of a drug over its control.</summary>
public class RatioTableTests
{
    [Theory]
    [InlineData("study,Comparison,logHR,se\nA,Drug vs placebo,-0.22314,0.1\nB,Placebo vs. drug,0.69315,0.2")]
    [InlineData("study,Treatment,logHR,se\nA,Drug versus warfarin,-0.22314,0.1\nB,Warfarin v drug,0.69315,0.2")]
    [InlineData("study,Treatment,Comparator,logHR,se\nA,drug,warfarin,-0.22314,0.1\nB,warfarin,drug,0.69315,0.2")]
    [InlineData("study,Treatment,Against,logHR,se\nA,drug,placebo,-0.22314,0.1\nB,placebo,drug,0.69315,0.2")]
    public void Ratios_that_stand_both_ways_round_are_refused_until_the_control_is_named(string text) =>
        AreRight(Read(text, Offered(text, "--control").Split(" --")[0]));

    [Theory]
    [InlineData("study,Arm 1,Arm 2,logHR,se\nA,drug,placebo,-0.22314,0.1\nB,placebo,drug,0.69315,0.2")]
    [InlineData("study,first,second,logHR,se\nA,drug,placebo,-0.22314,0.1\nB,placebo,drug,0.69315,0.2")]
    public void Where_nothing_says_which_arm_a_ratio_is_of_it_is_asked(string text)
    {
        Refused(() => Read(text, "--control placebo"), "not which way round 'logHR' is");
        string[] ways = Assert.Throws<InputException>(() => Read(text)).Message.Split("; if");
        AreRight(Read(text, OfferedIn(ways[0]) + " --control placebo"));
        AreRight(Read(text, OfferedIn(ways[1]) + " --control drug"));
    }

    [Fact]
    public void The_table_of_netmeta_has_its_first_treatment_over_its_second()
    {
        const string Text = "TE,seTE,treat1,treat2,studlab\n-0.22314,0.1,drug,placebo,A\n0.69315,0.2,placebo,drug,B\n0.1,0.3,other,drug,C";
        string options = Offered(Text, "--column");
        Refused(() => Read(Text, options), "'placebo' stands in the treatment's place");
        AreRight(Read(Text, options + " --control placebo"));
        Assert.Equal(["drug", "other", "placebo"], Open(Text, options).ToNetwork().Treatments.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_comparison_that_does_not_name_two_arms_is_refused() =>
        Refused(
            () => Read("study,Comparison,logHR,se\nA,Drug vs placebo,0,1\nB,Drug vs placebo,0,1\nC,Placebo/drug,0,1"),
            "Line 4",
            "does not name two arms"
        );

    [Fact]
    public void Different_comparators_are_pooled_only_with_a_warning()
    {
        const string Text = "study,Intervention,Comparator,logHR,se\nA,Drug,Placebo,0,1\nB,Drug,Warfarin,0,1";
        Assert.StartsWith("'Placebo', 'Warfarin' are pooled as one control", Read(Text).Warnings.Single().Message, StringComparison.Ordinal);
        Assert.Empty(Read(Text, "--control Placebo --control Warfarin").Warnings);
        Assert.Empty(Read(Text.Replace("Warfarin", "control", StringComparison.Ordinal)).Warnings);
    }

    private static void AreRight(TrialSet data) =>
        Assert.Equal(
            [0.8, 0.1, 0.5, 0.2],
            data.Trials.Select(trial => trial.Treatment.Ratio!).SelectMany(ratio => new[] { Math.Exp(ratio.Log), ratio.StandardError }),
            (expected, actual) => Math.Abs(expected - actual) < 1e-4
        );
}
