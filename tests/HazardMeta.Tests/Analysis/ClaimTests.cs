using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Results;
using HazardMeta.Reports;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Tests.Analysis;

/// <summary>What the output says of a fit must be true of it.</summary>
public class ClaimTests
{
    private static readonly string[] Causes =
    [
        "allocation varies with risk",
        "history (",
        "z is unknown",
        "y in one arm only",
        "risk varies with pop",
    ];

    [Theory]
    [InlineData("unequal-allocation", "allocation varies with risk", 0.0119, 0.0336)]
    [InlineData("z-in-one-trial", "z is unknown", 0.4118, 0.0142)]
    [InlineData("z-in-short-trials", "z is unknown", 0.3919, 0.0255)]
    [InlineData("history-too-high", "history (", 0.7029, 0.0503)]
    [InlineData("y-in-one-arm", "y in one arm only", -0.0006, 0.0412)]
    [InlineData("subgroup-low-risk", "risk varies with pop", -0.5746, 0.04)]
    public void Where_the_models_part_the_warning_names_the_cause_and_no_other(string name, string cause, double stan, double tolerance)
    {
        var fit = Fit(
            Case(name),
            new() { Anchor = Anchor.Control, Subgroups = name.StartsWith("subgroup", StringComparison.Ordinal) ? ["pop"] : [] }
        );
        Assert.Equal(stan, fit.WithinTrial!.LogHazardRatio.Median, tolerance);
        Assert.InRange(fit.WithinTrial.LogHazardRatio.Mcse, 0, fit.WithinTrial.LogHazardRatio.Sd / Math.Sqrt(1000));
        Assert.Equal([cause], Causes.Where(fit.Warning("differs-within-trials").Contains));
        Assert.Contains(
            $"within trials alone give {fit.WithinTrial.HazardRatio}",
            EffectSections.Finding(fit).Split(". ")[0],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("agree with history", TextSummary.Write(fit), StringComparison.Ordinal);
    }

    [Fact]
    public void Trials_that_report_only_a_ratio_are_not_said_to_have_had_no_events()
    {
        using var scratch = new Scratch();
        scratch.Write("ratios.csv", "trial,outcome,logHR,se\nA,stroke,-0.2,0.1\nB,stroke,-0.1,0.2\nA,bleed,0.2,0.1\nB,bleed,0,0.2");
        scratch.Write("zeros.csv", "trial,arm,n,y\nA,drug,90,2\nA,placebo,90,0");
        Assert.Matches(@"bleed +2 +– +–\n", scratch.Hazmeta("check", "ratios.csv").Output);
        Assert.DoesNotContain("five events", scratch.Hazmeta("screen", "ratios.csv").Succeeded().Output, StringComparison.Ordinal);
        string fit = scratch.Hazmeta("fit", "ratios.csv", "--outcome", "bleed", "--details").Succeeded().Output;
        Assert.Matches(@"(?s)give no counts of events under control.*\n  A +– +– ", fit);
        Assert.Contains("show no events under control", scratch.Hazmeta("fit", "zeros.csv").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_grid_says_once_that_its_control_risk_is_overstated()
    {
        var grid = SensitivityAnalysis.Run(
            Oncology,
            Paper with
            {
                Risk = Estimand.NobodyLeaves,
            },
            [new("frailty", ["0", "0.5"])],
            cancellation: Token
        );
        Assert.All(grid.Analyses, analysis => Assert.Contains("risk-overstated", analysis.Fit.Warnings.Codes()));
        Assert.EndsWith(
            grid.Analyses[0].Fit.Warnings.Single(warning => warning.Code == "risk-overstated").Message,
            Assert.Single(GridSections.Warnings(grid.Grid), warning => warning.Code == "risk-overstated").Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_range_of_hazard_ratios_has_two_ends()
    {
        var fit = Fit(Oncology, Paper);
        var moved = fit.Fitted with { Effects = [fit.Effect with { LogHazardRatio = fit.LogHazardRatio with { Median = 0 } }] };
        string Beside(Fitted other) => new GridResult([new("", "", fit.Fitted, null), new("", "", other, null)], []).Conclusion;
        Assert.Contains($"is {Estimate.Format(fit.HazardRatio.Median)} in each.", Beside(fit.Fitted), StringComparison.Ordinal);
        Assert.Contains("ranges from 1.00 to ", Beside(moved), StringComparison.Ordinal);
    }

    [Fact]
    public void Where_they_agree_there_is_no_warning_and_the_within_trial_model_has_nothing_beside_it()
    {
        var fit = Fit(Oncology, Paper with { Anchor = Anchor.Treatment });
        Assert.Equal(["depends-on-timing"], fit.Warnings.Codes());
        Assert.Matches(
            $@"^  Within trials only +{System.Text.RegularExpressions.Regex.Escape($"{fit.WithinTrial!.HazardRatio}; Mantel-Haenszel odds ratio 2.31")}",
            TextSummary.Write(fit).Split('\n')[1]
        );
        Assert.Null(Fit(Oncology, Paper with { Anchor = Anchor.Within }).WithinTrial);
        Assert.Contains(
            "no-within-trial",
            Fit(new TrialSet([new("A", new(90, 3), new(90, null)), new("B", new(90, null), new(90, 5))])).Warnings.Codes()
        );
    }

    [Fact]
    public void Absolute_effects_are_those_of_the_draws()
    {
        var fit = Fit(Oncology, Paper with { BaselineRisk = 0.3, Horizon = Duration.Parse("10 years"), Margins = [1.3, 2] });
        double[] draws = [.. fit.GetDraws()["effect"].ToArray().Order()];
        Assert.Equal(1 - Math.Pow(0.7, Math.Exp(draws[3899])) - 0.3, fit.Absolute!.RiskDifference.Upper, 1e-3);
        Assert.Equal(draws.Count(draw => Math.Exp(draw) > 1.3) / 4000.0, fit.Margins[0].ProbabilityAbove);
        Assert.Contains("long-horizon", fit.Warnings.Codes());
        Assert.Equal(new Duration(25, TimeUnit.Months), Fit(Oncology).Absolute!.Horizon);
        Assert.Null(Fit(Oncology.Edit(arm => arm with { Events = 0 }, arm => arm)).Absolute);
        Refused(
            () => Fit(new TrialSet(Oncology.Trials), Paper with { Horizon = Duration.Parse("1 year") }),
            "--time-unit",
            "--baseline-risk"
        );
        Refused(() => Fit(Oncology, Paper with { BaselineRisk = 2, Margins = [0] }), "between 0 and 1", "above 0");
        Refused(() => Duration.Parse("two years"), "is not a time");
    }

    // Common and often fatal events, and unequal drop-out: the crude figures are far off.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    public void The_control_risk_and_the_own_estimate_of_a_trial_recover_the_truth(double shape, double frailty)
    {
        ArmDesign arm = new(400_000, 2);
        var data = new Study(
            "",
            [new(arm, arm)],
            new Truth(new(0.3), new(0.8), new(0.1), 0.5, 0.5) { Frailty = frailty },
            [new(0.4, 0, shape)],
            []
        ).Generate(1, 1);
        var fit = Fit(
            data,
            Paper with
            {
                Anchor = Anchor.Within,
                Model = EffectModel.Common,
                Frailty = frailty,
                EventTimes = new(shape),
                Horizon = new(1),
                Risk = Estimand.NobodyLeaves,
                Draws = 200,
            }
        );
        double cumulative = Math.Pow(0.3, shape);
        double Risk(double hazard) => frailty > 0 ? hazard / (1 + hazard) : 1 - Math.Exp(-hazard);
        Assert.Equal(Risk(cumulative), fit.Absolute!.ControlRisk, 0.003);
        Assert.Equal(Risk(cumulative * Math.Exp(0.4)), fit.Absolute.TreatmentRisk.Median, 0.003);
        Assert.Equal(0.4, Math.Log(ClassicalEstimates.OwnHazardRatios(fit)[0]!.Median), 0.02);
        Assert.True(Math.Log(ClassicalEstimates.CrudeHazardRatio(data.Trials[0], shape: shape)!.Median) > 0.6);
    }

    [Fact]
    public void A_trial_s_own_estimate_is_its_fit_alone_also_with_no_event_in_an_arm()
    {
        var settings = Quick.WithPrior("event", Prior.Normal(-5, 2)).WithPrior("dropout", Prior.Normal(-1, 2)) with
        {
            EventTimes = EventTimes.Late,
        };
        Assert.All(
            ClassicalEstimates.OwnHazardRatios(Fit(Oncology, settings)).Zip(Oncology.Trials),
            pair => Assert.Equal(Fit(Oncology, settings with { Include = [pair.Second.Name] }).HazardRatio.Upper, pair.First!.Upper, 1e-9)
        );
        Assert.Null(
            ClassicalEstimates.OwnHazardRatios(Fit(Oncology.With([.. Oncology.Trials, new("none", new(9, 0), new(9, 0))], []), Quick))[^1]
        );
    }

    [Fact]
    public void Subgroups_have_their_ratio_and_a_level_without_events_its_warning()
    {
        var fit = Fit(Case("subgroup-no-events"), Quick with { Subgroups = ["pop"] });
        var (levels, contrast) = (fit.Subgroups["pop"], Assert.Single(fit.SubgroupContrasts));
        Assert.Equal(("child", "adult"), (contrast.Level, contrast.Against));
        Assert.Equal(levels[1].LogHazardRatio.Mean - levels[0].LogHazardRatio.Mean, contrast.LogRatio.Mean, 1e-9);

        // Without events, the difference has the prior of two offsets.
        Assert.Equal(Math.Sqrt(2), contrast.LogRatio.Sd, 0.08);
        Assert.Contains("pop = child has no events", fit.Warning("subgroup-no-events"), StringComparison.Ordinal);
    }

    [Fact]
    public void An_effect_is_called_little_informed_only_if_its_posterior_is_like_its_prior()
    {
        static string Reading(FitResult fit) => fit.PriorSensitivity[^1].Reading;
        Assert.StartsWith("effect: informed", Reading(Fit(Case("much-data"))), StringComparison.Ordinal);
        Assert.StartsWith(
            "effect: little informed",
            Reading(Fit(Oncology, Paper.WithPrior("effect", Prior.Normal(0, 0.02)))),
            StringComparison.Ordinal
        );
        Assert.Equal(
            "effect: little informed by the data; heterogeneity: little informed by the data",
            Reading(Fit(Oncology.Edit(arm => arm with { Events = 0 }), Paper with { Anchor = Anchor.Within }))
        );
    }

    [Fact]
    public void Leaving_out_names_a_trial_only_beyond_Monte_Carlo_error_and_never_passes_over_a_failure()
    {
        static string Said(FitResult fit) => LeaveOneOut.Run(fit, null, Token).Conclusion(fit).ToString();
        var common = Paper with { Model = EffectModel.Common };
        Assert.StartsWith(
            "The analysis cannot be done without any one of: 'A'.",
            Said(Fit(Case("one-trial-decides"), common)),
            StringComparison.Ordinal
        );
        Assert.Equal(
            "Whether the interval lies above 1, below it or across it changes without any one of: 'A'.",
            Said(
                Fit(
                    new([new("A", new(5000, 50), new(5000, 100)), new("B", new(900, 9), new(900, 9)), new("C", new(900, 8), new(900, 8))]),
                    common
                )
            )
        );
        Assert.StartsWith(
            "No single trial decides",
            Said(Fit(Case("z-in-one-trial"), common with { Anchor = Anchor.Within })),
            StringComparison.Ordinal
        );
        double below = 1 - Fit(Oncology, new()).ProbabilityOfHigherHazard;
        Assert.All(
            [2, 3],
            seed =>
                Assert.Contains(
                    "none is named",
                    Said(Fit(Oncology, Paper with { Level = 1 - 2 * below, Seed = seed })),
                    StringComparison.Ordinal
                )
        );
    }

    [Fact]
    public void The_methods_tell_of_exclusions_pooled_arms_and_priors_centred_on_the_data()
    {
        var data = Table(
                "trial,arm,n,y,age\nA,placebo,90,1,50\nA,low,90,2,50\nA,high,90,4,50\nB,placebo,80,2,70\nB,low,80,3,70\nC,placebo,9,1,20\nC,low,9,1,20"
            )
            .ToTrialSet();
        static string Methods(FitResult of) => string.Concat(MethodsSection.Of(of.Fitted, new()).Select(method => method.Text));
        var fit = Fit(data, Quick with { Exclude = ["C"], Covariates = ["age"] });
        Assert.All(
            ["We excluded 'C'", "'low', 'high' in 'A'", "centred on the crude rates in these data"],
            part => Assert.Contains(part, Methods(fit), StringComparison.Ordinal)
        );
        Assert.Contains(
            "at age = 60 (the trials' mean)",
            EffectSections.Headline(fit).Items[^2].Value.ToString(),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("crude rate", Methods(Fit(Oncology)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_follow_up_that_no_trial_has_is_queried_until_its_trial_is_left_out()
    {
        var data = Table("study,ai,n1i,ci,n2i,years\nA,1,90,2,90,156\nB,1,90,2,90,3").ToTrialSet();
        Assert.Contains("156 years", Fit(data).Warning("long-follow-up"), StringComparison.Ordinal);
        Assert.Empty(data.Select([], ["A"]).Warnings);
    }

    [Fact]
    public void A_result_names_its_version_and_its_input()
    {
        var provenance = System
            .Text.Json.JsonDocument.Parse(ResultJson.Write(Fit(Oncology, Paper with { Exclude = ["1"] })))
            .RootElement.GetProperty("provenance");
        Assert.Equal(Report.Version, provenance.GetProperty("version").GetString());
        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(InRoot("examples/oncology.csv")))),
            provenance.GetProperty("inputSha256").GetString()
        );
    }

    [Fact]
    public void The_funnel_comes_from_ten_points_on()
    {
        static TrialSet With(int more) =>
            new([.. Oncology.Trials, .. Oncology.Trials.TakeLast(more).Select(trial => trial with { Name = trial.Name + "b" })]);
        Assert.Null(FunnelFigure.Of(Fit(With(2))));
        Assert.EndsWith(
            "It lacks the 2 trials without events in both arms.",
            FunnelFigure.Of(Fit(With(3)))!.Caption,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("26", "26 weeks\n")]
    [InlineData("52", "26 to 52 weeks\n")]
    [InlineData("NA", "26 weeks; not given for 2 arms\n")]
    public void The_follow_up_is_said_only_of_the_arms_that_give_it(string second, string words) =>
        Assert.Contains(
            "  " + words,
            HazardMeta.Reports.TextSummary.Write(Table($"study,ai,n1i,ci,n2i,weeks\nA,1,10,2,10,26\nB,1,10,2,10,{second}")),
            StringComparison.Ordinal
        );
}
