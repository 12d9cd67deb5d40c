using HazardMeta.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace HazardMeta.Reshaping;

/// <summary>
/// The rising map x = Centre + Scale·g(t) that gives a standard normal t some other density, with g(0) = 0 and g′(0) = 1. It is the
/// cubic B-spline of that density's quantiles, and straight beyond them. So it rises whatever they are, and a poor one costs only speed.
/// </summary>
internal sealed class Transport : IMap
{
    /// <summary>Knots to a unit of t: enough for a density with one peak, and for one with several narrow ones.</summary>
    public const int Coarse = 3,
        Fine = 12;

    // The knots reach to t = ±Reach. The straight ends take so many knots more.
    private const int Reach = 4,
        Margin = 3;

    // The density is summed at centre + width·sinh(u), with so many nodes to a unit of u for each knot to a unit of t.
    private const double NodesPerKnot = 3,
        FurthestNode = 16;

    private static readonly double[] Tails =
    [
        .. Enumerable.Range(-Reach * Fine, Reach * Fine + 1).Select(knot => Normal.CDF(0, 1, (double)knot / Fine)),
    ];

    private readonly Piece[] pieces;
    private readonly double perUnit,
        middle;

    /// <param name="logDensity">The log density, up to a constant.</param>
    /// <param name="centre">About where it changes fastest.</param>
    /// <param name="width">About the distance over which it does.</param>
    /// <param name="reach">A distance from the centre beyond which it has next to no mass.</param>
    /// <param name="knots"><see cref="Coarse"/> or <see cref="Fine"/>.</param>
    public Transport(Func<Lanes, Lanes> logDensity, double centre, double width, double reach, int knots)
    {
        var points = new double[2 * (Reach * knots + Margin) + 1];
        for (int round = 0; round < 8; round++)
        {
            // The nodes thin out with their distance from the centre, so a narrow peak far from it is found again from nearer.
            Quantiles(logDensity, centre, width, reach, knots, points.AsSpan(Margin..^Margin));
            int half = points.Length / 2;
            if (Math.Abs(points[half] - centre) < 3 * (points[half + knots] - points[half - knots]))
            {
                break;
            }

            centre = points[half];
        }

        for (int i = Margin - 1; i >= 0; i--)
        {
            (points[i], points[^(i + 1)]) = (2 * points[i + 1] - points[i + 2], 2 * points[^(i + 2)] - points[^(i + 3)]);
        }

        pieces = new Piece[points.Length - 3];
        (perUnit, middle) = (knots, pieces.Length / 2);
        var atZero = Piece.Of(points.AsSpan(pieces.Length / 2), 0, 1);
        (Centre, Scale) = (atZero.Value, atZero.Slope * knots);
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i] = Piece.Of(points.AsSpan(i), Centre, 1 / Scale);
        }

        (pieces[0], pieces[^1]) = (pieces[0] with { Square = 0, Cube = 0 }, pieces[^1] with { Square = 0, Cube = 0 });
    }

    public double Centre { get; }

    public double Scale { get; }

    /// <summary>For a density that is roughly a standard normal already, and too dear to evaluate at every node.</summary>
    public static Transport Of(Func<double, double> logDensity)
    {
        // Far below the peak a wall would make the spline ring, so the fall is tempered there.
        double top = logDensity(0);
        static double Tempered(double fall) => fall < 20 ? fall : 20 + 10 * Math.Log(fall < 1e6 ? fall / 10 - 1 : 1e5);
        double[] knots = [.. Enumerable.Range(-14, 29).Select(i => Math.Sinh(i / 4.0))];
        var spline = CubicSpline.InterpolateNaturalSorted(knots, Array.ConvertAll(knots, knot => -Tempered(top - logDensity(knot))));
        Lanes At(Lanes x) =>
            new([.. Enumerable.Range(0, Simd.Width).Select(lane => spline.Interpolate(Math.Clamp(x[lane], knots[0], knots[^1])))]);
        return new(At, 0, 1, 16, Coarse);
    }

    /// <summary>g and its first two derivatives.</summary>
    [MethodImpl(Simd.Inline)]
    public Mapped At(double t)
    {
        double place = t * perUnit + middle;
        int index = Math.Clamp(double.ConvertToIntegerNative<int>(double.MinNative(place, 1e9)), 0, pieces.Length - 1);
        ref readonly var piece = ref pieces[index];
        double gap = place - index,
            cubic = gap * piece.Cube,
            bow = piece.Square + cubic;
        return new(
            piece.Value + gap * (piece.Slope + gap * bow),
            (piece.Slope + gap * (bow + bow + cubic)) * perUnit,
            (bow + cubic + cubic) * (2 * perUnit * perUnit)
        );
    }

    // Between two nodes the log density is taken as straight in u, and only the mass allows for its bow.
    // Each half of the quantiles is counted from its own end, so that no tail cancels.
    [MethodImpl(Simd.Hot)]
    private static void Quantiles(Func<Lanes, Lanes> logDensity, double centre, double width, double reach, int knots, Span<double> quantiles)
    {
        double spacing = 1 / (NodesPerKnot * knots);
        int side = (int)(Math.Min(FurthestNode, Math.Asinh(reach / width)) / spacing) + 1,
            cells = 2 * side;
        Span<double> logs = stackalloc double[cells + Simd.Width + 1],
            heights = stackalloc double[logs.Length],
            masses = stackalloc double[cells];
        for (int node = 0; node <= cells; node += Simd.Width)
        {
            Lanes up = Simd.Exp(Vector.CreateSequence((node - side) * spacing, spacing)),
                down = Lanes.One / up;
            (logDensity(Simd.All(centre) + (up - down) * (width / 2)) + Simd.Log(up + down)).CopyTo(logs[node..]);
        }

        double peak = double.MinValue,
            total = 0;
        foreach (double log in logs[..(cells + 1)])
        {
            peak = double.MaxNative(peak, log);
        }

        for (int node = 0; node <= cells; node += Simd.Width)
        {
            var log = Vector.MaxNative(new Lanes(logs[node..]) - Simd.All(peak), Simd.All(-300));
            log.CopyTo(logs[node..]);
            Simd.Exp(log).CopyTo(heights[node..]);
        }

        for (int cell = 0; cell < cells; cell++)
        {
            double rise = logs[cell + 1] - logs[cell],
                bow = cell == 0 || cell == cells - 1 ? 0 : (logs[cell + 2] - logs[cell + 1] - logs[cell] + logs[cell - 1]) / 2,
                straight = Math.Abs(rise) < 1e-6 ? heights[cell] : (heights[cell + 1] - heights[cell]) / rise;
            total += masses[cell] = straight * Math.Clamp(1 - bow / 12, 0.9, 1.1);
        }

        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            int node = direction > 0 ? 0 : cells;
            double passed = 0;
            for (int knot = 0; knot <= Reach * knots; knot++)
            {
                double tail = Tails[knot * (Fine / knots)] * total;
                for (; passed + masses[Math.Min(node, node + direction)] < tail; node += direction)
                {
                    passed += masses[Math.Min(node, node + direction)];
                }

                double rise = logs[node + direction] - logs[node],
                    share = (tail - passed) / masses[Math.Min(node, node + direction)],
                    within = Math.Abs(rise) < 1e-6 ? share : Math.Log(1 - share + share * heights[node + direction] / heights[node]) / rise,
                    growth = Math.Exp((node + direction * within - side) * spacing);
                quantiles[direction > 0 ? knot : ^(knot + 1)] = centre + width * (growth - 1 / growth) / 2;
            }
        }
    }

    // A cubic in the distance from a knot, which is counted in knots.
    private readonly record struct Piece(double Value, double Slope, double Square, double Cube)
    {
        public static Piece Of(ReadOnlySpan<double> c, double origin, double factor) =>
            new(
                ((c[0] + 4 * c[1] + c[2]) / 6 - origin) * factor,
                (c[2] - c[0]) * factor / 2,
                (c[0] - 2 * c[1] + c[2]) * factor / 2,
                (c[3] - c[0] + 3 * (c[1] - c[2])) * factor / 6
            );
    }
}
