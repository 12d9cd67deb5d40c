using HazardMeta.Reports;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Patients;

/// <summary>The standard tables of safety.</summary>
public sealed class SafetyTests : IDisposable
{
    // P-1 has the drug throughout and goes on to an extension, P-2 changes to it, P-3 changes away from it, and P-4 never has it.
    private const string Adsl = """
        STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT,EOSDT,DTHDT,TRT02A,TR02SDT
        S,P-1,Drug,Y,2021-01-01,2021-04-10,2021-04-10,,,
        S,P-2,Placebo,Y,2021-01-01,2021-04-10,2021-04-10,2021-04-10,Drug,2021-02-20
        S,P-3,Drug,Y,2021-01-01,2021-04-10,2021-04-10,,Placebo,2021-02-20
        S,P-4,Placebo,Y,2021-01-01,2021-04-10,2021-04-10,,,
        X,P-1,Drug,Y,2021-04-01,2021-05-30,2021-05-30,,,

        """;
    private const string Adae = """
        STUDYID,USUBJID,AEDECOD,AEBODSYS,ASTDT,TRTEMFL,AESEV,AETOXGR
        S,P-2,Rash,Skin,2021-01-10,Y,SEVERE,2
        S,P-2,Rash,Skin,2021-03-01,Y,MILD,Grade 3
        S,P-3,Rash,Skin,2021-03-01,Y,MILD,
        S,P-4,Itch,Skin,2021-01-20,Y,Life-threatening,
        X,P-1,Rash,Skin,2021-04-30,Y,MILD,1

        """;

    private static readonly Lazy<SafetySummary> Sponsor = new(() =>
        SafetySummary.Run(
            TrialTable.Open(Fixture("sponsor/programme"), new() { Groups = Fixture("sponsor/groups.csv") }),
            new() { Subgroups = ["RENALGR"] }
        )
    );

    private readonly Scratch scratch = new();

    [Fact]
    public void Its_figures_are_those_of_R()
    {
        var zoster = Row(Sponsor.Value, "common", "Herpes zoster");
        Assert.Equal((167, 138), (zoster.Arms.Sum(arm => arm.Events), zoster.Arms.SkipLast(1).Sum(arm => arm.Events)));
        Assert.Equal(["Tivoran 50 mg", "Tivoran 100 mg", "Tivoran 200 mg", "control"], zoster.Arms.Select(arm => arm.Name));
        var (risk, rate) = (zoster.AdjustedRiskDifference!, zoster.RateDifference!);
        Assert.Equal(
            [0.0512478, 0.024512, 0.0775972, 0.0937342, 0.0394025, 0.1456231],
            [risk.Median, risk.Lower, risk.Upper, rate.Median, rate.Lower, rate.Upper],
            (one, other) => Math.Abs(one - other) < 1e-5
        );
        Assert.Equal(rate.Median, zoster.Rates!.Value.Treatment - zoster.Rates.Value.Control, 1e-12);
        Assert.Equal(82, Row(Sponsor.Value, "groups", "Hepatic injury (narrow)").Fit!.Data.Events);
    }

    [Theory]
    [InlineData("serious", "AESER=Y")]
    [InlineData("severe", "AETOXGR>=3")]
    [InlineData("withdrawn", "AEACN=DRUG WITHDRAWN")]
    public void A_table_is_the_screen_of_its_events(string table, string condition)
    {
        var screen = Screen.Run(TrialTable.Open(Fixture("sponsor/programme"), new() { Where = [condition] }).Outcomes, null, null, Token);
        Assert.Equal(
            screen
                .Outcomes.Where(each => each.Family is null)
                .Select(each => (each.Name, each.Fit.HazardRatio.ToString(), each.Flagged))
                .Order(),
            Rows(Sponsor.Value, table).Select(row => (row.Name, row.Fit!.HazardRatio.ToString(), row.Flagged)).Order()
        );
    }

    [Fact]
    public void Terms_stand_under_their_class_by_their_difference_and_only_the_common_are_listed()
    {
        var rows = Rows(
            SafetySummary.Run(TrialTable.Open(Fixture("sponsor/programme")), null, new() { AtLeast = 0.1 }, null, Token),
            "common"
        );
        Assert.All(
            rows.GroupBy(row => row.Class),
            same =>
            {
                Assert.Equal(same.Key, Assert.Single(same, row => row.IsHeading).Name);
                Assert.Equal(same.OrderByDescending(row => (row.IsHeading, row.AdjustedRiskDifference!.Median)), same);
            }
        );
        Assert.Equal(
            Rows(Sponsor.Value, "common")
                .Where(row => !row.IsHeading && row.Arms.Any(arm => 10 * arm.Events >= arm.Patients))
                .Select(row => row.Name)
                .Order(),
            rows.Where(row => !row.IsHeading).Select(row => row.Name).Order()
        );
        Assert.InRange(rows.Count, 2, Rows(Sponsor.Value, "common").Count - 1);
    }

    [Fact]
    public void All_exposure_counts_each_person_s_days_on_the_drug_once()
    {
        var summary = Small();

        // On the drug for 150, 50 and 50 days. P-1's rash comes on the 120th of them, P-2's on the 10th, and P-3's after them.
        var (rash, death) = (Row(summary, "all-exposure", "Rash"), Row(summary, "all-exposure", "Death"));
        Assert.Equal((3, 2), (rash.Arms[0].Patients, rash.Arms[0].Events));
        Assert.Equal(180, rash.Arms[0].PatientYears * 365.2425, 1e-6);
        Assert.Equal(1, death.Arms[0].Events);
        Assert.Equal(250, death.Arms[0].PatientYears * 365.2425, 1e-6);

        // The exact limits of a count of 2 are 0.2422 and 7.2247.
        Assert.Equal(0.2422, rash.Rate!.Lower * rash.Arms[0].PatientYears, 1e-4);
        Assert.Equal(7.2247, rash.Rate.Upper * rash.Arms[0].PatientYears, 1e-4);
    }

    [Fact]
    public void A_grade_goes_before_a_severity_and_an_absent_variable_is_named()
    {
        var summary = Small();
        Assert.Equal(["Skin", "Itch"], Rows(summary, "severe").Select(row => row.Name));
        Assert.Equal(0, Row(summary, "overview", "Death").Fit!.Data.Events);
        Assert.Equal(["trials", "overview", "severe", "common", "all-exposure"], summary.Tables.Select(table => table.Name));
        Assert.Equal(
            [
                "There is no table of serious events, since no event has a known AESER.",
                "There is no table of events that stopped the drug, since no event has a known AEACN.",
            ],
            summary.Omissions
        );
    }

    [Fact]
    public void Groups_that_share_one_harm_do_not_get_a_harmless_one_flagged()
    {
        string groups =
            "group,term\nLung,Pneumonia\nLiver,Liver injury\nGut,Diarrhoea\n"
            + string.Concat(Enumerable.Range(0, 30).Select(i => Invariant($"Copy {i},Nausea\n")));
        var table = TrialTable.Open(Fixture("sponsor/programme"), new() { Groups = scratch.Write("g.csv", groups) });
        var flagged = Rows(SafetySummary.Run(table, null, null, null, Token), "groups")
            .Where(row => row is { IsHeading: true, Flagged: true })
            .ToList();
        Assert.Equal(30, flagged.Count);
        Assert.All(flagged, row => Assert.StartsWith("Copy", row.Name, StringComparison.Ordinal));
    }

    [Fact]
    public void The_report_names_no_patient_and_verifies()
    {
        scratch.Write("g.csv", Examples.Text("groups"));
        string told = scratch
            .Hazmeta("safety", "--example", "programme", "--groups", "g.csv", "--subgroup", "AGEGR1", "--out", "report")
            .Succeeded()
            .Output;
        Assert.All(["Herpes zoster", "Fall", "Jaundice", "Vomiting"], term => Assert.Contains(term, told, StringComparison.Ordinal));
        string[] texts =
        [
            .. Directory
                .GetFiles(scratch["report"])
                .Where(file => Path.GetExtension(file) is ".html" or ".json" or ".csv" or ".svg" or ".toml"),
        ];
        Assert.DoesNotMatch("Z[1-3]-[0-9]{4}", told + string.Concat(texts.Select(File.ReadAllText)));
        Assert.Contains(scratch["report/subgroups.csv"], texts);
        Assert.Equal(Agreement.Equal, Verification.Run(scratch["report"], null, Token).Agreement);
    }

    [Fact]
    public void The_example_is_the_simulated_programme() =>
        Assert.Equal((SimulatedProgramme.Example.Adsl, SimulatedProgramme.Example.Adae), (Examples.Text("adsl"), Examples.Text("adae")));

    [Fact]
    public void A_review_reads_each_file_once()
    {
        string plan =
            $"data = '{Fixture("sponsor/programme")}'\n[[analysis]]\nname = 'All'\ncommand = 'safety'\n[[analysis]]\nname = 'Old'\noutcome = 'Nausea'\nwhere = ['AGE>=65', 'AESER=N']\n";
        var review = Review.Open(scratch.Write("plan.toml", plan));
        Assert.All(review.Tables, table => Assert.Equal(2, table!.Patients!.Reading.Shared!.Count));
        Assert.True(review.Run(null, Token).IsComplete);
    }

    [Fact]
    public void Other_data_are_sent_to_the_screen() =>
        Refused(() => SafetySummary.Run(TrialTable.Open(InRoot("examples/oncology.csv"))), "needs ADSL with ADAE");

    public void Dispose() => scratch.Dispose();

    private static IReadOnlyList<SafetyRow> Rows(SafetySummary summary, string table) =>
        summary.Tables.Single(each => each.Name == table).Rows;

    private static SafetyRow Row(SafetySummary summary, string table, string name) => Rows(summary, table).Single(row => row.Name == name);

    private SafetySummary Small() =>
        SafetySummary.Run(TrialTable.OpenAll([scratch.Write("adsl.csv", Adsl), scratch.Write("adae.csv", Adae)]), null, null, null, Token);
}
