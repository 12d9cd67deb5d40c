using HazardMeta.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Priors;

/// <summary>One bivariate normal of a mixture prior on the mean (ν) and the log standard deviation (log σ) of a log hazard.</summary>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="Mean">The centre in ν.</param>
/// <param name="LogSd">The centre in log σ.</param>
/// <param name="MeanSpread">The standard deviation in ν.</param>
/// <param name="LogSdSpread">The standard deviation in log σ.</param>
/// <param name="Correlation">The correlation of the two.</param>
public sealed record NormalComponent(double Weight, double Mean, double LogSd, double MeanSpread, double LogSdSpread, double Correlation);

/// <summary>One Student-t, with three degrees of freedom, of a mixture prior on a new trial's log hazard.</summary>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="Location">Its centre.</param>
/// <param name="Scale">Its scale.</param>
public sealed record StudentComponent(double Weight, double Location, double Scale)
{
    /// <summary>The density of a standard t with three degrees of freedom at zero: 2/(π√3).</summary>
    internal const double Peak = 0.36755259694786135;

    /// <summary>The weighted density at <paramref name="logHazard"/>.</summary>
    public double Density(double logHazard) => Weight * Peak / Scale / Math.Pow(1 + Math.Pow((logHazard - Location) / Scale, 2) / 3, 2);
}

/// <summary>The prior of one hazard across trials.</summary>
internal abstract record HazardPrior(string Name)
{
    /// <summary>log 10: the width of the weakly informative priors, a factor of ten in the hazard.</summary>
    public const double WeakScale = 2.302585092994046;
}

/// <summary>Log hazards are N(ν, σ²), and (ν, log σ) has a mixture prior in which any vague part comes last.</summary>
internal sealed record ExchangeablePrior(string Name, Hyperprior[] Components) : HazardPrior(Name)
{
    /// <summary>The mixture's log density in (ν, log σ), and each component's share of it.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogDensity(double mean, double sd, Span<double> responsibilities)
    {
        double logSd = Math.Log(sd);
        for (int i = 0; i < Components.Length; i++)
        {
            responsibilities[i] = Components[i].LogDensity(mean, logSd, sd);
        }

        return LogSpace.Normalise(responsibilities);
    }
}

/// <summary>Each trial's log hazard is, independently, from Weight·Map + (1 − Weight)·N(Centre, (log 10)²).</summary>
internal sealed record StratifiedPrior(string Name, double Centre, StudentComponent[] Map, double Weight) : HazardPrior(Name)
{
    /// <summary>The sd of a normal with which the map is convolved.</summary>
    public double BiasSd { get; init; }

    public double LogDensity(double logHazard) =>
        Math.Log(
            (1 - Weight) * Normal.PDF(Centre, WeakScale, logHazard)
                + (
                    BiasSd > 0
                        ? Blurred().Sum(part => part.Weight * Normal.PDF(part.Location, Math.Sqrt(part.Variance), logHazard))
                        : Weight * Map.Sum(part => part.Density(logHazard))
                )
        );

    /// <summary>
    /// Weight·Map after the convolution, as normals. A t with three degrees of freedom is a normal whose precision is multiplied by a
    /// gamma(3/2, 3/2). The bias adds to each such normal's variance, and the trapezoid rule in the gamma's log sums them to about four digits.
    /// </summary>
    public IEnumerable<(double Weight, double Location, double Variance)> Blurred()
    {
        double[] factors = [.. Enumerable.Range(0, 18).Select(i => Math.Exp(2 - 0.7 * i))],
            weights = Array.ConvertAll(factors, g => Math.Pow(g, 1.5) * Math.Exp(-1.5 * g));
        return Map.SelectMany(part =>
            factors.Zip(weights, (factor, weight) =>
                (Weight * part.Weight * weight / weights.Sum(), part.Location, part.Scale * part.Scale / factor + BiasSd * BiasSd)
            )
        );
    }
}

/// <summary>Each trial's or arm's log hazard has this normal prior, and owes nothing to the others'.</summary>
internal sealed record IndependentPrior(string Name, Prior Prior) : HazardPrior(Name);
