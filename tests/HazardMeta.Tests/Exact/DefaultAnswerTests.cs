using System.Text.Json;
using HazardMeta.Checks;
using HazardMeta.IO.Results;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Sensitivity;

namespace HazardMeta.Tests.Exact;

/// <summary>What a user gets with no option, and how the paper's model is reached from there.</summary>
public class DefaultAnswerTests
{
    [Theory]
    [InlineData("model=random", Anchor.Within, "unknown")]
    [InlineData("borrow=none", Anchor.Within, "unknown")]
    [InlineData("frailty=0.5", Anchor.Within, "exponential")]
    [InlineData("anchor=treatment borrow=none", Anchor.Treatment, "exponential")]
    [InlineData("borrow=stratified", Anchor.Control, "exponential")]
    [InlineData("map-weight=0.5", Anchor.Control, "exponential")]
    [InlineData("baseline-priors=auto", Anchor.Control, "exponential")]
    [InlineData("prior=event.sd=half-normal(1)", Anchor.Control, "exponential")]
    [InlineData("prior=history.bias=normal(0,1)", Anchor.Control, "exponential")]
    public void Only_what_the_paper_s_model_alone_can_use_selects_it(string option, Anchor anchor, string times)
    {
        var settings = new AnalysisPlan(Historical, Variants.Settings(option)).Settings;
        Assert.Equal((anchor, times), (settings.Anchor, settings.EventTimes.ToString()));
    }

    [Fact]
    public void Each_model_stands_beside_the_other_to_the_digit()
    {
        var (usual, paper) = (Fit(Historical, Quick), Fit(Historical, Paper));
        Assert.Equal(paper.LogHazardRatio, usual.PaperModel!.LogHazardRatio);
        Assert.Equal(usual.LogHazardRatio, paper.WithinTrial!.LogHazardRatio);
        Assert.Equal((null, null), (usual.WithinTrial, paper.PaperModel));
        Assert.Contains($"{paper.HazardRatio}, with baseline hazards shared", EffectSections.Paper(usual), StringComparison.Ordinal);
        Assert.Contains("borrowing from 12 historical arms", EffectSections.Paper(usual), StringComparison.Ordinal);
    }

    [Fact]
    public void A_paper_s_model_that_fails_its_checks_says_so_and_fails_nothing_else()
    {
        var fit = Fit(Oncology, Quick with { Draws = 10, Chains = 2 });
        Assert.True(fit.Convergence.Converged);
        Assert.Contains("not converged", EffectSections.Paper(fit), StringComparison.Ordinal);
    }

    [Fact]
    public void The_JSON_of_an_exact_fit_has_no_figure_of_chains()
    {
        var json = JsonDocument.Parse(ResultJson.Write(Fit(Oncology, Quick))).RootElement;
        var (log, checks) = (json.GetProperty("logHazardRatio"), json.GetProperty("diagnostics"));
        Assert.Equal(("quadrature", true), (checks.GetProperty("sampler").GetString(), checks.GetProperty("converged").GetBoolean()));
        Assert.Equal(0, log.GetProperty("mcse").GetDouble());
        Assert.All(
            [log.GetProperty("rHat"), log.GetProperty("essBulk"), checks.GetProperty("largestRHat"), checks.GetProperty("smallestEss")],
            figure => Assert.Equal(JsonValueKind.Null, figure.ValueKind)
        );
    }

    [Theory]
    [InlineData("early-harm", true, true)]
    [InlineData("late-none", true, false)]
    [InlineData("unequal-allocation", false, false)]
    public void The_finding_says_when_the_timing_widens_the_interval_and_leads_with_it_when_it_decides(
        string name,
        bool widens,
        bool decides
    )
    {
        var fit = Fit(Case(name), Quick);
        var (finding, text) = (EffectSections.Finding(fit), TextSummary.Write(fit));
        Assert.Equal(decides, finding.StartsWith("Whether treatment raises or lowers", StringComparison.Ordinal));
        Assert.Equal(decides, text.StartsWith("Harm or benefit depends", StringComparison.Ordinal));
        Assert.Equal(widens, finding.Contains("when events happen", StringComparison.Ordinal));
        Assert.Equal(widens, text.Contains("If the hazard is constant", StringComparison.Ordinal));
        Assert.DoesNotContain("depends-on-timing", fit.Warnings.Codes());
    }

    [Fact]
    public void One_trial_gets_the_common_effect_unless_heterogeneity_is_asked_for()
    {
        var one = Quick with { Include = ["6"] };
        Assert.Contains("speaks of that one trial", EffectSections.Finding(Fit(Oncology, one)), StringComparison.Ordinal);
        Assert.Equal(
            [false, true, true, true],
            new[]
            {
                one,
                one with
                {
                    Model = EffectModel.Random,
                },
                one.WithPrior("heterogeneity", Prior.HalfNormal(1)),
                one with
                {
                    Anchor = Anchor.Control,
                },
            }.Select(settings => Fit(Oncology, settings).Heterogeneity is not null)
        );
    }

    [Fact]
    public void Chains_pool_the_three_timings_as_quadrature_does()
    {
        // A covariate whose coefficient is held at 0 changes only the engine.
        var data = Case("early-harm");
        data = data.With(
            data.Trials.Select(
                (trial, i) => trial with { Characteristics = new Dictionary<string, Characteristic> { ["x"] = new("", i) } }
            ),
            []
        );
        var settings = new AnalysisSettings { Covariates = ["x"] }.WithPrior("coefficient", Prior.Normal(0, 1e-4));
        var (sampled, exact) = (Fit(data, settings), Fit(data, new()));

        Assert.True(sampled.Convergence is { Converged: true, IsExact: false, DrawsPerChain: 5000 });
        Assert.Equal(exact.ProbabilityOfHigherHazard, sampled.ProbabilityOfHigherHazard, 0.003);
        Assert.All(
            new[]
            {
                (exact.LogHazardRatio, sampled.LogHazardRatio),
                (exact.Timing!.Late!.LogHazardRatio, sampled.Timing!.Late!.LogHazardRatio),
                (exact.Trials[3].LogHazardRatio, sampled.Trials[3].LogHazardRatio),
            },
            pair =>
            {
                Assert.Equal(pair.Item1.Lower, pair.Item2.Lower, 4 * pair.Item2.McseLower + 0.002);
                Assert.Equal(pair.Item1.Upper, pair.Item2.Upper, 4 * pair.Item2.McseUpper + 0.002);
            }
        );
        Assert.Equal(exact.PriorSensitivity[0].Effect, sampled.PriorSensitivity[0].Effect, 0.005);
    }

    [Fact]
    public void A_network_of_two_treatments_and_a_grid_s_first_row_are_the_fit()
    {
        var table = TrialTable.Open(Fixture("cases/early-harm.csv"));
        var fit = Fit(table.ToTrialSet(), new());
        Assert.Equal(fit.LogHazardRatio, NetworkAnalysis.Fit(table.ToNetwork(), null, null, null, Token).Treatments[1].LogHazardRatio);
        Assert.Equal(
            fit.LogHazardRatio,
            SensitivityAnalysis.Run(table.ToTrialSet(), Quick, null, null, Token).Analyses[0].Fit.LogHazardRatio
        );
        Assert.Equal(
            NextTrial.Plan(Fit(Oncology, new() { Margins = [3] }), [200], Token).Sizes,
            NextTrial.Plan(Fit(Oncology, new() { Margins = [3], Seed = 9 }), [200], Token).Sizes
        );
    }

    [Fact]
    public void An_exposure_without_patients_enters_an_unknown_timing_and_is_refused_by_a_stated_one()
    {
        var data = Oncology.With([.. Oncology.Trials, new("bare", Arm.FromExposure(3, 900), Arm.FromExposure(7, 1500))], []);
        Assert.Equal(Evidence.Exposure, Fit(data, new()).Forms[^1]);
        Refused(() => Fit(data, new() { EventTimes = EventTimes.Late }), "'bare'", "give n");
    }

    [Fact]
    public void The_default_risk_is_the_one_that_the_controls_had()
    {
        // Most leave early, so that three times as many would have the event if nobody did.
        var data = new TrialSet([new("A", new(2000, 100, 1900, 0, 1), new(2000, 180, 1900, 0, 1))], TimeUnit.Years);
        var (fit, imagined) = (Fit(data, new()), Fit(data, new() { Risk = Estimand.NobodyLeaves }));

        Assert.Equal(0.05, fit.Absolute!.ControlRisk, 1e-3);
        Assert.Equal(1 - Math.Pow(1 - fit.Absolute.ControlRisk, fit.HazardRatio.Upper), fit.Absolute.TreatmentRisk.Upper, 1e-9);
        Assert.InRange(imagined.Absolute!.ControlRisk, 0.14, 0.17);
        Assert.DoesNotMatch(
            "death|died",
            TextSummary.Write(fit) + TextSummary.Write(imagined with { Fitted = imagined.Fitted with { Warnings = [] } })
        );
        Refused(() => Fit(data, new() { Risk = Estimand.Competing }), "--risk competing", "--risk followed");
    }

    [Fact]
    public void Patients_own_times_give_the_risk_of_every_trial_that_reaches_the_horizon()
    {
        // Every control is followed to the end of their trial, so each risk is a plain share.
        static Arm Followed(int patients, int events, double length) =>
            Arm.FromPatients(Enumerable.Range(0, patients).Select(i => i < events ? new Patient(1 + i % 5, true) : new(length, false)));
        Trial Of(string name, int patients, int events, double length) =>
            new(name, Followed(patients, events, length), Followed(2 * patients, 3 * events, length));
        var data = new TrialSet([Of("short", 100, 30, 8), Of("long", 200, 10, 100), Of("middle", 100, 8, 24)], TimeUnit.Weeks);
        double Risk(double weeks) => Fit(data, new() { Horizon = new(weeks, TimeUnit.Weeks) }).Absolute!.ControlRisk;

        Assert.Equal(
            [48 / 400.0, 18 / 300.0, 18 / 300.0, 10 / 200.0],
            [Risk(6), Risk(12), Risk(24), Risk(28)],
            (one, other) => Math.Abs(one - other) < 1e-9
        );
    }

    [Fact]
    public void Without_a_counted_control_event_each_side_s_own_count_is_shown()
    {
        var fit = Fit(Case("control-bounded"), Quick);
        Assert.Null(fit.Absolute);
        Assert.Matches(@"Seen with treatment +60 of 1,000 patients.*\n.*Seen with control +at most 45 of 1,000", TextSummary.Write(fit));
    }
}
