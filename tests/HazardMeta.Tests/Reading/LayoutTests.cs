using MiniExcelLibs;

namespace HazardMeta.Tests.Reading;

public class LayoutTests
{
    private const string Two = "A 100/3 200/7; B 50/0 60/1";

    [Theory]
    [InlineData("trial,arm,n,y\nA,control,100,3\nA,drug,200,7\nB,drug,60,1\nB,control,50,0")]
    [InlineData(
        "Study;Group;No. of patients;Patients with event\nA;Placebo;100;3\n;Drug;200;7\nB;PLACEBO;50;0\n;Drug;60;1\nTotal;Placebo;150;3\n;Drug;260;8"
    )]
    [InlineData("trial,arm,n,y\nA,0,100,3\nB,0,50,0\ntrial,arm,n,y\nA,1,200,7\nB,1,60,1\n,,410,11\n\"Source: reports, 2020\"")]
    [InlineData(
        "\"trial\"\t\"arm\"\t\"n\"\t\"y\"\n\"1\"\t\"A\"\t0\t1e+02\t3\n\"2\"\t\"A\"\t1\t200\t7\n\"3\"\t\"B\"\t0\t50\t0\n\"4\"\t\"B\"\t1\t60\t1"
    )]
    [InlineData("trial,arm,n,y\nA,0,100,3\nA,1,200,7\nB,0,50,0\nB,1,60,1\n,1,260,8\n,0,150,3")]
    [InlineData("study,ai,n1i,ci,n2i\nA,7,200,3,100\nB,1,60,0,50\nTotal,8,260,3,150")]
    [InlineData("study,ai,n1i,ci,n2i\nA,7,200,3,100\nB,1,60,0,50\nTotal (2 trials),8,260,3,150")]
    [InlineData(
        "population,trial,arm,n,y\nAll,A,0,100,3\nAll,A,drug,100,3\nAll,A,combined,100,4\nAll,B,0,50,0\nAll,B,drug,60,1\nAll,B,Total,110,1"
    )]
    [InlineData(
        "Comparison Number,Outcome Number,Name,Data Type,Events 1,Total 1,Events 2,Total 2\n1,1,Stroke,DIC,8,260,3,150\n1,1,A,,7,200,3,100\n,,B,,1,60,0,50"
    )]
    [InlineData("author,tpos,tneg,cpos,cneg\nA,7,193,3,97\nB,1,59,0,50")]
    [InlineData("STUDLAB,EVENT.E,N.E,EVENT.C,N.C\nA,7,200,3,100\nB,1,60,0,50")]
    [InlineData(",treatment.n,treatment.y,control.n,control.y\nA,200,7,100,3\nB,60,1,50,0")]
    [InlineData("study,nAspirin,strokeAspirin,nPlacebo,strokePlacebo\nA,200,7,100,3\nB,60,1,50,0")]
    [InlineData("study,CNI,exp.AR.events,exp.total,cont.AR.events,cont.total\nA,x,7,200,3,100\nB,y,1,60,0,50")]
    [InlineData("Study,Experimental,,Control,\n,Events,Total,Events,Total\nA,7,200,3,100\nB,1,60,0,50")]
    [InlineData("trial,arm,dose,n,y\nA,placebo,0,100,3\nA,low,2,120,3\nA,high,4,80,4\nB,placebo,0,50,0\nB,low,2,60,1")]
    [InlineData("study,dose,ai,n1i,ci,n2i\nA,2,3,120,3,100\nA,4,4,80,3,100\nB,2,1,60,0,50")]
    [InlineData(
        "Comparison Number,Outcome Number,Subgroup Number,Name,Data Type,Events 1,Total 1,Events 2,Total 2\n1,0,0,Drug v placebo,,,,,\n1,1,0,Stroke,DIC,8,260,3,150\n1,1,1,Old,,7,200,3,100\n1,1,1,A,,7,200,3,100\n"
            + "1,1,2,Young,,1,60,0,50\n1,1,2,B,,1,60,0,50\n1,2,0,Weight,CON,0,9,0,9\n1,2,0,C,,0,9,0,9"
    )]
    [InlineData(
        "Analysis number,Analysis name,Applicability,Study,Experimental mean,Experimental cases,Experimental N,Control cases,Control N\n1,Stroke,OVERALL_ONLY,A,0.0,7,200,3,100\n1,Stroke,SUBGROUP_ONLY,A,0.0,2,90,1,40\n"
            + "1,Stroke,SUBGROUP_AND_OVERALL,B,0.0,1,60,0,50\n2,Weight,SUBGROUP_AND_OVERALL,C,71.5,0,9,0,9"
    )]
    public void Every_layout_gives_the_same_trials(string text) => Assert.Equal(Two, Brief(Table(text).ToTrialSet()));

    [Theory]
    [InlineData("extraction.xlsx")]
    [InlineData("extraction.xls")]
    public void A_workbook_gives_its_only_table_with_merged_cells_and_padded_names(string name)
    {
        var data = TrialTable.Read(Fixture(name));
        Assert.Equal(
            [
                ("006", new Arm(370, 2, null, null, 1.125), new Arm(1200, 5, 65, null, 1.125)),
                ("Müller 2019", new(500, 5, 90, null, 65), new(680, 16, 150, null, 65)),
            ],
            data.Trials.Select(trial => (trial.Name, trial.Control, trial.Treatment))
        );
        Assert.Equal(TimeUnit.Months, data.TimeUnit);
        Refused(() => TrialTable.Read(Fixture(name), new() { Sheet = "Dta" }), "'Notes', 'Data'");
    }

    [Fact]
    public void Two_sheets_with_tables_need_the_option()
    {
        using var stream = new MemoryStream();
        stream.SaveAs(
            new Dictionary<string, object>
            {
                ["MI"] = new[]
                {
                    new
                    {
                        study = "A",
                        ai = 1,
                        n1i = 9,
                        ci = 2,
                        n2i = 8,
                    },
                },
                ["Stroke"] = new[]
                {
                    new
                    {
                        study = "A",
                        ai = 3,
                        n1i = 9,
                        ci = 4,
                        n2i = 8,
                    },
                },
            }
        );
        Refused(() => Table(stream.ToArray()), "'MI', 'Stroke'", "--sheet");
        Assert.Equal("A 8/4 9/3", Brief(Table(stream.ToArray(), new() { Sheet = "stroke" }).ToTrialSet()));
    }

    [Theory]
    [InlineData("weeks", "26", TimeUnit.Weeks, 26)]
    [InlineData("Follow-up (months)", "1,5", TimeUnit.Months, 1.5)]
    [InlineData("durationDays", "1.095,5", TimeUnit.Days, 1095.5)]
    [InlineData("duration", "2 years", TimeUnit.Years, 2)]
    [InlineData("months", "2 years", TimeUnit.Months, 24)]
    [InlineData("tau", "3", null, 3)]
    [InlineData("year", "2019", null, 1)]
    [InlineData("patient-years", "2019", null, 1)]
    [InlineData("age (years)", "61", null, 1)]
    [InlineData("duration", "up to 1 year", null, 1)]
    public void Follow_up_and_its_unit_come_from_the_header_or_the_cell(string header, string cell, TimeUnit? unit, double time)
    {
        var data = Table($"study;ai;n1i;ci;n2i;{header}\nA;1;9;2;8;{cell}").ToTrialSet();
        Assert.Equal((unit, time), (data.TimeUnit, data.Trials[0].Control.FollowUp));
        Assert.Equal(time == 1, data.Warnings.Codes().Contains("equal-follow-up"));
    }

    [Fact]
    public void Trials_of_one_author_are_told_apart_by_year_and_a_trial_may_be_called_TOTAL() =>
        Assert.Equal(
            ["Rose 1960", "Rose 1961", "TOTAL"],
            Table("author,year,ai,n1i,ci,n2i\nRose,1960,1,9,2,8\nRose,1961,1,9,2,8\nTOTAL,2015,5,900,7,880")
                .ToTrialSet()
                .Trials.Select(trial => trial.Name)
        );

    [Fact]
    public void One_comparison_is_selected_out_of_a_network_and_the_rest_is_named()
    {
        const string Network = "trial,arm,n,y\nA,X,100,3\nA,Y,200,7\nA,Z,9,1\nB,X,50,0\nB,Y,60,1\nC,X,9,1\nC,Z,9,2";
        var data = Table(Network, new() { Control = ["x"], Treatment = ["Y"] }).ToTrialSet();
        Assert.Equal(Two, Brief(data));
        Assert.Equal(["equal-follow-up", "trials-set-aside", "arms-set-aside"], data.Warnings.Codes());
        Refused(Table(Network).ToTrialSet, "'X', 'Y', 'Z'", "--control");
        Refused(Table(Network, new() { Control = ["W"] }).ToTrialSet, "--control 'W': no arm has this name");
    }

    [Theory]
    [InlineData("outcome,trial,arm,n,y\nrash,A,0,9,1\n,A,1,9,2\nstroke,A,0,100,3\n,A,1,200,7")]
    [InlineData("trial,arm,event,n,events\nA,0,rash,9,1\nA,1,rash,9,2\nA,0,stroke,100,3\nA,1,stroke,200,7")]
    [InlineData("trial,arm,n,rash events,stroke events\nA,0,100,1,3\nA,1,200,2,7")]
    [InlineData("study,treat.total,treat.rash,treat.stroke,cont.total,cont.rash,cont.stroke\nA,200,2,7,100,1,3\nB,9,1,NA,9,1,NA")]
    public void Several_outcomes_are_listed_and_one_can_be_picked(string text)
    {
        Refused(Table(text).ToTrialSet, "'rash', 'stroke'", "--outcome");
        Assert.Equal("A 100/3 200/7", Brief(Table(text, new() { Outcomes = ["Stroke"] }).ToTrialSet()));
    }

    [Fact]
    public void Deaths_are_m_only_when_the_user_says_so()
    {
        const string Text = "trial,arm,n,y,deaths\nA,0,100,3,1\nA,1,200,7,2";
        Assert.Null(Table(Text).ToTrialSet().Trials[0].Control.FatalEvents);
        Assert.Contains(Table(Text).Notes, note => note.Contains("'deaths' is not taken as m", StringComparison.Ordinal));
        Assert.Equal(
            1,
            Table(Text, new() { Columns = new Dictionary<string, string> { ["m"] = "Deaths" } }).ToTrialSet().Trials[0].Control.FatalEvents
        );
    }

    [Theory]
    [InlineData(
        "trial,arm,n,y,z,m\nA,0,9,10,1,0\nA,1,9,3,1,2\nB,0,9,-1,1,0",
        "Line 2, trial 'A': y (patients with the event) is 10",
        "Line 3, trial 'A': m (fatal events) is 2, more than z = 1",
        "add m to z",
        "Line 4, trial 'B': it is a single-arm trial"
    )]
    [InlineData(
        "Title\n\ntrial,arm,n,y\n\"A\nA\",0,90,2.2\nA A,1,90,3.3%",
        "Line 4, trial 'A A': y is '2.2', which is not a whole number",
        "Line 6, trial 'A A': y is '3.3%', which holds a percentage"
    )]
    [InlineData("trial,arm,n,events (%)\nA,0,90,2\nA,1,90,3", "Line 2", "is a percentage, by its header")]
    [InlineData("id,trial,arm,n,y\n1,A,0,9,1\n2,A,1,9,2\n3,A,1,9,2", "Lines 3 and 4, trial 'A': the row is repeated")]
    [InlineData("study,ai,n1i,ci,n2i\nA,1,9,2,8\nA,1,9,2,8", "Lines 2 and 3, trial 'A': the row is repeated")]
    [InlineData("study,ai,n1i,ci,n2i\nA,1,9,2,8\nA,2,19,3,18", "two different control arms", "add a column year")]
    [InlineData("trial,arm,n,y,tau\nA,0,9,1,6\nA,low,9,2,6\nA,high,9,2,12", "differ in follow-up", "--treatment")]
    [InlineData("trial,arm,n,y,tau\nA,0,9,1,6\nA,1,9,2,NA", "Line 3, trial 'A': tau is unknown")]
    [InlineData("trial;arm;n;y;tau\nA;0;9;1;1,250\nA;1;9;2;1,250", "'1,250'", "--decimal")]
    [InlineData("trial,arm,n,y\nA,0,1,200,1\nA,1,900,2", "Line 2: the row has 5 cells")]
    [InlineData("trial,arm,n,y\nA,0,9,1\nA,1,9,2\n5\" B,0,9,1\nB,1,9,1\n", "Line 4: a quotation mark")]
    [InlineData("trial,arm,patients,total,y\nA,0,9,9,1\nA,1,9,9,2", "Line 1: The columns 'patients', 'total' could each be n", "--column")]
    [InlineData("trial,arm,n,strokes\nA,0,9,1\nA,1,9,2", "--column y=strokes")]
    [InlineData("study,ai,n1i,ci,n2i\nA,1,9,2,8\nB,1,9,2,8\nTotal,2,19,4,16", "Line 4: 'Total' looks like a total")]
    [InlineData("trial,historical,arm,n,y\nA,1,drug,9,1\nB,maybe,placebo,9,1", "must be a control", "historical is 'maybe'")]
    [InlineData("trial,arm,n,y\nA,0,20000000,1\nA,1,9,2", "above the limit of 10,000,000")]
    [InlineData(
        "trial,arm,n,y\nA,placebo,9,1\nA,drug,9,2\nA,Active control,9,2",
        "Line 4, trial 'A': 'Active control' would be pooled",
        "--treatment"
    )]
    [InlineData("trial,arm,n,y\nA,placebo,9,1\nA,low,9,2\nA,high,8,3\nA,Doses pooled,17,5", "Line 5, trial 'A': 'Doses pooled' is the sum")]
    [InlineData("trial,arm,n,y\n", "no rows of data")]
    public void A_trap_is_an_error_that_names_the_place_and_the_fix(string text, params string[] parts) =>
        Refused(Table(text).ToTrialSet, parts);

    [Fact]
    public void What_is_above_the_limits_is_refused()
    {
        string Trials(int count) =>
            "study,ai,n1i,ci,n2i\n" + string.Concat(Enumerable.Range(0, count).Select(i => Invariant($"T{i},1,9,2,8\n")));
        Assert.Equal(5000, Table(Trials(5000)).ToTrialSet().Trials.Count);
        Refused(Table(Trials(5001)).ToTrialSet, "limit of 5,000");
        Refused(() => Table(Trials(500_002)), "limit of 500,000 rows");

        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch["large.csv"]))
        {
            sparse.SetLength(100_000_001);
        }

        Refused(() => TrialTable.Read(scratch["large.csv"]), "limit of 100 MB");
        using (var archive = System.IO.Compression.ZipFile.Open(scratch["bomb.xlsx"], System.IO.Compression.ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("xl/sharedStrings.xml", System.IO.Compression.CompressionLevel.Fastest).Open())
        {
            byte[] zeros = new byte[10_000_000];
            for (int i = 0; i <= 50; i++)
            {
                entry.Write(zeros);
            }
        }

        Refused(() => TrialTable.Read(scratch["bomb.xlsx"]), "unpacks to more than");
    }

    // The totals are the files' own column sums.
    [Theory]
    [InlineData("rosiglitazone.csv", null, null, 54, 18_028, 135)]
    [InlineData("nissen2007.csv", "infarction", null, 42, 27_833, 158)]
    [InlineData("nissen2010.csv", "mi", null, 56, 35_531, 295)]
    [InlineData("crins2014.csv", "AR", null, 6, 431, 131)]
    [InlineData("karner2014.csv", "deaths", null, 22, 23_309, 1057)]
    [InlineData("elliott2007.csv", null, "Diuretic", 3, 7343, 384)]
    [InlineData("bcg.csv", null, null, 13, 357_347, 2575)]
    [InlineData("fleiss1993-meta.csv", null, null, 7, 28_003, 4414)]
    [InlineData("fleiss1993-revman5.csv", null, null, 7, 28_003, 4414)]
    [InlineData("fleiss1993-revman-web.csv", null, null, 7, 28_003, 4414)]
    public void Real_files_are_read_whole(string name, string? outcome, string? treatment, int trials, long patients, long events)
    {
        var data = TrialTable.Read(
            SharedData(name),
            new() { Outcomes = outcome is null ? [] : [outcome], Treatment = treatment is null ? [] : [treatment] }
        );
        Assert.Equal((trials, patients, events), (data.Trials.Count, data.Patients, data.Events));
        Assert.DoesNotContain("person-time", data.Warnings.Codes());
    }

    [Fact]
    public void Patient_time_given_as_follow_up_is_caught()
    {
        const string Text =
            "study,nDrug,yDrug,nControl,yControl,durationDrug,durationControl,weeks\nA,200,1,100,2,4800,2400,24\nB,300,1,100,2,15600,5200,52";
        Assert.Equal(24, Table(Text).ToTrialSet().Trials[0].Treatment.FollowUp);
        Refused(
            Table(Text.Replace("weeks", "other", StringComparison.Ordinal)).ToTrialSet,
            "--column treatment.exposure=durationDrug --column control.exposure=durationControl"
        );
    }
}
