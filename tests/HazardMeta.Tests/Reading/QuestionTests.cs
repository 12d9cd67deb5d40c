using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Where a table can be read in two ways the reader stops, and each option that it offers gives one of the readings.</summary>
public sealed class QuestionTests : IDisposable
{
    private const string Wide = "study,event.e,n.e,event.c,n.c\n";
    private const string Doses = Wide + "OAK 10 mg,41,1503,57,1511\nOAK 20 mg,48,1503,57,1511\nELM,12,402,15,399\n";
    private const string Total = Wide + "A,7,200,3,100\nB,1,60,0,50\nYhteensä,8,260,3,150\n";
    private const string Drugs = "trial,arm,n,y\nA,Placebo,50,2\nA,Zentamab,50,4\nA,Aspirin,100,2\n";
    private const string Absent =
        "trial,outcome,arm,n,y\nA,Rash,placebo,50,2\nA,Rash,low,40,4\nA,Rash,high,60,5\nA,Itch,placebo,50,1\nA,Itch,high,60,3\n";
    private const string Swapped = """
        <COCHRANE_REVIEW><COMPARISON NO="1"><DICH_OUTCOME NO="1" SWAP_EVENTS="YES"><NAME>Alive</NAME>
        <DICH_DATA STUDY_ID="A" EVENTS_1="37" TOTAL_1="40" EVENTS_2="40" TOTAL_2="41"/></DICH_OUTCOME></COMPARISON></COCHRANE_REVIEW>
        """;
    private const string Commented =
        "trial,comment,arm,n,y\nA,see text,drug,90,4\nA,see text,placebo,91,2\nA,by mail,drug,50,3\nA,by mail,placebo,52,1\n";
    private const string Toxicities =
        "study,Toxicity,event.e,n.e,event.c,n.c\nA,colitis,7,200,3,100\nB,colitis,1,60,0,50\nC,alopecia,30,70,9,71\n";
    private const string Typed = "author,type,arm,cases,n\nA,ir,drug,15,2472.5\nA,ir,placebo,9,2400\nB,ci,drug,7,383\nB,ci,placebo,6,421\n";
    private const string Averaged = "trial,arm,n,y,Mean follow-up\nA,drug,200,7,12\nA,placebo,100,3,4\n";
    private const string ThreeArms =
        "study,treated.events,treated.total,high.events,high.total,placebo.events,placebo.total\nA,1,9,2,9,3,9\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(Doses, "", "--repeated-figures once", "OAK 10 mg + OAK 20 mg 1511/57 3006/89; ELM 399/15 402/12")]
    [InlineData(Doses, "", "--repeated-figures separate", "OAK 10 mg 1511/57 1503/41; OAK 20 mg 1511/57 1503/48; ELM 399/15 402/12")]
    [InlineData(Total, "", "--repeated-figures once", "A 100/3 200/7; B 50/0 60/1")]
    [InlineData(Total, "", "--repeated-figures separate", "A 100/3 200/7; B 50/0 60/1; Yhteensä 150/3 260/8")]
    [InlineData(Wide + "Oak-1,4,100,2,100\nOAK 1,4,100,2,100\n", "", "--repeated-figures once", "Oak-1 + OAK 1 100/2 100/4")]
    [InlineData(Drugs, "", "--treatment Zentamab", "A 50/2 50/4")]
    [InlineData(Drugs, "", "--treatment Zentamab --treatment Aspirin", "A 50/2 150/6")]
    [InlineData(Absent, "--outcome Itch", "--absent-rows zero", "A 50/1 100/3")]
    [InlineData(Absent, "--outcome Itch", "--absent-rows unknown", "A 50/1 60/3")]
    [InlineData(Swapped, "", "--column 'treatment.y=First as analysed' --column 'control.y=Second as analysed'", "A 41/1 40/3")]
    [InlineData(Swapped, "", "--column 'treatment.y=Events 1' --column 'control.y=Events 2'", "A 41/40 40/37")]
    [InlineData(Commented, "", "--strata comment", "A (see text) 91/2 90/4; A (by mail) 52/1 50/3")]
    [InlineData(Toxicities, "", "--column outcome=none", "A 100/3 200/7; B 50/0 60/1; C 71/9 70/30")]
    [InlineData(Averaged, "", "--column tau=none", "A 100/3 200/7")]
    [InlineData(ThreeArms, "", "--column treatment.y=treated.events", "A 9/3 9/1")]
    public void An_offered_option_gives_its_reading(string text, string given, string offered, string expected)
    {
        Refused(() => Read(text, given), offered);
        Assert.Equal(expected, Brief(Read(text, $"{given} {offered}")));
    }

    [Theory]
    [InlineData(Wide + "Oak 2001,41,1503,57,1511\nElm 2003,48,1498,57,1511\n")]
    [InlineData(Wide + "OAK 10 mg,41,1503,57,1511\nOAK 20 mg,48,1498,58,1511\n")]
    [InlineData(Wide + "SIM-1,4,300,2,300\nSIM-2,4,300,2,300\n")]
    [InlineData(Wide + "T1,4,123,2,123\nT2,5,123,2,123\nT3,4,123,3,123\n")]
    [InlineData("trial,arm,n,y\nA,Placebo,50,2\nA,Zentamab 5 mg Q2W,50,4\nA,Zentamab high dose,51,2\n")]
    [InlineData("study,treatment,control,event.e,n.e,event.c,n.c\nA,Zen + metformin,metformin,4,90,2,91\nB,Zen,placebo,3,50,1,52\n")]
    [InlineData("study,comment,event.e,n.e,event.c,n.c\nA,low,4,90,2,91\nA,from a figure,3,88,2,91\n")]
    [InlineData("study,Outcome definition,event.e,n.e,event.c,n.c\nA,any stroke,4,90,2,91\nB,fatal stroke,3,50,1,52\n")]
    [InlineData("arm,n,events\nPlacebo,232,7\nVelorin,95,6\n")]
    public void An_ordinary_table_is_not_asked_about(string text) => Assert.Empty(Open(text).AllProblems());

    [Theory]
    [InlineData(
        "trial,arm,n,y\nA,Placebo + MTX,50,2\nA,Zen + MTX,50,4\nA,Ada + MTX,51,2\n",
        "--control 'Placebo + MTX'",
        "different drugs"
    )]
    [InlineData("trial,arm,n,y\nA,Placebo,50,2\nA,Zen,50,4\nA,Zen + Ada,51,2\n", "", "different drugs")]
    [InlineData("trial,arm,n,y\nA,Placebo,50,2\nA,Zen,50,4\nB,Placebo,51,2\nB,Ada,52,3\n", "", "different drugs")]
    [InlineData("study,what,event.e,n.e,event.c,n.c\nA,rash,7,200,3,100\nB,stroke,1,60,0,50\n", "", "--column outcome=what")]
    [InlineData("study,Side effect,event.e,n.e,event.c,n.c\nA,gout,7,200,3,100\nB,acne,1,60,0,50\n", "", "'gout', 'acne'")]
    [InlineData("trial,arm,n,y,PY\nA,drug,50,70,40\nA,placebo,50,20,44\n", "", "recurrent events")]
    [InlineData("trial,OmE,V\nA,-1.6,23.6\n", "", "--column o-e=OmE")]
    [InlineData("trial,excess,V\nA,-1.6,23.6\n", "", "--column o-e=HEADER")]
    [InlineData("../field/digit-headers.csv", "", "--control z")]
    [InlineData("../field/comment-lines.txt", "", "'site', 'set', 'count'")]
    [InlineData("../field/patients-unseen.csv", "", "--column event=died")]
    [InlineData("../field/late-entry.csv", "", "--column entry=none")]
    [InlineData("../field/declared-missing.rds", "", "Lines 2, 3, 4 and 5")]
    public void A_refusal_names_its_cause(string source, string options, string cause) => Refused(() => Read(source, options), cause);

    [Theory]
    [InlineData("time_in,time_out", "--column time=time_out", true)]
    [InlineData("lag,days", "", true)]
    [InlineData("lag,days", "--column entry=lag", true)]
    [InlineData("treatment_duration,days", "", false)]
    public void Late_entry_is_seen_by_its_values_under_any_header(string headers, string options, bool isAsked)
    {
        var rows = Enumerable
            .Range(0, 60)
            .Select(i => Invariant($"T,{(i % 2 == 0 ? "drug" : "placebo")},{3 * i},{3 * i + 1 + i % 7},{i % 3 / 2}"));
        var problems = Reader.Open(string.Join('\n', rows.Prepend($"trial,arm,{headers},event")), options).AllProblems();
        Assert.Equal(isAsked ? 1 : 0, problems.Count);
        Assert.All(problems, problem => Assert.Contains("--column entry=none", problem, StringComparison.Ordinal));
    }

    [Fact]
    public void A_column_of_units_gives_each_row_its_own()
    {
        var data = Reader
            .Open("trial,arm,n,y,followup,unit\nA,drug,90,5,26,weeks\nA,placebo,90,3,26,weeks\nB,drug,80,4,2,years\n,placebo,80,2,,\n", "")
            .ToTrialSet();
        Assert.Equal(TimeUnit.Weeks, data.TimeUnit);
        Assert.Equal([26, 26, 104, 104], data.Arms.Select(arm => Math.Round(arm.FollowUp)));
    }

    [Fact]
    public void So_it_does_for_patients()
    {
        var data = Reader
            .Open("trial,arm,patient,time,time unit,event\nT,drug,1,2,weeks,1\nT,drug,2,6,days,0\nT,placebo,3,9,days,1\n", "")
            .ToTrialSet();
        Assert.Equal(20, data.Trials[0].Treatment.Exposure!.Value, 1e-9);
    }

    [Theory]
    [InlineData("trial,arm,n,y\nA,Placebo,99,3\nA,ZEN-101,99,5\nA,ZEN-202,99,9\n", "--treatment ZEN-101")]
    [InlineData("study,alive_t,n_t,alive_c,n_c\nA,95,100,90,98\n", "--column treatment.y=alive_t --column control.y=alive_c")]
    [InlineData("study,ev_t,n_t,ev_c,n_c\nAlder,15,1003,13,987\nBirch,19,1011,13,987\nCedar,4,50,2,52\n", "--repeated-figures once")]
    [InlineData("study,ev_t,n_t,ev_c,n_c\nAlder,5,103,3,97\nNCT01,5,103,3,97\nCedar,4,50,2,52\n", "--repeated-figures once")]
    [InlineData("trial,arm,patient,days,event,freq\nT,drug,1,20,1,3\nT,placebo,2,30,0,12\n", "--column weight=none")]
    public void A_doubt_stops_the_run_and_its_option_settles_it(string text, string option)
    {
        Assert.Contains(option, Assert.Single(Reader.Open(text, "").AllProblems()), StringComparison.Ordinal);
        Assert.Empty(Reader.Open(text, option).AllProblems());
    }

    [Theory]
    [InlineData("trial,arm,n,y\nA,Placebo,99,3\nA,ZEN-101 low,99,5\nA,ZEN-101 high,99,9\n")]
    [InlineData("trial,arm,n,y\nA,Placebo,99,3\nA,ZEN-100,99,5\nA,ZEN-200,99,9\n")]
    [InlineData("study,ev_t,n_t,ev_c,n_c\nAlder,15,1000,13,1000\nBirch,19,1000,13,1000\nCedar,4,50,2,52\n")]
    [InlineData("study,ev_t,n_t,ev_c,n_c\nAlder,2,55,1,57\nBirch,0,61,1,57\nCedar,4,50,2,52\n")]
    public void Doses_and_a_plausible_coincidence_raise_no_doubt(string text) => Assert.Empty(Reader.Open(text, "").AllProblems());

    [Fact]
    public void The_time_in_is_not_taken_for_the_time_to_the_event() =>
        Assert.NotEmpty(Reader.Open("trial,arm,patient,time_in,time_out,event\nT,drug,1,3,9,1\nT,placebo,2,4,8,0\n", "").AllProblems());

    [Theory]
    [InlineData("study,agent1,event1,n1,agent2,event2,n2\nA,Placebo,6,124,Velorin,15,121\nB,Velorin,12,89,Placebo,13,202\n", "")]
    [InlineData("study,given1,event1,n1,given2,event2,n2\nA,Placebo,6,124,Velorin,15,121\nB,Velorin,12,89,Placebo,13,202\n", "")]
    [InlineData(
        "study,got_e,event_e,n_e,got_c,event_c,n_c\nA,Placebo,6,124,Velorin,15,121\nB,Velorin,12,89,Placebo,13,202\n",
        "--control Placebo"
    )]
    [InlineData("study,tdead,ttotal,cdead,ctotal\nA,15,121,6,124\nB,12,89,13,202\n", "")]
    [InlineData("study,size_x,30d_bleeds_x,size_z,30d_bleeds_z\nA,121,15,124,6\nB,89,12,202,13\n", "--control z")]
    [InlineData("#Run: 4, sites: 2\ntrial arm n y\nA placebo 124 6\nA drug 121 15\nB placebo 202 13\nB drug 89 12\n", "")]
    public void Arms_are_found_under_other_headers(string text, string options) =>
        Assert.Equal("A 124/6 121/15; B 202/13 89/12", Brief(Read(text, options)));

    [Fact]
    public void A_column_can_say_which_rows_have_person_time()
    {
        Refused(() => Read(Typed), "--column n-type=type", "--column n-type=none");
        var arms = Read(Typed, "--column n-type=type").Trials.Select(trial => (trial.Treatment.Patients, trial.Treatment.Exposure));
        Assert.Equal([(0, 2472.5), (383, null)], arms);
    }

    [Fact]
    public void Recurrent_events_enter_by_person_time() =>
        Assert.Equal(90, Read("trial,arm,n,y,PY\nA,drug,50,70,40\nA,placebo,50,20,44\n", "--column n=none").Events);

    [Fact]
    public void A_stored_decimal_needs_no_mark() =>
        Assert.Contains(Open("../field/stored-decimals.rds", "--dose dose").ToNetwork().Arms, arm => arm.Dose?.Amount == 1.125);

    [Fact]
    public void A_column_that_nobody_named_makes_no_outcomes()
    {
        Assert.Single(Open(Commented).Outcomes);
        Assert.Equal(2, Open(Commented, "--column outcome=comment").Outcomes.Count);
        Assert.Equal(["see text", "by mail"], Open(Commented, "--column subgroup=comment").Outcomes.Select(outcome => outcome.Name));
    }

    [Fact]
    public void Rows_of_one_name_without_an_arm_in_common_are_never_pooled()
    {
        const string Header = "study,t1,r1,n1,t2,r2,n2\nOak,A,20,150,B,14,148\n";
        Assert.Contains("same-name", Open(Header + "Oak,C,5,60,D,17,62\nElm,A,3,70,C,4,71\n").ToNetwork().Warnings.Codes());
        Refused(() => Open(Header + "Oak,A,5,60,C,17,62\n").ToNetwork(), "no arm in common");
    }

    [Fact]
    public void Trials_without_a_row_are_counted_beside_the_result()
    {
        var ran = scratch.Hazmeta("fit", Fixture("field/absent-trials.csv"), "--outcome", "Liver failure", "--draws", "500").Succeeded();
        Assert.Contains("from 3 of 10 trials", string.Join(' ', ran.Output.Split('\n')[..2]), StringComparison.Ordinal);
        Assert.Equal(10, Read("../field/absent-trials.csv", "--outcome 'Liver failure' --absent-rows zero").Trials.Count);
    }

    [Theory]
    [InlineData("Oak-1,4,100,2,100", "oak 01,5,101,2,100", true)]
    [InlineData("Oak 2011,4,100,2,100", "Oak et al. (2011),5,100,2,100", true)]
    [InlineData("NCT0123,4,213,2,107", "OAK,4,213,2,107", true)]
    [InlineData("Oak-1,4,100,2,100", "Oak-2,4,100,2,100", false)]
    public void A_trial_in_two_files_is_found_under_another_name(string one, string other, bool isRepeated)
    {
        string[] files = [scratch.Write("a.csv", Wide + one), scratch.Write("b.csv", Wide + other)];
        int Trials(RepeatedFigures answer) => TrialTable.OpenAll(files, new() { RepeatedFigures = answer }).ToTrialSet().Trials.Count;
        Assert.Equal(isRepeated, TrialTable.OpenAll(files).AllProblems().Count > 0);
        Assert.Equal((isRepeated ? 1 : 2, 2), (Trials(RepeatedFigures.Once), Trials(RepeatedFigures.Separate)));
    }

    [Fact]
    public void Different_drugs_in_two_files_are_not_pooled()
    {
        string File(string drug) => scratch.Write($"{drug}.csv", $"trial,arm,n,y\n{drug} study,{drug},50,4\n{drug} study,placebo,50,2\n");
        Refused(TrialTable.OpenAll([File("Zentamab"), File("Aspirin")]).ToTrialSet, "different drugs");
    }

    public void Dispose() => scratch.Dispose();
}
