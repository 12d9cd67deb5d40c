using System.Buffers;
using HazardMeta.Numerics;

namespace HazardMeta.Diagnostics;

/// <summary>Draws in increasing order, with the place that each had.</summary>
internal sealed class SortedDraws
{
    private const int Crowded = 48;

    /// <summary>Sorts by distributing into equal bins, at least as many as there are draws, which takes linear time for a smooth density.</summary>
    [MethodImpl(Simd.Hot)]
    public SortedDraws(ReadOnlySpan<double> draws)
    {
        double low = double.MaxValue,
            high = double.MinValue;
        foreach (double draw in draws)
        {
            low = draw < low ? draw : low;
            high = draw > high ? draw : high;
        }

        // More bins leave less to put in order, for as long as they fit the cache.
        int bins = Math.Clamp(65_536, draws.Length, 4 * draws.Length),
            fullest = 0;
        double perWidth = high - low > 1e-290 ? (bins - 1) / (high - low) : 0;
        int[] ends = ArrayPool<int>.Shared.Rent(bins + 1);
        Array.Clear(ends, 0, bins + 1);
        foreach (double draw in draws)
        {
            ends[(int)((draw - low) * perWidth) + 1]++;
        }

        for (int bin = 1, before = 0; bin <= bins; bin++)
        {
            fullest = Math.Max(fullest, ends[bin]);
            ends[bin] = before += ends[bin];
        }

        double[] values = Values = GC.AllocateUninitializedArray<double>(draws.Length);
        int[] order = Order = GC.AllocateUninitializedArray<int>(draws.Length);
        for (int i = 0; i < draws.Length; i++)
        {
            int place = ends[(int)((draws[i] - low) * perWidth)]++;
            values[place] = draws[i];
            order[place] = i;
        }

        for (int bin = 0, start = 0; fullest > Crowded && bin < bins; start = ends[bin++])
        {
            if (ends[bin] - start > Crowded)
            {
                Array.Sort(values, order, start, ends[bin] - start);
            }
        }

        ArrayPool<int>.Shared.Return(ends);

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
}
