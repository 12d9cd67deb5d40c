using MathNet.Numerics.Interpolation;

namespace HazardMeta.Screening;

/// <summary>A log-likelihood for a log hazard ratio: a cubic spline whose knots crowd around its peak, and straight lines beyond them.</summary>
internal sealed class LogCurve
{
    private const double Reach = 16,
        Spacing = 0.25;

    private readonly CubicSpline spline;
    private readonly double first,
        last;

    private LogCurve(double centre, double width, double[] knots, double[] values)
    {
        (Centre, Width, first, last) = (centre, width, knots[0], knots[^1]);
        spline = CubicSpline.InterpolateNaturalSorted(knots, values);
    }

    /// <summary>About where its peak is.</summary>
    public double Centre { get; }

    /// <summary>About its standard error.</summary>
    public double Width { get; }

    public double this[double x] =>
        Math.Clamp(x, first, last) is var inside && inside == x
            ? spline.Interpolate(x)
            : spline.Interpolate(inside) + (x - inside) * spline.Differentiate(inside);

    /// <summary>Evaluates a function at centre + width·sinh(u), for evenly spaced u.</summary>
    public static LogCurve Tabulate(double centre, double width, Func<double[], double[]> function)
    {
        double scale = Math.Min(width, 1);
        int side = (int)Math.Ceiling(Math.Asinh((Reach + Math.Abs(centre)) / scale) / Spacing);
        double[] knots = [.. Enumerable.Range(-side, 2 * side + 1).Select(i => centre + scale * Math.Sinh(i * Spacing))];
        return new(centre, width, knots, function(knots));
    }

    /// <summary>The slope, and minus the second derivative, which is never below 0.</summary>
    public (double Slope, double Curvature) Bend(double x) =>
        (spline.Differentiate(x = Math.Clamp(x, first, last)), Math.Max(0, -spline.Differentiate2(x)));
}
