using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>Tables as reviewers keep them. Where one is refused, each fix that the message offers is followed.</summary>
public class PublishedTableTests
{
    internal const string Three = "Alder 2011 138/3 140/7; Birch 2014 64/0 66/2; Cedar 2018 151/6 305/11";
    internal const string Two = "A 100/3 200/7; B 50/0 60/1";

    [Theory]
    [InlineData("arms-named-in-cells.csv")]
    [InlineData("trial-without-counts.csv")]
    [InlineData("rm5.rm5")]
    [InlineData("revman-web-zip.zip")]
    [InlineData("space-separated.txt")]
    [InlineData("headers-ee-ec.csv")]
    [InlineData("header-t.csv")]
    [InlineData("small-n-big-n.csv")]
    [InlineData("n-over-n-in-one-cell.csv")]
    [InlineData("one-subgroup.csv", "--outcome rash")]
    [InlineData("gaps-in-unused-trials.csv", "--control placebo --treatment zentamab")]
    [InlineData("drug-column.csv", "--treatment zentamab")]
    public void A_file_of_each_kind_gives_the_same_trials(string name, string options = "") =>
        Assert.Equal(Three, Brief(Read(name, options)));

    [Theory]
    [InlineData("study,t1,r1,n1,t2,r2,n2,t3,r3,n3\nA,low,3,120,placebo,3,100,high,4,80\nB,placebo,0,50,low,1,60,NA,NA,NA")]
    [InlineData(
        "studlab,treat1,treat2,event1,n1,event2,n2\nA,low,placebo,3,120,3,100\nA,high,placebo,4,80,3,100\nA,low,high,3,120,4,80\nB,low,placebo,1,60,0,50"
    )]
    [InlineData(
        "study,Arm 1,Arm 1 events,Arm 1 total,Arm 2,Arm 2 events,Arm 2 total\nA,drug,7,200,placebo,3,100\nB,placebo,0,50,drug,1,60"
    )]
    [InlineData("study,\"t[,1]\",\"t[,2]\",\"r[,1]\",\"r[,2]\",\"n[,1]\",\"n[,2]\"\nA,0,1,3,7,100,200\nB,0,1,0,1,50,60")]
    [InlineData("study,group,N,\"Events, n (%)\"\nA,drug,200,7 (3.5)\nA,placebo,100,3 (3.0)\nB,drug,60,1 (1.7%)\nB,placebo,50,0")]
    [InlineData("study,arm,n,y,HR\nA,drug,200,7,1.2 (0.3-4.8)\nA,placebo,100,3,1.2 (0.3-4.8)\nB,drug,60,1,3\nB,placebo,50,0,3")]
    [InlineData("study,r1,n1,r2,n2,r3,n3,t1,t2,t3\nA,3,100,7,200,NA,1,0,1,NA\nB,0,50,1,60,0,1,0,1,NA")]
    [InlineData("study,group,n/N\nA,drug,7/200\nA,placebo,3 / 100\nB,drug,1/60 (1.7%)\nB,placebo,0/50")]
    [InlineData("Study,Aspirin,Placebo\nA,7/200,3/100\nB,1/60,0/50\nTotal,8/260,3/150")]
    [InlineData("Study,Drug n (%),Drug N,Placebo n (%),Placebo N\nA,7 (3.5),200,3 (3),100\nB,1 (2),60,0 (0),50")]
    [InlineData(
        "study,arm,n,y,duration\n,,(patients),(n),(weeks)\nA,drug,２００,７,２６\nA,placebo,100,3,26\nB,drug,60,1,12\nB,placebo,50,0,12"
    )]
    [InlineData("\"study\" \"ai\" \"n1i\" \"ci\" \"n2i\"\n\"1\" \"A\" 7 200 3 100\n\"2\" \"B\" 1 60 0 50")]
    [InlineData(
        "study name   arm   no. of patients   events\nA   drug 5 mg   200   7\nA   placebo   100   3\nB   drug 5 mg   60   1\nB   placebo   50   0"
    )]
    [InlineData(
        "study,arm,n,y\nA,drug,120,3\nA,drug,80,4\nA,placebo,100,3\nB,drug,60,1\nB,placebo,50,0\nB,other,NA,NA\nC,drug,NA,NA\nC,placebo,30,NA"
    )]
    [InlineData("study,ai,n1i,ci,n2i,HR\nA,7,200,3,100,NE\nB,1,60,0,50,")]
    public void So_does_each_way_to_write_a_table(string text) => Assert.Equal(Two, Brief(Table(text).ToTrialSet()));

    [Theory]
    [InlineData("study,r1,n1,r2,n2\nA,7,200,3,100\nB,1,60,0,50", "--control 2")]
    [InlineData(
        "study,t1,r1,n1,t2,r2,n2\nA,drug,7,200,placebo,3,100\nB,placebo,0,50,drug,1,60",
        "--column treatment.y=r1 --column treatment.n=n1 --column control.y=r2 --column control.n=n2 --control placebo"
    )]
    [InlineData("study,arm,n,y\nA,drug,200,7\nA,placebo,100,3\nB,drug,60,1\nB,placebo,50,0\nC,drug,NA,4\nC,placebo,9,10", "--exclude C")]
    [InlineData("study,arm,n,y\nA,drug,200,7\nA,placebo,100,3\nB,drug,60,1\nB,placebo,50,0\nC,drug,9,4", "--include A --include B")]
    public void What_needs_an_answer_is_refused_without_it(string text, string options)
    {
        Assert.Throws<InputException>(() =>
            Read(
                text,
                options.StartsWith("--column", StringComparison.Ordinal)
                    ? options[..options.LastIndexOf(" --", StringComparison.Ordinal)]
                    : ""
            )
        );
        Assert.Equal(Two, Brief(Read(text, options)));
    }

    [Theory]
    [InlineData("same-patients-twice.csv", "--outcome", "Alder 2011 80/2 80/2; Birch 2014 54/0 55/1")]
    [InlineData("overlapping-subgroups.csv", "--outcome", "Aa 200/3 200/6; Bb 300/4 300/9; Cc 150/2 150/5")]
    [InlineData(
        "strata.csv",
        "--strata",
        "Alder 2011 (Under 70) 88/2 90/4; Birch 2014 64/0 66/2; Alder 2011 (70 and over) 50/1 50/3; Cedar 2018 151/6 305/11"
    )]
    [InlineData(
        "study,visit,arm,n,y\nA,early,drug,200,7\n,,placebo,100,3\nA,late,drug,200,9\n,,placebo,100,3\nB,early,drug,60,1\n,,placebo,50,0",
        "--outcome",
        Two
    )]
    [InlineData("study,weeks,ai,n1i,ci,n2i\nA,8,7,200,3,100\nA,24,9,200,3,100\nB,8,1,60,0,50", "--outcome", Two)]
    [InlineData("study,Subgroup,ai,n1i,ci,n2i\nA,low,3,100,3,100\nA,high,4,100,3,100\nB,low,1,60,0,50", "--column", Two)]
    [InlineData("hidden-sheet.xlsx", "--sheet", "A 190/2 200/6; B 121/3 120/9; C 300/4 300/12")]
    public void Rows_are_never_pooled_on_a_guess_and_the_offered_fix_works(string source, string option, string expected) =>
        Assert.Equal(expected, Brief(Read(source, Offered(source, option))));

    [Fact]
    public void Each_subgroup_is_an_outcome_and_strata_that_look_alike_are_queried()
    {
        Assert.Equal(
            ["Serious infection: By week 8", "Serious infection: By week 24"],
            TrialTable.Open(Fixture("files/same-patients-twice.csv")).Outcomes.Select(outcome => outcome.Name)
        );
        Assert.Contains("strata-alike", Read("same-patients-twice.csv", "--strata Subgroup").Warnings.Codes());
        Assert.DoesNotContain("strata-alike", Read("strata.csv", "--strata Subgroup").Warnings.Codes());
        Refused(() => Read("study,ai,n1i,ci,n2i\nA,3,100,3,100\nA,4,100,3,100"), "may be the same patients", "column dose");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--outcome late")]
    [InlineData("--strata when")]
    public void A_column_that_divides_a_trial_is_not_called_ignored(string options)
    {
        var table = Open("study,when,country,ai,n1i,ci,n2i\nA,early,UK,7,200,3,100\nA,late,UK,9,210,3,110", options);
        Assert.Equal(["country"], table.IgnoredColumns);
        Assert.Equal(options == "", table.AllProblems().Any(problem => problem.Contains("--strata when", StringComparison.Ordinal)));
    }

    [Fact]
    public void Analyses_keep_their_own_names_and_arms()
    {
        Refused(() => Read("names-differ-in-case.csv"), "'1.1 Major bleeding', '2.1 Major Bleeding'");
        Assert.Equal("Dd 500/20 500/2", Brief(Read("names-differ-in-case.csv", "--outcome 'Major Bleeding'")));
        var table = TrialTable.Open(Fixture("files/labels-by-outcome.csv"), new() { Outcomes = ["Bleeding"] });
        Assert.DoesNotContain(table.Notes, note => note.Contains("Aspirin", StringComparison.Ordinal));
        Refused(table.ToTrialSet, "--control Placebo", "--treatment Placebo");
        Assert.Equal("Cc 200/9 200/2; Dd 200/11 200/3", Brief(Read("labels-by-outcome.csv", "--outcome Bleeding --treatment Placebo")));
        Assert.Equal("Cc 200/2 200/9; Dd 200/3 200/11", Brief(Read("labels-by-outcome.csv", "--outcome Bleeding --control Placebo")));
        Assert.DoesNotContain("holds no follow-up", Read("tau-squared.csv").Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_option_drops_an_arm_or_pools_drugs_silently()
    {
        const string Text = "study,r1,n1,r2,n2,r3,n3\nA,3,100,7,200,4,80";
        Assert.Equal("A 100/3 280/11", Brief(Read(Text, "--control 1")));
        Assert.Contains(
            "columns-ignored",
            Read(Text, "--column treatment.y=r2 --column treatment.n=n2 --column control.y=r1 --column control.n=n1").Warnings.Codes()
        );
        Assert.Contains(
            "columns-ignored",
            Read("study,low.events,low.total,high.events,high.total,placebo.events,placebo.total\nA,1,9,2,9,3,9", "--treatment low")
                .Warnings.Codes()
        );
        Refused(() => Read("arms-taken-by-position.csv", "--control 1"), "'Placebo', 'Zentamab'");
        Refused(() => Read("drug-column.csv"), "--treatment zentamab");
        Assert.Equal("A 9/1 24/3", Brief(Read("study,arm,n,y\nA,placebo,9,1\nA,Zentamab 5mg,9,1\nA,zentamab high dose,8,1\nA,10 mg,7,1")));
    }

    [Theory]
    [InlineData("study,x1i,t1i,x2i,t2i\nA,6,410.5,12,398", null)]
    [InlineData("study,event.e,n.e,time.e,event.c,n.c,time.c\nA,6,200,410.5,12,190,398", null)]
    [InlineData("study,arm,events,Person-years\nA,drug,6,410.5\nA,placebo,12,398", TimeUnit.Years)]
    [InlineData("study;arm;n;events;catheter_days\nA;drug;50;6;410,5\nA;placebo;48;12;398", TimeUnit.Days)]
    [InlineData("study,drug.events,drug.py,placebo.events,placebo.py\nA,6,410.5,12,398", TimeUnit.Years)]
    [InlineData("study,arm,n,y,Patient-months at risk\nA,drug,50,6,410.5\nA,placebo,48,12,398", TimeUnit.Months)]
    public void A_header_that_says_person_time_gives_exposure(string text, TimeUnit? unit)
    {
        var data = Read(text);
        Assert.Equal(
            (6, 410.5, 12, 398.0, unit),
            (
                data.Trials[0].Treatment.Events,
                data.Trials[0].Treatment.Exposure,
                data.Trials[0].Control.Events,
                data.Trials[0].Control.Exposure,
                data.TimeUnit
            )
        );
        Assert.Equal([Evidence.Exposure], new AnalysisPlan(data, Quick).Forms);
    }

    [Theory]
    [InlineData("study,arm,n,y,time\nA,drug,200,6,410.5\nA,placebo,100,12,198\nB,drug,90,1,44\nB,placebo,30,1,15")]
    [InlineData("study,arm,n,y,years\nA,drug,200,6,410.5\nA,placebo,201,12,398\nB,drug,90,1,44\nB,placebo,90,1,45")]
    [InlineData("study,arm,y,time\nA,drug,6,410.5\nA,placebo,12,398")]
    [InlineData("study,event1,time1,event2,time2,treat1,treat2\nA,6,410.5,12,398,drug,placebo")]
    public void Any_other_that_looks_like_it_is_asked_about(string text) =>
        Assert.Equal(410.5, Read(text, Offered(text, "--column", "exposure=")).Trials[0].Treatment.Exposure);

    [Fact]
    public void A_time_of_one_patient_is_not_taken_for_exposure_and_units_are_converted()
    {
        Assert.Equal(
            new Arm(200, 6, FollowUp: 12),
            Read("study,event.e,n.e,time.e,event.c,n.c,time.c\nA,6,200,12,2,100,12").Trials[0].Treatment
        );
        const string Text = "study,arm,n,y,Exposure (weeks)\nA,drug,200,6,24\nA,placebo,100,2,24";
        Assert.Equal(new Arm(200, 6, FollowUp: 24), Read(Text, Offered(Text, "--column", "tau=")).Trials[0].Treatment);
        Assert.Equal(
            120,
            Read("study,arm,n,y,months,person-years\nA,drug,20,6,NA,10\nA,placebo,20,2,NA,11\nB,drug,9,1,3,NA\nB,placebo,9,0,3,NA")
                .Trials[0]
                .Treatment.Exposure!.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData("study,HR,Lower 95%,Upper 95%\nA,0.80,0.64,1.00")]
    [InlineData("study,Hazard ratio (95% CI)\nA,0.80 (0.64 to 1.00)\nOverall (I2 = 0%),0.80 (0.64 to 1.00)\n", "B,0.9 (0.81 to 1.00)")]
    [InlineData("study;HR\nA;0,80 (0,64-1,00)")]
    [InlineData("study,HR\nA,\"0.80 [95% CI 0.64, 1.00]\"")]
    [InlineData("study,HR,95% CI\nA,0·80,0·64–1·00")]
    [InlineData("study,HR (90% CI)\nA,0.800 (0.6634 - 0.9648)")]
    [InlineData("study,logHR,SE\nA,-0.22314,0.11385")]
    [InlineData("study,ln HR,lower,upper\nA,-0.22314,-0.44629,0")]
    [InlineData("study,arm,n,HR,ci_low,ci_high\nA,placebo,90,1,,\nA,drug,90,0.8,0.64,1")]
    [InlineData("study,treatment,comparator,hr,lcl,ucl\nA,placebo,drug,1.25,1.00,1.5625", "", "--control placebo")]
    [InlineData("study,ai,n1i,ci,n2i,HR,lower,upper\nA,,,,,0.8,0.64,1\nB,1,60,0,50,,,")]
    public void A_ratio_is_read_in_each_of_its_spellings(string text, string middle = "", string options = "")
    {
        var data = Read(middle == "" ? text : text.Replace("\nOverall", $"\n{middle}\nOverall", StringComparison.Ordinal), options);
        Assert.Equal(Math.Log(0.8), data.Trials[0].Treatment.Ratio!.Log, 1e-4);
        Assert.Equal(0.11385, data.Trials[0].Treatment.Ratio!.StandardError, 1e-4);
        Assert.DoesNotContain(data.Trials, trial => trial.Name.StartsWith("Overall", StringComparison.Ordinal));
        Assert.DoesNotContain("ratio-interval", data.Warnings.Codes());
    }

    [Fact]
    public void An_interval_that_does_not_fit_its_estimate_is_queried()
    {
        Refused(() => Read("study,HR\nA,1.8 (0.64 to 1.00)"), "Line 2", "does not lie within its interval");
        Refused(() => Read("study,HR,SE\nA,0.8,0.1"), "--column se=HEADER");
        Refused(() => Read("study,HR,lower,upper\nA,-0.2,-0.4,0"), "--column log-hr=HR");
        Assert.Contains(
            "whose middle on the log scale is 0.80",
            Read("study,HR\nA,0.90 (0.64 to 1.00)").Warnings.Single().Message,
            StringComparison.Ordinal
        );
        const string Text = "study,TE,seTE\nA,-0.2,0.1";
        Assert.Equal(-0.2, Read(Text, Offered(Text, "--column")).Trials[0].Treatment.Ratio!.Log, 1e-12);
    }

    // With equal arms each ratio's variance is half the comparator's and half its own.
    [Fact]
    public void Ratios_of_one_trial_share_their_comparator()
    {
        const string Text = "study,arm,log_hr,se\nA,placebo,,\nA,low,0.1,0.2\nA,high,0.5,0.2";
        var (pooled, between) = (
            Read(Text).Trials[0].Treatment.Ratio!,
            Read(Text, "--control low --treatment high").Trials[0].Treatment.Ratio!
        );
        Assert.Equal([0.3, Math.Sqrt(0.03), 0.4, 0.2], [pooled.Log, pooled.StandardError, between.Log, between.StandardError], (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        Refused(() => Read(Text + "\nA,other,,", "--control placebo"), "against one arm that has none");
    }

    [Theory]
    [InlineData("study,arm,n,deaths,z\nA,drug,200,7,20\nA,placebo,100,3,9", "--column m=deaths --column y=deaths")]
    [InlineData("study,arm,n,events,z\nA,drug,200,7,20\nA,placebo,100,3,9", "--column m=events")]
    [InlineData("study,ai,n1i,ci,n2i\nA,7,200,3,100", "--column treatment.m=ai --column control.m=ci")]
    public void One_column_can_be_both_y_and_m(string text, string options) =>
        Assert.Equal(
            (7, 7, 3, 3),
            Read(text, options).Trials[0] is var trial
                ? (trial.Treatment.Events, trial.Treatment.FatalEvents, trial.Control.Events, trial.Control.FatalEvents)
                : default
        );

    [Fact]
    public void A_table_of_controls_alone_is_history_only_when_that_is_asked_for()
    {
        Assert.Equal(3, TrialTable.Read(Fixture("files/map-without-arm-column.csv"), new() { ControlsAlone = true }).HistoricalArms.Count);
        Assert.Equal(
            2,
            Table("study,arm,n,y\nA,placebo,9,1\nB,placebo,8,2", new() { ControlsAlone = true }).ToTrialSet().HistoricalArms.Count
        );
        Refused(() => Read("map-without-arm-column.csv"), "single-arm");
        Refused(Table("study,n,y\nA,9,1\nA,8,2", new() { ControlsAlone = true }).ToTrialSet, "--column arm=HEADER");
    }

    [Theory]
    [InlineData("age1,age2", "", null)]
    [InlineData("age1,age2", "--column 1.m=m1 --column 2.m=m2", 12)]
    [InlineData("z1,z2", "", 12)]
    public void A_numbered_m_is_taken_as_fatal_events_only_beside_z(string others, string options, int? expected) =>
        Assert.Equal(
            expected,
            Reader
                .Read($"study,t1,t2,r1,r2,m1,m2,n1,n2,{others}\nOak,1,2,40,31,12,9,150,148,50,52\n", "--control 1 " + options)
                .Trials[0]
                .Control.FatalEvents
        );
}
