using System.Runtime.InteropServices;

namespace HazardMeta.Numerics;

/// <summary>Turns a log-likelihood that is dear to evaluate into a <see cref="LogCurve"/>, with as many knots as its bends need.</summary>
internal static class Tabulation
{
    // The error allowed at the peak. It may grow with the depth below that, where the curve is steeper and less likely to be read.
    private const double Tolerance = 1e-4,
        ToleranceByDepth = 3e-4;

    // At this distance from its peak the log-likelihood of a log hazard, or of a log ratio, has become straight.
    private const double Reach = 20;

    // A count's log-likelihood ends with the slope of a whole number of events. A far smaller slope is rounding.
    private const double Level = 1e-3;

    private const double Spacing = 0.6;
    private const int MostRounds = 14,
        MostKnots = 600;

    /// <param name="function">The log-likelihood. It is first evaluated from the centre outwards, and then between the knots that it has.</param>
    /// <param name="centre">About where it peaks, or else falls away.</param>
    /// <param name="width">About its standard error.</param>
    /// <param name="deepest">How far below its peak it is followed. From there on it is taken as straight.</param>
    public static LogCurve Of(Func<double, double> function, double centre, double width, double deepest = double.PositiveInfinity)
    {
        List<double> knots = [centre],
            values = [function(centre)];
        double highest = values[0],
            scale = Math.Clamp(width, 1e-9, 1);
        void Insert(int place, double knot)
        {
            knots.Insert(place, knot);
            values.Insert(place, function(knot));
            highest = Math.Max(highest, values[place]);
        }

        foreach (int side in (ReadOnlySpan<int>)[1, -1])
        {
            double distance = 0,
                value = highest;
            for (int i = 1; i <= 3 || (distance < Reach + 8 * width && value > highest - deepest); i++)
            {
                distance = scale * Math.Sinh(i * Spacing);
                Insert(side > 0 ? knots.Count : 0, centre + side * distance);
                value = side > 0 ? values[^1] : values[0];
            }
        }

        for (int round = 0; round < MostRounds && knots.Count < MostKnots; round++)
        {
            var rough = FindRough(CollectionsMarshal.AsSpan(knots), CollectionsMarshal.AsSpan(values), highest, deepest, scale);
            if (rough.Count == 0)
            {
                break;
            }

            for (int i = rough.Count - 1; i >= 0; i--)
            {
                Insert(rough[i] + 1, (knots[rough[i]] + knots[rough[i] + 1]) / 2);
            }
        }

        return new(CollectionsMarshal.AsSpan(knots), CollectionsMarshal.AsSpan(values), Level);
    }

    // The pieces on which a cubic errs by too much. Midway that error is the quartic's coefficient times (length/2)⁴.
    [MethodImpl(Simd.Hot)]
    private static List<int> FindRough(
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> values,
        double highest,
        double deepest,
        double scale
    )
    {
        Span<double> slopes = stackalloc double[knots.Length],
            quartics = stackalloc double[knots.Length];
        LogCurve.FindSlopes(knots, values, slopes, quartics);
        List<int> rough = [];
        for (int i = 0; i + 1 < knots.Length; i++)
        {
            double length = knots[i + 1] - knots[i],
                rise = values[i + 1] - values[i],
                depth = highest - Math.Max(values[i], values[i + 1]),
                error = Math.Max(Math.Abs(quartics[i]), Math.Abs(quartics[i + 1])) * (length * length) * (length * length) / 16;

            // A peak that lies hidden within a piece needs a knot too.
            bool bulges = Math.Max(Math.Abs(slopes[i] * length - rise), Math.Abs(slopes[i + 1] * length - rise)) > 1 + Math.Abs(rise);

            // The depth times the square of the standard error is about half the squared distance from the peak.
            double allowed = Tolerance + ToleranceByDepth * depth * Math.Min(3, 1 + depth * scale * scale / 4);
            if (length > scale / 16 && depth < deepest && (bulges || error > allowed))
            {
                rough.Add(i);
            }
        }

        return rough;
    }
}
