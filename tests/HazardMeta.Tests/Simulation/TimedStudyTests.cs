using HazardMeta.Simulation;
using HazardMeta.Tests.Analysis;

namespace HazardMeta.Tests.Simulation;

public class TimedStudyTests
{
    private static Study Of(string times, ArmDesign arm) =>
        new(
            "timed",
            [new(arm, arm)],
            new Truth(new(0.2), new(1), new(0.25), 0, 0) { EventTimes = EventTimes.Parse(times) },
            [new(Math.Log(2), 0)],
            [new("one", Quick)]
        );

    [Theory]
    [InlineData("immediate", 0.1813, 0.3297)]
    [InlineData("early(3 months)", 0.2637, 0.5219)]
    public void Its_patients_have_the_exact_risks(string times, double control, double treatment)
    {
        // Under early, the hazard is 0.8 or 1.6 for half a year, against drop-out of 1 or 0.25: λ/(λ + μ) (1 − e^−(λ + μ)/2).
        var trial = Of(times, new(200_000, 2)).Generate(1, 1).Trials[0];
        Assert.Equal(control, trial.Control.Events!.Value / 2e5, 0.005);
        Assert.Equal(treatment, trial.Treatment.Events!.Value / 2e5, 0.005);
    }

    [Fact]
    public void An_arm_can_report_its_mean_time() =>
        Assert.Equal(
            1 - Math.Exp(-2),
            Of("exponential", new(200_000, 2) { ReportsMeanTime = true }).Generate(1, 1).Trials[0].Control.MeanTime!.Value,
            0.006
        );

    [Theory]
    [InlineData("early-harm", "early(2 weeks)")]
    [InlineData("early-harm", "immediate")]
    [InlineData("median-time", "exponential")]
    [InlineData("median-time", "early(2 months)")]
    public void A_study_like_the_data_has_as_many_events_and_survives_its_file(string name, string times)
    {
        var fit = Fit(Case(name), TimingTests.Timed(times));
        var study = StudyFile.Parse(StudyFile.Write(LikeStudy.Build(fit)), "test");
        study.Validate();
        Assert.Equal(times, $"{study.Truth.EventTimes}");
        int fitted = 1 + study.Scenarios.Index().MinBy(each => Math.Abs(each.Item.Effect - fit.LogHazardRatio.Median)).Index;
        Assert.Equal(1, Enumerable.Range(1, 40).Average(replicate => study.Generate(fitted, replicate).Events) / fit.Data.Events, 0.05);
    }

    [Theory]
    [InlineData("weibull(2)", "scenarios' shape")]
    [InlineData("piecewise(0=0, 3 years=1)", "no hazard")]
    public void A_truth_that_cannot_be_drawn_is_refused(string times, string cause) =>
        Refused(
            () =>
            {
                Of(times, new(100, 2)).Validate();
                return null;
            },
            cause
        );
}
