using System.Buffers;
using System.Collections.Concurrent;
using HazardMeta.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Diagnostics;

/// <summary>Turns one quantity's draws, chain after chain, into a <see cref="Summary"/>.</summary>
internal static class Summariser
{
    // What R-hat is given as where the draws never moved, so that no output holds NaN or infinity.
    private const double StuckRHat = 99;

    private static readonly ConcurrentDictionary<int, double[]> ScoresBySize = new();

    public static Summary Summarise(double[] draws, int chains, double level)
    {
        var sorted = new SortedDraws(draws);
        double median = sorted.Quantile(0.5);
        int perChain = draws.Length / chains,
            half = perChain / 2;
        double[] work = ArrayPool<double>.Shared.Rent(draws.Length);
        draws.CopyTo(work, 0);
        double mean = SplitChains.Centre(work.AsSpan(0, draws.Length));
        double sd = Math.Sqrt(SplitChains.Dot(work.AsSpan(0, draws.Length), work.AsSpan(0, draws.Length)) / (draws.Length - 1));

        // Splitting a chain of odd length drops its middle draw.
        double[] split = perChain % 2 == 0 ? draws : [.. draws.Where((_, i) => i % perChain != half)];
        var ranked = perChain % 2 == 0 ? sorted : new SortedDraws(split);
        SplitChains Halves() => new(work, 2 * chains, half);

        split.CopyTo(work, 0);
        double mcse = sd / Math.Sqrt(Math.Max(1, Halves().EffectiveSize()));
        Indicate(split, sorted.Quantile(0.05), work);
        double essLow = Halves().EffectiveSize();
        Indicate(split, sorted.Quantile(0.95), work);
        double essHigh = Halves().EffectiveSize();
        Score(ranked.Values, ranked.Order, work);
        var bulk = Halves();
        double essBulk = bulk.EffectiveSize();
        ScoreFolded(ranked, median, work);
        double rHat = Math.Max(bulk.RHat, Halves().RHat);
        ArrayPool<double>.Shared.Return(work);
        return new Summary(
            median,
            sorted.Quantile((1 - level) / 2),
            sorted.Quantile((1 + level) / 2),
            mean,
            sd,
            mcse,
            essBulk,
            Math.Min(essLow, essHigh),
            rHat < StuckRHat ? rHat : StuckRHat
        )
        {
            McseLower = QuantileError(sorted, (1 - level) / 2, essLow),
            McseUpper = QuantileError(sorted, (1 + level) / 2, essHigh),
        };
    }

    // The share of draws below a quantile has a binomial error, here with the effective size of the nearer 5% tail.
    // The quantiles two such errors to each side turn that into the draws' own scale.
    private static double QuantileError(SortedDraws sorted, double probability, double size)
    {
        double error = Math.Sqrt(probability * (1 - probability) / Math.Max(1, size)),
            low = Math.Max(0, probability - 2 * error),
            high = Math.Min(1, probability + 2 * error);
        return (sorted.Quantile(high) - sorted.Quantile(low)) * error / (high - low);
    }

    [MethodImpl(Simd.Hot)]
    private static void Indicate(double[] draws, double threshold, double[] indicators)
    {
        for (int i = 0; i < draws.Length; i++)
        {
            indicators[i] = draws[i] <= threshold ? 1 : 0;
        }
    }

    // Gives each draw the normal score of its rank; tied draws share their average rank.
    [MethodImpl(Simd.Hot)]
    private static void Score(ReadOnlySpan<double> sorted, int[] order, double[] scores)
    {
        double[] table = NormalScores(sorted.Length);
        for (int first = 0, last = 0; first < sorted.Length; first = ++last)
        {
            while (last + 1 < sorted.Length && sorted[last + 1] == sorted[first])
            {
                last++;
            }

            for (int i = first; i <= last; i++)
            {
                scores[order[i]] = table[first + last];
            }
        }
    }

    // The distances from the median are sorted by merging the two halves of the sorted draws, from the ends inwards.
    [MethodImpl(Simd.Hot)]
    private static void ScoreFolded(SortedDraws ranked, double median, double[] scores)
    {
        double[] values = ranked.Values,
            distances = ArrayPool<double>.Shared.Rent(values.Length);
        int[] order = ArrayPool<int>.Shared.Rent(values.Length);
        for (int low = 0, high = values.Length - 1, place = high; place >= 0; place--)
        {
            int fromLow = Math.Abs(values[low] - median) > Math.Abs(values[high] - median) ? 1 : 0;
            int taken = high + fromLow * (low - high);
            distances[place] = Math.Abs(values[taken] - median);
            order[place] = ranked.Order[taken];
            low += fromLow;
            high -= 1 - fromLow;
        }

        Score(distances.AsSpan(0, values.Length), order, scores);
        ArrayPool<double>.Shared.Return(distances);
        ArrayPool<int>.Shared.Return(order);
    }

    // Blom's scores Φ⁻¹((rank − 3/8)/(size + 1/4)), for every whole and half rank. All parameters of a fit share them.
    private static double[] NormalScores(int size)
    {
        if (ScoresBySize.TryGetValue(size, out var known))
        {
            return known;
        }

        var scores = new double[2 * size - 1];
        for (int i = 0; i < size; i++)
        {
            scores[i] = Normal.InvCDF(0, 1, (i / 2.0 + 0.625) / (size + 0.25));
            scores[^(i + 1)] = -scores[i];
        }

        if (ScoresBySize.Values.Sum(table => (long)table.Length) > 1_000_000)
        {
            ScoresBySize.Clear();
        }

        return ScoresBySize[size] = scores;
    }
}
