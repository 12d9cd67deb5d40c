using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// The cells when a gamma frailty of mean 1 and variance θ multiplies both of a patient's hazards, so that
/// L(x) = (1 + θx)^(−1/θ) takes the place of e^−x.
/// <para>
/// As L(a + b) = L(b)·L(a/(1 + θb)), the hazards b′ = −log L(b) and a′ = −log L(a/(1 + θb)) give p2 and p4 their usual form.
/// The cells are filled in terms of those, and <see cref="ToOwnHazards"/> takes the slopes back. With g(x) = (1 − e^−x)/x,
/// s′ = a′ + b′, R = g(s′)/g(θs′) and B the exponential's Both, no term cancels in
/// Seen = R·g(θa′), Left = R·g(θb′)·e^−θa′ and Both = B(a′, b′) + θR·B(θb′, θa′).
/// </para>
/// </summary>
internal sealed class FrailtyCells(double variance, int blocks)
{
    // The exponential cells at (θb′, θa′): their ByEvent is by log b′, and their ByDropout by log a′.
    private readonly Cells[] swapped = new Cells[blocks];

    // The derivatives of log a′ by log a and log b, and of log b′ by log b.
    private readonly (Lanes AByA, Lanes AByB, Lanes BByB)[] links = new (Lanes, Lanes, Lanes)[blocks];

    [MethodImpl(Simd.Hot)]
    public void Fill(Span<Cells> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            ref var c = ref cells[i];
            Lanes b = c.B * variance,
                perGrown = Lanes.One / (Lanes.One + b),
                a = c.A * variance * perGrown;
            Lanes scaledA = swapped[i].B = LogOnePlus(a),
                scaledB = swapped[i].A = LogOnePlus(b),
                aByA = a / ((Lanes.One + a) * scaledA);
            links[i] = (aByA, -aByA * b * perGrown, b * perGrown / scaledB);
            (c.LogA, c.LogB) = (Simd.Log(c.A = scaledA / variance), Simd.Log(c.B = scaledB / variance));
        }

        Cells.FillExponential(cells);
        Cells.FillExponential(swapped.AsSpan(0, cells.Length));
        for (int i = 0; i < cells.Length; i++)
        {
            ref Cells c = ref cells[i],
                other = ref swapped[i];
            Lanes ratio = c.Seen.Value / other.Seen.Value,
                byEvent = c.Seen.ByEvent - other.Seen.ByDropout,
                byDropout = c.Seen.ByDropout - other.Seen.ByEvent;
            Lanes ga = other.Leaves / other.B,
                added = ratio * other.Both.Value * variance,
                both = c.Both.Value + added,
                part = added / both;
            (c.Seen.Value, c.Seen.ByEvent, c.Seen.ByDropout) = (ratio * ga, byEvent + other.Stays / ga - Lanes.One, byDropout);
            (c.Left.Value, c.Left.ByEvent, c.Left.ByDropout) = (
                ratio * other.Ever * other.Stays,
                byEvent - other.B,
                byDropout + other.EverByEvent
            );
            c.Both.Value = both;
            c.Both.ByEvent += part * (byEvent + other.Both.ByDropout - c.Both.ByEvent);
            c.Both.ByDropout += part * (byDropout + other.Both.ByEvent - c.Both.ByDropout);
        }
    }

    /// <summary>Turns a block's derivatives by log a′ and log b′ into those by log a and log b.</summary>
    [MethodImpl(Simd.Hot)]
    public void ToOwnHazards(int block, ref BlockResult result)
    {
        result.ByDropout = result.ByDropout * links[block].BByB + result.ByEvent * links[block].AByB;
        result.ByEvent *= links[block].AByA;
    }

    // Kahan's form: the rounding of 1 + x cancels between the logarithm and the divisor.
    [MethodImpl(Simd.Inline)]
    private static Lanes LogOnePlus(Lanes x)
    {
        var sum = Lanes.One + x;
        return Vector.ConditionalSelect(Vector.Equals(sum, Lanes.One), x, Simd.Log(sum) * x / (sum - Lanes.One));
    }
}
