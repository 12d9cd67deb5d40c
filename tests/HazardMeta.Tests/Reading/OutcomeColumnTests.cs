using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Tables with one row a trial, whose counts are headed by their outcome's name.</summary>
public class OutcomeColumnTests
{
    private const string Two = "A 100/3 200/7; B 50/0 60/1";
    private const string Several =
        "study,treat1,n1,stroke1,ae1,treat2,n2,stroke2,ae2\nA,drug,200,7,20,placebo,100,3,10\nB,placebo,50,0,5,drug,60,1,6";

    [Theory]
    [InlineData("study,t1,death1,total1,t2,death2,total2\nA,drug,7,200,placebo,3,100\nB,placebo,0,50,drug,1,60")]
    [InlineData("study,treat1,treat2,lnOR,selnOR,resp1,n1,resp2,n2\nA,drug,placebo,0.2,0.7,7,200,3,100\nB,drug,placebo,0.9,1.6,1,60,0,50")]
    [InlineData("study,t1,t2,t3,mi1,mi2,mi3,n1,n2,n3\nA,low,high,placebo,3,4,3,120,80,100\nB,placebo,low,,0,1,,50,60,")]
    [InlineData("study,d.asp,n.asp,d.plac,n.plac\nA,7,200,3,100\nB,1,60,0,50")]
    [InlineData("study,falls.t,n.t,weight.t,sd.t,falls.c,n.c,weight.c,sd.c\nA,7,200,70,9,3,100,71,8\nB,1,60,55,9,0,50,44,8")]
    [InlineData(
        "study,falls.t,n.t,daily.mg.t,mean.age.t,falls.c,n.c,daily.mg.c,mean.age.c\nA,7,200,75,50,3,100,81,52\nB,1,60,10,44,0,50,20,45"
    )]
    public void The_only_count_is_the_outcome(string text) => Assert.Equal(Two, Brief(Read(text)));

    [Fact]
    public void One_of_several_is_picked_by_name()
    {
        Assert.Equal(Two, Brief(Read(Several, "--outcome stroke")));
        Assert.All(["", "--outcome ae"], options => Assert.Equal("A 100/10 200/20; B 50/5 60/6", Brief(Read(Several, options))));
        Refused(() => Read(Several.Replace("ae", "rash", StringComparison.Ordinal)), "'stroke', 'rash'", "--outcome");
    }

    [Fact]
    public void A_warning_that_holds_for_some_outcomes_names_them()
    {
        var warnings = Open("study,n.t,mi.t,rash.t,n.c,mi.c,rash.c\nA,200,7,1,100,3,2\nB,60,1,NA,50,0,NA")
            .AllWarnings()
            .ToDictionary(warning => warning.Code, warning => warning.Message);
        Assert.StartsWith("For 'rash': Set aside", warnings["trials-set-aside"], StringComparison.Ordinal);
        Assert.StartsWith("No column", warnings["equal-follow-up"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("study,change.t,sd.t,n.t,change.c,sd.c,n.c", "continuous outcome")]
    [InlineData("study,mean.t,var.t,n.t,mean.c,var.c,n.c", "continuous outcome")]
    [InlineData("study,median1,iqr1,n1,median2,iqr2,n2", "continuous outcome")]
    [InlineData("study,pain1,se1,n1,pain2,se2,n2", "No column is recognised as 1.y")]
    public void A_measurement_in_whole_numbers_is_not_taken_for_events(string header, string cause) =>
        Refused(() => Read(header + "\nA,7,2,200,3,2,100"), cause);

    [Theory]
    [InlineData("study,t1,y1,sd1,n1,t2,y2,sd2,n2\nA,drug,-2,3.7,54,placebo,1.5,4.2,95")]
    [InlineData("study;arm;y;sd;n\nA;drug;-1,2;3,7;54\nA;placebo;1,5;4,2;95")]
    [InlineData("study,t1,y1,se1,n1,t2,y2,se2,n2\nA,drug,7,2,54,placebo,3,1,95")]
    [InlineData("study,t1,t2,y1,y2,se1,se2,n1,n2\nA,drug,placebo,7,3,2,1,54,95")]
    [InlineData("study,arm,y,se,n\nA,drug,7,2,54\nA,placebo,3,1,95")]
    public void Nor_is_a_mean_that_is_headed_y(string text) => Refused(() => Read(text), "continuous outcome");

    [Theory]
    [InlineData("study,arm,y,n,mean,sd\nA,drug,7,200,61,9\nA,placebo,3,100,60,8", "")]
    [InlineData("study,arm,y,se,n\nA,drug,7,2,200\nA,placebo,3,1,100", "--column y=y")]
    [InlineData("study,t1,y1,se1,n1,t2,y2,se2,n2\nA,drug,7,2,200,placebo,3,1,100", "--column 1.y=y1 --column 2.y=y2")]
    public void Y_counts_events_if_the_spread_is_another_columns_or_the_user_says_so(string text, string options) =>
        Assert.Equal("A 100/3 200/7", Brief(Read(text, options)));

    [Theory]
    [InlineData("study,arm,y,n,se\nA,drug,7,200,2\nA,placebo,3,100,1", "'se'")]
    [InlineData("study,arm,sd,n,y\nA,drug,2.5,200,7\nA,placebo,1.5,100,3", "'sd'")]
    [InlineData("study,t1,y1,n1,sd1,t2,y2,n2,sd2\nA,drug,7,200,2,placebo,3,100,1", "'sd1', 'sd2'")]
    [InlineData("study,y.t,n.t,se.t,y.c,n.c,se.c\nA,7,200,2,3,100,1", "'se.t'")]
    public void A_y_that_may_be_a_mean_is_queried_and_the_offered_answer_settles_it(string text, string spread)
    {
        Refused(() => Read(text), spread);
        Assert.Equal("A 100/3 200/7", Brief(Read(text, Offered(text, "--column"))));
    }

    [Theory]
    [InlineData("y,n,mean,sd")]
    [InlineData("y,n,sd,mean")]
    [InlineData("y,n,age,sd")]
    [InlineData("y,n,weeks,sd")]
    [InlineData("events,n,se,age")]
    public void It_is_not_queried_if_the_spread_has_an_owner_or_the_header_says_events(string header) =>
        Assert.DoesNotContain("role-doubtful", Read($"study,arm,{header}\nA,drug,7,200,61,9\nA,placebo,3,100,61,9").Warnings.Codes());

    [Fact]
    public void Times_without_patients_are_queried_and_the_offered_fix_works()
    {
        const string Text = "id,treat1,treat2,years1,years2,d1,d2\nA,placebo,diet,1917,1925,113,111";
        var trial = Assert.Single(Read(Text, Offered(Text, "--column")).Trials);
        Assert.Equal(
            (113, 1917, 111, 1925),
            (trial.Control.Events, trial.Control.Exposure, trial.Treatment.Events, trial.Treatment.Exposure)
        );
    }

    [Theory]
    [InlineData("--outcome pain")]
    [InlineData("--column 1.y=pain1 --column 2.y=pain2")]
    public void Unless_the_user_says_so(string options) =>
        Assert.Equal("A 100/3 200/7", Brief(Read("study,pain1,se1,n1,pain2,se2,n2\nA,7,2,200,3,2,100", options + " --control 2")));
}
