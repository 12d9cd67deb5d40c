namespace HazardMeta.Tests.Reading;

/// <summary>Tables as people keep them: each is read right, or refused with the option that reads it.</summary>
public class WildTests
{
    [Theory]
    [InlineData("m-none.csv", "--column m=none --control 1", "Oak 150/10 148/8; Elm 90/22 92/18")]
    [InlineData("wide-headers.csv", "--control 0", "Oak 118/11 120/6; Elm 305/28 300/21")]
    [InlineData("event-and-not.csv", "--control pla", "Oak 101/11 100/5; Elm 150/13 148/8")]
    [InlineData("called-continuous.csv", "", "Oak 52/19 50/12; Elm 41/11 40/7")]
    [InlineData("two-row-header.csv", "--control Olddrug", "Oak 598/21 600/14; Elm 236/9 240/5")]
    [InlineData("forest-table.txt", "--control Oldfarin", "Oak 624/67 615/49; Elm 771/64 758/44")]
    [InlineData("empty-strata.csv", "--strata severity", "Oak (severe) 31/7 30/4; Elm (mild) 48/3 50/2; Elm (severe) 42/9 40/6")]
    [InlineData("platform.csv", "--treatment alphamab", "Oak 205/31 200/20; Elm 88/12 90/8")]
    [InlineData("outcome-names.csv", "--outcome quit.tox", "Oak 98/3 100/8; Elm 61/2 60/5")]
    [InlineData("trial-names.csv", "", "Oak 1996 41/5 40/3; Elm 2001 75/12 77/8")]
    [InlineData("tabs-and-spaces.txt", "", "1 118/9 120/4; 2 205/11 200/7; 3 300/15 310/12")]
    [InlineData(
        "header-unknown.csv",
        "--header-line 3 --column trial=Protocol --column n=Dosed --column y=ILD --column arm=Regimen",
        "HZ-201 190/2 300/15; HZ-202 121/1 120/4"
    )]
    [InlineData("zero-rows-left-out.csv", "--outcome Cough --absent-rows zero", "Oak 86/0 169/2")]
    [InlineData("zero-rows-left-out.csv", "--outcome Fatigue --absent-rows zero", "Oak 86/2 169/3")]
    [InlineData("zero-rows-left-out.csv", "--outcome Fatigue --absent-rows unknown", "Oak 86/2 85/3")]
    public void A_table_is_read(string file, string options, string expected) =>
        Assert.Equal(expected, Brief(Reader.Read($"../wild/{file}", options)));

    [Theory]
    [InlineData("lone-count.csv", "--column", "Oak 98/9 100/14; Elm 151/15 150/22")]
    [InlineData("two-row-header.csv", "--control Old", "Oak 598/21 600/14; Elm 236/9 240/5")]
    [InlineData(
        "header-from-data.csv",
        "--control late",
        "Oak 200/9 70/10; Elm 45/6 40/18; Ash 150/2 90/11; Fir 33/8 30/9; Yew 380/40 100/20"
    )]
    [InlineData("platform.csv", "--treatment", "Oak 205/31 200/20; Elm 88/12 90/8")]
    public void The_option_that_a_refusal_offers_reads_the_table(string file, string option, string expected) =>
        Assert.Equal(expected, Brief(Reader.Read($"../wild/{file}", Reader.Offered($"../wild/{file}", option))));

    [Theory]
    [InlineData("cause-not-named.csv", "", "single-arm")]
    [InlineData("header-unknown.csv", "", "Line 3: No column is recognised as trial")]
    [InlineData("header-unknown.csv", "--header-line 2", "that line is empty")]
    [InlineData("zero-rows-left-out.csv", "--outcome Cough", "--absent-rows zero")]
    [InlineData("trial-names.csv", "--same-term 'a;b'", "this is one table")]
    public void A_refusal_names_its_cause(string file, string options, string cause) =>
        Refused(() => Reader.Read($"../wild/{file}", options), cause);

    [Theory]
    [InlineData("id,author,treatment,n,r\n1,Oak,A,150,20\n1,Oak,B,148,14\n2,Oak,C,60,5\n2,Oak,A,62,17\n", "", "Oak (id 1); Oak (id 2)")]
    [InlineData("id,author,treatment,n,r\n1,Oak,A,150,20\n1,Oak,B,148,14\n2,Oak,C,60,5\n2,Oak,D,62,17\n", "--column trial=author", "Oak")]
    [InlineData("id,author,treatment,n,r\n1,Oak,A,150,20\n2,Oak,B,148,14\n3,Oak,C,60,5\n4,Oak,D,62,17\n", "", "Oak")]
    [InlineData("id,author,t1,t2,n1,r1,n2,r2\n1,Oak,A,B,150,20,148,14\n2,Oak,A,D,60,5,62,17\n", "", "Oak (id 1); Oak (id 2)")]
    [InlineData("id,author,t1,t2,n1,r1,n2,r2\n1,Oak,A,B,150,20,148,14\n2,Oak,A,D,150,20,62,17\n", "", "Oak")]
    public void An_identifier_parts_a_name_only_into_whole_trials_that_share_no_arm(string table, string options, string trials)
    {
        var network = Reader.Open(table, options).ToNetwork();
        Assert.Equal(
            (trials, trials != "Oak"),
            (string.Join("; ", network.Trials.Select(trial => trial.Name)), network.Warnings.Codes().Contains("same-name"))
        );
    }

    [Theory]
    [InlineData("id,author,ai,n1i,ci,n2i\n1,Oak,4,100,6,102\n2,Oak,7,55,9,51\n", "--column trial", "1 102/6 100/4; 2 51/9 55/7")]
    [InlineData("author,site,ai,n1i,ci,n2i\nOak,1,4,100,6,102\nOak,2,7,55,9,51\n", "--strata", "Oak (1) 102/6 100/4; Oak (2) 51/9 55/7")]
    [InlineData("study,id,arm,stroke,rate %,weight,total\nA,1,drug,4,4,900,100\nA,1,placebo,2,2,900,90\n", "--column", "A 90/2 100/4")]
    [InlineData("Study,Aspirin n/N,Heparin n/N\nA,3/100,5/101\n", "--control Hep", "A 101/5 100/3")]
    public void A_refusal_names_the_column_that_settles_it(string table, string option, string expected) =>
        Assert.Equal(expected, Brief(Reader.Read(table, Reader.Offered(table, option))));

    [Theory]
    [InlineData("--outcome sae", "A 101/3 100/5")]
    [InlineData("--outcome sae_e", "A 101/3 100/5")]
    [InlineData("--outcome rash", "A 98/10 97/12")]
    [InlineData("--outcome sae --column n=randomised", "A 108/3 110/5")]
    public void Each_outcome_takes_its_own_denominator(string options, string expected) =>
        Assert.Equal(
            expected,
            Brief(
                Reader.Read("trial,arm,randomised,sae_n,sae_e,rash_events,rash_n\nA,drug,110,100,5,12,97\nA,placebo,108,101,3,10,98\n", options)
            )
        );

    [Fact]
    public void The_words_of_a_title_do_not_make_spaces_the_delimiter() =>
        Refused(
            () => Reader.Read("Events by study and treatment group (total number of patients),,,\nCode,Rx,Dosed,ILD\nX,Drug,100,4\nX,Control,100,2\n"),
            "Line 2: No column is recognised as trial"
        );

    [Fact]
    public void A_zero_is_not_made_up_for_an_arm_whose_size_varies() =>
        Refused(
            () =>
                Reader.Read(
                    "trial,outcome,arm,n,y\nA,a,placebo,80,1\nA,a,drug,80,2\nA,b,placebo,70,1\nA,b,drug,80,2\nA,c,drug,80,2\n",
                    "--outcome c --absent-rows zero"
                ),
            "no one n"
        );

    [Fact]
    public void A_supplied_row_gives_its_outcome_no_second_class()
    {
        var outcome = Reader
            .Open(
                "trial,class,outcome,arm,n,y\nA,Skin,Rash,placebo,80,1\nA,Skin,Rash,drug,80,2\nA,Lung,Cough,drug,80,2\n",
                "--absent-rows zero"
            )
            .Outcomes[1];
        Assert.Equal(("Lung", "A 80/0 80/2"), (outcome.Class, Brief(outcome.Data!)));
        Assert.DoesNotContain("several-classes", outcome.Data!.Warnings.Codes());
    }

    [Fact]
    public void Several_strata_are_crossed() =>
        Assert.Equal(
            "A (f, old) 11/1 10/2; A (f, young) 21/1 20/3; A (m, old) 31/0 30/4",
            Brief(
                Reader.Read(
                    "study,sex,band,ai,n1i,ci,n2i\nA,f,old,2,10,1,11\nA,f,young,3,20,1,21\nA,m,old,4,30,0,31\nA,m,young,1,3,0,0\n",
                    "--strata sex --strata band"
                )
            )
        );

    [Fact]
    public void All_pairs_of_a_trial_give_each_arm_its_own_variance()
    {
        var arms = Reader
            .Open("../wild/all-pairs.csv", "--column treatment.arm=treat1 --column control.arm=treat2")
            .ToNetwork()
            .Trials[0]
            .Arms;
        var parts = arms.Zip(ReportedRatio.Separate([.. arms.Select(arm => arm.Arm)]))
            .ToDictionary(pair => pair.First.Treatment, pair => pair.Second);
        Assert.All(new[] { ("B", "C", 0.3, 0.24), ("B", "Placebo", -0.2, 0.22), ("C", "Placebo", -0.5, 0.25) }, pair =>
        {
            var ratio = parts[pair.Item1].Against(parts[pair.Item2]);
            Assert.Equal(pair.Item3, ratio.Log, 1e-12);
            Assert.Equal(pair.Item4, ratio.StandardError, 1e-12);
        });
    }

    [Fact]
    public void Pairs_that_do_not_add_up_are_refused() =>
        Refused(
            () =>
                Reader
                    .Open("study,comparison,logHR,se\nA,B vs C,-0.3,0.24\nA,B vs Placebo,-0.2,0.22\nA,C vs Placebo,-0.5,0.25\n")
                    .ToNetwork(),
            "do not fit together"
        );

    [Fact]
    public void Problems_come_in_the_order_of_their_lines() =>
        Assert.Equal(
            ["Line 2", "Line 3", "Line 4", "Line 5"],
            Reader
                .Open("trial,arm,n,y\nA,drug,10,11\nB,drug,10,12\nA,placebo,10,13\nB,placebo,10,14\n")
                .AllProblems()
                .Select(problem => problem[..6])
        );
}
