using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using MathNet.Numerics.RootFinding;

namespace HazardMeta.Checks;

/// <summary>The conditional maximum-likelihood odds ratio of several fourfold tables, with its exact interval.</summary>
internal static class ExactOddsRatio
{
    // A probability this far below the largest cannot reach an interval's end.
    private const double Negligible = 1e-40;
    private const double MostWork = 2e8;

    /// <summary>Null if the tables are too large to convolve, or none tells of the ratio.</summary>
    public static Estimate? Of(Fourfold[] tables, double level)
    {
        bool mayFall = Array.Exists(tables, table => table.A * table.D > 0),
            mayRise = Array.Exists(tables, table => table.B * table.C > 0);
        if (!mayFall || !mayRise)
        {
            return mayFall ? new(double.PositiveInfinity, OnlyEnd(tables, level), double.PositiveInfinity)
                : mayRise ? new(0, 0, OnlyEnd(tables, level))
                : null;
        }

        double observed = tables.Sum(table => table.A);
        double log = Root(at => tables.Sum(table => Mean(Hypergeometric(table, at))) - observed);

        // Convolved at the estimate, the total's distribution has its mass where the interval's ends need it.
        var parts = Array.ConvertAll(tables, table => Hypergeometric(table, log));
        if (Math.Sqrt(parts.Sum(part => Math.Pow(part.Mass.Length, 2))) * parts.Sum(part => (double)part.Mass.Length) > MostWork)
        {
            return null;
        }

        var total = parts.Aggregate(Convolve);
        double Tail(double shift, int side)
        {
            double[] logs = [.. total.Mass.Select((mass, i) => Math.Log(mass) + shift * (total.First + i - observed))];
            LogSpace.Normalise(logs);
            return logs.Where((_, i) => side * (total.First + i - observed) >= 0).Sum() - (1 - level) / 2;
        }

        return Estimate.FromLog(log, log + Root(shift => Tail(shift, 1)), log + Root(shift => Tail(shift, -1)));
    }

    // Where every table is as extreme as its margins allow, the tail is the chance of just these tables.
    private static double OnlyEnd(Fourfold[] tables, double level)
    {
        static double Chance(Fourfold table, double log) =>
            Hypergeometric(table, log) is var counts ? counts.Mass.ElementAtOrDefault((int)(table.A - counts.First)) : 0;
        return Math.Exp(Root(log => tables.Aggregate(1.0, (all, table) => all * Chance(table, log)) - (1 - level) / 2));
    }

    private static double Root(Func<double, double> function) =>
        Brent.TryFindRoot(function, -60, 60, 1e-11, 200, out double root) ? root : Bisection.FindRoot(function, -60, 60, 1e-8, 200);

    private static double Mean(Counts counts) => counts.First + counts.Mass.Select((mass, i) => mass * i).Sum();

    // The distribution of the treated events given the margins, built outwards from its mode.
    private static Counts Hypergeometric(Fourfold table, double logOdds)
    {
        double treated = table.A + table.B,
            controls = table.C + table.D,
            events = table.A + table.C,
            odds = Math.Exp(logOdds);
        double Step(long from) => odds * (treated - from) * (events - from) / ((from + 1) * (controls - events + from + 1));
        long least = (long)Math.Max(0, events - controls),
            most = (long)Math.Min(treated, events),
            mode = least;
        for (long high = most; mode < high;)
        {
            long middle = (mode + high) / 2;
            (mode, high) = Step(middle) > 1 ? (middle + 1, high) : (mode, middle);
        }

        List<double> mass = [1];
        long first = mode;
        while (first > least && mass[^1] > Negligible)
        {
            first--;
            mass.Add(mass[^1] / Step(first));
        }

        mass.Reverse();
        for (long count = mode; count < most && mass[^1] > Negligible; count++)
        {
            mass.Add(mass[^1] * Step(count));
        }

        double sum = mass.Sum();
        return new(first, [.. mass.Select(each => each / sum)]);
    }

    private static Counts Convolve(Counts left, Counts right)
    {
        var mass = new double[left.Mass.Length + right.Mass.Length - 1];
        for (int i = 0; i < left.Mass.Length; i++)
        {
            for (int j = 0; j < right.Mass.Length; j++)
            {
                mass[i + j] += left.Mass[i] * right.Mass[j];
            }
        }

        double floor = Negligible * mass.Max();
        int from = Array.FindIndex(mass, each => each > floor),
            to = Array.FindLastIndex(mass, each => each > floor);
        return new(left.First + right.First + from, mass[from..(to + 1)]);
    }

    private sealed record Counts(long First, double[] Mass);
}
