namespace HazardMeta.Tests.Reading;

public class GuessTests
{
    private const string Review =
        "Analysis group,Analysis number,Analysis name,Subgroup,Study,Experimental cases,Experimental N,Control cases,Control N,Footnotes\n1,1,Rash,,Oak,4,100,2,100,\n";

    [Theory]
    [InlineData("1,40", "Oak 100/2 100/4; Ash (1) 41/1 80/5; Ash (2) 40/1 82/7")]
    [InlineData("1,41", "Oak 100/2 100/4; Ash 41/1 162/12")]
    public void Footnotes_split_no_outcome_of_a_review(string secondControl, string expected) =>
        Assert.Equal(
            expected,
            Brief(Reader.Read($"{Review}1,1,Rash,,Ash,5,80,1,41,Lower dose\n1,1,Rash,,Ash,7,82,{secondControl},Higher dose\n"))
        );

    [Fact]
    public void No_column_splits_the_outcomes_once_the_user_says_that_none_holds_them() =>
        Assert.Single(
            Reader
                .Open(
                    "study,arm,range,n,y\nOak,placebo,low,50,2\nOak,placebo,high,51,1\nOak,drug,low,101,5\nOak,drug,high,99,9\n",
                    "--column outcome=none"
                )
                .Outcomes
        );

    [Theory]
    [InlineData("", "", "")]
    [InlineData(",death_e,death_n", ",1,100", "--column y=adverse_event_e")]
    public void An_outcome_s_denominator_is_its_n(string headers, string cells, string options) =>
        Assert.Equal(
            "Oak 99/12 98/21",
            Brief(
                Reader.Read(
                    $"study,arm,randomized_n,adverse_event_e,adverse_event_n{headers}\nOak,drug,100,21,98{cells}\nOak,placebo,100,12,99{cells}\n",
                    options
                )
            )
        );

    [Fact]
    public void Of_several_such_outcomes_no_denominator_is_taken_as_events() =>
        Assert.DoesNotContain(
            "event_n",
            Reader
                .Open("study,arm,n,event_e,event_n,death_e,death_n\nOak,drug,100,21,98,1,100\nOak,placebo,100,12,99,1,100\n")
                .Columns.Select(column => column.Value)
        );

    [Theory]
    [InlineData("C,D,60,5,62,17", 2)]
    [InlineData("A,D,150,20,62,17", 1)]
    public void Comparisons_of_one_name_are_one_trial_only_if_they_share_an_arm(string second, int trials) =>
        Assert.Equal(
            trials,
            Reader.Open($"author,treatment1,treatment2,n1,r1,n2,r2\nOak,A,B,150,20,148,14\nOak,{second}\n").ToNetwork().Trials.Count
        );

    [Fact]
    public void A_plain_column_of_events_comes_before_such_a_pair() =>
        Assert.Equal("Oak 100/3 100/7", Brief(Reader.Read("study,arm,n,y,rash_e,rash_n\nOak,drug,100,7,21,98\nOak,placebo,100,3,12,99\n")));
}
