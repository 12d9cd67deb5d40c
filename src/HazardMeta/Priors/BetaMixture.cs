using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Priors;

/// <summary>One beta of a mixture prior on the fatal share.</summary>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="A">The first shape.</param>
/// <param name="B">The second shape.</param>
public sealed record BetaComponent(double Weight, double A, double B)
{
    /// <summary>The weighted density at <paramref name="share"/>.</summary>
    public double Density(double share) => Weight * MathNet.Numerics.Distributions.Beta.PDF(A, B, share);
}

/// <summary>A mixture of betas, of which the first <see cref="Borrowed"/> come from history.</summary>
internal sealed class BetaMixture
{
    private readonly double[] logConstants;

    public BetaMixture(BetaComponent[] components, int borrowed)
    {
        Components = components;
        Borrowed = borrowed;
        logConstants = new double[components.Length];
        for (int i = 0; i < components.Length; i++)
        {
            logConstants[i] = Math.Log(components[i].Weight) - SpecialFunctions.BetaLn(components[i].A, components[i].B);
        }
    }

    public BetaComponent[] Components { get; }

    public int Borrowed { get; }

    public static BetaMixture Of(Prior beta) => new([new(1, beta.Location, beta.Scale)], 0);

    public double LogDensity(double share) => LogDensity(Math.Log(share), Math.Log(1 - share), stackalloc double[Components.Length]);

    /// <summary>The log density, from log q and log(1 − q), and each component's share of it.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogDensity(double logShare, double logRest, Span<double> responsibilities)
    {
        for (int i = 0; i < Components.Length; i++)
        {
            responsibilities[i] = logConstants[i] + (Components[i].A - 1) * logShare + (Components[i].B - 1) * logRest;
        }

        if (Components.Length > 1)
        {
            return LogSpace.Normalise(responsibilities);
        }

        double only = responsibilities[0];
        responsibilities[0] = 1;
        return only;
    }

    /// <summary>The conjugate posterior after so many fatal and non-fatal events.</summary>
    public BetaMixture Update(double fatal, double survived)
    {
        var weights = new double[Components.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = logConstants[i] + SpecialFunctions.BetaLn(Components[i].A + fatal, Components[i].B + survived);
        }

        LogSpace.Normalise(weights);
        return new(
            [.. Components.Select((component, i) => new BetaComponent(weights[i], component.A + fatal, component.B + survived))],
            Borrowed
        );
    }
}
