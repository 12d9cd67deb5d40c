using System.Text;

namespace HazardMeta.Tests.Reading;

/// <summary>One review in each of RevMan's formats. Beside its counts of falls, it has the hazard ratios 0.8 and 0.5, with errors of 0.1 and 0.2.</summary>
public class RevManTests
{
    // The first hazard ratios have 95% intervals, and the second 99% ones.
    private const string Review = """
        <COCHRANE_REVIEW><STUDY ID="a" NAME="A"/><STUDY ID="b" NAME="B"/><STUDY ID="c" NAME="C"/><COMPARISON NO="1">
        <DICH_OUTCOME NO="1" EFFECT_MEASURE="RR"><NAME>Falls</NAME><DICH_DATA STUDY_ID="a" EVENTS_1="7" TOTAL_1="200" EVENTS_2="3" TOTAL_2="100"/></DICH_OUTCOME>
        <IV_OUTCOME NO="2"><NAME>Falls</NAME><EFFECT_MEASURE>Hazard Ratio</EFFECT_MEASURE>
        <IV_DATA STUDY_ID="a" CI_START="0.657612" CI_END="0.973218" SE="0.1" TOTAL_1="0" TOTAL_2="0"/>
        <IV_DATA STUDY_ID="b" CI_START="0.337854" CI_END="0.739964" SE="0.2" TOTAL_1="0" TOTAL_2="0"/>
        <IV_DATA STUDY_ID="c" CI_START="0.0" CI_END="0.0" SE="0.0" TOTAL_1="0" TOTAL_2="0"/></IV_OUTCOME>
        <IPD_OUTCOME NO="3"><NAME>Death</NAME><EFFECT_MEASURE>Hazard Ratio</EFFECT_MEASURE><IPD_SUBGROUP NO="1"><NAME>Adults</NAME>
        <IPD_DATA STUDY_ID="a" CI_START="0.618332" CI_END="1.035043" O_E="-22.314" VAR="100" EVENTS_1="190" TOTAL_1="200" EVENTS_2="99" TOTAL_2="100"/>
        <IPD_DATA STUDY_ID="b" CI_START="0.298700" CI_END="0.836960" O_E="-17.329" VAR="25" EVENTS_1="0" TOTAL_1="0" EVENTS_2="0" TOTAL_2="0"/>
        </IPD_SUBGROUP></IPD_OUTCOME>
        <IV_OUTCOME NO="4"><NAME>Pain</NAME><EFFECT_MEASURE>Odds Ratio</EFFECT_MEASURE><IV_DATA STUDY_ID="a" CI_START="0.657612" CI_END="0.973218" SE="0.1"/></IV_OUTCOME>
        </COMPARISON></COCHRANE_REVIEW>
        """;

    private const string Export = """
        Comparison Number,Outcome Number,Subgroup Number,Name,Data Type,Effect Measure,Events 1,Total 1,Events 2,Total 2,Var,SE,CI Start,CI End
        1,1,0,Falls,DIC,RR,7,200,3,100,,,,
        1,1,0,A,,,7,200,3,100,,,,
        1,2,0,Falls,IV,Hazard Ratio,0,0,0,0,,,0.6,0.9
        1,2,0,A,,,0,0,0,0,0,0.1,0.657612,0.973218
        1,2,0,B,,,0,0,0,0,0,0.2,0.337854,0.739964
        1,3,0,Death,IPD,Hazard Ratio,190,200,99,100,,,0.6,0.9
        1,3,1,Adults,,,190,200,99,100,,,0.6,0.9
        1,3,1,A,,,190,200,99,100,100,,0.618332,1.035043
        1,3,1,B,,,0,0,0,0,25,,0.298700,0.836960
        1,4,0,Pain,IV,Odds Ratio,0,0,0,0,,,0.6,0.9
        1,4,0,A,,,0,0,0,0,0,0.1,0.657612,0.973218
        """;

    private const string DataRows = """
        Analysis group,Analysis number,Analysis name,Subgroup,Study,GIV SE,Experimental cases,Experimental N,Control cases,Control N,Variance,CI start,CI end
        1,1,Falls,,A,0.0,7,200,3,100,0.0,0.3,4.4
        1,2,Falls,,A,0.1,0,0,0,0,0.0,0.657612,0.973218
        1,2,Falls,,B,0.2,0,0,0,0,0.0,0.337854,0.739964
        1,3,Death,Adults,A,0.0,190,200,99,100,100,0.618332,1.035043
        1,3,Death,Adults,B,0.0,0,0,0,0,25,0.298700,0.836960
        1,4,Pain,,A,0.1,0,0,0,0,0.0,0.657612,0.973218
        """;

    private const string Settings = """
        Analysis group,Analysis number,Analysis name,Effect measure
        1,4,Pain,Odds Ratio
        1,1,Falls,Risk Ratio
        1,2,Falls,Hazard Ratio
        1,3,Death,Hazard Ratio
        """;

    public static TheoryData<string> Formats => ["review", "export", "package", "package within a zip"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Hazard_ratios_are_read_on_request_at_any_level(string format) =>
        Assert.All(["1.2", "1.2 Falls", "death"], outcome =>
            Assert.Equal(
                [0.8, 0.1, 0.5, 0.2],
                Open(format, outcome)
                    .ToTrialSet()
                    .Trials.SelectMany(trial => new[] { Math.Exp(trial.Treatment.Ratio!.Log), trial.Treatment.Ratio.StandardError }),
                (expected, actual) => Math.Abs(expected - actual) < 1e-5
            )
        );

    [Theory]
    [MemberData(nameof(Formats))]
    public void Unless_they_are_named_the_counts_are_read_and_the_note_names_them(string format)
    {
        Assert.All([null, "Falls"], outcome => Assert.Equal("A 100/3 200/7", Brief(Open(format, outcome).ToTrialSet())));
        Assert.Contains(Open(format, null).Notes, note => note.EndsWith("'1.2 Falls', '1.3 Death'.", StringComparison.Ordinal));
        Refused(() => Open(format, "Pain").ToTrialSet(), "of another type", "'1.3 Death'");
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void An_interval_that_does_not_fit_its_error_stops_only_its_own_analysis(string format)
    {
        Refused(() => Open(format, "1.2", "0.99").ToTrialSet(), "Line ", "does not fit its standard error");
        Assert.Equal(2, Open(format, "Death", "0.99").ToTrialSet().Trials.Count);
    }

    [Fact]
    public void A_review_of_hazard_ratios_alone_needs_no_option()
    {
        string[] lines = Export.Split('\n');
        Assert.Equal(2, Table(string.Join('\n', [lines[0], .. lines[3..6]])).ToTrialSet().Trials.Count);
    }

    private static TrialTable Open(string format, string? outcome, string upper = "0.973218")
    {
        byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace("0.973218", upper, StringComparison.Ordinal));
        byte[] package = Workbooks.Zip(("a/X-data-rows.csv", Bytes(DataRows)), ("a/X-overall-estimates-and-settings.csv", Bytes(Settings)));
        return Table(
            format switch
            {
                "review" => Bytes(Review),
                "export" => Bytes(Export),
                "package" => package,
                _ => Workbooks.Zip(("X/X-article.pdf", [1]), ("X/X-files/X-data.zip", package)),
            },
            new() { Outcomes = outcome is null ? [] : [outcome] }
        );
    }
}
