using System.Text;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Analysis;

public sealed class RiskTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(2.0, 1.0, "exponential")]
    [InlineData(1.0, 0.5, "exponential")]
    [InlineData(2.0, 0.7, "weibull(2)")]
    public void Cumulative_incidences_agree_with_cmprsk_on_simulated_patients(double ratio, double deathRatio, string times)
    {
        var (data, patients) = Simulate(ratio, deathRatio, times == "exponential" ? 1 : 2);
        scratch.Write("patients.csv", patients);
        double[] expected = Array.ConvertAll(
            scratch.R(
                "p <- read.csv('patients.csv'); e <- cmprsk::timepoints(cmprsk::cuminc(p$time, p$cause, p$arm), c(1, 1.999))$est; cat(e['0 1', ], e['1 1', ], sep = '\\n')",
                "cmprsk"
            ),
            Number
        );
        AbsoluteEffect At(double years) =>
            Fit(
                data,
                Quick with
                {
                    EventTimes = EventTimes.Parse(times),
                    Model = EffectModel.Common,
                    Horizon = new(years, TimeUnit.Years),
                }
            ).Absolute!;
        var (early, late) = (At(1), At(2));

        // Three standard errors of an incidence of a quarter among 20,000 patients, some of whom are censored.
        Assert.Equal(expected, [early.ControlRisk, late.ControlRisk, early.TreatmentRisk.Median, late.TreatmentRisk.Median], (one, other) =>
            Math.Abs(one - other) < 0.01
        );
    }

    [Theory]
    [InlineData("exponential", 0)]
    [InlineData("exponential", 0.7)]
    [InlineData("weibull(0.5)", 0)]
    [InlineData("weibull(2)", 0)]
    [InlineData("piecewise(0=0, 3 months=1, 1 year=4)", 0)]
    [InlineData("immediate", 0)]
    public void At_ratios_of_1_the_treated_risk_is_the_control_risk_at_every_time(string times, double frailty)
    {
        // The one comes from the vector kernel, and the other from the plain formula.
        var plan = new AnalysisPlan(Case("competing"), new() { EventTimes = EventTimes.Parse(times), Frailty = frailty });
        double[] none = new double[9];
        var deaths = new CompetingFit(plan.Arms, new Dictionary<string, (WithinTrialEstimate, double[])> { ["drug"] = (null!, none) });
        var risk = AssumedRisk.Of(plan, plan.Build(null).Spec.Timing, deaths)!;
        Assert.True(risk.Competes);
        Assert.All([0, 0.1, 0.5, 2, 30], time => Assert.Equal(risk.ControlBy(time), risk.TreatedBy("drug", [none], time).Median, 1e-7));
    }

    [Fact]
    public void A_drug_that_prolongs_life_is_said_to_raise_the_risk_at_a_ratio_of_1()
    {
        var (data, _) = Simulate(1, 0.5, 1);
        var fit = Fit(data, Quick with { Model = EffectModel.Common, EventTimes = EventTimes.Exponential });
        static double Exact(double other) => 0.15 / (0.15 + other) * (1 - Math.Exp(-2 * (0.15 + other)));
        var (absolute, seen) = (fit.Absolute!, fit.Absolute!.WhileFollowed!);
        Assert.Equal(
            [Exact(0.8), Exact(0.4), Exact(1), Exact(0.6)],
            [absolute.ControlRisk, absolute.TreatmentRisk.Median, seen.ControlRisk, seen.TreatmentRisk.Median],
            (one, other) => Math.Abs(one - other) < 0.01
        );
        Assert.Equal(0.5, fit.Competing!.HazardRatio.Median, 0.02);
        Assert.Contains("live longer, which by itself raises their risk", TextSummary.Write(fit), StringComparison.Ordinal);
        Assert.NotNull(IncidenceFigure.Of(fit.Fitted));
    }

    [Fact]
    public void Without_the_deaths_the_risk_is_said_to_be_overstated()
    {
        var with = Fit(Case("competing"));
        var without = Fit(Case("competing").Edit(arm => arm with { CompetingEvents = null }), Paper with { Risk = Estimand.NobodyLeaves });
        Assert.Equal((Estimand.Competing, Estimand.NobodyLeaves), (with.Absolute!.Estimand, without.Absolute!.Estimand));
        Assert.DoesNotContain("risk-overstated", with.Warnings.Codes());
        Assert.Contains("while followed it is 53", without.Warning("risk-overstated"), StringComparison.Ordinal);
        Assert.DoesNotContain("live longer", TextSummary.Write(with), StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_risk_is_of_the_estimand_that_is_shown()
    {
        var own = Fit(Case("competing")).Absolute!;
        var given = Fit(Case("competing"), Paper with { BaselineRisk = own.ControlRisk }).Absolute!;
        Assert.Equal((Estimand.Competing, 0), (given.Estimand, given.ControlTrials));
        Assert.Equal(own.TreatmentRisk.Upper, given.TreatmentRisk.Upper, 1e-9);
    }

    [Fact]
    public void Networks_and_screens_allow_for_the_deaths_too()
    {
        var table = TrialTable.Open(Fixture("cases/competing.csv"));
        Assert.All(
            [
                NetworkAnalysis.Fit(table.ToNetwork(), Quick, null, null, Token).Treatments[1],
                Screen.Run(table.Outcomes, null, null, Token).Outcomes[0].Fit.Effect,
            ],
            effect =>
                Assert.Equal(
                    (Estimand.Competing, 0.06, 0.12, 1.0),
                    (
                        effect.Absolute!.Estimand,
                        Math.Round(effect.Absolute.ControlRisk, 2),
                        Math.Round(effect.Absolute.TreatmentRisk.Median, 2),
                        Math.Round(effect.Competing!.HazardRatio.Median, 1)
                    )
                )
        );
    }

    [Fact]
    public void Deaths_of_one_side_alone_are_said_to_be_unused()
    {
        var fit = Fit(Case("competing").Edit(arm => arm, arm => arm with { CompetingEvents = null }));
        Assert.Equal(Estimand.Followed, fit.Absolute!.Estimand);
        Assert.Contains("competing-unused", fit.Warnings.Codes());
    }

    [Theory]
    [InlineData("Other deaths", "", 20)]
    [InlineData("Deaths from other causes", "", 20)]
    [InlineData("All-cause deaths", "", 17)]
    [InlineData("deaths", "", null)]
    [InlineData("deaths", "--column deaths=deaths", 17)]
    public void Deaths_are_read_by_their_header(string header, string options, int? expected) =>
        Assert.Equal(
            expected,
            Reader
                .Read($"trial,arm,n,y,z,m,{header}\nA,drug,100,9,40,3,20\nA,placebo,100,4,40,1,9\n", options)
                .Trials[0]
                .Treatment.CompetingEvents
        );

    [Fact]
    public void More_deaths_than_leavers_are_refused_unless_their_column_was_only_guessed()
    {
        static string Text(string header) => $"trial,arm,n,y,z,m,tau,{header}\nA,drug,100,9,40,3,2,60\nA,placebo,100,4,40,1,2,9\n";
        Refused(() => Reader.Read(Text("other deaths")), "Line 2", "more than the z − m = 37");
        Assert.Contains("columns-unread", Reader.Read(Text("all-cause deaths")).Warnings.Codes());
    }

    [Theory]
    [InlineData(3, 0.05, true)]
    [InlineData(6, 0.0975, true)]
    [InlineData(8, 0.1278, false)]
    [InlineData(48, 0.08, true)]
    public void The_control_risk_comes_from_the_trials_near_the_horizon(double months, double risk, bool areNear)
    {
        TrialSet data = Lengths((3, 50), (3, 50), (48, 80));
        var absolute = Fit(data, Quick with { Horizon = new(months, TimeUnit.Months) }).Absolute!;
        Assert.Equal(risk, absolute.ControlRisk, 0.001);
        Assert.Equal((months < 48 ? 2 : 1, areNear), (absolute.ControlTrials, absolute.AreTrialsNear));
    }

    [Fact]
    public void Near_trials_without_events_reach_to_the_next_that_has_any() =>
        Assert.Equal(2, Fit(Lengths((3, 0), (12, 10), (48, 80)), Quick with { Horizon = new(3, TimeUnit.Months) }).Absolute!.ControlTrials);

    [Theory]
    [InlineData(20, 90, true)]
    [InlineData(1, 4, false)]
    [InlineData(300, 400, false)]
    public void Risks_are_said_to_vary_only_where_they_do_twofold_and_beyond_chance(int one, int other, bool warns)
    {
        var fit = Fit(Lengths((12, one), (12, other)));
        Assert.Equal(warns, fit.Warnings.Codes().Contains("risk-varies"));
        Assert.Equal(other / 1000.0, fit.Absolute!.ControlRange!.Value.Highest, 1e-4);
    }

    [Fact]
    public void A_horizon_from_exposure_is_not_called_a_follow_up_and_an_unknown_follow_up_is_not_1()
    {
        string text = TextSummary.Write(Fit(Lengths((12, 20), (12, 30)).Edit(arm => Arm.FromExposure(arm.Events!.Value, 9000, 1000))));
        Assert.DoesNotContain("median follow-up", text, StringComparison.Ordinal);
        Assert.Contains("over 9 months", text, StringComparison.Ordinal);
        Assert.Equal("NA", ArmTables.Of(Reader.Read("trial,arm,n,y\nA,drug,100,9\nA,placebo,100,4\n")).Rows[0][5]);
    }

    public void Dispose() => scratch.Dispose();

    private static TrialSet Lengths(params (double Months, int Events)[] trials) =>
        new(
            [
                .. trials.Select(
                    (trial, i) =>
                        new Trial(
                            Invariant($"{i}"),
                            new(1000, trial.Events, FollowUp: trial.Months),
                            new(1000, trial.Events + 5, FollowUp: trial.Months)
                        )
                ),
            ],
            TimeUnit.Months
        );

    // Four trials of two years. Under control the hazards are 0.15 for the event, 0.8 for death and 0.2 for other leaving.
    private static (TrialSet Data, string Patients) Simulate(double ratio, double deathRatio, double shape)
    {
        var (random, rows) = (new Random(1), new StringBuilder("arm,time,cause\n"));
        Arm Draw(int side)
        {
            int events = 0,
                leavers = 0,
                deaths = 0;
            for (int patient = 0; patient < 5000; patient++)
            {
                double onset = Math.Pow(Exponential.Sample(random, 0.15 * Math.Pow(ratio, side)), 1 / shape),
                    death = Exponential.Sample(random, 0.8 * Math.Pow(deathRatio, side)),
                    end = Math.Min(2, Math.Min(death, Exponential.Sample(random, 0.2)));
                (events, leavers, deaths) = (events + (onset < end ? 1 : 0), leavers + (end < 2 ? 1 : 0), deaths + (death == end ? 1 : 0));
                rows.Append(Invariant($"{side},{Math.Min(onset, end)},{(onset < end ? 1 : death == end ? 2 : 0)}\n"));
            }

            return new(5000, events, leavers, 0, 2) { CompetingEvents = deaths };
        }

        return (
            new([.. Enumerable.Range(0, 4).Select(i => new Trial(Invariant($"{i}"), Draw(0), Draw(1)))], TimeUnit.Years),
            rows.ToString()
        );
    }
}
