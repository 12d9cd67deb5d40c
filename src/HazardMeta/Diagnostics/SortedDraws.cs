using HazardMeta.Numerics;

namespace HazardMeta.Diagnostics;

/// <summary>Draws in increasing order, with the place that each had.</summary>
internal sealed class SortedDraws
{
    /// <summary>Sorts by distributing into about as many equal bins as there are draws, which takes linear time for a smooth density.</summary>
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

        int bins = draws.Length;
        double perWidth = high - low > 1e-290 ? (bins - 1) / (high - low) : 0;
        var ends = new int[bins + 1];
        foreach (double draw in draws)
        {
            ends[(int)((draw - low) * perWidth) + 1]++;
        }

        for (int bin = 1; bin <= bins; bin++)
        {
            ends[bin] += ends[bin - 1];
        }

        double[] values = Values = GC.AllocateUninitializedArray<double>(draws.Length);
        int[] order = Order = GC.AllocateUninitializedArray<int>(draws.Length);
        for (int i = 0; i < draws.Length; i++)
        {
            int place = ends[(int)((draws[i] - low) * perWidth)]++;
            values[place] = draws[i];
            order[place] = i;
        }

        for (int bin = 0, start = 0; bin < bins; start = ends[bin++])
        {
            if (ends[bin] - start > 48)
            {
                Array.Sort(values, order, start, ends[bin] - start);
            }
        }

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
