using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Tables that look like something else.</summary>
public sealed class MisreadingTests
{
    [Theory]
    [InlineData("tau", "")]
    [InlineData("tau", "--time-unit weeks")]
    [InlineData("exposure", "--time-unit weeks")]
    public void A_misspelt_unit_does_not_fall_back_on_another(string time, string options) =>
        Refused(
            () => Read($"trial,arm,n,y,{time},u\nA,drug,100,5,52,weeks\nA,placebo,100,2,2,yeras\n", $"--column unit=u {options}"),
            "'yeras' as its unit"
        );

    [Fact]
    public void Nor_does_a_patient_s() =>
        Refused(
            () => Read("trial,patient,arm,time,event,u\nA,1,drug,5,1,weeks\nA,2,placebo,2,0,yeras\n", "--column unit=u --time-unit weeks"),
            "no unit of time"
        );

    [Theory]
    [InlineData("T1", "T2", true)]
    [InlineData("Drug 1", "Drug 2", true)]
    [InlineData("treatment1", "treatment2", true)]
    [InlineData("Dose 1", "Dose 2", false)]
    [InlineData("Drug 1 mg", "Drug 2 mg", false)]
    [InlineData("Drug 2.5", "Drug 7.5", false)]
    [InlineData("T1 low", "T1 high", false)]
    public void Numbered_treatments_are_asked_about_and_doses_are_pooled(string one, string other, bool isAsked)
    {
        string text = $"trial,arm,n,y\nA,placebo,50,2\nA,{one},50,4\nA,{other},60,3\n";
        if (isAsked)
        {
            Refused(() => Read(text, ""), "different drugs");
        }
        else
        {
            Assert.Equal("A 50/2 110/7", Brief(Read(text, "")));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("N")]
    public void A_tumour_s_stage_does_not_make_arms_of_patients(string prefix)
    {
        var rows = Enumerable
            .Range(0, 40)
            .Select(i => Invariant($"A,P{i},{(i % 2 == 0 ? "drug" : "placebo")},{prefix}{i % 4},{10 + i},{(i < 9 ? 1 : 0)}\n"));
        Assert.Equal("A 20/4 20/5", Brief(Read("study,patient,arm,N,days,event\n" + string.Concat(rows), "")));
    }

    [Fact]
    public void Repeated_headers_are_told_apart_by_the_names_above_them() =>
        Assert.Equal(
            "A 100/2 101/9",
            Brief(
                Read(
                    ",Aspirin,,Heparin,\nStudy,Kranke,Alle,Kranke,Alle\nA,9,101,2,100\n",
                    "--column 'treatment.y=Aspirin Kranke' --column 'treatment.n=Aspirin Alle' "
                        + "--column 'control.y=Heparin Kranke' --column 'control.n=Heparin Alle'"
                )
            )
        );

    [Fact]
    public void Such_headers_are_offered_under_those_names() =>
        Refused(() => Read(",Aspirin,,Heparin,\nStudy,Kranke,Alle,Kranke,Alle\nA,9,101,2,100\n", ""), "'Heparin Kranke'");

    [Theory]
    [InlineData("1,600", "1600")]
    [InlineData("200,800", "200 800")]
    [InlineData("50,200,1,600,10,000", "50 200 1600 10000")]
    public void A_comma_in_a_number_of_events_marks_thousands_where_it_can_part_no_sizes(string text, string sizes) =>
        Assert.Equal(sizes, string.Join(' ', RunSettings.From([new("events", [text])]).Events));
}
