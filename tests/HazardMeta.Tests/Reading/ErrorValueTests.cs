using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Excel's error values outside xlsx. LibreOffice worked out the fixture's formulas and saved it.</summary>
public class ErrorValueTests
{
    [Fact]
    public void An_xls_names_each_with_its_line() =>
        Refused(
            () => Sheet("errors"),
            "Line 2, trial 'A': z is '#REF!', which is an Excel error",
            "Line 3, trial 'A': z is '#DIV/0!', which is an Excel error",
            "Line 4, trial 'B': z is '#VALUE!', which is an Excel error",
            "Line 5, trial 'B': z is '#NAME?', which is an Excel error",
            "Line 6, trial 'B': z is '#NUM!', which is an Excel error"
        );

    [Fact]
    public void A_broken_name_does_not_join_its_row_to_the_trial_above() =>
        Refused(() => Sheet("names"), "Line 4, trial '#REF!': trial is '#REF!'", "Line 5, trial 'B': arm is '#REF!'");

    [Fact]
    public void A_formula_gives_its_result_and_is_unknown_if_that_is_NA_or_blank()
    {
        var trials = Sheet("formulas").Trials;
        Assert.Equal([49, null, null, 7], trials.SelectMany(trial => new[] { trial.Treatment.Leavers, trial.Control.Leavers }));
    }

    [Fact]
    public void What_an_xls_hides_is_said()
    {
        Refused(() => Sheet("hidden"), "Lines 4, 5 and 6", "--hidden-rows");
        var read = TrialTable.Read(Fixture("error-values.xls"), new() { Sheet = "hidden", HiddenRows = HiddenRows.Read });
        Assert.Contains("hidden-columns", read.Warnings.Codes());
        Assert.DoesNotContain(Sheet("formulas").Warnings.Codes(), code => code.Contains("hidden"));
    }

    [Theory]
    [InlineData("A,#REF!,100,2", "Line 4, trial 'A': arm is '#REF!', which is an Excel error")]
    [InlineData("A,high,100,#DIV/0!", "Line 4, trial 'A': y is '#DIV/0!', which is an Excel error")]
    [InlineData("#VALUE!,drug,100,2\n#VALUE!,placebo,90,1", "trial is '#VALUE!', which is an Excel error")]
    public void A_text_file_saved_from_a_workbook_has_them_too(string rows, string problem) =>
        Refused(() => Read("trial,arm,n,y\nA,drug,200,7\nA,placebo,100,3\n" + rows), problem);

    [Fact]
    public void A_name_may_start_like_one_and_an_unused_column_may_hold_one() =>
        Assert.Equal("#1 100/3 200/7", Brief(Read("trial,arm,n,y,remark\n#1,drug,200,7,#DIV/0!\n#1,placebo,100,3,#REF!")));

    private static TrialSet Sheet(string name) => TrialTable.Read(Fixture("error-values.xls"), new() { Sheet = name });
}
