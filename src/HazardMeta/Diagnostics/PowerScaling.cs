using System.Buffers;
using HazardMeta.Numerics;

namespace HazardMeta.Diagnostics;

/// <summary>Sensitivity to raising a prior or the likelihood to a power (Kallioinen et al. 2024), over plain draws.</summary>
internal static class PowerScaling
{
    // One in so many draws shows about where a tail begins.
    private const int Thinning = 8;

    /// <summary>
    /// D_CJS of each quantity when the density whose log is <paramref name="logTerm"/> is raised to 0.99 and to 1.01, and
    /// whether the importance weights can be trusted.
    /// </summary>
    public static (double[] Distances, bool Reliable) Measure(double[] logTerm, IReadOnlyList<SortedDraws> quantities, bool smooth = true)
    {
        var distances = new double[quantities.Count];
        bool reliable = true;
        double[] buffer = ArrayPool<double>.Shared.Rent(logTerm.Length + Simd.Width);
        var weights = buffer.AsSpan(0, logTerm.Length);
        var few = new double[(logTerm.Length + Thinning - 1) / Thinning];
        for (int i = 0; i < few.Length; i++)
        {
            few[i] = logTerm[i * Thinning];
        }

        var rough = new SortedDraws(few);
        foreach (double power in (ReadOnlySpan<double>)[0.99, 1.01])
        {
            int[] tail = Tail(logTerm, Math.Sign(power - 1), rough);
            Exponentiate(logTerm, power - 1, logTerm[tail[^1]], buffer);
            double shape = smooth ? ParetoSmoothing.Smooth(weights, tail) : 0;

            // A heavy tail is harmless among weights that are all nearly equal.
            reliable &= shape <= 0.7 || weights[tail[0]] > 0.5;
            for (int i = 0; i < distances.Length; i++)
            {
                distances[i] += Distance(quantities[i], weights) / Math.Abs(Math.Log2(power)) / 2;
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return (distances, reliable);
    }

    /// <summary>The same for the nodes of a quadrature, which have unequal probabilities and need no smoothing.</summary>
    /// <param name="logTerm">The density's log at each node.</param>
    /// <param name="quantities">Their values at the nodes.</param>
    /// <param name="shares">The nodes' probabilities, which sum to 1.</param>
    /// <param name="beyond">The probability at each end that is left out, as a finite number of draws leaves it out.</param>
    [MethodImpl(Simd.Hot)]
    public static double[] Measure(double[] logTerm, IReadOnlyList<SortedDraws> quantities, double[] shares, double beyond)
    {
        var (distances, weights) = (new double[quantities.Count], new double[logTerm.Length + Simd.Width]);
        foreach (double power in (ReadOnlySpan<double>)[0.99, 1.01])
        {
            Exponentiate(logTerm, power - 1, 0, weights);
            for (int node = 0; node < shares.Length; node++)
            {
                weights[node] *= shares[node];
            }

            for (int i = 0; i < distances.Length; i++)
            {
                distances[i] += Distance(quantities[i], weights.AsSpan(0, shares.Length), shares, beyond) / Math.Abs(Math.Log2(power)) / 2;
            }
        }

        return distances;
    }

    /// <summary>A log density less its mean in each part of a mixture, so that scaling it leaves the parts' weights as they are.</summary>
    /// <param name="logTerm">Its value at each draw or node.</param>
    /// <param name="parts">The part of each; empty if there is no mixture.</param>
    /// <param name="shares">The probability of each, unless all are equal.</param>
    public static double[] Centred(double[] logTerm, int[] parts, double[]? shares = null)
    {
        if (parts is [])
        {
            return logTerm;
        }

        var sums = new (double Term, double Share)[parts.Max() + 1];
        for (int i = 0; i < parts.Length; i++)
        {
            sums[parts[i]].Term += logTerm[i] * (shares?[i] ?? 1);
            sums[parts[i]].Share += shares?[i] ?? 1;
        }

        var centred = new double[logTerm.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            centred[i] = logTerm[i] - sums[parts[i]].Term / sums[parts[i]].Share;
        }

        return centred;
    }

    /// <summary>The cumulative Jensen-Shannon distance between the draws and their weighted selves: the larger of x's and −x's.
    /// Nodes have their own shares before that, and of them the probability <paramref name="beyond"/> is left out at each end.</summary>
    [MethodImpl(Simd.Hot)]
    public static double Distance(SortedDraws draws, ReadOnlySpan<double> weights, double[]? shares = null, double beyond = 0)
    {
        // P and Q at each gap between two draws; the padding has no width.
        int gaps = weights.Length - 1,
            vectors = Simd.VectorsFor(gaps);
        Lanes[] buffer = ArrayPool<Lanes>.Shared.Rent(3 * vectors);
        Span<double> width = buffer.Scalars()[..(vectors * Simd.Width)],
            weighted = buffer.Scalars()[width.Length..],
            plain = buffer.Scalars()[(2 * width.Length)..];
        double running = 0,
            perDraw = 1.0 / weights.Length;
        double[] values = draws.Values;
        int[] order = draws.Order;
        for (int i = 0; i < gaps; i++)
        {
            width[i] = values[i + 1] - values[i];
            weighted[i] = running += weights[order[i]];
        }

        if (shares is not null)
        {
            double below = 0;
            for (int i = 0; i < gaps; i++)
            {
                plain[i] = Math.Min(below += shares[order[i]], 1 - 1e-12);
                width[i] = below < beyond || below > 1 - beyond ? 0 : width[i];
            }

            plain[gaps..width.Length].Fill(plain[gaps - 1]);
        }

        width[gaps..].Clear();
        weighted[gaps..width.Length].Fill(running);
        Lanes perTotal = Simd.All(1 / (running + weights[order[gaps]])),
            up = default,
            upMass = default,
            down = default,
            downMass = default;
        for (int i = 0; i < vectors; i++)
        {
            Lanes gap = buffer[i],
                p = shares is null
                    ? Vector.MinNative(Vector.CreateSequence(i * Simd.Width + 1.0, 1), Simd.All(gaps)) * perDraw
                    : buffer[2 * vectors + i],
                q = buffer[vectors + i] * perTotal;
            up += gap * Divergence(p, q);
            upMass += gap * (p + q);
            (p, q) = (Lanes.One - p, Lanes.One - q);
            down += gap * Divergence(p, q);
            downMass += gap * (p + q);
        }

        ArrayPool<Lanes>.Shared.Return(buffer);
        double square = Math.Max(Vector.Sum(up) / Vector.Sum(upMass), Vector.Sum(down) / Vector.Sum(downMass)) / Math.Log(2);
        return square > 0 ? Math.Sqrt(square) : 0;
    }

    // P log(P/M) + Q log(Q/M) with M = (P + Q)/2. The two terms cancel where P ≈ Q, so a series serves there.
    [MethodImpl(Simd.Inline)]
    private static Lanes Divergence(Lanes p, Lanes q)
    {
        Lanes middle = (p + q) * 0.5,
            delta = (q - p) / (p + q),
            square = delta * delta;
        if (Vector.LessThanAll(square, Simd.All(1e-3)))
        {
            return middle * square * Simd.MultiplyAdd(square, Simd.MultiplyAdd(square, Simd.All(1 / 15.0), Simd.All(1 / 6.0)), Lanes.One);
        }

        return p * Simd.Log(p / middle) + q * Simd.Log(Vector.MaxNative(q / middle, Simd.All(1e-300)));
    }

    [MethodImpl(Simd.Hot)]
    private static void Exponentiate(double[] logTerm, double factor, double top, double[] weights)
    {
        logTerm.CopyTo(weights, 0);
        for (int i = 0; i < logTerm.Length; i += Simd.Width)
        {
            Simd.Exp((new Lanes(weights, i) - Simd.All(top)) * factor).CopyTo(weights, i);
        }
    }

    // The places of the largest values of sign·term, in increasing order, with one more before them.
    [MethodImpl(Simd.Hot)]
    private static int[] Tail(double[] term, int sign, SortedDraws rough)
    {
        int wanted = Math.Min(ParetoSmoothing.TailLength(term.Length) + 1, term.Length);
        double[] values = ArrayPool<double>.Shared.Rent(term.Length);
        int[] places = ArrayPool<int>.Shared.Rent(term.Length);
        int count = 0;
        for (double share = 1.5 * wanted / term.Length; count < wanted; share *= 2)
        {
            double threshold = share < 1 ? sign * rough.Quantile(sign > 0 ? 1 - share : share) : double.NegativeInfinity;
            count = 0;
            for (int i = 0; i < term.Length; i++)
            {
                (values[count], places[count]) = (sign * term[i], i);
                count += sign * term[i] < threshold ? 0 : 1;
            }
        }

        int[] tail = new SortedDraws(values.AsSpan(0, count)).Order[^wanted..];
        foreach (ref int place in tail.AsSpan())
        {
            place = places[place];
        }

        ArrayPool<double>.Shared.Return(values);
        ArrayPool<int>.Shared.Return(places);
        return tail;
    }
}
