namespace HazardMeta.Tests.Analysis;

public class TimeOnStudyTests
{
    private static readonly AnalysisSettings Within = Quick with { Anchor = Anchor.Within };

    [Theory]
    [InlineData("mean-time", -0.0875)]
    [InlineData("median-time", 0.3756)]
    public void It_agrees_with_Stan(string name, double expected) =>
        Assert.Equal(expected, Fit(Case(name), Within).LogHazardRatio.Median, 0.025);

    [Theory]
    [InlineData("Mean treatment duration (months)", "mean-time")]
    [InlineData("Median duration of treatment, months (range)", "median-time")]
    [InlineData("Median time on treatment (months)", "median-time")]
    [InlineData("Mean duration of exposure (months)", "mean-time")]
    [InlineData("median-time", "median-time")]
    [InlineData("Median time to onset (months)", "onset")]
    [InlineData("Median follow-up (months)", null)]
    [InlineData("Median age (years)", null)]
    [InlineData("Median PFS (months)", null)]
    public void Its_header_is_told_from_other_times(string header, string? role)
    {
        var table = Reader.Open($"trial;arm;n;y;tau (months);{header}\nA;drug;100;9;24;7.5 (1-20)\nA;placebo;100;4;24;3\n");
        Assert.Equal(role, table.Columns.FirstOrDefault(column => column.Value == header).Key);
        var arm = table.ToTrialSet().Trials[0].Treatment;
        Assert.Equal((role == "mean-time" ? 7.5 : null, role == "median-time" ? 7.5 : null), (arm.MeanTime, arm.MedianTime));
    }

    [Fact]
    public void It_is_converted_to_the_unit_of_the_follow_up() =>
        Assert.Equal(
            0.5,
            Reader
                .Read("trial,arm,n,y,years,mean-time (months)\nA,drug,100,9,2,6\nA,placebo,100,4,2,3\n")
                .Trials[0]
                .Treatment.MeanTime!.Value,
            1e-12
        );

    [Fact]
    public void A_median_that_reaches_the_follow_up_is_left_unused()
    {
        var fit = Fit(Reader.Read("trial,arm,n,y,z,tau,median-time\nA,drug,100,9,20,12,12\nA,placebo,100,4,60,12,7\n"), Within);
        Assert.Equal([Evidence.Counts], fit.Forms);
        Assert.Contains("most patients stayed", fit.Warning("time-on-study-unused"), StringComparison.Ordinal);
    }

    [Fact]
    public void Forms_that_disagree_are_both_given()
    {
        // Alone, the times give 0.92 and z gives 1.66.
        Assert.Matches(
            @"'T1'.* together it is about 0\.9\d by the times on study, as used here, and 1\.6\d by the drop-outs",
            Fit(Case("mean-time"), Within).Warning("forms-disagree")
        );
    }

    [Theory]
    [InlineData(100, 1.0, false)]
    [InlineData(100, 1.2, false)]
    [InlineData(100, 1.5, true)]
    [InlineData(4, 1.5, false)]
    public void A_reported_ratio_disagrees_only_beyond_a_quarter_and_a_standard_error(int events, double reported, bool warns)
    {
        var data = new TrialSet([new Trial("A", new(5000, events), new(5000, events) { Ratio = new(Math.Log(reported), 0.1) })]);
        Assert.Equal(warns, FormComparison.Warnings(new(data, Within)).Any());
    }

    [Fact]
    public void A_time_of_unknown_unit_does_not_take_another_column_with_it()
    {
        var arm = Reader.Read("trial,arm,n,y,tau,median-time,patient-years\nA,drug,100,9,2,1.5,80\nA,placebo,100,4,2,1,70\n").Trials[0].Treatment;
        Assert.Equal((1.5, null), (arm.MedianTime, arm.Exposure));
    }
}
