using System.Runtime.InteropServices;

namespace HazardMeta.Numerics;

/// <summary>
/// Arithmetic on <c>Lanes</c>, a vector of doubles of the machine's own width. The framework's vector Exp and Log
/// branch on special cases that cannot arise here and it has no expm1, so these are branch-free versions.
/// </summary>
/// <remarks>.NET uses 512 bits only if an environment variable asks for it. We do not ask, as a seed's draws would then differ between x64 machines.</remarks>
internal static class Simd
{
    /// <summary>For small methods that belong inside their caller's loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For hot loops: compiled once, fully optimised, so that a short fit never runs unoptimised code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;

    // Adding 1.5·2^52 rounds to an integer and leaves that integer in the low bits.
    private const double RoundingShift = 6755399441055744.0;

    public static int Width
    {
        [MethodImpl(Inline)]
        get => Lanes.Count;
    }

    public static int VectorsFor(int values) => (values + Width - 1) / Width;

    [MethodImpl(Inline)]
    public static Lanes All(double value) => new(value);

    [MethodImpl(Inline)]
    public static Span<double> Scalars(this Lanes[] vectors) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Lanes, double>(ref MemoryMarshal.GetArrayDataReference(vectors)), vectors.Length * Width);

    /// <summary>The values in vectors, padded with zeros.</summary>
    public static Lanes[] Pack(ReadOnlySpan<double> values)
    {
        var vectors = new Lanes[VectorsFor(values.Length)];
        values.CopyTo(vectors.Scalars());
        return vectors;
    }

    /// <summary>Ones in the first <paramref name="count"/> lanes and zeros in the padding.</summary>
    public static Lanes[] Mask(int count)
    {
        var mask = new Lanes[VectorsFor(count)];
        mask.Scalars()[..count].Fill(1);
        return mask;
    }

    /// <summary>a·b + c.</summary>
    [MethodImpl(Inline)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Lanes Clamp(Lanes x, double low, double high) => Vector.MinNative(Vector.MaxNative(x, All(low)), All(high));

    /// <summary>The sum of the products.</summary>
    [MethodImpl(Inline)]
    public static double Dot(Lanes[] a, Lanes[] b)
    {
        // Two sums halve the wait for each addition.
        Lanes even = default,
            odd = a.Length % 2 == 1 ? a[^1] * b[a.Length - 1] : default;
        for (int i = 0; i + 1 < a.Length; i += 2)
        {
            (even, odd) = (MultiplyAdd(a[i], b[i], even), MultiplyAdd(a[i + 1], b[i + 1], odd));
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>Adds factor·values to the sums.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Lanes[] sums, double factor, Lanes[] values)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = MultiplyAdd(All(factor), values[i], sums[i]);
        }
    }

    /// <summary>Adds each row times its factor to the sums. Four rows at a time spare most of the stores.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(Lanes[] sums, ReadOnlySpan<double> factors, ReadOnlySpan<Lanes[]> rows)
    {
        int row = 0;
        for (; row + 4 <= rows.Length; row += 4)
        {
            var (a, b, c, d) = (rows[row], rows[row + 1], rows[row + 2], rows[row + 3]);
            var (ofA, ofB, ofC, ofD) = (All(factors[row]), All(factors[row + 1]), All(factors[row + 2]), All(factors[row + 3]));
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = MultiplyAdd(ofD, d[i], MultiplyAdd(ofC, c[i], MultiplyAdd(ofB, b[i], MultiplyAdd(ofA, a[i], sums[i]))));
            }
        }

        for (; row < rows.Length; row++)
        {
            AddScaled(sums, factors[row], rows[row]);
        }
    }

    /// <summary>e^x, with x clamped to ±700.</summary>
    [MethodImpl(Inline)]
    public static Lanes Exp(Lanes x) => ExpOfClamped(Clamp(x, -700, 700));

    /// <summary>e^x, for x within ±700.</summary>
    [MethodImpl(Inline)]
    public static Lanes ExpOfClamped(Lanes x)
    {
        var fraction = Reduce(x, out var power);
        return MultiplyAdd(power, fraction, power);
    }

    /// <summary>e^−x for x ≥ 0, and 1 − e^−x without cancellation.</summary>
    [MethodImpl(Inline)]
    public static Lanes Decay(Lanes x, out Lanes complement)
    {
        var fraction = Reduce(Vector.MaxNative(-x, All(-700)), out var power);
        complement = MultiplyAdd(-power, fraction, Lanes.One - power);
        return MultiplyAdd(power, fraction, power);
    }

    /// <summary>log x, for x that is positive, finite and not subnormal.</summary>
    [MethodImpl(Inline)]
    public static Lanes Log(Lanes x)
    {
        // x = 2^k·m with m in [√½, √2); log m = 2 atanh s with s = (m − 1)/(m + 1).
        const long RootHalf = 0x3FE6A09E667F3BCD;
        var bits = Vector.AsVectorInt64(x);
        var k = (bits - new Vector<long>(RootHalf)) >> 52;
        var m = Vector.AsVectorDouble(bits - (k << 52));
        var exponent = Vector.AsVectorDouble(k + Vector.AsVectorInt64(All(RoundingShift))) - All(RoundingShift);
        var s = (m - Lanes.One) / (m + Lanes.One);
        var s2 = s * s;
        var s4 = s2 * s2;
        var even = MultiplyAdd(
            s4,
            MultiplyAdd(s4, MultiplyAdd(s4, MultiplyAdd(s4, All(2.0 / 17), All(2.0 / 13)), All(2.0 / 9)), All(2.0 / 5)),
            All(2.0)
        );
        var odd = MultiplyAdd(
            s4,
            MultiplyAdd(s4, MultiplyAdd(s4, MultiplyAdd(s4, All(2.0 / 19), All(2.0 / 15)), All(2.0 / 11)), All(2.0 / 7)),
            All(2.0 / 3)
        );
        return MultiplyAdd(exponent, All(Ln2High + Ln2Low), s * MultiplyAdd(s2, odd, even));
    }

    // e^x = power·(1 + result), with power a power of two and the result from Taylor's series on |r| ≤ ½ log 2.
    [MethodImpl(Inline)]
    private static Lanes Reduce(Lanes x, out Lanes power)
    {
        var shifted = MultiplyAdd(x, All(1.4426950408889634), All(RoundingShift));
        var k = shifted - All(RoundingShift);
        power = Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + new Vector<long>(1023)) << 52);
        var r = MultiplyAdd(k, All(-Ln2Low), MultiplyAdd(k, All(-Ln2High), x));
        var r2 = r * r;
        var even = MultiplyAdd(
            r2,
            MultiplyAdd(r2, MultiplyAdd(r2, All(1 / 479001600.0), All(1 / 3628800.0)), All(1 / 40320.0)),
            All(1 / 720.0)
        );
        var odd = MultiplyAdd(
            r2,
            MultiplyAdd(r2, MultiplyAdd(r2, All(1 / 39916800.0), All(1 / 362880.0)), All(1 / 5040.0)),
            All(1 / 120.0)
        );
        even = MultiplyAdd(r2, MultiplyAdd(r2, even, All(1 / 24.0)), All(0.5));
        odd = MultiplyAdd(r2, odd, All(1 / 6.0));
        return MultiplyAdd(r2, MultiplyAdd(r, odd, even), r);
    }
}
