using HazardMeta.Checks;
using HazardMeta.Reports;
using HazardMeta.Simulation;

namespace HazardMeta.Tests.Analysis;

public class EvidenceTests
{
    private static readonly (int Treated, double TreatedTime, int Control, double ControlTime)[] Rates =
    [
        (6, 410.5, 12, 398),
        (3, 240, 4, 118.2),
        (0, 50, 2, 55),
        (0, 900, 0, 300),
    ];
    private static readonly TrialSet Exposed = new(
        Rates.Select(
            (rate, i) =>
                new Trial(
                    Invariant($"E{i}"),
                    Arm.FromExposure(rate.Control, rate.ControlTime),
                    Arm.FromExposure(rate.Treated, rate.TreatedTime)
                )
        ),
        TimeUnit.Years
    );
    private static readonly TrialSet Ratios = new([Reported("R1", 0.3, 0.2), Reported("R2", -0.1, 0.15), Reported("R3", 0.7, 0.3)]);

    [Theory]
    [InlineData(EffectModel.Common)]
    [InlineData(EffectModel.Random)]
    public void Exposure_gives_the_conditional_binomial_model(EffectModel model)
    {
        var effect = Fit(Exposed, new() { Anchor = Anchor.Within, Model = model }).LogHazardRatio;
        double[] spreads = model == EffectModel.Common ? [0] : [.. Enumerable.Range(0, 25).Select(i => 0.04 + 0.08 * i)],
            steps = [.. Enumerable.Range(-12, 25).Select(i => 0.4 * i)];
        double Trial(int i, double mean, double sd) =>
            steps.Sum(u =>
                Math.Exp(
                    -u * u / 2
                        + BruteForce.Binomial(
                            Rates[i].Treated,
                            Rates[i].Control,
                            mean + sd * u + Math.Log(Rates[i].TreatedTime / Rates[i].ControlTime)
                        )
                )
            );
        var below = BruteForce.UnderCauchy(
            mean => Math.Log(spreads.Sum(sd => Math.Exp(-2 * sd * sd) * Trial(0, mean, sd) * Trial(1, mean, sd) * Trial(2, mean, sd))),
            4000
        );
        Assert.Equal(0.5, below(effect.Median), 0.02);
        Assert.Equal(0.025, below(effect.Lower), 0.007);
        Assert.Equal(0.975, below(effect.Upper), 0.007);
    }

    // Beside a trial whose arms say nothing, so that the paper's model has a baseline and takes its own path.
    [Theory]
    [InlineData(Anchor.Within)]
    [InlineData(Anchor.Control)]
    [InlineData(Anchor.Treatment)]
    public void Ratios_give_the_normal_random_effects_model_under_every_anchor(Anchor anchor)
    {
        var data = new TrialSet([.. Ratios.Trials, new("empty", Arm.FromExposure(0, 1e-9), Arm.FromExposure(0, 1e-9))], TimeUnit.Years);
        var effect = Fit(data, new AnalysisSettings { Anchor = anchor }.WithPrior("event.mean", Prior.Normal(0, 1))).LogHazardRatio;
        double Marginal(double mean, double sd) =>
            Ratios.Trials.Aggregate(Math.Exp(-2 * sd * sd), (product, trial) =>
                product
                * MathNet.Numerics.Distributions.Normal.PDF(
                    mean,
                    double.Hypot(sd, trial.Treatment.Ratio!.StandardError),
                    trial.Treatment.Ratio.Log
                )
            );
        var below = BruteForce.UnderCauchy(mean => Math.Log(Enumerable.Range(0, 100).Sum(i => Marginal(mean, 0.01 + 0.02 * i))), 8000);
        Assert.Equal(0.5, below(effect.Median), 0.02);
        Assert.Equal(0.975, below(effect.Upper), 0.007);
    }

    [Fact]
    public void Counts_come_first_only_with_their_follow_up_and_prefer_overrides_that()
    {
        Arm full = new(200, 5, FollowUp: 2) { Exposure = 350 },
            untimed = full with { HasFollowUp = false };
        var data = new TrialSet(
            [new("all", full, full with { Ratio = new(0.1, 0.6) }), new("untimed", untimed, untimed), Ratios.Trials[0]],
            TimeUnit.Years
        );
        Evidence[] Forms(Evidence prefer) => new AnalysisPlan(data, Paper with { Prefer = prefer }).Forms;
        Assert.Equal([Evidence.Counts, Evidence.Exposure, Evidence.Ratio], Forms(Evidence.Counts));
        Assert.Equal([Evidence.Exposure, Evidence.Exposure, Evidence.Ratio], Forms(Evidence.Exposure));
        Assert.Equal([Evidence.Ratio, Evidence.Exposure, Evidence.Ratio], Forms(Evidence.Ratio));
        Assert.Contains("counts: 'all'; exposure: 'untimed'; ratio: 'R1'", TextSummary.Write(Fit(data)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_trial_without_follow_up_needs_the_within_trial_model()
    {
        var data = new TrialSet(
            [.. Oncology.Trials, new("untimed", new(90, 2) { HasFollowUp = false }, new(90, 5) { HasFollowUp = false })],
            TimeUnit.Months
        );
        Refused(() => Fit(data), "Trial 'untimed': tau is unknown", "--anchor within");
        var fit = Fit(data, Paper with { Anchor = Anchor.Within });
        Assert.Contains("'untimed'", fit.Warning("follow-up-assumed"), StringComparison.Ordinal);
        Assert.Equal(25 / 12.0, fit.Model.Arms.AsGiven[^1][0].Arm.FollowUp, 1e-12);
    }

    [Fact]
    public void What_has_no_meaning_for_a_form_is_refused_with_the_reason()
    {
        Refused(() => Fit(Exposed, Paper with { Frailty = 1 }), "--frailty cannot be used with exposure", "'E0'");
        Refused(() => Fit(Exposed, Paper with { EventTimes = new(2) }), "constant");
        Refused(() => Fit(Ratios, Paper with { Borrow = BorrowingKind.Stratified, MapWeight = 0 }), "no control hazard");
        Refused(() => Fit(new(Exposed.Trials, TimeUnit.Years, [new("H", new(100, 3))])), "biased low");
        Refused(
            () => Fit(new([new("A", new(100, 3), new(100, 4))], TimeUnit.Years, [new("H", Arm.FromExposure(3, 90))])),
            "would hide harm"
        );
    }

    [Fact]
    public void A_history_of_exposure_serves_trials_with_leavers()
    {
        var history = Historical.HistoricalArms.Select(arm =>
            arm with
            {
                Arm = Arm.FromExposure(arm.Arm.Events!.Value, 0.9 * arm.Arm.Patients * arm.Arm.FollowUp),
            }
        );
        var fit = Fit(new(Historical.Trials, Historical.TimeUnit, history));
        Assert.True(fit.Convergence.Converged);
        Assert.Equal(["event"], fit.Borrowing!.Weights.Select(weight => weight.Name));
        Assert.True(MapPriorJson.Parse(MapPriorJson.Write(fit.Borrowing.Prior), "saved").FromExposure);
    }

    [Fact]
    public void Mixed_forms_have_their_own_estimates_their_checks_a_report_and_a_simulation()
    {
        var fit = Fit(new([.. Oncology.Trials.Take(4), .. Exposed.Trials, .. Ratios.Trials], TimeUnit.Months));
        var own = ClassicalEstimates.OwnHazardRatios(fit);
        var below = BruteForce.UnderCauchy(log => BruteForce.Binomial(6, 12, log + Math.Log(410.5 / 398)));
        Assert.Equal(0.975, below(Math.Log(own[4]!.Upper)), 5e-4);
        Assert.Equal(Math.Exp(0.3 - 1.959964 * 0.2), own[8]!.Lower, 1e-6);
        Assert.Equal(12, fit.CheckPredictions().Single(check => check is { Trial: "E0", Treated: false }).Predicted.Median, 5.0);
        var study = StudyFile.Parse(StudyFile.Write(Simulator.StudyLike(fit)), "copy");
        Assert.Equal(fit.Forms, new AnalysisPlan(study.Generate(1, 1), Paper).Forms);
        Assert.Equal(
            18,
            Enumerable
                .Range(1, 100)
                .Select(i => study.Generate(1, i).Trials[4])
                .Average(trial => trial.Control.Events + trial.Treatment.Events)!
                .Value,
            2.5
        );

        using var scratch = new Scratch();
        new Report(scratch.Folder, new()).Write(Fit(Ratios), null, Token);
        Assert.Contains("Across 3 trials with a reported hazard ratio", File.ReadAllText(scratch["report.html"]), StringComparison.Ordinal);
    }

    private static Trial Reported(string name, double log, double error) =>
        new(name, new(0, null), new(0, null) { Ratio = new(log, error) });
}
