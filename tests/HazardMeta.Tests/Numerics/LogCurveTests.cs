using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace HazardMeta.Tests.Numerics;

public class LogCurveTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(-2.5, 0.003)]
    [InlineData(4, 30)]
    public void A_curve_is_the_natural_spline_of_its_knots_and_straight_beyond_them(double centre, double width)
    {
        double[] knots = [];
        static double[] Values(double[] at) => Array.ConvertAll(at, x => Math.Sin(3 * x) - Math.Abs(x));
        var curve = LogCurve.Tabulate(centre, width, at => Values(knots = at));
        var spline = CubicSpline.InterpolateNaturalSorted(knots, Values(knots));

        Assert.All(
            knots.Zip(knots.Skip(1)).SelectMany(gap => Generate.LinearSpaced(9, gap.First, gap.Second)).Append(-1e4).Append(1e4),
            x =>
            {
                double inside = Math.Clamp(x, knots[0], knots[^1]);
                Assert.Equal(spline.Interpolate(inside) + (x - inside) * spline.Differentiate(inside), curve[x], 1e-9);
                Assert.Equal(spline.Differentiate(inside), curve.Bend(x).Slope, 1e-9);
                Assert.Equal(Math.Max(0, -spline.Differentiate2(inside)), curve.Bend(x).Curvature, 1e-7);
            }
        );
    }
}
