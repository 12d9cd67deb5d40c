using System.Text;
using HazardMeta.IO.Results;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Data;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Patients;

/// <summary>Files of patients: what is read, what is refused, and that nobody is named.</summary>
public sealed class PatientFileTests : IDisposable
{
    // SECRET-1 has a rash twice, SECRET-2 dies of a stroke, SECRET-3 dies of nothing that is listed, and SECRET-7 was never treated.
    private const string Adsl = """
        STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT,EOSDT,DTHFL,EOSSTT,SEX
        S,SECRET-1,Drug,Y,2020-01-01,2020-01-10,2020-03-01,,COMPLETED,F
        S,SECRET-2,Drug,Y,2020-01-01,2020-01-20,2020-01-20,Y,DISCONTINUED,M
        S,SECRET-3,Drug,Y,01JAN2020,2020-01-05,2020-01-30,Y,DISCONTINUED,F
        S,SECRET-4,Placebo,Y,2020-02-01,2020-04-01,2020-04-01,,COMPLETED,M
        S,SECRET-5,Placebo,Y,2020-02-01,2020-04-01,2020-04-01,,COMPLETED,F
        S,SECRET-6,Placebo,Y,2020-02-01,2020-02-10,2020-02-10,,DISCONTINUED,M
        S,SECRET-7,,N,,,,,DISCONTINUED,F

        """;
    private const string Adae = """
        STUDYID,USUBJID,AEDECOD,AEBODSYS,ASTDT,TRTEMFL,AESER,AEOUT
        S,SECRET-1,Rash,Skin,2020-02-10,Y,N,
        S,SECRET-1,Rash,Skin,2020-01-03,Y,N,
        S,SECRET-1,Itch,Skin,2020-02-20,Y,N,
        S,SECRET-2,Stroke,Nerves,2020-01-18,Y,Y,FATAL
        S,SECRET-4,Itch,Skin,2020-02-01,Y,N,
        S,SECRET-5,Rash,Skin,2020-01-15,,N,
        S,SECRET-5,Rash,Skin,2020-01-15,Y,N,
        S,SECRET-6,Rash,Skin,2020-02-11,Y,N,
        S,SECRET-6,Rash,Skin,,Y,N,
        S,SECRET-9,Rash,Skin,2020-02-11,Y,N,

        """;

    private static readonly string Rows =
        "trial,arm,patient,days,event\n"
        + string.Concat(
            Enumerable
                .Range(0, 40)
                .Select(i => Invariant($"T,{(i % 2 == 0 ? "drug" : "placebo")},SECRET-{i},{10 + i},{(i % 5 == 0 ? 1 : 0)}\n"))
        );

    private readonly Scratch scratch = new();

    // Drug, then placebo: events, days at risk, fatal events and other deaths. By default SECRET-1 is at risk for 40 days.
    [Theory]
    [InlineData("Rash", "study", "1 53 0 2, 2 63 0 0")]
    [InlineData("Skin", "study", "1 53 0 2, 3 3 0 0")]
    [InlineData("Stroke", "study", "1 109 1 1, 0 132 0 0")]
    [InlineData("Stroke", null, "1 88 1 1, 0 132 0 0")]
    [InlineData("Any event", null, "2 51 1 1, 3 3 0 0")]
    [InlineData("Any serious event", null, "1 88 1 1, 0 132 0 0")]
    [InlineData("Itch", "study", "1 101 0 2, 1 72 0 0")]
    [InlineData("Itch", null, "0 90 0 2, 1 72 0 0")]
    [InlineData("Itch", "1 week", "0 49 0 1, 1 72 0 0")]
    public void ADAE_gives_each_patient_s_first_event_in_their_time_at_risk(string outcome, string? window, string expected)
    {
        var trial = Adam(
                new()
                {
                    Outcomes = [outcome],
                    RiskWindow = window switch
                    {
                        null => null,
                        "study" => ReadOptions.WholeStudy,
                        _ => Duration.Parse(window),
                    },
                }
            )
            .ToTrialSet()
            .Trials.Single();
        Assert.Equal(
            expected,
            string.Join(
                ", ",
                new[] { trial.Treatment, trial.Control }.Select(arm =>
                    Invariant($"{arm.Events} {arm.Exposure} {arm.FatalEvents} {arm.CompetingEvents}")
                )
            )
        );
    }

    [Fact]
    public void Rows_that_are_set_aside_are_counted()
    {
        var table = Adam(new());
        Assert.All(
            [
                "30 days after the last dose (1 patient)",
                "the end of follow-up in the study (3 patients)",
                "death (2 patients)",
                "3 such events came later",
                "1 event without a date; 1 event dated before the first dose",
                "1 event not flagged",
            ],
            part => Assert.Contains(part, string.Concat(table.Notes), StringComparison.Ordinal)
        );
        var warning = Assert.Single(table.AllWarnings(), warning => warning.Code == "event-rows-set-aside");
        Assert.Contains("1 event of no patient in ADSL (adae.csv, line 11)", warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("S,SECRET-2,Drug", "S,SECRET-1,Drug", "adsl.csv: Line 3: this patient stands on an earlier line")]
    [InlineData("SECRET-2,Drug", "SECRET-2,", "Line 3: 'TRT01A' is missing")]
    [InlineData("2020-01-20,2020-01-20", "2020-01-20,2019-01-20", "Line 3: the time at risk, or the treatment, ends before the first dose")]
    [InlineData("2020-01-20,2020-01-20", ",", "Line 3: no date ends the time at risk")]
    [InlineData("01JAN2020", "1/2/2020", "Line 4: 'TRTSDT' is not a date")]
    [InlineData("01JAN2020", "2020-01", "Line 4: 'TRTSDT' is not a whole date")]
    [InlineData("SAFFL", "ITTFL", "Line 1: ADSL needs the variable SAFFL")]
    [InlineData("S,SECRET-2,Drug", "SECRET-2,Drug", "Line 3: the row does not have the header's 10 cells")]
    public void A_fault_in_ADSL_is_given_by_its_line(string old, string now, string expected) =>
        AssertRefused(Adam(new(), Adsl.Replace(old, now, StringComparison.Ordinal)), expected);

    [Theory]
    [InlineData("SECRET-3,13", "SECRET-3,-13", "Line 5: 'days' is missing, negative")]
    [InlineData("SECRET-3,13", "SECRET-3,", "Line 5: 'days' is missing")]
    [InlineData("SECRET-3,13,0", "SECRET-3,13,2", "Line 5: 'event' is not 1 for an event")]
    [InlineData("SECRET-3,13,0", "13,0,SECRET-3", "Line 5: 'event' is not 1")]
    [InlineData("SECRET-3,", "SECRET-1,", "Lines 3 and 5: a patient stands twice")]
    [InlineData("placebo,SECRET-3,", "plcebo,SECRET-3,", "Line 5: no other patient has this arm")]
    [InlineData("placebo,SECRET-3,", "SECRET-3,placebo,", "Line 5: no other patient has this arm")]
    [InlineData("arm,patient", "patient,arm", "no other patient has this arm")]
    [InlineData("event", "status", "--column event=status")]
    [InlineData("days", "visit", "no column is recognised as time")]
    [InlineData("trial", "protocol no", "--column trial=none")]
    public void So_is_one_in_a_row_a_patient(string old, string now, string expected) =>
        AssertRefused(Table(Rows.Replace(old, now, StringComparison.Ordinal)), expected);

    [Fact]
    public void Identifiers_cannot_be_given_a_role_that_shows_them()
    {
        AssertRefused(Table(Rows, new() { Strata = ["patient"] }), "could identify patients");
        AssertRefused(Reader.Open(Rows, "--column outcome=patient"), "identifies the patients");
        AssertRefused(
            Reader.Open(Rows.Replace("patient", "code", StringComparison.Ordinal), "--column outcome=code"),
            "does not name outcomes"
        );
        AssertRefused(
            Reader.Open(Rows.Replace("patient", "code", StringComparison.Ordinal), "--column trial=code"),
            "no other patient has this trial"
        );
        AssertRefused(Table(Adae), "Give ADSL beside it");
    }

    [Theory]
    [InlineData("censored", "", "32 events")]
    [InlineData("status", "--column event=status", "8 events")]
    [InlineData("status", "--column censored=status", "32 events")]
    public void A_column_may_say_who_had_none(string header, string options, string expected) =>
        Assert.Equal(expected, Invariant($"{Reader.Read(Rows.Replace("event", header, StringComparison.Ordinal), options).Events} events"));

    [Theory]
    [InlineData("Time to rash", "", TimeUnit.Days)]
    [InlineData("Time to rash (months)", "", TimeUnit.Months)]
    [InlineData("Time to rash", "WEEKS", TimeUnit.Weeks)]
    public void ADTTE_has_its_unit_and_its_codes_of_censoring(string parameter, string unit, TimeUnit expected)
    {
        var data = Table(
                "STUDYID,USUBJID,TRTP,TRTA,PARAM,AVAL,AVALU,CNSR\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 12)
                            .Select(i => Invariant($"S,{i},Drug,{(i < 6 ? "Drug" : "Placebo")},{parameter},{i + 1},{unit},{i % 3}\n"))
                    )
            )
            .ToTrialSet();
        Assert.Equal(("S 6/2 6/2", expected), (Brief(data), data.TimeUnit!.Value));
    }

    [Fact]
    public void Strata_are_trials_and_a_column_that_a_trial_s_rows_share_describes_it()
    {
        string text =
            "sex,age,year,"
            + string.Concat(
                Rows.Split('\n')[..^1].Select((line, i) => (i == 0 ? "" : Invariant($"{"FFMM"[i % 4]},{40 + i},2001,")) + line + "\n")
            );
        var data = Table(text, new() { Strata = ["sex"] }).ToTrialSet();
        Assert.Equal("T (F) 10/2 10/2; T (M) 10/2 10/2", Brief(data));
        Assert.Equal(2001, data.Trials[0].Characteristics["year"].Number);
        Assert.DoesNotContain("age", data.Trials[0].Characteristics.Keys);
    }

    [Fact]
    public void A_long_file_is_read_as_a_short_one_is()
    {
        scratch.R(
            """
            n <- 4000
            d <- data.frame(STUDYID = 'S', USUBJID = 1:n, TRTA = c('Drug', 'Placebo'), AVAL = (1:n %% 97) / 8, CNSR = as.integer(1:n %% 7 > 0))
            write.csv(d, 'short.csv', row.names = FALSE)
            for (i in 1:4) d[[paste0('NOTE', i)]] <- strrep('é, ', 50)
            write.csv(d, 'long.csv', row.names = FALSE, fileEncoding = 'UTF-8')
            write.csv2(d, 'long.txt', row.names = FALSE, fileEncoding = 'UTF-8')
            write_xpt(d, 'long.xpt', version = 8)
            """,
            "haven"
        );
        File.WriteAllText(scratch["wide.csv"], File.ReadAllText(scratch["long.csv"]), Encoding.Unicode);
        Assert.All(["long.csv", "long.txt", "long.xpt", "wide.csv"], name =>
        {
            var table = TrialTable.Open(scratch[name]);
            Assert.True(new FileInfo(scratch[name]).Length > InputFile.ShortBytes);
            Assert.Equal(TrialTable.Read(scratch["short.csv"]).Arms, table.ToTrialSet().Arms);
            Assert.Equal(Sha256.Of(File.ReadAllBytes(scratch[name])), table.Checksum);
        });
        File.WriteAllBytes(scratch["cut.xpt"], File.ReadAllBytes(scratch["long.xpt"])[..^240]);
        Refused(() => TrialTable.Read(scratch["cut.xpt"]), "cut short");
    }

    [Fact]
    public void A_folder_is_screened_and_imported_and_no_file_names_a_patient()
    {
        // With every control struck on day 1, nothing would bound the ratio.
        Adam(new());
        scratch.Write("adae.csv", Adae.Replace("Skin,,Y", "Skin,,N").Replace("2020-01-15,Y", "2020-01-15,N"));
        string told = string.Concat(
            new string[][]
            {
                ["check", "."],
                ["screen", ".", "--out", "a"],
                ["fit", ".", "--outcome", "skin", "--out", "b"],
                ["network", ".", "--outcome", "skin", "--out", "c"],
                ["import", ".", "--save", "b/shared.csv", "--risk-window", "study"],
                ["import", ".", "--save", "b/windowed.csv"],
            }
                .Select(arguments => scratch.Hazmeta(arguments).Succeeded())
                .Select(ran => ran.Output + ran.Errors)
        );
        Assert.DoesNotContain(
            "SECRET",
            told + string.Concat(Directory.GetDirectories(scratch.Folder).SelectMany(Directory.GetFiles).Select(File.ReadAllText)),
            StringComparison.Ordinal
        );
        Assert.True(File.Exists(scratch["b/cumulative-incidence.svg"]));

        var arm = TrialTable.Read(scratch["b/shared.csv"], new() { Outcomes = ["Stroke"] }).Trials[0].Treatment;
        Assert.Equal(new Arm(3, 1, 2, 1, 61) { Exposure = 109, CompetingEvents = 1 }, arm);

        // EOSSTT does not say who left the time at risk early, once the last dose ends that.
        arm = TrialTable.Read(scratch["b/windowed.csv"], new() { Outcomes = ["Stroke"] }).Trials[0].Treatment;
        Assert.Equal((null, 88), (arm.Leavers, arm.Exposure));
    }

    [Fact]
    public void A_class_has_its_ratio_and_is_not_judged_among_its_terms()
    {
        var screen = Screen.Run(Adam(new()).Outcomes, new(), null, Token);
        Assert.Equal(
            ["Nerves", "Skin"],
            screen
                .Outcomes.Where(outcome => outcome is { IsWholeClass: true, ProbabilityOfHarm: null })
                .Select(outcome => outcome.Name)
                .Order()
        );
        Assert.StartsWith("Of 5 outcomes", ScreenSections.Finding(screen), StringComparison.Ordinal);
    }

    [Fact]
    public void A_trial_in_two_files_is_refused()
    {
        Refused(
            () =>
                TrialTable
                    .OpenAll([
                        scratch.Write("a.csv", Rows),
                        scratch.Write("b.csv", "trial,arm,n,y,days\nT,drug,20,4,50\nT,placebo,20,4,50\n"),
                    ])
                    .ToTrialSet(),
            "'T' stands in",
            "a.csv",
            "b.csv"
        );
    }

    [Fact]
    public void The_page_reads_patients_and_has_no_grid_or_copy_of_them()
    {
        var document = new Document(Encoding.UTF8.GetBytes(Rows), "p.csv", [], new());
        Assert.True(document.Table!.HasPatients);
        Assert.Null(document.Edited);
        Assert.Empty(document.Aggregate);
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertRefused(TrialTable table, string expected)
    {
        Assert.Contains(expected, string.Join('\n', table.AllProblems()), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "SECRET",
            string.Concat(table.AllProblems()) + TextSummary.Write(table) + ResultJson.Write(table),
            StringComparison.Ordinal
        );
    }

    private TrialTable Adam(ReadOptions options, string adsl = Adsl) =>
        TrialTable.OpenAll([scratch.Write("adsl.csv", adsl), scratch.Write("adae.csv", Adae)], options);
}
