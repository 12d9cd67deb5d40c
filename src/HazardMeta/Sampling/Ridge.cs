using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>How far the other coordinates move with one that leads: by Straight·t + Bowed·Bow(t), where t is the leader, standardised.</summary>
internal sealed record Ridge(int Leader, double Mean, double Sd, Lanes[] Straight, Lanes[] Bowed)
{
    /// <summary>A parabola near the draws that it is fitted to, and straight far from them.</summary>
    [MethodImpl(Simd.Inline)]
    public static double Bow(double t) => Math.Sqrt(4 + t * t) - 2;

    [MethodImpl(Simd.Inline)]
    public double Standardise(Lanes[] position) => (position.Scalars()[Leader] - Mean) / Sd;

    /// <summary>Adds to a position, or with a sign of −1 takes from it, the move for the leader's value in <paramref name="at"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public void Move(Lanes[] position, Lanes[] at, double sign)
    {
        double t = Standardise(at);
        Lanes straight = Simd.All(sign * t),
            bowed = Simd.All(sign * Bow(t));
        for (int i = 0; i < Straight.Length; i++)
        {
            position[i] = Simd.MultiplyAdd(Straight[i], straight, Simd.MultiplyAdd(Bowed[i], bowed, position[i]));
        }
    }

    /// <summary>What the move adds to the derivative by the leader.</summary>
    [MethodImpl(Simd.Hot)]
    public double Along(Lanes[] at, ReadOnlySpan<Lanes> gradient)
    {
        double t = Standardise(at);
        Lanes bowSlope = Simd.All(t / (Bow(t) + 2)),
            sum = default;
        for (int i = 0; i < Straight.Length; i++)
        {
            sum = Simd.MultiplyAdd(Simd.MultiplyAdd(Bowed[i], bowSlope, Straight[i]), gradient[i], sum);
        }

        return Vector.Sum(sum) / Sd;
    }
}
