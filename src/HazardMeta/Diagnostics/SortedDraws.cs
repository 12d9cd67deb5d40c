using System.Buffers;
using HazardMeta.Numerics;

namespace HazardMeta.Diagnostics;

/// <summary>Draws in increasing order, with the place that each had.</summary>
internal sealed class SortedDraws
{
    private const int Crowded = 48;

    /// <summary>Sorts by distributing into twice as many bins as there are draws, which takes linear time for a smooth density.</summary>
    [MethodImpl(Simd.Hot)]
    public SortedDraws(ReadOnlySpan<double> draws)
    {
        int bins = Math.Clamp(65_536, draws.Length, 2 * draws.Length),
            fullest = 0;
        int[] buffer = ArrayPool<int>.Shared.Rent(bins + 2 + draws.Length);
        Span<int> ends = buffer.AsSpan(0, bins + 2),
            binOf = buffer.AsSpan(bins + 2, draws.Length);
        ends.Clear();

        // Distances are squashed into (−1, 1), so that neither a long tail nor a narrow peak leaves most bins empty.
        var (centre, width) = Bulk(draws);
        double half = bins / 2.0;
        for (int i = 0; i < draws.Length; i++)
        {
            double gap = draws[i] - centre;
            int bin = double.ConvertToIntegerNative<int>(half + half * gap / (Math.Abs(gap) + width));
            ends[(binOf[i] = (uint)bin <= bins ? bin : 0) + 1]++;
        }

        for (int bin = 1, before = 0; bin < ends.Length; bin++)
        {
            fullest = Math.Max(fullest, ends[bin]);
            ends[bin] = before += ends[bin];
        }

        double[] values = Values = GC.AllocateUninitializedArray<double>(draws.Length);
        int[] order = Order = GC.AllocateUninitializedArray<int>(draws.Length);
        for (int i = 0; i < draws.Length; i++)
        {
            int place = ends[binOf[i]]++;
            values[place] = draws[i];
            order[place] = i;
        }

        for (int bin = 0, start = 0; fullest > Crowded && bin <= bins; start = ends[bin++])
        {
            if (ends[bin] - start > Crowded)
            {
                Array.Sort(values, order, start, ends[bin] - start);
            }
        }

        ArrayPool<int>.Shared.Return(buffer);

        // What is still out of order lies within one small bin.
        for (int i = 1; i < values.Length; i++)
        {
            var (value, origin, j) = (values[i], order[i], i);
            for (; j > 0 && values[j - 1] > value; j--)
            {
                (values[j], order[j]) = (values[j - 1], order[j - 1]);
            }

            (values[j], order[j]) = (value, origin);
        }
    }

    public double[] Values { get; }

    public int[] Order { get; }

    /// <summary>R's default (type 7) quantile.</summary>
    public double Quantile(double probability)
    {
        double place = (Values.Length - 1) * probability;
        int below = (int)place;
        double lower = Values[below],
            upper = Values[Math.Min(below + 1, Values.Length - 1)];
        return lower == upper ? lower : (1 - (place - below)) * lower + (place - below) * upper;
    }

    /// <summary>The median and the equal-tailed interval, exponentiated.</summary>
    public Estimate Exp(double level) => Estimate.FromLog(Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2));

    // The median of a few of the draws, and half the range of all but their two extremes.
    [MethodImpl(Simd.Hot)]
    private static (double Centre, double Width) Bulk(ReadOnlySpan<double> draws)
    {
        Span<double> few = stackalloc double[15];
        for (int i = 0; i < few.Length && draws.Length > 0; i++)
        {
            var (value, j) = (draws[(int)((long)i * draws.Length / few.Length)], i);
            for (; j > 0 && few[j - 1] > value; j--)
            {
                few[j] = few[j - 1];
            }

            few[j] = value;
        }

        return (few[7], (few[13] - few[1]) / 2 + 1e-290);
    }
}
