using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>The mean log hazard ratio φ and its standard deviation across trials η, with their priors.</summary>
internal sealed class TreatmentEffect
{
    private readonly Prior prior;
    private readonly PositiveParameter? heterogeneity;
    private readonly int at;
    private readonly double openBelow,
        openAbove;
    private double priorByCentre,
        perCoordinate,
        stretchSlope;
    private ScaleDual centre,
        jacobian;

    public TreatmentEffect(ModelSpec spec, Coordinates coordinates)
    {
        prior = spec.Effect!;
        at = coordinates.Reserve();
        heterogeneity = spec.Heterogeneity is null ? null : new(spec.Heterogeneity, coordinates);

        // A side without events leaves the prior's heavy tail in the posterior. Stretching the coordinate
        // exponentially on that side makes the tail one that the sampler can cross.
        openBelow = prior.HeavyTailed && !spec.HasEvents(1) ? 0.5 : 0;
        openAbove = prior.HeavyTailed && !spec.HasEvents(0) ? 0.5 : 0;
    }

    /// <summary>η's coordinate; null for a common effect.</summary>
    public LogScale? Scale => heterogeneity?.Scale;

    public double Heterogeneity => heterogeneity?.Value ?? 0;

    /// <summary>The effect at the covariates' precision-weighted mean: φ + <see cref="PriorOffset"/>.</summary>
    public double Centre => centre.Value;

    /// <summary>The variance of φ under the sites.</summary>
    public double Variance { get; private set; }

    public double PriorOffset { get; set; }

    /// <summary>φ.</summary>
    public double Mean => centre.Value - PriorOffset;

    /// <summary>The log prior's derivative by φ.</summary>
    public double PriorByMean => priorByCentre;

    [MethodImpl(Simd.Inline)]
    public void ReadHeterogeneity(ReadOnlySpan<double> position) => heterogeneity?.Forward(position);

    /// <summary>Sets φ from the sites' precision and shift for it.</summary>
    [MethodImpl(Simd.Hot)]
    public void Place(in ScaleDual precision, in ScaleDual shift, ReadOnlySpan<double> position)
    {
        double epsilon = position[at],
            stretch = 1;
        if (openBelow + openAbove > 0)
        {
            double growth = Math.Exp(epsilon),
                up = openAbove * growth,
                down = openBelow / growth,
                linear = 0.5 * (1 - openBelow - openAbove);
            epsilon = linear * epsilon + up - down;
            stretch = linear + up + down;
            stretchSlope = (up - down) / stretch;
        }

        var root = (precision + prior.GuidePrecision).InverseRoot(out jacobian);
        centre = (shift + prior.GuidePrecision * prior.Location) * root * root + root * epsilon;
        (perCoordinate, Variance) = (root.Value * stretch, root.Value * root.Value);
        priorByCentre = prior.Slope(Mean);
    }

    /// <summary>After <see cref="Place"/>: the log prior of φ and log η with the Jacobian.</summary>
    [MethodImpl(Simd.Inline)]
    public double LogPrior() => prior.LogDensity(Mean) + Math.Log(perCoordinate) + (heterogeneity?.LogPrior() ?? 0);

    /// <summary>Stores φ's gradient, and returns what φ passes on to log σ1 and log η.</summary>
    [MethodImpl(Simd.Inline)]
    public ScaleDual Reverse(double byCentre, Span<double> gradient)
    {
        byCentre += priorByCentre;
        gradient[at] = byCentre * perCoordinate + stretchSlope;
        return centre * byCentre + jacobian;
    }

    [MethodImpl(Simd.Inline)]
    public void ReverseHeterogeneity(double byLogHeterogeneity, Span<double> gradient) => heterogeneity?.Reverse(byLogHeterogeneity, gradient);
}
