namespace HazardMeta.Tests.Registry;

/// <summary>Records whose counts cannot be taken as they stand.</summary>
public class TrapTests
{
    private static readonly Study Plain = new("NCT1", "Placebo", "Zentamab");

    [Theory]
    [InlineData("Insulin Sub-study")]
    [InlineData("Insulin users")]
    public void The_groups_that_match_the_flow_are_the_trial(string part) =>
        Assert.Equal(
            "NCT1 900/1 900/2",
            Brief(
                Read(
                    new Study("NCT1", "Placebo (Overall):900", "Zentamab (Overall):900", $"Placebo ({part}):80", $"Zentamab ({part}):85")
                    {
                        FlowGroups = ["Placebo:900", "Zentamab:900"],
                    }.Json()
                )
            )
        );

    [Fact]
    public void Groups_that_hold_few_of_those_who_started_are_queried() =>
        Assert.Contains(
            "hold 100 of the 400",
            Said(Read((Plain with { FlowGroups = ["Placebo:400", "Zentamab:400"] }).Json()), "records-in-doubt"),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_placebo_that_ends_early_is_refused_unless_the_later_events_stand_apart()
    {
        var study = Plain with { Periods = ["Week 0 to 16", "Week 16 to 52"], GoingOn = [0, 90], FlowGroups = ["Placebo", "Zentamab"] };
        Refused(() => Read(study.Json()), "goes on into the period 'Week 16 to 52'");
        Assert.Equal(
            "NCT1 100/1 100/2",
            Brief(Read((study with { Groups = ["Placebo", "Zentamab", "Zentamab Weeks 16-52"], Serious = [("Stroke", [1, 2, 3])] }).Json()))
        );
    }

    [Theory]
    [InlineData("All treated. Events were summarized for both periods.", "Stroke (serious)", true)]
    [InlineData("Renal events were not counted as adverse events.", "Stroke (serious)", true)]
    [InlineData("Collection was limited to SAEs.", "Stroke (serious)", false)]
    [InlineData("Collection was limited to SAEs.", "Cough (non-serious)", true)]
    [InlineData("All who took at least one dose.", "Cough (non-serious)", false)]
    public void A_description_is_quoted_where_it_bears_on_the_outcome(string text, string outcome, bool bears) =>
        Assert.Equal(
            bears,
            Said(Read((Plain with { Description = text, Other = [("Cough", [8, 9])] }).Json(), outcome), "records-in-doubt")
                .Contains(text[^20..], StringComparison.Ordinal)
        );

    [Fact]
    public void Those_who_were_never_dosed_are_no_drop_outs() =>
        Assert.Equal(10 - 4, Read((Plain with { FlowGroups = ["Placebo:104", "Zentamab"] }).Json()).Trials[0].Control.Leavers);

    [Theory]
    [InlineData("Renal failure acute", "Acute kidney injury", true)]
    [InlineData("Diarrhea", "Diarrhoea", true)]
    [InlineData("Colon adenoma", "Prostatic adenoma", false)]
    public void Only_names_that_we_know_for_one_event_are_joined(string old, string renamed, bool areJoined)
    {
        string records = Study.Array(Plain with { Serious = [(old, [6, 6])] }, Plain with { Id = "NCT2", Serious = [(renamed, [5, 5])] });
        var data = Read(records, $"{old} (serious)");
        Assert.Equal((areJoined ? 22 : 12, areJoined), (data.Events, Said(data, "terms-joined").Contains(renamed)));
        Assert.DoesNotContain(data.Warnings, warning => warning.Message.Contains("--same-term"));
        Assert.Equal(22, Read(records, $"{old} (serious)", $"--same-term '{renamed};{old}'").Events);
    }

    // Ten and eleven did not complete.
    [Theory]
    [InlineData("", "", 40)]
    [InlineData("Deaths were counted until the end of survival follow-up.", "", null)]
    [InlineData("", "Up to 5 years.", null)]
    public void Deaths_join_the_leavers_only_if_they_plainly_fall_in_the_events_period(string description, string comment, int? leavers)
    {
        string record = (Plain with { Deaths = [30, 60], Description = description, MortalityComment = comment }).Json();
        Assert.Equal(leavers, Read(record).Trials[0].Control.Leavers);
        Assert.Equal(leavers is not null, Read(record, "Death from any cause").Trials[0].Control.HasFollowUp);
    }

    [Theory]
    [InlineData("Finerenone (BAY94-8862) (1.25 mg)", "1.25 mg")]
    [InlineData("BAY 94-8862 10 mg OD", "10 mg od")]
    [InlineData("Zentamab 10-20 mg", null)]
    [InlineData("Zentamab 10 or 20 mg", null)]
    public void A_drug_s_code_is_no_range_of_doses(string title, string? dose) => Assert.Equal(dose, IO.Tables.DoseText.InTitle(title));

    [Fact]
    public void A_misspelt_term_is_not_joined() =>
        Refused(() => Read(Plain.Json(), more: "--same-term 'Stroke;Strokes'"), "no outcome is named 'Strokes'");

    [Theory]
    [InlineData(1, "")]
    [InlineData(376, "found 376 studies, and this download holds 1")]
    public void The_count_of_a_search_is_held_against_its_records(int total, string expected) =>
        Assert.True(
            Said(Read(Invariant($$"""{"totalCount": {{total}}, "studies": [{{Plain.Json()}}]}""")), "download-incomplete") is var said
                && (expected == "" ? said == "" : said.Contains(expected, StringComparison.Ordinal))
        );

    private static TrialSet Read(string json, string outcome = "Stroke (serious)", string more = "") =>
        Reader.Read(json + "\n", $"--treatment zentamab --outcome '{outcome}' {more}");

    private static string Said(TrialSet data, string code) =>
        string.Concat(data.Warnings.Where(warning => warning.Code == code).Select(warning => warning.Message));
}
