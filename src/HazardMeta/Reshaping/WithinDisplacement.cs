using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Carries the displacements that <see cref="Censoring"/> gives the arms' sites over to the within-trial model's parameters: their mean to a
/// trial's β, their Helmert contrasts to its contrasts' sites, and those, weighted as at a typical η, to the shift of θ.
/// </summary>
internal sealed class WithinDisplacement(ModelSpec spec, Sites sites, int[][] armsOf, Lanes[] shares)
{
    private readonly EffectDesign design = new(spec);

    /// <summary>By vector of trials; and the derivative by it, to be set before <see cref="Reverse"/>.</summary>
    public Lanes[] Level { get; } = new Lanes[armsOf.Length];

    public Lanes[] ByLevel { get; } = new Lanes[armsOf.Length];

    /// <summary>By vector of arms, likewise.</summary>
    public Lanes[] Contrast { get; } = new Lanes[shares.Length];

    public Lanes[] ByContrast { get; } = new Lanes[shares.Length];

    /// <summary>The precision with which each contrast speaks of its mean.</summary>
    public Lanes[] Weight { get; } = new Lanes[shares.Length];

    /// <summary>Sets the levels and the contrasts, and gives the shift of θ.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(Span<double> shift)
    {
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            Lanes before = default,
                level = default;
            for (int k = 0; k < armsOf[vector].Length; k++)
            {
                int at = armsOf[vector][k];
                var own = sites.Displacement[at];
                Contrast[at] = k == 0 ? Lanes.Zero : (own - before / k) / EffectDesign.PerHelmert(k);
                design.ByMeans[at] = Weight[at] * Contrast[at];
                (before, level) = (before + own, Simd.MultiplyAdd(shares[at], own, level));
            }

            Level[vector] = level;
        }

        shift.Clear();
        design.Reverse(shift);
    }

    [MethodImpl(Simd.Hot)]
    public void Reverse(ReadOnlySpan<double> byShift)
    {
        design.Forward(byShift, 0);
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            Lanes later = default;
            for (int k = armsOf[vector].Length - 1; k >= 0; k--)
            {
                int at = armsOf[vector][k];
                var own = k == 0 ? Lanes.Zero : (ByContrast[at] + Weight[at] * design.Means[at]) / EffectDesign.PerHelmert(k);
                sites.ByDisplacement[at] = shares[at] * ByLevel[vector] + own - later;
                later += own / Math.Max(1, k);
            }
        }
    }
}
