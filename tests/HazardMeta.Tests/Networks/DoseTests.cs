using HazardMeta.IO.Tables;
using HazardMeta.Networks;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Tests.Networks;

/// <summary>Curves of doses: against exact values and known truths, and as they are read.</summary>
public sealed class DoseTests : IDisposable
{
    private const string Header = "trial,arm,dose,n,y\n",
        Rows = "A,placebo,0,100,5\nA,drug,10,100,8\nA,drug,20,100,12\nB,placebo,0,90,4\nB,drug,20,90,9\n";

    private readonly Scratch scratch = new();

    // Reported ratios against a control without error are normal, so a common effect's posterior is a sum over a grid.
    [Theory]
    [InlineData(DoseCurve.Emax)]
    [InlineData(DoseCurve.Linear)]
    public void The_posterior_is_that_of_quadrature(DoseCurve curve)
    {
        (double Dose, double Log, double Error)[] trials = [(5, 0.3, 0.2), (10, 0.7, 0.15), (20, 0.8, 0.3), (80, 1.3, 0.25)];
        var data = new TrialNetwork(
            trials.Select(
                (trial, i) =>
                    new NetworkTrial(
                        $"{i}",
                        [
                            new("placebo", new(0, null)),
                            new("drug", new(0, null) { Ratio = new(trial.Log, trial.Error), Dose = new(trial.Dose) }),
                        ]
                    )
            )
        )
        {
            Control = "placebo",
        };
        var drug = Run(
            data,
            new AnalysisSettings
            {
                Model = EffectModel.Common,
                DoseCurve = curve,
                At = ["40"],
            }.WithPrior("effect", Prior.Normal(0, 1))
        ).Treatments[1];

        var grid = (
            from i in Enumerable.Range(-200, 600)
            from j in Enumerable.Range(-160, 321)
            let d = i / 200.0
            let ed50 = 15 * Math.Exp(j / 20.0)
            let at = (Func<double, double>)(dose => curve == DoseCurve.Linear ? d * dose / 15 : d * dose / (ed50 + dose) * (ed50 + 15) / 15)
            select (
                Usual: d,
                Forty: at(40),
                Weight: Math.Exp(
                    -d * d / 2
                        - Math.Pow(j / 20.0 / 1.5, 2) / 2
                        - trials.Sum(trial => Math.Pow((trial.Log - at(trial.Dose)) / trial.Error, 2)) / 2
                )
            )
        ).ToList();
        var forty = drug.DoseResponse!.Doses.Single(dose => dose is { Dose: 40, Trials: 0 }).LogHazardRatio;
        Assert.Equal(new(15), drug.UsualDose);
        Assert.Equal(
            grid.Sum(point => point.Usual * point.Weight) / grid.Sum(point => point.Weight),
            drug.LogHazardRatio!.Mean,
            4 * drug.LogHazardRatio.Mcse
        );
        Assert.Equal(grid.Sum(point => point.Forty * point.Weight) / grid.Sum(point => point.Weight), forty.Mean, 4 * forty.Mcse);
    }

    [Theory]
    [InlineData(DoseCurve.Emax, "1.6 2.2 2.9", false)]
    [InlineData(DoseCurve.Emax, "1 4 1", true)]
    [InlineData(DoseCurve.Emax, "1 1 4", true)]
    [InlineData(DoseCurve.Linear, "1.4 2 4", false)]
    [InlineData(DoseCurve.Linear, "3 3 3", true)]
    public void A_curve_that_the_doses_do_not_follow_is_warned_of(DoseCurve curve, string ratios, bool warns)
    {
        string table =
            Header
            + string.Concat(
                from trial in "ABCD"
                from arm in $"1 {ratios}".Split(' ').Index()
                select Invariant(
                    $"{trial},{(arm.Index == 0 ? "placebo" : "drug")},{(arm.Index == 0 ? 0 : 5 << arm.Index)},2000,{Math.Round(30 * Number(arm.Item))}\n"
                )
            );
        var result = Run(Read(table), Quick with { DoseCurve = curve });
        Assert.Equal(warns, result.Warnings.Codes().Contains("curve-misfits"));
        Assert.Equal(warns, DoseSections.Finding(result).Contains("does not fit", StringComparison.Ordinal));
        Assert.Equal(
            ratios.Split(' ').Select(Number),
            result.Treatments[1].DoseResponse!.Doses.Select(dose => dose.Alone!.Median),
            (one, other) => Math.Abs(one / other - 1) < 0.06
        );
    }

    [Theory]
    [InlineData(Header + Rows, "dose")]
    [InlineData("trial,dose,n,y\nA,0,100,5\nA,10,100,8\nA,20,100,12\nB,0,90,4\nB,20,90,9\n", "dose")]
    [InlineData(Header + "A,drug,0,100,5\nA,low,10,100,8\nA,high,20,100,12\nB,Placebo,NA,90,4\nB,high,20,90,9\n", "dose")]
    [InlineData(
        Header
            + "A,placebo,,100,5\nA,drug,10 mg,100,8\nA,drug,20mg,50,6\nA,drug 20 mg,20 MG,50,6\nB,placebo,20 mg,90,4\nB,drug,20 mg,90,9\n",
        "dose"
    )]
    [InlineData(
        "trial,arm,n,y\nA,Placebo,100,5\nA,GLP-1 drug 10 mg,100,8\nA,GLP-1 drug (20 mg),100,12\nB,Placebo 20 mg,90,4\nB,20 mg GLP-1 drug,90,9\n",
        "arm"
    )]
    [InlineData("trial,dose,treatment.y,treatment.n,control.y,control.n\nA,10,8,100,5,100\nA,20,12,100,5,100\nB,20,9,90,4,90\n", "dose")]
    [InlineData(
        "study,t1,dose1,r1,n1,t2,dose2,r2,n2,t3,dose3,r3,n3\nA,placebo,0,5,100,drug,10,8,100,drug,20,12,100\nB,placebo,0,4,90,drug,20,9,90,,,,\n",
        "dose"
    )]
    public void Doses_are_read_however_they_are_written(string table, string option) =>
        Assert.Equal(
            "0:5/100 10:8/100 20:12/100; 0:4/90 20:9/90",
            string.Join(
                "; ",
                Read(table, option)
                    .Trials.Select(trial =>
                        string.Join(
                            ' ',
                            trial
                                .Arms.Select(arm => arm.Arm)
                                .OrderBy(arm => arm.Dose?.Amount)
                                .Select(arm => Invariant($"{arm.Dose?.Amount ?? 0}:{arm.Events}/{arm.Patients}"))
                        )
                    )
            )
        );

    [Theory]
    [InlineData("B,drug,20", "B,drug,", "trial 'B': the dose of 'drug' is missing")]
    [InlineData("B,drug,20", "B,drug,-20", "trial 'B': the dose is -20, but it cannot be negative")]
    [InlineData("B,drug,20", "B,drug,20 g", "trial 'B': the dose of 'drug' is 20 g, and its others are bare numbers")]
    [InlineData("B,drug,20", "B,drug,10-20", "trial 'B': the dose is '10-20', which is not one number")]
    [InlineData("A,drug,10,100,8\n", "", "'drug' has only 20, in 'A', 'B'")]
    [InlineData("dose", "mg", "--dose 'dose': no one column")]
    public void A_bad_dose_is_an_error_that_names_its_trial(string old, string now, string expected) =>
        Refused(() => Run(Read((Header + Rows).Replace(old, now, StringComparison.Ordinal))), expected);

    [Theory]
    [InlineData("Drug 5 mg once daily", "5 mg once daily")]
    [InlineData("Drug 2.5 mg/kg (Cohort 2)", "2.5 mg/kg")]
    [InlineData("Drug 5/10 mg", null)]
    [InlineData("Drug 5 to 10 mg", null)]
    [InlineData("Drug 5 mg + Other 500 mg", null)]
    [InlineData("Drug titrated to 10 mg", null)]
    [InlineData("Drug high dose", null)]
    public void A_title_gives_a_dose_only_where_it_is_plain(string title, string? expected) =>
        Assert.Equal(expected, DoseText.InTitle(title));

    [Fact]
    public void Registry_groups_stay_apart_by_dose_with_their_own_leavers()
    {
        var data = Table(
                Tests.Registry.Study.Array(new("NCT1", "Placebo", "Zentamab 5 mg", "Zentamab 10 mg"), new("NCT2", "Placebo", "Zentamab")),
                new()
                {
                    Treatment = ["Zentamab"],
                    Dose = "arm",
                    Outcomes = ["Stroke (serious)"],
                }
            )
            .ToNetwork(isOneDrug: true);
        Assert.Equal(
            [(null, 1, 10), (new(5, "mg"), 2, 11), (new(10, "mg"), 5, 12)],
            data.Arms.OrderBy(arm => arm.Events).Select(arm => (arm.Dose, arm.Events!.Value, arm.Leavers!.Value))
        );
        Assert.Contains(data.Warnings, warning =>
            warning.Message.Contains("NCT2: the title 'Zentamab' gives no one dose", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Few_doses_and_doses_beyond_the_highest_are_warned_of()
    {
        Assert.Contains("few-doses", Run(Read(Header + Rows)).Warnings.Codes());
        Assert.Empty(
            Run(Read(Header + Rows), Quick with { DoseCurve = DoseCurve.Linear, At = ["15"] })
                .Warnings.Codes()
                .Intersect(["few-doses", "dose-extrapolated"])
        );
        Assert.Contains("dose-extrapolated", Run(Read(Header + Rows), Quick with { At = ["drug=21"] }).Warnings.Codes());
        Refused(() => Run(Read(Header + Rows), Quick with { At = ["5 mg", "age=3"] }), "are bare numbers", "'age' is neither");
    }

    [Fact]
    public void In_a_network_a_single_dose_has_no_curve_and_a_trial_without_the_control_counts()
    {
        const string More = "C,other,5,80,6\nC,placebo,0,80,3\nD,surgery,,70,9\nD,drug,10,70,5\n";
        var network = Table(Header + Rows + More + "E,drug,10,900,20\nE,drug,40,900,90\n", new() { Dose = "dose" }).ToNetwork();
        var result = Run(network);
        Assert.Equal(
            [(null, false), (new(15), true), (new(5), false), (null, false)],
            result.Treatments.Select(each => (each.UsualDose, each.DoseResponse is not null))
        );
        Assert.Equal(2, result.Comparisons.Single(pair => pair is { Treatment: "drug", Control: "placebo" }).DirectTrials);
        Assert.True(result.Treatments[1].DoseResponse!.Doses[^1].HazardRatio.Lower > 1);
        Refused(() => NetworkAnalysis.Fit(network, Quick, new() { Reference = "other" }, null, Token), "must be the control, 'placebo'");
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("immediate")]
    [InlineData("observed")]
    [InlineData("weibull")]
    public void Patients_and_counts_lie_on_one_curve_under_any_timing(string timing)
    {
        var random = new Random(2);
        string patients =
            "trial,arm,dose (mg),weeks,event\n"
            + string.Concat(
                from dose in (int[])[0, 10, 80]
                from patient in Onset.Patients(random, 400, 52, time => 0.002 * time * Math.Pow(4, dose / (30.0 + dose)), 100)
                select Invariant($"Own,{(dose == 0 ? "placebo" : "drug")},{dose},{patient.Time:F2},{(patient.HadEvent ? 1 : 0)}\n")
            );
        var table = TrialTable.OpenAll([scratch.Write("p.csv", patients), InRoot("examples/doses.csv")], new() { Dose = "dose (mg)" });
        var result = Run(table.ToNetwork(isOneDrug: true), Quick with { EventTimes = EventTimes.Parse(timing), Level = 0.999 });
        Assert.Equal(Evidence.Patients, result.Forms[0]);
        Assert.All(result.Treatments[1].DoseResponse!.Doses, dose =>
            Assert.False(dose.HazardRatio.Excludes(Math.Pow(4, dose.Dose / (30 + dose.Dose))))
        );
    }

    [Fact]
    public void The_tool_reports_the_curve_and_its_settings_give_it_again()
    {
        var json = scratch.Hazmeta("fit", "--example", "doses", "--at", "60", "--draws", "500", "--out", "r", "--format", "json").Json;
        Assert.Equal([10, 20, 40, 60, 80], json.GetProperty("doses").EnumerateArray().Select(dose => dose.GetProperty("dose").GetDouble()));
        Assert.Equal(
            json.GetProperty("hazardRatio").GetProperty("median").GetDouble(),
            json.GetProperty("doses")[2].GetProperty("hazardRatio").GetProperty("median").GetDouble(),
            1e-12
        );
        Assert.True(File.Exists(scratch["r/dose-response.svg"]) && File.Exists(scratch["r/doses.csv"]));
        Assert.Equal(json.ToString(), scratch.Hazmeta("fit", "--settings", "r/settings.toml", "--format", "json").Json.ToString());
        Assert.Contains(
            "At 60 mg",
            scratch
                .Hazmeta("sensitivity", "--example", "doses", "--at", "60", "--draws", "500", "--vary", "dose-curve=emax;linear")
                .Succeeded()
                .Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_trial_of_doses_alone_is_refused_with_the_option_that_reads_it()
    {
        string file = InRoot("examples/doses.csv");
        Assert.Contains(
            "all of its arms are named 'drug', so it has no control. If they are doses, name their column with --dose COLUMN",
            scratch.Hazmeta("fit", file).Errors,
            StringComparison.Ordinal
        );
        scratch.Hazmeta("fit", file, "--dose", "dose (mg)", "--draws", "500").Succeeded();
    }

    public void Dispose() => scratch.Dispose();

    private static TrialNetwork Read(string table, string option = "dose") =>
        Table(table, new() { Dose = option }).ToNetwork(isOneDrug: true);

    private static NetworkResult Run(TrialNetwork data, AnalysisSettings? settings = null) =>
        NetworkAnalysis.Fit(data, settings ?? Quick, null, null, Token);
}
