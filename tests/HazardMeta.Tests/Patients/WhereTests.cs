using HazardMeta.Reports;

namespace HazardMeta.Tests.Patients;

/// <summary>Conditions on patients, on events and on the rows of any other table.</summary>
public sealed class WhereTests : IDisposable
{
    private const string Counts =
        "trial,arm,n,y,region,age\nA,drug,100,7,NA,60\nA,placebo,100,3,NA,60\nB,drug,60,1,EU,70\nB,placebo,50,2,EU,70\nC,drug,30,1,,\nC,placebo,30,0,,\n";

    private readonly Scratch scratch = new();

    // The figures are R's, from files that were cut beforehand.
    [Theory]
    [InlineData("Pneumonia", "AESER=Y", 1870, 55, 34, -0.388)]
    [InlineData("Any event", "aetoxgr >= 3", 1870, 373, 274, 0.211)]
    [InlineData("Any event", "AETOXGR=3;4.0", 1870, 373, 274, 0.211)]
    [InlineData("Any event", "AEACN=drug withdrawn", 1870, 152, 115, 0.248)]
    [InlineData("Nausea", "AGE>=65", 521, 79, 63, 0.518)]
    public void ADSL_chooses_patients_and_ADAE_events(
        string outcome,
        string condition,
        int patients,
        int events,
        int treated,
        double logRatio
    )
    {
        var data = Programme(outcome, condition).ToTrialSet();
        Assert.Equal((patients, events, treated), (data.Patients, data.Events, data.TreatmentEvents));
        Assert.Equal(logRatio, Fit(data, Quick with { Model = EffectModel.Common }).LogHazardRatio.Median, 0.04);
    }

    [Fact]
    public void A_condition_and_its_opposite_share_out_the_time_at_risk()
    {
        static double Exposure(params string[] conditions) =>
            TrialTable
                .Read(Fixture("sponsor/programme"), new() { Outcomes = ["Nausea"], Where = conditions })
                .Arms.Sum(arm => arm.Exposure!.Value);
        Assert.Equal(Exposure(), Exposure("AGE>=75") + Exposure("AGE<75"), 1e-6);
    }

    [Fact]
    public void The_time_at_risk_does_not_follow_the_events_that_are_kept()
    {
        scratch.Write(
            "adsl.csv",
            "STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT\nS,1,Drug,Y,2020-01-01,2020-01-10\nS,2,Placebo,Y,2020-01-01,2020-01-10\n"
        );
        scratch.Write("adae.csv", "STUDYID,USUBJID,AEDECOD,ASTDT,TRTEMFL,AESER\nS,1,Rash,2020-01-05,Y,Y\nS,2,Rash,2020-01-30,Y,N\n");
        var trial = TrialTable.Read(scratch.Folder, new() { Outcomes = ["Rash"], Where = ["AESER=Y"] }).Trials[0];
        Assert.Equal((5, 30), (trial.Treatment.Exposure, trial.Control.Exposure));
    }

    [Theory]
    [InlineData("AESER=yes", "no event has the value 'yes' under AESER. Did you mean 'Y'?")]
    [InlineData("AGES>3", "Did you mean 'AGE'?")]
    [InlineData("AGE>100", "--where 'AGE>100': it leaves no patient")]
    [InlineData("TRT01A=Placebo", "--where 'TRT01A=Placebo': it leaves no trial with two arms")]
    [InlineData("AETOXGR>7", "it leaves no event")]
    [InlineData("APERIOD=2", "--where 'APERIOD=2': no treatment-emergent event in the time at risk is left")]
    [InlineData("SEX>1", "not all of its cells are plain numbers")]
    [InlineData("TRTA=Placebo", "this describes patients")]
    [InlineData("USUBJID!=P-201-0001", "identifies the patients")]
    [InlineData("AGE>old", "needs one plain number")]
    [InlineData("AGE", "is no condition")]
    public void A_condition_that_cannot_serve_is_named(string condition, string expected)
    {
        string told = Assert.Throws<InputException>(() => Programme("Nausea", condition).ToTrialSet()).Message;
        Assert.Contains(expected, told, StringComparison.Ordinal);
        Assert.DoesNotContain("P-201-", told, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("region=NA", "A", null)]
    [InlineData("region!=EU", "A C", "region is missing for 4 rows, which are kept.")]
    [InlineData("age<65", "A", "age is missing for 2 rows, which are left out.")]
    [InlineData("n>55", "A", null)]
    public void In_a_table_it_chooses_rows_and_counts_the_missing(string condition, string trials, string? warning)
    {
        var data = Table(
                condition == "region=NA" ? Counts.Replace(",,", ",EU,", StringComparison.Ordinal) : Counts,
                new() { Where = [condition] }
            )
            .ToTrialSet();
        Assert.Equal(trials, string.Join(' ', data.Trials.Select(trial => trial.Name)));
        Assert.Equal(warning, data.Warnings.SingleOrDefault(each => each.Code == "where-missing")?.Message);
    }

    [Fact]
    public void A_file_without_the_column_is_set_aside_and_the_report_says_what_was_kept()
    {
        scratch.Write("counts.csv", Counts);
        scratch.Write(
            "own.csv",
            "trial,arm,patient,days,event,sex\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 40)
                        .Select(i => Invariant($"T,{(i % 2 == 0 ? "drug" : "placebo")},{i},{10 + i},{i % 3 / 2},{"FFMM"[i % 4]}\n"))
                )
        );
        var result = scratch.Hazmeta("fit", "own.csv", "counts.csv", "--where", "sex=F", "--out", "report", "--format", "json").Json;
        Assert.Equal(20, result.GetProperty("data").GetProperty("patients").GetInt32());
        Assert.All(
            ["We kept the rows where sex is F: 20 of 40.", "counts.csv has no comparison where sex is F, and is set aside."],
            sentence => Assert.Contains(sentence, File.ReadAllText(scratch["report/report.html"]), StringComparison.Ordinal)
        );
        Assert.Equal(Agreement.Equal, Verification.Run(scratch["report"], null, Token).Agreement);
        Refused(
            () => TrialTable.OpenAll([scratch["own.csv"], scratch["counts.csv"]], new() { Where = ["sex!=W"] }),
            "no row has the value 'W'"
        );
    }

    public void Dispose() => scratch.Dispose();

    private static TrialTable Programme(string outcome, string condition) =>
        TrialTable.Open(Fixture("sponsor/programme"), new() { Outcomes = [outcome], Where = [condition] });
}
