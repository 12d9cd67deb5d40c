using System.Text.Json;
using HazardMeta.Checks;
using HazardMeta.IO.Results;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;
using HazardMeta.Simulation;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Analysis;

public class BoundTests
{
    private static string Table(string y, string m = "0", string header = "y") =>
        $"trial;arm;n;{header};m\nA;drug;200;{y};{m}\nA;placebo;200;NR;\nB;drug;200;12;0\nB;placebo;200;6;0\n";

    [Theory]
    [InlineData("<5%", 9)]
    [InlineData("≤5%", 10)]
    [InlineData("< 2,6 %", 5)]
    [InlineData("≤10", 10)]
    [InlineData("<=10", 10)]
    [InlineData("<25", 24)]
    public void A_bound_is_the_largest_count_that_it_allows(string cell, int most) =>
        Assert.Equal((null, most), Reader.Read(Table(cell)).Trials[0].Treatment is var arm ? (arm.Events, arm.EventsAtMost) : default);

    [Theory]
    [InlineData("<1")]
    [InlineData("<0.5%")]
    public void One_that_allows_only_none_is_a_count(string cell) => Assert.Equal(0, Reader.Read(Table(cell)).Trials[0].Treatment.Events);

    [Theory]
    [InlineData("<0", "0", "leaves no count")]
    [InlineData("<0%", "0", "leaves no count")]
    [InlineData("<150%", "0", "above the n = 200")]
    [InlineData("≤201", "0", "above the n = 200")]
    [InlineData("<2%", "4", "m (fatal events) is 4")]
    [InlineData("<few", "0", "not a bound")]
    public void An_impossible_one_names_its_cell(string cell, string fatal, string cause) =>
        Refused(() => Reader.Read(Table(cell, fatal)), "Line 2, trial 'A'", $"'{cell}'", cause);

    [Theory]
    [InlineData(200, 9, 1e-4)]
    [InlineData(200, 9, 0.045)]
    [InlineData(200, 9, 0.05)]
    [InlineData(200, 9, 0.9)]
    [InlineData(9000, 450, 0.049)]
    [InlineData(9000, 450, 0.07)]
    public void Its_likelihood_is_the_binomial_distribution_function(int patients, int bound, double risk)
    {
        double exact = Enumerable
            .Range(0, bound + 1)
            .Select(y => Binomial.PMFLn(risk, patients, y))
            .Aggregate((sum, term) => Math.Max(sum, term) + Math.Log(1 + Math.Exp(-Math.Abs(sum - term))));
        Assert.Equal(exact, OneArm.At(new(patients, null) { EventsAtMost = bound }, Math.Log(-Math.Log(1 - risk)), -100, 0.5).Value, 1e-8);
    }

    [Fact]
    public void A_fit_agrees_with_Stan_and_marks_the_bounds()
    {
        var fit = Fit(Case("below-threshold"), new() { Anchor = Anchor.Control });
        Assert.Equal(-0.135, fit.LogHazardRatio.Median, 0.02);
        Assert.Contains("≤9/200", TextSummary.Write(fit), StringComparison.Ordinal);
        Assert.Contains("only part of the selection", EffectSections.Bounds(fit.Fitted), StringComparison.Ordinal);
        var data = JsonDocument.Parse(ResultJson.Write(fit)).RootElement.GetProperty("data");
        Assert.Equal(
            (7, 13, 2800),
            (data.GetProperty("trials").GetInt32(), data.GetProperty("boundedTrials").GetInt32(), data.GetProperty("patients").GetInt32())
        );
    }

    [Fact]
    public void Networks_screens_refits_and_studies_take_them()
    {
        var table = TrialTable.Open(Fixture("cases/below-threshold.csv"));
        var within = Fit(table.ToTrialSet(), Paper with { Anchor = Anchor.Within });
        Assert.Equal(20, within.Trials.Count);
        Assert.All(
            [
                NetworkAnalysis.Fit(table.ToNetwork(), Quick, null, null, Token).Treatments[1].LogHazardRatio!,
                Screen.Run(table.Outcomes, null, null, Token).Outcomes[0].Fit.LogHazardRatio,
            ],
            log => Assert.Equal(within.LogHazardRatio.Median, log.Median, 0.03)
        );
        Assert.All(LeaveOneOut.Run(within, null, Token).Omissions, omission => Assert.NotNull(omission.Fit));
        Assert.Contains(StudyFile.Parse(StudyFile.Write(LikeStudy.Build(within)), "test").Generate(1, 1).Arms, arm =>
            arm.EventsAtMost == 9
        );
    }

    [Fact]
    public void Bounds_alone_are_refused() =>
        Refused(() => Fit(Reader.Read("trial,arm,n,y\nA,drug,200,<5%\nA,placebo,200,<5%\n")), "only bounded");
}
