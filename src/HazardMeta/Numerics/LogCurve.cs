namespace HazardMeta.Numerics;

/// <summary>
/// A log-likelihood or a log density on the line: a cubic between each two knots, and straight lines beyond them that never rise outwards.
/// It is exact for a parabola. Immutable.
/// </summary>
internal sealed class LogCurve
{
    private const int Stencil = 5;

    // The straight line below the first knot, a cubic from each knot on, and the line above the last.
    private readonly Piece[] pieces;

    /// <param name="knots">At least three, rising.</param>
    /// <param name="values">The curve there.</param>
    /// <param name="level">An end whose slope is smaller than this goes on level.</param>
    [MethodImpl(Simd.Hot)]
    public LogCurve(ReadOnlySpan<double> knots, ReadOnlySpan<double> values, double level = 0)
    {
        int last = knots.Length - 1;
        pieces = new Piece[knots.Length + 1];
        Span<double> slopes = knots.Length <= 256 ? stackalloc double[knots.Length] : new double[knots.Length];
        FindSlopes(knots, values, slopes, []);
        for (int i = 0; i < last; i++)
        {
            double per = 1 / (knots[i + 1] - knots[i]),
                chord = (values[i + 1] - values[i]) * per;

            // Beside a steep wall a cubic would overshoot, and so invent a peak.
            double most = Math.Abs(chord) + 2 * per,
                start = double.ClampNative(slopes[i] - chord, -most, most),
                end = double.ClampNative(slopes[i + 1] - chord, -most, most);
            pieces[i + 1] = new(knots[i], knots[i + 1], values[i], chord + start, -(2 * start + end) * per, (start + end) * per * per);
            Peak = values[i + 1] > values[Peak] ? i + 1 : Peak;
        }

        double below = (values[1] - values[0]) / (knots[1] - knots[0]),
            above = (values[last] - values[last - 1]) / (knots[last] - knots[last - 1]);
        pieces[0] = new(knots[0], knots[0], values[0], below > level ? below : 0, 0, 0);
        pieces[^1] = new(knots[last], double.PositiveInfinity, values[last], above < -level ? above : 0, 0, 0);
    }

    /// <summary>The number of the highest knot, from which a search may start.</summary>
    public int Peak { get; }

    /// <summary>The first and the last knot, beyond which it is straight, and its slopes there.</summary>
    public (double First, double Below, double Last, double Above) Ends =>
        (pieces[0].To, pieces[0].Slope, pieces[^1].From, pieces[^1].Slope);

    public double this[double x]
    {
        get
        {
            int near = Peak;
            return At(x, ref near);
        }
    }

    /// <summary>
    /// The slope at each knot, from the polynomial through the five nearest. If <paramref name="quartics"/> has room,
    /// it receives those polynomials' leading coefficients, from which a cubic's error follows.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void FindSlopes(ReadOnlySpan<double> knots, ReadOnlySpan<double> values, Span<double> slopes, Span<double> quartics)
    {
        // Newton's divided differences, one row for each order.
        int count = knots.Length,
            orders = Math.Min(Stencil, count);
        Span<double> table = count <= 256 ? stackalloc double[orders * count] : new double[orders * count];
        values.CopyTo(table);
        for (int order = 1; order < orders; order++)
        {
            Span<double> before = table[((order - 1) * count)..],
                row = table[(order * count)..];
            int i = 0;
            for (; i + order + Simd.Width <= count; i += Simd.Width)
            {
                var rises = new Lanes(before[(i + 1)..]) - new Lanes(before[i..]);
                (rises / (new Lanes(knots[(i + order)..]) - new Lanes(knots[i..]))).CopyTo(row[i..]);
            }

            for (; i + order < count; i++)
            {
                row[i] = (before[i + 1] - before[i]) / (knots[i + order] - knots[i]);
            }
        }

        for (int i = 0; i < count; i++)
        {
            int from = Math.Clamp(i - Stencil / 2, 0, count - orders);
            double leading = table[(orders - 1) * count + from],
                value = leading,
                slope = 0;
            for (int order = orders - 2; order >= 0; order--)
            {
                double gap = knots[i] - knots[from + order];
                (slope, value) = (slope * gap + value, value * gap + table[order * count + from]);
            }

            slopes[i] = slope;
            if (!quartics.IsEmpty)
            {
                quartics[i] = leading;
            }
        }
    }

    /// <summary>The value at a point.</summary>
    /// <param name="x">The point.</param>
    /// <param name="near">Where the search for its piece starts. It is left at that piece, so that a nearby point is found at once.</param>
    [MethodImpl(Simd.Inline)]
    public double At(double x, ref int near)
    {
        ref readonly var piece = ref Find(x, ref near);
        double t = x - piece.From;
        return piece.Value + t * piece.Slope + t * t * (piece.Square + t * piece.Cube);
    }

    /// <summary>The value with its first two derivatives.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Value, double Slope, double Second) Expand(double x, ref int near)
    {
        ref readonly var piece = ref Find(x, ref near);
        double t = x - piece.From;
        return (
            piece.Value + t * piece.Slope + t * t * (piece.Square + t * piece.Cube),
            piece.Slope + t * (2 * piece.Square + 3 * t * piece.Cube),
            2 * piece.Square + 6 * t * piece.Cube
        );
    }

    /// <summary>The number of a point's piece, which is that of the knots below it.</summary>
    [MethodImpl(Simd.Inline)]
    public int PieceOf(double x, int near)
    {
        Find(x, ref near);
        return near;
    }

    /// <summary>The length of a piece, over which a cubic describes the curve. The straight ends take that of their neighbours.</summary>
    [MethodImpl(Simd.Inline)]
    public double Length(int piece)
    {
        ref readonly var inner = ref pieces[Math.Clamp(piece, 1, pieces.Length - 2)];
        return inner.To - inner.From;
    }

    [MethodImpl(Simd.Inline)]
    private ref readonly Piece Find(double x, ref int near)
    {
        var all = pieces;
        int place = near;
        while (x > all[place].To)
        {
            place++;
        }

        while (x < all[place].From && place > 0)
        {
            place--;
        }

        near = place;
        return ref all[place];
    }

    // A cubic in the distance from its start.
    private readonly record struct Piece(double From, double To, double Value, double Slope, double Square, double Cube);
}
