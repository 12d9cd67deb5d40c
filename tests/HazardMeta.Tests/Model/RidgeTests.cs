using System.Numerics;
using HazardMeta.Model.Kernels;
using HazardMeta.Reshaping;
using MathNet.Numerics;

namespace HazardMeta.Tests.Model;

/// <summary>The parts that take ridges and walls out of the sampler's coordinates.</summary>
public class RidgeTests
{
    [Fact]
    public void A_curve_is_the_polynomial_through_its_points_and_then_its_tangent()
    {
        Vector<double>[] nodes = [.. Curve.Spacing(4).Select(t => Simd.All(2 * t))];
        var curve = new Curve(nodes, Array.ConvertAll(nodes, x => x * x * x - x));
        Assert.Equal(1.875, curve.At(Simd.All(1.5), out var slope)[0], 1e-12);
        Assert.Equal(5.75, slope[0], 1e-12);
        Assert.Equal(6 + 11 * 3, curve.At(Simd.All(5), out slope)[0], 1e-11);
        Assert.Equal(11, slope[0], 1e-12);
    }

    [Theory]
    [InlineData(1e-6, 0, 1, 0)]
    [InlineData(0.2, 0.3, 1, 0)]
    [InlineData(0.95, 8, 1, 0)]
    [InlineData(0.2, 0.3, 0.5, 0)]
    [InlineData(0.6, 8, 4, 0)]
    [InlineData(0.7, 2, 1, 1.5)]
    public void The_hazard_that_is_solved_for_gives_the_risk_that_is_seen(double risk, double b, double shape, double frailty)
    {
        double a = Math.Exp(SeenRisk.Solve(new(new(shape, Frailty: frailty)), Simd.All(risk), Simd.All(b), shape).LogA[0]);

        // The density of an event, before drop-out, at the time when the event's cumulative hazard is h.
        double Density(double h) =>
            h + b * Math.Pow(h / a, 1 / shape) is var both && frailty > 0
                ? Math.Pow(1 + frailty * both, -1 / frailty - 1)
                : Math.Exp(-both);
        Assert.Equal(risk, Integrate.DoubleExponential(Density, 0, a, 1e-12 * risk), 1e-5 * risk);
    }

    [Theory]
    [InlineData(-1, 0.02)]
    [InlineData(2, 0.3)]
    [InlineData(-30, 0.1)]
    public void A_bent_scale_finds_a_peak_far_from_where_it_was(double centre, double sd)
    {
        var scale = new LogScale(0, -1);
        scale.Take(new(Centre: -9, Spread: 0.05, Bend: 0.65, LogMass: 0));
        scale.Calibrate(theta => -Math.Pow((scale.Read([theta]) - centre) / sd, 2) / 2 + Math.Log(scale.Latest.Slope));
        Assert.Equal(centre, scale.Read([0]), 0.3 * sd);
        Assert.Equal(sd, scale.Latest.Slope, 0.3 * sd);
    }

    [Fact]
    public void A_fatal_share_keeps_its_density_on_both_sides_of_its_ceiling()
    {
        var share = new FatalShare(new([new(1, 2, 3)], 0), [Counted(1000, 400, 100)], new());
        (double Fatal, double LogDensity) At(double u)
        {
            share.Forward([u]);
            return (share.Value.Fatal, share.LogPrior());
        }

        double Excess(double u) =>
            At(u).LogDensity
            - Math.Log((At(u + 1e-6).Fatal - At(u - 1e-6).Fatal) / 2e-6)
            - MathNet.Numerics.Distributions.Beta.PDFLn(2, 3 + 400, At(u).Fatal);

        Assert.All(Generate.LinearRange(-2, 0.5, 6), u => Assert.Equal(Excess(0), Excess(u), 1e-5));
        Assert.InRange(0.25, At(-2).Fatal, At(6).Fatal);
        Assert.Equal(
            Math.Log(0.25 / 0.75),
            FatalCeiling.Of([Counted(1000, 400, 200), Counted(1000, 400, 100), Counted(90, 9, 1)])!.Logit,
            1e-12
        );
        Assert.Null(FatalCeiling.Of([Counted(1000, 400, 100), Counted(1000, 400, 380, 360)]));
    }
}
