namespace HazardMeta.Numerics;

/// <summary>
/// One stream of xoshiro256++ (Blackman and Vigna). Streams are addressed by a seed and a path of integers, so a chain
/// or a replicate gets the same numbers whichever thread or process runs it, and in every version of .NET.
/// </summary>
internal sealed class RandomStream
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private static readonly double[] LayerEdges = BuildZiggurat(),
        LayerHeights = Array.ConvertAll(LayerEdges, Bell);

    private State state;

    public RandomStream(long seed) => state = new((ulong)Derive(seed, 0), (ulong)Derive(seed, 1), (ulong)Derive(seed, 2), (ulong)Derive(seed, 3));

    /// <summary>The seed of the stream that lies at <paramref name="path"/> under <paramref name="seed"/>.</summary>
    public static long Derive(long seed, params ReadOnlySpan<long> path)
    {
        ulong state = (ulong)seed;
        foreach (long key in path)
        {
            state = Mix(Mix(state) ^ (ulong)key);
        }

        return (long)state;
    }

    [MethodImpl(Simd.Inline)]
    public ulong Bits() => state.Next();

    /// <summary>Uniform on (0, 1), both ends excluded.</summary>
    [MethodImpl(Simd.Inline)]
    public double Uniform() => ((long)(Bits() >> 12) + 0.5) * (1.0 / (1L << 52));

    public double Exponential() => -Math.Log(Uniform());

    /// <summary>A standard normal, by Marsaglia and Tsang's ziggurat.</summary>
    [MethodImpl(Simd.Inline)]
    public double Normal() => IsInLayer(Bits(), LayerEdges, out double x, out int layer) ? x : NormalAtEdge(x, layer);

    /// <summary>Fills the span with standard normals, and returns the sum of their squares.</summary>
    [MethodImpl(Simd.Hot)]
    public double FillNormal(Span<double> values)
    {
        // A local copy of the state stays in registers.
        var (own, edges, squares) = (state, LayerEdges, 0.0);
        foreach (ref double value in values)
        {
            if (!IsInLayer(own.Next(), edges, out double x, out int layer))
            {
                state = own;
                x = NormalAtEdge(x, layer);
                own = state;
            }

            squares += (value = x) * x;
        }

        state = own;
        return squares;
    }

    /// <summary>Gamma with scale 1, by Marsaglia and Tsang's squeeze.</summary>
    [MethodImpl(Simd.Hot)]
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Math.Max(1e-300, Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape));
        }

        double d = shape - 1.0 / 3;
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = Normal();
            double root = 1 + c * x;
            double v = root * root * root;
            double u = Uniform();
            if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < 0.5 * x * x + d * (1 - v + Math.Log(v))))
            {
                return d * v;
            }
        }
    }

    /// <summary>A beta variate, kept strictly inside (0, 1) so that both its logarithms are finite.</summary>
    public double Beta(double a, double b)
    {
        double x = Gamma(a);
        return Math.Clamp(x / (x + Gamma(b)), 1e-300, 1 - 1e-16);
    }

    /// <summary>Halves the trials by their median order statistic until few successes are left, then inverts.</summary>
    public int Binomial(int trials, double probability)
    {
        if (probability > 0.5)
        {
            return trials - Binomial(trials, 1 - probability);
        }

        if (trials * probability > 30)
        {
            int rank = (trials + 1) / 2;
            double median = Beta(rank, trials + 1 - rank);
            return median <= probability
                ? rank + Binomial(trials - rank, (probability - median) / (1 - median))
                : Binomial(rank - 1, probability / median);
        }

        int count = 0;
        double mass = Math.Pow(1 - probability, trials),
            odds = probability / (1 - probability);
        for (double left = Uniform() - mass; left > 0 && mass > 0 && count < trials; left -= mass)
        {
            mass *= odds * (trials - count) / ++count;
        }

        return count;
    }

    /// <summary>As a binomial of so many trials that the two cannot be told apart.</summary>
    public int Poisson(double mean) => Binomial(int.MaxValue - 1, Math.Min(1, mean / (int.MaxValue - 1)));

    /// <summary>An index drawn with the given probabilities, which sum to 1.</summary>
    public int Choose(ReadOnlySpan<double> probabilities)
    {
        double left = Uniform();
        int index = 0;
        while (index < probabilities.Length - 1 && (left -= probabilities[index]) > 0)
        {
            index++;
        }

        return index;
    }

    // SplitMix64's step.
    private static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    [MethodImpl(Simd.Inline)]
    private static bool IsInLayer(ulong bits, double[] edges, out double x, out int layer)
    {
        layer = (int)(bits & (Layers - 1));
        x = ((long)bits >> 11) * (1.0 / (1L << 52)) * edges[layer];
        return Math.Abs(x) < edges[layer + 1];
    }

    private static double Bell(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildZiggurat()
    {
        const double LayerArea = 0.004928673233974658;
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Bell(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[i - 1] + Bell(edges[i - 1])));
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Simd.Hot)]
    private double NormalAtEdge(double x, int layer)
    {
        if (layer > 0)
        {
            double low = LayerHeights[layer];
            return low + Uniform() * (LayerHeights[layer + 1] - low) < Bell(x) ? x : Normal();
        }

        double beyond;
        do
        {
            beyond = Exponential() / TailStart;
        } while (2 * Exponential() < beyond * beyond);
        return Math.CopySign(TailStart + beyond, x);
    }

    private struct State(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        [MethodImpl(Simd.Inline)]
        public ulong Next()
        {
            ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
            ulong shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = BitOperations.RotateLeft(s3, 45);
            return result;
        }
    }
}
