using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HazardMeta.Borrowing;

/// <summary>Both mixtures of one hazard, with the draws of a new trial's log hazard and the worst misfit of any margin.</summary>
internal sealed record HazardMixtures(HazardMap Map, double[] NewTrialDraws, double Misfit)
{
    public static HazardMixtures Fit(double[] means, double[] sds, RandomStream random)
    {
        double[] logSds = Array.ConvertAll(sds, Math.Log),
            newTrial = new double[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            newTrial[i] = means[i] + sds[i] * random.Normal();
        }

        var sorted = new SortedDraws(newTrial);
        var normals = new NormalMixtureFit(means, logSds).Fit(5);
        var students = new StudentMixtureFit(newTrial, sorted.Quantile(0.5), sorted.Quantile(0.75) - sorted.Quantile(0.25)).Fit(3);
        double[] misfits =
        [
            NormalMixtureFit.Misfit(means, x => normals.Sum(part => part.Weight * Normal.CDF(part.Mean, part.MeanSpread, x))),
            NormalMixtureFit.Misfit(logSds, x => normals.Sum(part => part.Weight * Normal.CDF(part.LogSd, part.LogSdSpread, x))),
            StudentMixtureFit.Misfit(newTrial, x =>
                students.Sum(part => part.Weight * StudentDistribution((x - part.Location) / part.Scale))
            ),
        ];

        // The variance of ν + σz is var ν + E σ², which needs none of z's noise.
        double variance = ArrayStatistics.Variance(means) + SplitChains.Dot(sds, sds) / sds.Length;
        return new HazardMixtures(new HazardMap(normals, students, sorted.Quantile(0.5), variance), newTrial, misfits.Max());
    }

    private static double StudentDistribution(double z) => 0.5 + (Math.Atan(z / Math.Sqrt(3)) + Math.Sqrt(3) * z / (3 + z * z)) / Math.PI;
}
