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
    public void Those_who_were_never_dosed_are_no_early_leavers() =>
        Assert.Equal(10 - 4, Read((Plain with { FlowGroups = ["Placebo:104", "Zentamab"] }).Json()).Trials[0].Control.Leavers);

    [Theory]
    [InlineData("Renal failure acute", "Acute kidney injury", 1, "", true)]
    [InlineData("Sepsis of urine", "Sepsis of bladder", 6, "MedDRA 21.0", true)]
    [InlineData("Sepsis of urine", "Sepsis of bladder", 1, "MedDRA 21.0", false)]
    [InlineData("Sepsis of urine", "Sepsis of bladder", 6, "MedDRA (17.0)", false)]
    [InlineData("Sepsis of urine", "Syncope", 6, "MedDRA 21.0", false)]
    public void A_renamed_term_is_queried_and_can_be_joined(string old, string renamed, int count, string version, bool warns)
    {
        string records = Study.Array(
            Plain with
            {
                Serious = [(old, [count, count])],
                Dictionary = "MedDRA (17.0)",
            },
            Plain with
            {
                Id = "NCT2",
                Serious = [(renamed, [count, count])],
                Dictionary = version,
            }
        );
        string warning = Said(Read(records, $"{renamed} (serious)"), "renamed-term");
        Assert.Equal(warns ? $"--same-term '{renamed};{old}'" : "", Reader.OfferedIn(warning, "--same-term"));
        var joined = Read(records, $"{old} (serious)", $"--same-term '{renamed};{old}'");
        Assert.Equal((4L * count, ""), (joined.Events, Said(joined, "renamed-term")));
    }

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
