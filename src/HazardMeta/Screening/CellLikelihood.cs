using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>An outcome's result in the second stage.</summary>
/// <param name="NoHarm">1 − P(φ &gt; 0), which keeps its digits where harm is all but certain.</param>
/// <param name="Ratio">The quantiles of the hazard ratio, whose posterior has a spike at 1.</param>
internal sealed record Harm(double NoHarm, Estimate Ratio);

/// <summary>An outcome's likelihood as its mean over each cell of the <see cref="HarmGrid"/>, scaled so that its peak is 1.</summary>
internal sealed class CellLikelihood
{
    private readonly LogCurve curve;
    private readonly int parts;
    private readonly Lanes[] cells = new Lanes[Simd.VectorsFor(HarmGrid.Cells)];

    [MethodImpl(Simd.Hot)]
    private CellLikelihood(LogCurve curve)
    {
        (this.curve, parts) = (curve, (int)Math.Clamp(Math.Ceiling(4 * HarmGrid.CellWidth / curve.Width), 4, 400));
        double[] values = Parts(out double logPeak);
        None = Math.Exp(Math.Max(-300, -logPeak));
        for (int part = 0; part < values.Length; part++)
        {
            cells.Scalars()[part / parts] += values[part] / parts;
        }
    }

    /// <summary>The likelihood of no effect in any trial.</summary>
    public double None { get; }

    /// <summary>Its mean under each of the <see cref="HarmGrid.Slabs"/>.</summary>
    public float[] SlabMeans { get; } = new float[HarmGrid.Slabs.Length];

    /// <summary>Those of a few curves, which then share one pass through the slabs.</summary>
    [MethodImpl(Simd.Hot)]
    public static CellLikelihood[] Of(LogCurve[] curves)
    {
        var likelihoods = Array.ConvertAll(curves, curve => new CellLikelihood(curve));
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
        double[] masses = Parts(out _);
        for (int part = 0; part < masses.Length; part++)
        {
            masses[part] *= prior.Scalars()[part / parts] / parts;
        }

        int half = masses.Length / 2;
        double spike = none * None,
            benefit = masses[..half].Sum(),
            total = benefit + spike + masses[half..].Sum();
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

        return new((benefit + spike) / total, new(Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2)));
    }

    private double Middle(int part) => ((part + 0.5) / parts - HarmGrid.Cells / 2) * HarmGrid.CellWidth;

    // Nothing is so small that products with it would be subnormal, which is slow.
    [MethodImpl(Simd.Hot)]
    private double[] Parts(out double logPeak)
    {
        var values = new double[HarmGrid.Cells * parts];
        logPeak = 0;
        for (int part = 0; part < values.Length; part++)
        {
            logPeak = double.MaxNative(logPeak, values[part] = curve[Middle(part)]);
        }

        for (int part = 0; part < values.Length; part += Simd.Width)
        {
            Simd.Exp(Vector.MaxNative(new Lanes(values, part) - Simd.All(logPeak), Simd.All(-300))).CopyTo(values, part);
        }

        return values;
    }
}
