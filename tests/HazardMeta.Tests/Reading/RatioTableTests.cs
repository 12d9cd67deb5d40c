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
        Assert.StartsWith(
            "'Placebo', 'Warfarin' are pooled as one control",
            Read(Text).Warnings.Single().Message,
            StringComparison.Ordinal
        );
        Assert.Empty(Read(Text, "--control Placebo --control Warfarin").Warnings);
        Assert.Empty(Read(Text.Replace("Warfarin", "control", StringComparison.Ordinal)).Warnings);
    }

    [Theory]
    [InlineData("study,logHR,var\nA,-0.22314,0.01\nB,-0.69315,0.04")]
    [InlineData("study;ln HR;Variance\nA;-0,22314;0,01\nB;-0,69315;0,04")]
    [InlineData("study,arm,logHR,var\nA,placebo,0,0\nA,drug,-0.22314,0.01\nB,drug,-0.69315,0.04\nB,placebo,,")]
    public void A_variance_is_not_taken_for_a_standard_error(string text) => AreRight(Read(text));

    [Theory]
    [InlineData("study,yi,vi\nA,-0.22314,0.01\nB,-0.69315,0.04")]
    [InlineData("study,O-E,Variance\nA,-22.314,100\nB,-17.3287,25")]
    [InlineData("study;O−E;V\nA;−22,314;100\nB;−17,3287;25")]
    [InlineData("study,treatment,diff,std.err\nA,placebo,NA,0.07\nA,drug,-0.22314,0.1\nB,placebo,NA,NA\nB,drug,-0.69315,0.2")]
    public void An_effect_of_an_unstated_kind_is_asked_about(string text) => AreRight(Read(text, Offered(text, "--column")));

    [Fact]
    public void A_log_rank_statistic_of_zero_is_a_ratio_of_one_and_needs_its_variance()
    {
        Assert.Equal(new ReportedRatio(0, 0.5), Read("study,O-E,V\nA,0,4", "--column o-e=O-E").Trials[0].Treatment.Ratio);
        Refused(() => Read("study,O-E,V\nA,2,0", "--column o-e=O-E"), "Line 2", "variance above 0");
    }

    [Theory]
    [InlineData("study,OR,lower,upper\nA,0.8,0.64,1", "'OR' holds odds ratios")]
    [InlineData("study,year,Relative risk (95% CI)\nA,2001,0.8 (0.64 to 1)", "holds risk ratios")]
    [InlineData("study,logRR,se\nA,-0.2,0.1", "'logRR' holds risk ratios")]
    [InlineData("study,t1,t2,t3,y2,y3,se2,se3\n1,1,3,NA,-0.3,NA,0.2,NA", "'se2' is a standard error")]
    public void Other_effects_are_refused_for_what_they_are(string text, string cause) => Refused(() => Read(text), cause);

    [Fact]
    public void An_effect_headed_y_is_queried_and_the_offered_fix_works()
    {
        const string Text = "study,y,se\nA,-0.25,0.5";
        Refused(() => Read(Text), "'y' is an effect of a kind that the table does not state");
        Assert.Equal(new ReportedRatio(-0.25, 0.5), Read(Text, Offered(Text, "--column")).Trials[0].Treatment.Ratio);
    }

    [Theory]
    [InlineData("Random effects model")]
    [InlineData("RE Model")]
    [InlineData("Common-effect")]
    [InlineData("Summary")]
    [InlineData("Prediction interval")]
    public void The_pooled_line_of_a_forest_plot_is_no_trial(string name) =>
        AreRight(Read($"study,logHR,se\nA,-0.22314,0.1\nB,-0.69315,0.2\n{name},-0.42,0.23"));

    // The first two, weighted by their precisions, give 0.728 (0.611 to 0.868).
    [Theory]
    [InlineData("0.73,0.61,0.87", true)]
    [InlineData("0.78,0.65,0.93", false)]
    [InlineData("0.73,0.55,0.97", false)]
    public void Under_another_name_it_shows_by_its_figures(string last, bool isQueried) =>
        Assert.Equal(
            isQueried,
            Read($"study,HR,lower,upper\nA,0.80,0.66,0.97\nB,0.50,0.34,0.74\nSamlet,{last}", "--repeated-figures once").Trials.Count == 2
        );

    private static void AreRight(TrialSet data) =>
        Assert.Equal(
            [0.8, 0.1, 0.5, 0.2],
            data.Trials.Select(trial => trial.Treatment.Ratio!).SelectMany(ratio => new[] { Math.Exp(ratio.Log), ratio.StandardError }),
            (expected, actual) => Math.Abs(expected - actual) < 1e-4
        );
}
