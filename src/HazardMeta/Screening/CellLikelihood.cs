using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>An outcome's result in the second stage.</summary>
/// <param name="Support">What speaks for its harm.</param>
/// <param name="Ratio">The quantiles of the hazard ratio, whose posterior has a spike at 1.</param>
/// <param name="ByTiming">What would speak for it under each timing alone, with the other outcomes as they are; empty if it has one timing.</param>
internal sealed record Harm(HarmSupport Support, Estimate Ratio, HarmSupport[] ByTiming)
{
    /// <summary>1 − P(φ &gt; 0), which keeps its digits where harm is all but certain.</summary>
    public double NoHarm => Support.NoHarm;

    public HarmSupport Under(int timing) => ByTiming is [] ? Support : ByTiming[timing];
}

/// <summary>An outcome's likelihood, averaged over its timings, as its mean over each cell of the <see cref="HarmGrid"/>.</summary>
internal sealed class CellLikelihood
{
    // Nothing is so small that products with it would be subnormal, which is slow.
    private const double Lowest = -300;

    private readonly EffectCurve[] curves;
    private readonly int parts;
    private readonly Lanes[] cells = new Lanes[Simd.VectorsFor(HarmGrid.Cells)];

    [MethodImpl(Simd.Hot)]
    private CellLikelihood(OutcomeCurves outcome)
    {
        curves = outcome.ByTiming;
        parts = (int)Math.Clamp(Math.Ceiling(4 * HarmGrid.CellWidth / curves.Min(curve => curve.Width)), 4, 400);
        foreach (var (values, none) in Parts())
        {
            None += none / curves.Length;
            for (int part = 0; part < values.Length; part++)
            {
                cells.Scalars()[part / parts] += values[part] / (parts * curves.Length);
            }
        }
    }

    /// <summary>The likelihood of no effect in any trial.</summary>
    public double None { get; }

    /// <summary>Its mean under each of the <see cref="HarmGrid.Slabs"/>.</summary>
    public float[] SlabMeans { get; } = new float[HarmGrid.Slabs.Length];

    /// <summary>Those of a few outcomes, which then share one pass through the slabs.</summary>
    [MethodImpl(Simd.Hot)]
    public static CellLikelihood[] Of(OutcomeCurves[] outcomes)
    {
        var likelihoods = Array.ConvertAll(outcomes, outcome => new CellLikelihood(outcome));
        for (int node = 0; node < HarmGrid.Slabs.Length; node++)
        {
            foreach (var likelihood in likelihoods)
            {
                likelihood.SlabMeans[node] = (float)double.MaxNative(Simd.Dot(HarmGrid.Slabs[node], likelihood.cells), 1e-37);
            }
        }

        return likelihoods;
    }

    /// <summary>The posterior under a prior for no effect and for each cell.</summary>
    [MethodImpl(Simd.Hot)]
    public Harm Under(double none, Lanes[] prior, double level)
    {
        var (masses, byTiming) = (new double[HarmGrid.Cells * parts], new HarmSupport[curves.Length]);
        var (spike, benefit, harm) = (0.0, 0.0, 0.0);
        foreach (var (timing, (values, ofNone)) in Parts().Index())
        {
            var (below, above) = (0.0, 0.0);
            for (int part = 0; part < masses.Length; part++)
            {
                double mass = values[part] * prior.Scalars()[part / parts] / parts;
                masses[part] += mass;
                (below, above) = part < masses.Length / 2 ? (below + mass, above) : (below, above + mass);
            }

            byTiming[timing] = new((below + none * ofNone) / (below + none * ofNone + above), curves[timing].AboveOne);
            (spike, benefit, harm) = (spike + none * ofNone, benefit + below, harm + above);
        }

        double total = benefit + spike + harm;
        double Quantile(double probability)
        {
            double left = probability * total;
            if (left >= benefit && left <= benefit + spike)
            {
                return 1;
            }

            left -= left > benefit ? spike : 0;
            int part = 0;
            for (; part < masses.Length - 1 && left > masses[part]; left -= masses[part++]) { }

            return Math.Exp(Middle(part) + (Math.Min(1, left / masses[part]) - 0.5) * HarmGrid.CellWidth / parts);
        }

        return new(
            new((benefit + spike) / total, curves.Average(curve => curve.AboveOne)),
            new(Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2)),
            curves is [_] ? [] : byTiming
        );
    }

    private double Middle(int part) => ((part + 0.5) / parts - HarmGrid.Cells / 2) * HarmGrid.CellWidth;

    // By timing: the likelihood in the middle of each part of a cell, and that of no effect. The highest of them all is 1.
    [MethodImpl(Simd.Hot)]
    private (double[] Values, double None)[] Parts()
    {
        double[][] logs = Array.ConvertAll(curves, _ => new double[HarmGrid.Cells * parts]);
        double highest = curves.Max(curve => curve.LogOfNone);
        for (int timing = 0; timing < curves.Length; timing++)
        {
            for (int part = 0, near = 0; part < logs[timing].Length; part++)
            {
                highest = double.MaxNative(highest, logs[timing][part] = curves[timing].Log.At(Middle(part), ref near));
            }
        }

        foreach (double[] values in logs)
        {
            for (int part = 0; part < values.Length; part += Simd.Width)
            {
                Simd.Exp(Vector.MaxNative(new Lanes(values, part) - Simd.All(highest), Simd.All(Lowest))).CopyTo(values, part);
            }
        }

        return [.. logs.Zip(curves, (values, curve) => (values, Math.Exp(Math.Max(Lowest, curve.LogOfNone - highest))))];
    }
}
