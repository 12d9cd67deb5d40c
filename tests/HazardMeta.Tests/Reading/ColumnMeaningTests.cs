using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Columns that hold a figure's complement, multiple or average, and not the figure.</summary>
public class ColumnMeaningTests
{
    [Theory]
    [InlineData("study,Treatment event,Treatment no event,Control event,Control no event\nA,7,193,3,97")]
    [InlineData("study,Intervention.Event,Intervention.NonEvent,Control.Event,Control.NonEvent\nA,7,193,3,97")]
    [InlineData("study,arm,Events,Non-events\nA,drug,7,193\nA,placebo,3,97")]
    [InlineData("study,arm,No events,Patients without event\nA,drug,7,193\nA,placebo,3,97")]
    [InlineData("study,arm,No. events,N\nA,drug,7,200\nA,placebo,3,100")]
    [InlineData("study,arm,Events,Non-events,N\nA,drug,7,1,200\nA,placebo,3,1,100")]
    [InlineData("study,arm,dead,alive\nA,drug,7,193\nA,placebo,3,97", "--column y=dead --column event-free=alive")]
    public void A_fourfold_table_gives_n(string text, string options = "") => Assert.Equal("A 100/3 200/7", Brief(Read(text, options)));

    [Theory]
    [InlineData("Exposure (100 patient-years)", 450)]
    [InlineData("Patient-years (thousands)", 4500)]
    [InlineData("PY (×1,000)", 4500)]
    [InlineData("Person-years [x 10 000]", 45_000)]
    [InlineData("Patient-years (in 100s)", 450)]
    public void Person_time_may_be_counted_in_multiples(string header, double years)
    {
        var table = Open($"study\tarm\ty\t{header}\nA\tdrug\t7\t4.5\nA\tplacebo\t3\t4.1");
        Assert.Equal((years, TimeUnit.Years), (table.ToTrialSet().Trials[0].Treatment.Exposure, table.ToTrialSet().TimeUnit));
        Assert.Contains(table.Notes, note => note.EndsWith(Invariant($"multiplied by {years / 4.5:N0}."), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Drug 100 PY")]
    [InlineData("PY (100 mg)")]
    [InlineData("PY (100 patients)")]
    public void Any_other_hundred_is_no_multiple(string header) =>
        Assert.Equal(
            4.5,
            Read($"study,arm,y,{header}\nA,drug,7,4.5\nA,placebo,3,4.1", $"--column 'exposure={header}'").Trials[0].Treatment.Exposure
        );

    [Theory]
    [InlineData("study,arm,n,y,Exposure\nA,drug,200,7,340.1\nA,placebo,100,3,322.7", "much the same in arms of unequal size")]
    [InlineData("study,arm,n,y,Exposure (days)\nA,drug,200,7,340.1\nA,placebo,200,3,322.7", "less than a week for each")]
    public void A_mean_exposure_is_not_taken_for_a_total(string text, string sign)
    {
        Refused(() => Read(text), sign);
        Assert.Equal(new Arm(200, 7, FollowUp: 340.1), Read(text, Offered(text, "--column", "tau=")).Trials[0].Treatment);
        Assert.Equal(["exposure-per-patient"], Read(text, Offered(text, "--column", "exposure=")).Warnings.Codes());
    }

    [Theory]
    [InlineData("study,arm,n,y,Exposure (years)\nA,drug,200,7,340.1\nA,placebo,100,3,150")]
    [InlineData("study,arm,n,y,Catheter-days\nA,drug,200,7,340.1\nA,placebo,100,3,322.7")]
    [InlineData("study,arm,n,y,PY\nA,drug,200,7,340.1\nA,placebo,100,3,322.7")]
    public void A_total_passes_by_its_figures_or_its_header(string text) => Assert.Equal(340.1, Read(text).Trials[0].Treatment.Exposure);

    [Theory]
    [InlineData("study,logHR,var\nA,0.1,0.04", "se=var")]
    [InlineData("study,logHR,SE\nA,0.1,0.04", "variance=SE")]
    [InlineData("study,arm,y,Non-events\nA,drug,7,193\nA,placebo,3,97", "n=Non-events")]
    [InlineData("study,arm,n,y,Completed\nA,drug,200,7,150\nA,placebo,100,3,90", "z=Completed")]
    [InlineData("study,arm,n,y,Mean days\nA,drug,200,7,150\nA,placebo,200,3,140", "exposure=Mean days")]
    public void A_role_that_its_header_contradicts_is_queried_and_the_offered_one_is_not(string text, string role) =>
        Assert.DoesNotContain("role-doubtful", Read(text, OfferedIn(Doubt(text, role)!)).Warnings.Codes());

    [Theory]
    [InlineData("hr=OR", "headed like odds ratios")]
    [InlineData("z=Discontinued due to AE", "one reason for leaving")]
    [InlineData("z=Discontinued due to any cause", null)]
    [InlineData("z=Not completed", null)]
    [InlineData("exposure=Rate per 100 patient-years", "headed like a rate")]
    [InlineData("tau=Median follow-up", "headed like an average")]
    [InlineData("tau=Planned", null)]
    public void So_is_one_for_which_there_is_no_better_role(string role, string? doubt)
    {
        string? message = Doubt($"study,arm,n,y,dropouts,{role.Split('=')[1]}\nA,drug,200,7,20,30\nA,placebo,200,3,10,20", role);
        Assert.Equal(doubt is null, message is null);
        Assert.Contains(doubt ?? "", message ?? "", StringComparison.Ordinal);
    }

    [Fact]
    public void An_average_follow_up_that_is_passed_over_is_named() =>
        Assert.Contains(
            "'Median follow-up (yr)' is passed over",
            Read("study,arm,n,y,Median follow-up (yr)\nA,drug,200,7,2.1\nA,placebo,100,3,2.1").Warnings.Single().Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("study,arm,n,y,weeks,Exposure (weeks)\nA,drug,200,7,26,24.1\nA,placebo,100,3,26,23.5")]
    [InlineData("study,arm,n,y,weeks,PY\nA,drug,200,7,26,90\nA,placebo,100,3,26,about 45")]
    [InlineData("study,ai,n1i,ci,n2i,HR,Hazard ratio\nA,7,200,3,100,1.2,1.3")]
    public void Beside_whole_counts_a_fault_in_other_evidence_stops_nothing(string text)
    {
        var data = Read(text);
        Assert.Equal("A 100/3 200/7", Brief(data));
        Assert.Contains("columns-unread", data.Warnings.Codes());
        Assert.All(data.Arms, arm => Assert.True(arm is { Exposure: null, Ratio: null }));
    }

    [Theory]
    [InlineData("study,arm,n,y,PY\nA,drug,200,7,90\nA,placebo,100,3,about 45", "")]
    [InlineData("study,arm,n,y,weeks,PY\nA,drug,200,7,26,90\nA,placebo,100,3,26,about 45", "--column exposure=PY")]
    [InlineData("study,ai,n1i,ci,n2i,HR\nA,7,200,3,100,\nB,,,,,about 45", "")]
    public void It_does_where_that_evidence_is_needed_or_asked_for(string text, string options) =>
        Refused(() => Read(text, options), "about 45");

    [Fact]
    public void Completers_give_z_once_that_is_asked_for()
    {
        const string Text = "study,arm,n,y,Completed\nA,drug,200,7,150 (75%)\nA,placebo,100,3,NR";
        Assert.Null(Read(Text).Trials[0].Treatment.Leavers);
        string option = OfferedIn(Open(Text).Notes.Single(note => note.Contains("'Completed'", StringComparison.Ordinal)));
        Assert.Equal([null, 50], Read(Text, option).Arms.Select(arm => arm.Leavers).Order());
        Assert.DoesNotContain(Open(Text, option).Notes, note => note.Contains("'Completed'", StringComparison.Ordinal));
        Refused(() => Read(Text.Replace("NR", "101", StringComparison.Ordinal), option), "Line 3", "is not between 0 and n = 100");
        var wide = Read("study,ai,n1i,ci,n2i,c1,c2\nA,7,200,3,100,150,90", "--column treatment.completed=c1 --column control.completed=c2");
        Assert.Equal((50, 10), (wide.Trials[0].Treatment.Leavers, wide.Trials[0].Control.Leavers));
    }

    private static string? Doubt(string text, string role) =>
        Read(text, $"--column '{role}'").Warnings.SingleOrDefault(warning => warning.Code == "role-doubtful")?.Message;
}
