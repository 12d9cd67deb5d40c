using HazardMeta.Diagnostics;
using HazardMeta.Sampling;

namespace HazardMeta.Tests.Sampling;

internal delegate double Density(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>A distribution that is known exactly, for a sampler to be tried on.</summary>
internal sealed class Target(int dimension, Density density) : ILogDensity
{
    public int Dimension => dimension;

    /// <summary>The share of draws below each of several true quantiles, within 4.5 of its Monte Carlo errors.</summary>
    public static void HasQuantiles(double[] draws, Func<double, double> distribution)
    {
        double[] uniform = Array.ConvertAll(draws, x => distribution(x));
        foreach (double p in new[] { 0.02, 0.25, 0.5, 0.75, 0.98 })
        {
            var below = Summariser.Summarise(Array.ConvertAll(uniform, u => u < p ? 1.0 : 0), 1, 0.95);
            Assert.InRange(below.Mcse, 1e-5, 0.01);
            Assert.Equal(p, below.Mean, 4.5 * below.Mcse);
        }
    }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => density(position, gradient);
}
