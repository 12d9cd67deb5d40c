using MathNet.Numerics.Interpolation;

namespace HazardMeta.Numerics;

/// <summary>A log-likelihood or a log density on the line: a cubic spline whose knots crowd around its peak, and straight lines beyond them.</summary>
internal sealed class LogCurve
{
    private const double Reach = 16,
        Spacing = 0.25;

    // The leading bits of 1 + a distance cut each doubling into eight bins. No bin holds two knots, so no search is needed.
    private const int BinShift = 49,
        FirstBin = 1023 << 3;
    private static readonly double[] Distances = Array.ConvertAll([.. Enumerable.Range(0, 128)], i => Math.Sinh(i * Spacing));
    private static readonly int[] KnotBefore = Array.ConvertAll([.. Enumerable.Range(FirstBin, 320)], bin =>
        Array.FindLastIndex(Distances, distance => 1 + distance <= BitConverter.Int64BitsToDouble((long)bin << BinShift))
    );

    // From the straight line below the first knot to that above the last.
    private readonly Piece[] pieces;
    private readonly double perScale;
    private readonly int side;

    private LogCurve(double centre, double width, double scale, double[] knots, double[] values)
    {
        (Centre, Width, perScale, side) = (centre, width, 1 / scale, knots.Length / 2);
        var spline = CubicSpline.InterpolateNaturalSorted(knots, values);
        double[] bows = Array.ConvertAll(knots, spline.Differentiate2);
        pieces = new Piece[knots.Length + 1];
        for (int i = 0; i < knots.Length; i++)
        {
            double change = i + 1 < knots.Length ? (bows[i + 1] - bows[i]) / (knots[i + 1] - knots[i]) : 0;
            pieces[i + 1] = new(knots[i], values[i], spline.Differentiate(knots[i]), i + 1 < knots.Length ? bows[i] / 2 : 0, change / 6);
        }

        pieces[0] = pieces[1] with { Square = 0, Cube = 0 };
    }

    /// <summary>About where its peak is.</summary>
    public double Centre { get; }

    /// <summary>About its standard error.</summary>
    public double Width { get; }

    public double this[double x]
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            ref readonly var piece = ref PieceAt(x);
            double t = x - piece.Knot;
            return piece.Value + t * piece.Slope + t * t * (piece.Square + t * piece.Cube);
        }
    }

    /// <summary>Evaluates a function at centre + width·sinh(u), for evenly spaced u.</summary>
    public static LogCurve Tabulate(double centre, double width, Func<double[], double[]> function)
    {
        double scale = Math.Clamp(width, 1e-9, 1);
        int side = (int)Math.Ceiling(Math.Asinh((Reach + Math.Abs(centre)) / scale) / Spacing);
        double[] knots = [.. Enumerable.Range(-side, 2 * side + 1).Select(i => centre + scale * Math.Sinh(i * Spacing))];
        return new(centre, width, scale, knots, function(knots));
    }

    [MethodImpl(Simd.Hot)]
    public Lanes At(Lanes x)
    {
        Span<double> values = stackalloc double[Simd.Width];
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = this[x[lane]];
        }

        return new(values);
    }

    /// <summary>The slope, and minus the second derivative, which is never below 0.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Slope, double Curvature) Bend(double x)
    {
        ref readonly var piece = ref PieceAt(x);
        double t = x - piece.Knot;
        return (piece.Slope + t * (2 * piece.Square + 3 * t * piece.Cube), double.MaxNative(0, -2 * piece.Square - 6 * t * piece.Cube));
    }

    [MethodImpl(Simd.Inline)]
    private ref readonly Piece PieceAt(double x)
    {
        double distance = Math.Abs(x - Centre) * perScale;
        int knot = KnotBefore[Math.Min((int)(BitConverter.DoubleToInt64Bits(1 + distance) >> BinShift) - FirstBin, KnotBefore.Length - 1)];
        knot = Math.Min(knot + (distance >= Distances[knot + 1] ? 1 : 0), side);
        return ref pieces[x < Centre ? side - knot : side + knot + 1];
    }

    // A cubic in the distance from a knot.
    private readonly record struct Piece(double Knot, double Value, double Slope, double Square, double Cube);
}
