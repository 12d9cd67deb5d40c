using HazardMeta.IO.Registry;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Registry;

/// <summary>What is taken from a record.</summary>
public class RecordTests
{
    private static readonly Study Plain = new("NCT1", "Placebo", "Zentamab 5 mg");

    [Theory]
    [InlineData("CTT", "Placebos", "Zentamab 5mg", "10 mg zentamab")]
    [InlineData(
        "CCTT",
        "Placebo for Zentamab",
        "Zentamab 5 mg Placebo",
        "Zentamab + Placebo for orvastat",
        "2 mg Titrated to 5 mg Zentamab"
    )]
    [InlineData("CTT", "Matching Placebo (Zentamab)", "Zentamab 1 mg/kg", "Zentamab 5 to 10 mg/day")]
    [InlineData("CT--", "Placebo", "Zentamab", "Orvastat", "Total")]
    [InlineData("CTT-", "Pooled Placebo", "Zentamab 1 mg", "Zentamab 2 mg", "All Zentamab:200")]
    [InlineData(
        "CT----",
        "Placebo",
        "Zentamab",
        "Placebo to Zentamab 5 mg",
        "Placebo/Zentamab",
        "Placebo -> OL",
        "Zentamab 2 mg to Zentamab 5 mg"
    )]
    [InlineData("CT---", "Placebo", "Zentamab", "Zentamab Open-Label Extension", "Placebo Run-in", "Placebo then Orvastat")]
    [InlineData("CT--", "Placebo (Period 1)", "Zentamab (Period 1)", "Placebo (Period 2)", "Zentamab (Period 2)")]
    [InlineData("CT--", "Placebo Weeks 0-24", "Zentamab Weeks 0-24", "Zentamab Weeks 24-52", "Placebo - Zentamab")]
    [InlineData("CT-", "Placebo + Metformin XR", "Zentamab Plus Metformin", "Zentamab + Orvastat")]
    [InlineData("CT-", "Placebo", "Zentamab", "Eszentamab")]
    public void Groups_go_to_their_side_or_are_left_with_a_reason(string sides, params string[] titles)
    {
        var record = Read(new Study("NCT1", titles)).Records!.All[0];
        Assert.Equal(
            sides,
            string.Concat(
                record.Groups.Select(each =>
                    each.Group.Arm switch
                    {
                        "placebo" => 'C',
                        "zentamab" => 'T',
                        _ => '-',
                    }
                )
            )
        );
        Assert.All(record.Groups, each => Assert.Equal(each.Group.Arm is null, each.Group.Reason is { IsEmpty: false }));
        Assert.Equal([100 * sides.Count('C'), 100 * sides.Count('T')], record.Arms.Select(arm => arm.Patients));
    }

    [Fact]
    public void A_sum_under_another_name_is_left_and_a_whole_title_is_obeyed()
    {
        var summed = new Study("NCT1", "Placebo", "Zentamab 1 mg", "Zentamab 2 mg", "Zentamab:200")
        {
            Serious = [("Stroke", [1, 2, 3, 5])],
        };
        Assert.Equal("NCT1 100/1 200/5", Brief(Stroke(summed)));
        var open = new Study("NCT1", "Open-label usual care", "Open-label zentamab");
        Assert.Single(Table(open.Json(), new() { Treatment = ["open-label zentamab"], Control = ["Open-Label Usual Care"] }).Records!.Used);
    }

    [Fact]
    public void A_record_that_cannot_be_used_is_listed_with_its_reason_and_a_near_name_is_offered()
    {
        var table = Read(
            Plain,
            Plain with
            {
                Id = "NCT2",
                Model = "CROSSOVER",
            },
            Plain with
            {
                Id = "NCT3",
                Allocation = "NON_RANDOMIZED",
            },
            new("NCT4"),
            new("NCT5", "Placebo", "Zenta 10 mg"),
            new("NCT6", "Placebo", "Zentamab early", "Zentamab late") { FlowGroups = ["Placebo", "Zentamab"] }
        );
        string[] reasons = ["cross-over", "not randomised", "no results", "no group is taken as the treatment", "counted twice"];
        Assert.All(table.Records!.All[1..].Zip(reasons), pair =>
            Assert.Contains(pair.Second, pair.First.Problem, StringComparison.Ordinal)
        );
        string text = string.Join(' ', TextSummary.Write(table).Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
        Assert.All([.. reasons, "add --treatment zenta", "'26 weeks'", "less COMPLETED in 'Overall Study'"], part =>
            Assert.Contains(part, text, StringComparison.Ordinal)
        );
        var both = Table(
                Study.Array(Plain, new("NCT5", "Placebo", "Zenta 10 mg")),
                new() { Treatment = ["zentamab", "zenta"], Outcomes = ["stroke (serious)"] }
            )
            .ToTrialSet();
        Assert.Equal(2, both.Trials.Count);
        Assert.DoesNotContain("treatments-pooled", both.Warnings.Codes());
    }

    [Fact]
    public void An_absent_term_is_0_only_where_the_record_lists_all()
    {
        Study listing = Plain with { Serious = [("Rash", [0, 1])], Other = [("RASH", [7, 9])] };
        Study[] studies =
        [
            listing,
            Plain with
            {
                Id = "NCT2",
            },
            Plain with
            {
                Id = "NCT3",
                Threshold = "0",
                Other = [("rash", [0, 2])],
            },
            Plain with
            {
                Id = "NCT4",
                Threshold = "0",
            },
        ];
        var outcomes = Read(studies).Outcomes.ToDictionary(outcome => outcome.Name);
        Assert.Equal(["Any serious event", "RASH (non-serious)", "Rash (serious)", "Stroke (serious)"], outcomes.Keys);
        Assert.Equal("NCT1 100/0 100/1; NCT2 100/0 100/0; NCT3 100/0 100/0; NCT4 100/0 100/0", Brief(outcomes["Rash (serious)"].Data!));
        var mild = outcomes["RASH (non-serious)"];
        Assert.Equal("NCT1 100/7 100/9; NCT2 100/ 100/; NCT3 100/0 100/2; NCT4 100/0 100/0", Brief(mild.Data!));
        Assert.Equal([null, 5, null, null], mild.Data!.Trials.Select(trial => trial.Treatment.EventsAtMost));
        Assert.Equal(
            ("System of R", 0, null),
            (mild.Class, mild.Data!.Trials[0].Control.FatalEvents, outcomes["Rash (serious)"].Data!.Trials[0].Control.FatalEvents)
        );
        Assert.Contains(
            "hides this outcome in 'NCT2':",
            mild.Data.Warnings.Single(warning => warning.Code == "below-threshold").Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Terms_are_read_once_only_where_all_their_counts_are_the_same()
    {
        Study[] studies =
        [
            Plain with
            {
                Serious = [("Asthma", [1, 2]), ("Burn", [1, 2]), ("Colitis", [1, 2])],
                Other = [("Diarrhoea", [1, 2])],
            },
            Plain with
            {
                Id = "NCT2",
                Serious = [("Colitis", [0, 1])],
            },
        ];
        var outcomes = Read(studies).Outcomes.Skip(1).ToList();

        Assert.Equal(["System of A", "System of B", "System of C", "System of D"], outcomes.Select(outcome => outcome.Class));
        Assert.Equal(3, outcomes.DistinctBy(outcome => outcome.Data).Count());
        Assert.All(outcomes, outcome =>
            Assert.Equal(
                Table(Study.Array(studies), new() { Treatment = ["zentamab"], Outcomes = [outcome.Name] })
                    .ToTrialSet()
                    .Trials.Select(trial => (trial.Name, trial.Control, trial.Treatment)),
                outcome.Data!.Trials.Select(trial => (trial.Name, trial.Control, trial.Treatment))
            )
        );
    }

    [Fact]
    public void A_term_that_may_count_a_patient_twice_is_unknown_and_two_spellings_are_one_outcome()
    {
        var table = Read(
            Plain,
            Plain with
            {
                Id = "NCT2",
                Serious = [("Stroke", [1, 1]), ("stroke", [0, 2]), ("Anaemia", [1, 0]), ("Anemia", [0, 1])],
            }
        );
        Assert.Equal("NCT1 100/1 100/2", Brief(table.Outcomes.Single(outcome => outcome.Name == "Stroke (serious)").Data!));
        Assert.Contains("'Stroke'", Assert.Single(table.Records!.All[1].Doubts).Text, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(
            2,
            table
                .Outcomes.Single(outcome => outcome.Name.StartsWith("An", StringComparison.Ordinal) && outcome.Name.Contains("mia"))
                .Data!.Events
        );
        Assert.Contains("terms-joined", table.Records.Warnings.Codes());
    }

    [Fact]
    public void Leavers_come_from_the_period_and_groups_that_match_and_are_else_unknown()
    {
        static (int?, int?) Leavers(Study study) =>
            Stroke(study).Trials[0] is var trial ? (trial.Control.Leavers, trial.Treatment.Leavers) : default;
        Assert.Equal((10, 11), Leavers(Plain));
        // Of 102 who started, two were never dosed.
        Assert.Equal((12, 19), Leavers(Plain with { FlowGroups = ["Zentamab Cohort A:60", "Zentamab Cohort B:42", "Placebo"] }));
        Assert.Equal((10, 11), Leavers(Plain with { Periods = ["Run-in", "Treatment", "Follow-up"] }));
        Assert.Equal((13, 31), Leavers(Plain with { Deaths = [3, 20] }));
        Assert.Equal((10, 11), Leavers(Plain with { Deaths = [3, 11] }));
        Assert.All(
            [
                Plain with
                {
                    FlowGroups = ["Arm A", "Arm B"],
                },
                Plain with
                {
                    FlowGroups = ["Placebo:150", "Zentamab"],
                },
                Plain with
                {
                    Periods = ["Year 1", "Year 2"],
                },
                Plain with
                {
                    Periods = ["Treatment", "Extension"],
                },
            ],
            study => Assert.Equal((null, null), Leavers(study))
        );
        var died = Table((Plain with { Deaths = [3, 20] }).Json(), new() { Treatment = ["zentamab"], Outcomes = ["Death from any cause"] })
            .ToTrialSet();
        Assert.Equal(new Arm(100, 20, 31, 20, 26), died.Trials[0].Treatment);
    }

    [Theory]
    [InlineData("6 months", 26.09)]
    [InlineData("From baseline (week 0) to the end (week 57)", 57.0)]
    [InlineData("Week 0 to 87.", 87.0)]
    [InlineData("From Day 1 until 7 days after the last dose, up to 1,400 days", 200.0)]
    [InlineData("A three-year period", 156.53)]
    [InlineData("Up to 14 days after the start of study drug", 2.0)]
    [InlineData("Until 28 calendar days after the last dose", null)]
    [InlineData("Treatment plus 30 days post treatment", null)]
    [InlineData("24 weeks plus 30 days", null)]
    [InlineData("12 to 24 weeks", null)]
    [InlineData("3 years and 9 months", null)]
    [InlineData("Weeks 12 to 52", null)]
    [InlineData("With an average treatment duration of 27 months", null)]
    [InlineData("48 hours", null)]
    [InlineData("Until the end of the study", null)]
    public void A_time_is_taken_only_where_the_text_gives_one_plainly(string text, double? weeks) =>
        Assert.Equal(weeks, TimeFrame.Read(text).Weeks);

    [Fact]
    public void Without_every_time_only_the_within_trial_model_can_be_fitted()
    {
        var untimed = Plain with { Id = "NCT2", TimeFrame = "" };
        Assert.All(
            [Stroke(Plain, untimed), Stroke(untimed)],
            data => Assert.Contains("follow-up-assumed", Fit(data, Quick).Warnings.Codes())
        );
        Assert.Null(Fit(Stroke(Plain, untimed), Quick).PaperModel);
        Refused(() => Fit(Stroke(Plain, untimed), Quick with { Anchor = Anchor.Control }), "NCT2", "tau is unknown");
    }

    [Fact]
    public void Two_drugs_make_a_network_that_keeps_their_trial_without_placebo()
    {
        var table = Table(
            Study.Array(Plain, new("NCT2", "Orvastat", "Zentamab")),
            new() { Treatment = ["zentamab", "orvastat"], Outcomes = ["Stroke (serious)"] }
        );
        Assert.Equal(["orvastat", "placebo", "zentamab"], table.ToNetwork().Treatments.Order());
        Assert.Single(table.ToTrialSet().Trials);
    }

    [Theory]
    [InlineData("finerenone", "Hyperkalaemia (serious)", 4, 19806, 114)]
    [InlineData("finerenone", "Hyperkalaemia (non-serious)", 3, 18985, 1474)]
    [InlineData("semaglutide", "Nausea (serious)", 4, 24612, 28)]
    public void Real_records_give_their_totals(string drug, string outcome, int trials, long patients, long events)
    {
        var data = TrialTable.Read(SharedData("registry/" + drug), new() { Treatment = [drug], Outcomes = [outcome] });
        var totals = HazardMeta.IO.Registry.OutcomeTotals.Of(outcome, data);
        Assert.Equal((trials, patients, events), (totals.Trials, totals.Patients, totals.Events));
    }

    private static TrialTable Read(params Study[] studies) => Table(Study.Array(studies), new() { Treatment = ["zentamab"] });

    private static TrialSet Stroke(params Study[] studies) =>
        Table(Study.Array(studies), new() { Treatment = ["zentamab"], Outcomes = ["Stroke (serious)"] }).ToTrialSet();

    [Theory]
    [InlineData("100.0", 100)]
    [InlineData("\"100\"", 100)]
    [InlineData("100.5", null)]
    [InlineData("\"1.000\"", null)]
    public void A_count_is_a_whole_number_however_it_was_saved(string text, int? count) =>
        Assert.Equal(count, System.Text.Json.JsonDocument.Parse($"{{\"n\":{text}}}").RootElement.Count("n"));

    [Theory]
    [InlineData("26 weeks", 4, 4)]
    [InlineData("26 weeks; all-cause mortality until the end of the study", 4, null)]
    public void Deaths_compete_only_where_they_plainly_fall_within_the_time_of_the_events(string timeFrame, int deaths, int? expected)
    {
        var outcomes = Read([Plain with { Deaths = [deaths, deaths], TimeFrame = timeFrame }])
            .Outcomes.ToDictionary(outcome => outcome.Name, outcome => outcome.Data!.Trials[0].Control.CompetingEvents);
        Assert.Equal(
            (expected, null, null),
            (outcomes["Stroke (serious)"], outcomes["Any serious event"], outcomes["Death from any cause"])
        );
    }
}
