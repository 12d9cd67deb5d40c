using HazardMeta.Sensitivity;
using HazardMeta.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Likelihood;

public class FrailtyTests
{
    private const double Q = 0.3;

    // One patient in each of the five cells.
    private static readonly Arm[] Patients = [new(1, 1, 1, 1), new(1, 1, 0, 0), new(1, 1, 1, 0), new(1, 0, 0, 0), new(1, 0, 1, 0)];

    [Theory]
    [InlineData(0.5, 0.4, 0.9)]
    [InlineData(2, 1.5, 0.2)]
    public void The_cells_match_a_simulation_of_patients(double variance, double a, double b)
    {
        const int Count = 400_000;
        var random = new Random(3);
        var seen = new int[5];
        for (int i = 0; i < Count; i++)
        {
            double frailty = Gamma.Sample(random, 1 / variance, 1 / variance),
                struck = Exponential.Sample(random, 1) / (a * frailty),
                left = Exponential.Sample(random, 1) / (b * frailty);
            seen[
                struck > Math.Min(left, 1)
                    ? left < 1
                        ? 4
                        : 3
                    : random.NextDouble() < Q
                        ? 0
                        : left < 1
                            ? 2
                            : 1
            ]++;
        }

        double[] cells = Cells(a, b, variance);
        Assert.All(cells.Zip(seen), pair => Assert.Equal(pair.First, (double)pair.Second / Count, 4.5 * Math.Sqrt(pair.First / Count)));

        // The simulator's own patients, too.
        ArmDesign design = new(Count, 1);
        var arm = new Study("", [new(design, design)], new Truth(new(a), new(b), new(b), Q, Q) { Frailty = variance }, [new(0, 0)], [])
            .Generate(1, 1)
            .Trials[0]
            .Control;
        Assert.Equal(cells[..3].Sum(), (double)arm.Events! / Count, 0.0036);
        Assert.Equal(1 - cells[1] - cells[3], (double)arm.Leavers! / Count, 0.0036);
    }

    [Fact]
    public void The_likelihood_of_a_patient_is_the_mean_over_the_frailty_even_for_tiny_hazards()
    {
        foreach (
            var (a, b, variance) in from a in new[] { 1e-12, 4e-4, 0.3, 20 }
                                    from b in new[] { 1e-12, 4e-4, 0.7, 50 }
                                    from variance in new[] { 0.05, 1, 4 }
                                    select (a, b, variance)
        )
        {
            // The trapezoid rule in the log of the frailty.
            var nodes = Enumerable
                .Range(-1200, 1260)
                .Select(i => Math.Exp(i * 0.1))
                .Select(w => (Weight: 0.1 * w * Gamma.PDF(1 / variance, 1 / variance, w), Cells: Cells(w * a, w * b, 0)))
                .ToList();
            Assert.All(Cells(a, b, variance).Index(), cell =>
                Assert.Equal(1, nodes.Sum(node => node.Weight * node.Cells[cell.Index]) / cell.Item, 1e-8)
            );
        }
    }

    // Under a frailty the odds of leaving after an event can exceed 1, so no tail of the sum over r may be cut in advance.
    [Fact]
    public void An_arm_equals_the_sum_over_every_term()
    {
        double[] cells = Cells(0.05, 0.05, 8);
        double[] terms =
        [
            .. Enumerable
                .Range(0, 61)
                .Select(r =>
                    SpecialFunctions.FactorialLn(3000)
                    + new[] { 5, 60 - r, r, 2865 + r, 70 - r }
                        .Zip(cells, (count, p) => count * Math.Log(p) - SpecialFunctions.FactorialLn(count))
                        .Sum()
                ),
        ];
        Assert.Equal(
            Math.Log(terms.Sum(Math.Exp)),
            OneArm.At(new(3000, 65, 75, 5), Math.Log(0.05), Math.Log(0.05), Q, null, 8).Value,
            1e-9
        );
    }

    [Fact]
    public void The_oncology_posterior_is_that_of_Stan_and_a_grid_says_where_it_tips()
    {
        var grid = SensitivityAnalysis.Run(
            Oncology,
            new() { Anchor = Anchor.Within, Level = 0.9 },
            [Variation.Parse("frailty=1;0;0.01")],
            null,
            Token
        );
        Assert.Equal(0.3354, grid.Analyses[0].Fit.LogHazardRatio.Median, 0.0259);
        Assert.Equal(0.5337, grid.Analyses[1].Fit.LogHazardRatio.Median, 0.0219);
        Assert.EndsWith(
            "Of the frailties tried (0, 0.01, 1), the conclusion tips at 1: there the interval includes 1, and at 0.01 it lies above 1.",
            grid.Conclusion,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_MAP_prior_keeps_its_frailty_and_serves_no_other()
    {
        var prior = MapPriorJson.Parse(
            MapPriorJson.Write(MetaAnalysis.DeriveMapPrior(Historical, Quick with { Frailty = 0.5 }, null, Token).Prior),
            "saved"
        );
        Assert.Empty(MetaAnalysis.FindProblems(Historical, Quick with { MapPrior = prior, Frailty = 0.5 }));
        Refused(() => Fit(Historical, Quick with { MapPrior = prior }), "derived under --frailty 0.5");
        Refused(() => Fit(Oncology, Quick with { Frailty = 1, EventTimes = new(2) }), "needs constant hazards");
    }

    private static double[] Cells(double a, double b, double variance) =>
        Array.ConvertAll(Patients, arm => Math.Exp(OneArm.At(arm, Math.Log(a), Math.Log(b), Q, null, variance).Value));
}
