using System.Runtime.Intrinsics;

namespace HazardMeta.Numerics;

/// <summary>Up to four figures that were noted at some points of a line. Between those they run straight, and beyond them they stay level.</summary>
internal sealed class Trail
{
    private const int FirstRoom = 40;

    // The unused end of the points is infinite.
    private double[] points = [];
    private Vector256<double>[] figures = [];
    private int count;

    public bool IsEmpty => count == 0;

    public Vector256<double> this[double x]
    {
        [MethodImpl(Simd.Hot)]
        get
        {
            int next = FirstAbove(x);
            if (next == 0 || next == count)
            {
                return figures[Math.Max(0, next - 1)];
            }

            return figures[next - 1] + (figures[next] - figures[next - 1]) * ((x - points[next - 1]) / (points[next] - points[next - 1]));
        }
    }

    /// <summary>About their mean over a distribution with this mean and standard deviation. That is exact where they are quadratic.</summary>
    public Vector256<double> Average(double mean, double sd) => sd == 0 ? this[mean] : (this[mean - sd] + this[mean + sd]) * 0.5;

    /// <summary>Two of the figures as straight lines, by the number of points below: each one's value at 0, and its slope.</summary>
    public Vector256<double>[] Lines(int one, int other)
    {
        var lines = new Vector256<double>[count + 1];
        for (int next = 0; next <= count; next++)
        {
            int last = Math.Max(0, next - 1);
            var slope = next == 0 || next == count ? default : (figures[next] - figures[last]) / (points[next] - points[last]);
            var start = figures[last] - slope * points[last];
            lines[next] = Vector256.Create(start[one], slope[one], start[other], slope[other]);
        }

        return lines;
    }

    public void Note(double x, Vector256<double> noted)
    {
        if (count == points.Length)
        {
            Array.Resize(ref points, Math.Max(FirstRoom, 2 * count));
            Array.Resize(ref figures, points.Length);
            points.AsSpan(count).Fill(double.PositiveInfinity);
        }

        int place = FirstAbove(x);
        Array.Copy(points, place, points, place + 1, count - place);
        Array.Copy(figures, place, figures, place + 1, count - place);
        (points[place], figures[place]) = (x, noted);
        count++;
    }

    // Among so few points, counting is quicker than a search, whose turns the processor cannot guess.
    [MethodImpl(Simd.Inline)]
    private int FirstAbove(double x)
    {
        var below = Vector<long>.Zero;
        for (int i = 0; i < count; i += Simd.Width)
        {
            below += Vector.LessThanOrEqual(new Lanes(points, i), Simd.All(x));
        }

        return Math.Min(count, -(int)Vector.Sum(below));
    }
}
