using System.Text;

namespace HazardMeta.Tests.Patients;

/// <summary>A sponsor's ADSL and ADAE, with no option.</summary>
public sealed class TimeAtRiskTests : IDisposable
{
    private const string Adsl = """
        STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT,EOSDT,TRT02A,TR02SDT
        S,P-01,Drug,Y,2020-01-10,2020-06-01,2020-12-01,Drug,2020-03-01
        S,P-02,Drug,Y,2020-01-10,2020-02-01,2020-12-01,,
        S,P-03,Placebo,Y,2020-01-10,2020-06-01,2020-12-01,Drug,2020-03-01
        S,P-04,Placebo,Y,2020-01-10,2020-02-01,2020-12-01,,

        """;
    private const string Adae = "STUDYID,USUBJID,TRTA,AEDECOD,ASTDT,TRTEMFL\nS,P-01,Drug,Rash,2020-01-19,Y\n";
    private const string Extension = "X,P-01,Drug,Y,2020-12-02,2021-06-01,2021-06-01,,\nX,P-03,Drug,Y,2020-12-02,2021-06-01,2021-06-01,,\n";
    private const string Second = "T,P-05,Drug,Y,2020-01-10,2020-02-01,2020-12-01,,\nT,P-06,Placebo,Y,2020-01-10,2020-02-01,2020-12-01,,\n";

    private readonly Scratch scratch = new();

    // The log ratios are those of R's coxph, on times that were derived apart from the product.
    [Theory]
    [InlineData("extension", "Rash", 98, 67, 0.819)]
    [InlineData("window", "Rash", 173, 109, -0.327)]
    [InlineData("uncollected", "Rash", 154, 104, 0.106)]
    [InlineData("programme", "Herpes zoster", 167, 138, 0.655)]
    public void A_sponsor_s_files_give_Cox_s_ratio(string folder, string outcome, int events, int treated, double logRatio)
    {
        var data = TrialTable.Read(Fixture($"sponsor/{folder}"), new() { Outcomes = [outcome] });
        Assert.Equal((events, treated), (data.Events, data.TreatmentEvents));
        Assert.Equal(logRatio, Fit(data, Quick with { Model = EffectModel.Common }).LogHazardRatio.Median, 0.04);
    }

    [Fact]
    public void Simulated_programmes_give_their_true_counts()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var truth = new SimulatedAdam(new Random(seed));
            var table = Open(truth.Adsl, truth.Adae);
            Assert.Empty(table.AllProblems());
            foreach (string term in SimulatedAdam.Terms)
            {
                var arms = table.Outcomes.Single(outcome => outcome.Name == term).Data!.Arms;
                Assert.Equal(
                    truth.Counts(term),
                    arms.Select(arm => (arm.Patients, arm.Events!.Value, arm.Exposure!.Value, arm.CompetingEvents!.Value))
                );
            }
        }
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("2020", 1)]
    [InlineData("2020-01", 1)]
    [InlineData("2020-02", 23)]
    [InlineData("UNFEB2020", 23)]
    [InlineData("2020-02-03T23:30:00-05:00", 25)]
    [InlineData("03FEB2020:23:30", 25)]
    public void An_event_is_put_on_its_earliest_day(string date, double day) =>
        Assert.Equal([day], Rash(Adsl, Adae + $"S,P-03,Placebo,Rash,{date},Y\n").Trials[0].Control.Times!.EventTimes);

    [Fact]
    public void An_undated_event_of_the_later_treatment_is_not_the_first_one_s() =>
        Assert.Equal(1, Rash(Adsl, Adae + "S,P-03,Drug,Rash,,Y\n").Events);

    [Fact]
    public void An_uncontrolled_study_is_set_aside_though_it_has_the_same_patients()
    {
        var data = Rash(Adsl + Extension, Adae + "X,P-03,Drug,Rash,2021-01-01,Y\n");
        Assert.Equal(("S 2/0 2/1", "X"), (Brief(data), data.Origin.SetAside.Single()));
    }

    [Theory]
    [InlineData("", "S,P-03,Drug,Rash,2020-02-01,Y\n", "adae.csv: Line 3: the event falls in the time at risk under the first treatment")]
    [InlineData("", "S,p01,Drug,Rash,2020-02-01,Y\n", "adae.csv: Line 3: ADSL has this patient only")]
    [InlineData("S,P-09,Placebo,Y,2020-01-10,2020-06-01,2020-12-01,Drug,\n", "", "adsl.csv: Line 6: 'TRT02A' gives a later treatment")]
    [InlineData("T,P-01,Drug,Y,2021-01-10,2021-02-01,,,\nT,P-06,Placebo,Y,2020-01-10,2020-02-01,,,\n", "", "--exclude T")]
    [InlineData(Second, "", "ADAE has no row for any patient of 'T'")]
    public void What_could_be_read_wrongly_stops_the_run(string patients, string events, string cause) =>
        Refused(() => Rash(Adsl + patients, Adae + events), cause);

    [Theory]
    [InlineData(AbsentRows.Zero, 2)]
    [InlineData(AbsentRows.Unknown, 1)]
    public void A_study_without_a_row_of_ADAE_is_as_the_user_says(AbsentRows meaning, int trials) =>
        Assert.Equal(trials, Rash(Adsl + Second, Adae, new() { AbsentRows = meaning }).Trials.Count);

    [Fact]
    public void It_is_a_problem_if_every_row_is_set_aside() =>
        Assert.Contains(
            "every row of ADAE is set aside",
            Open(Adsl, Adae.Replace(",Y", ",N")).AllProblems().Single(),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_role_cannot_go_to_a_file_that_lacks_it() =>
        Refused(() => Rash(Adsl, Adae, new() { Columns = new Dictionary<string, string> { ["arm"] = "TRTA" } }), "--column arm=TRTA");

    [Fact]
    public void Studies_that_were_coded_apart_share_their_terms()
    {
        var table = Open(Adsl, Adae + "S,P-02,Drug,Renal failure acute,2020-01-19,Y\nS,P-04,Placebo,Acute kidney injury,2020-01-19,Y\n");
        Assert.Equal(2, table.Outcomes.Single(outcome => outcome.Name == "Acute kidney injury").Data!.Events);
    }

    [Theory]
    [InlineData("Time to rash", true, TimeUnit.Months)]
    [InlineData("Days on drug: time to rash", true, TimeUnit.Months)]
    [InlineData("Months to first rash", false, TimeUnit.Months)]
    [InlineData("Time to rash by week 24", false, TimeUnit.Days)]
    [InlineData("Weeks to rash within 30 days of a dose", false, TimeUnit.Weeks)]
    public void ADTTE_shows_its_unit_by_its_dates_or_its_parameter(string parameter, bool hasDates, TimeUnit unit)
    {
        var rows = new StringBuilder("STUDYID,USUBJID,TRTA,PARAM,AVAL,CNSR,STARTDT,ADT\n");
        for (int i = 1; i <= 8; i++)
        {
            rows.Append(Invariant($"S,{i},{(i % 2 == 0 ? "Drug" : "Placebo")},{parameter},{i},{i % 3 / 2},2020-01-01,{(hasDates ? Invariant($"2020-0{i + 1}-01") : "")}\n"));
        }

        Assert.Equal(unit, Table(rows.ToString()).ToTrialSet().TimeUnit);
    }

    [Theory]
    [InlineData("adtte-count-rows.csv", "", 32, 21)]
    [InlineData("adtte-no-study.csv", "", 36, 25)]
    [InlineData("labelled-event.dta", "", 35, 25)]
    [InlineData("sas-folder", "--outcome Syncope --risk-window study", 21, 13)]
    public void An_ordinary_file_of_patients_is_read(string name, string options, int events, int treated) =>
        Assert.Equal(
            (events, treated),
            Reader.Read($"../field/{name}", options) is var data ? (data.Events, data.TreatmentEvents) : default
        );

    [Fact]
    public void A_control_event_after_the_horizon_is_not_denied()
    {
        string told = scratch.Hazmeta("fit", Fixture("field/no-control-events.csv"), "--model", "common").Succeeded().Output;
        Assert.Contains("Every event under control came after the horizon", told, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private TrialTable Open(string adsl, string adae, ReadOptions? options = null) =>
        TrialTable.OpenAll([scratch.Write("adsl.csv", adsl), scratch.Write("adae.csv", adae)], options);

    private TrialSet Rash(string adsl, string adae, ReadOptions? options = null) =>
        Open(adsl, adae, (options ?? new()) with { Outcomes = ["Rash"] }).ToTrialSet();
}
