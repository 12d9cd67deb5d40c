using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>Running means, variances and the covariance of coordinates x and their gradients g, by Welford's updates.</summary>
internal sealed class GradientMoments(int vectors)
{
    private readonly Lanes[] meanX = new Lanes[vectors],
        meanG = new Lanes[vectors];
    private readonly Lanes[] xx = new Lanes[vectors],
        gg = new Lanes[vectors],
        xg = new Lanes[vectors];
    private int count;

    [MethodImpl(Simd.Hot)]
    public void Add(Lanes[] x, Lanes[] g)
    {
        var share = Simd.All(1.0 / ++count);
        for (int i = 0; i < meanX.Length; i++)
        {
            Lanes dx = x[i] - meanX[i],
                dg = g[i] - meanG[i];
            meanX[i] += dx * share;
            meanG[i] += dg * share;
            xx[i] += dx * (x[i] - meanX[i]);
            gg[i] += dg * (g[i] - meanG[i]);
            xg[i] += dx * (g[i] - meanG[i]);
        }
    }

    public double Mean(int i) => meanX.Scalars()[i];

    public double Sd(int i) => Math.Sqrt(xx.Scalars()[i] / count);

    /// <summary>(var x/var g)^¼, which is a normal's standard deviation from however few draws. NaN if x never moved.</summary>
    public double Scale(int i) => Math.Sqrt(Math.Sqrt(xx.Scalars()[i] / gg.Scalars()[i]));

    /// <summary>The mean of the normal with that standard deviation whose gradients have the same mean.</summary>
    public double Centre(int i) => meanX.Scalars()[i] + Scale(i) * Scale(i) * meanG.Scalars()[i];

    /// <summary>The regression g ≈ shift − precision·x, with the precision kept from being negative.</summary>
    public (double Precision, double Shift) Regression(int i)
    {
        double precision = Math.Max(0, -xg.Scalars()[i] / xx.Scalars()[i]);
        return (precision, meanG.Scalars()[i] + precision * meanX.Scalars()[i]);
    }
}
