using HazardMeta.Numerics;

namespace HazardMeta.Priors;

/// <summary>One weighted, normalised component of a prior on (ν, log σ).</summary>
internal abstract class Hyperprior
{
    /// <summary>With <see cref="GuideCentre"/>, a normal approximation to the prior of ν given σ.</summary>
    public double GuidePrecision { get; protected init; }

    /// <summary>The centre of ν given σ is GuideCentre + GuideSlope·log σ.</summary>
    public double GuideCentre { get; protected init; }

    public double GuideSlope { get; protected init; }

    /// <summary>Where to start looking for the posterior of log σ.</summary>
    public double TypicalLogSd { get; protected init; }

    /// <summary>The prior's standard deviation of log σ, if it has a normal's.</summary>
    public double? LogSdSpread { get; protected init; }

    public abstract double LogDensity(double mean, double logSd, double sd);

    /// <summary>The derivatives of <see cref="LogDensity"/>.</summary>
    public abstract (double ByMean, double ByLogSd) Slopes(double mean, double logSd, double sd);
}

/// <summary>Independent priors on ν and σ, with the Jacobian of log σ.</summary>
internal sealed class IndependentHyperprior : Hyperprior
{
    private readonly double logWeight;

    public IndependentHyperprior(Prior mean, Prior sd, double weight = 1)
    {
        Mean = mean;
        Sd = sd;
        Weight = weight;
        logWeight = Math.Log(weight);
        GuidePrecision = mean.GuidePrecision;
        GuideCentre = mean.Location;
        TypicalLogSd = sd.TypicalLog;
    }

    public double Weight { get; }

    public Prior Mean { get; }

    public Prior Sd { get; }

    [MethodImpl(Simd.Hot)]
    public override double LogDensity(double mean, double logSd, double sd) => logWeight + Mean.LogDensity(mean) + Sd.LogDensity(sd) + logSd;

    [MethodImpl(Simd.Hot)]
    public override (double ByMean, double ByLogSd) Slopes(double mean, double logSd, double sd) => (Mean.Slope(mean), Sd.Slope(sd) * sd + 1);
}

/// <summary>A bivariate normal, as log σ's margin times ν's conditional.</summary>
internal sealed class NormalHyperprior : Hyperprior
{
    private readonly double logSdPrecision;
    private readonly double logConstant;

    public NormalHyperprior(NormalComponent component, double weight)
    {
        double conditionalSd = component.MeanSpread * Math.Sqrt(1 - component.Correlation * component.Correlation);
        GuidePrecision = 1 / (conditionalSd * conditionalSd);
        GuideSlope = component.Correlation * component.MeanSpread / component.LogSdSpread;
        GuideCentre = component.Mean - GuideSlope * component.LogSd;
        (TypicalLogSd, LogSdSpread) = (component.LogSd, component.LogSdSpread);
        logSdPrecision = 1 / (component.LogSdSpread * component.LogSdSpread);
        logConstant = Math.Log(weight * component.Weight / (2 * Math.PI * conditionalSd * component.LogSdSpread));
    }

    [MethodImpl(Simd.Hot)]
    public override double LogDensity(double mean, double logSd, double sd)
    {
        double meanGap = mean - GuideCentre - GuideSlope * logSd,
            logSdGap = logSd - TypicalLogSd;
        return logConstant - 0.5 * (GuidePrecision * meanGap * meanGap + logSdPrecision * logSdGap * logSdGap);
    }

    [MethodImpl(Simd.Hot)]
    public override (double ByMean, double ByLogSd) Slopes(double mean, double logSd, double sd)
    {
        double byMean = -GuidePrecision * (mean - GuideCentre - GuideSlope * logSd);
        return (byMean, -logSdPrecision * (logSd - TypicalLogSd) - GuideSlope * byMean);
    }
}
