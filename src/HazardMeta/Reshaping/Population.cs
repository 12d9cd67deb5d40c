using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The mean ν and standard deviation σ of one log hazard across trials. ν is placed on its normal conditional under the
/// sites. Under a mixture prior the chain carries which component it is in, and each component has coordinates of its
/// own, so the sampler sees one mode at a time and <see cref="ModelTarget.Jump"/> crosses between them.
/// </summary>
internal sealed class Population
{
    private readonly Hyperprior[] components = [];
    private readonly LogScale[] scales = [];
    private readonly double[] proposal = [];
    private readonly string name;
    private readonly int meanAt;
    private int current,
        previous;
    private double logSd,
        centreOfMean,
        priorByMean,
        priorByLogSd;
    private ScaleDual mean,
        root,
        jacobian;

    public Population(HazardPrior prior, Coordinates coordinates)
    {
        name = prior.Name;
        if (prior is ExchangeablePrior exchangeable)
        {
            meanAt = coordinates.Reserve();
            int sdAt = coordinates.Reserve();
            components = exchangeable.Components;
            scales = Array.ConvertAll(components, component => new LogScale(sdAt, component.TypicalLogSd, knownSpread: component.LogSdSpread));
            proposal = new double[components.Length];
        }
        else
        {
            // A stratified prior is its vague component here; StratifiedTerm supplies the rest.
            Mean = ((StratifiedPrior)prior).Centre;
            Sd = HazardPrior.WeakScale;
        }
    }

    public bool IsFixed => components.Length == 0;

    /// <summary>The mixture component that the chain is in.</summary>
    public int Component
    {
        get => current;
        set => current = value;
    }

    public double Mean { get; private set; }

    public double Sd { get; private set; }

    /// <summary>The prior speaks of Mean − PriorOffset.</summary>
    public double PriorOffset { get; set; }

    /// <summary>The log prior's derivative by <see cref="Mean"/>.</summary>
    public double PriorByMean => priorByMean;

    /// <summary>The variance of ν given everything that was passed to <see cref="Prepare"/>; 0 where ν is fixed.</summary>
    public ScaleDual Variance
    {
        [MethodImpl(Simd.Inline)]
        get => root * root;
    }

    /// <summary>ν, less what <paramref name="offset"/> gives, and σ; nothing where they are fixed.</summary>
    public Column[] Quantities(Func<double> offset) =>
        IsFixed ? [] : [new(PriorNames.Mean(name), () => Mean - offset()), new(PriorNames.Sd(name), () => Sd)];

    [MethodImpl(Simd.Inline)]
    public void ReadSd(ReadOnlySpan<double> position) => Sd = IsFixed ? Sd : Math.Exp(logSd = scales[current].Read(position));

    /// <summary>Combines the sites' precision and shift for ν with its prior, and gives ν's centre.</summary>
    [MethodImpl(Simd.Inline)]
    public ScaleDual Prepare(in ScaleDual precision, in ScaleDual shift)
    {
        if (IsFixed)
        {
            return new ScaleDual(Mean);
        }

        var prior = components[current];
        root = (precision + prior.GuidePrecision).InverseRoot(out jacobian);
        return (shift + new ScaleDual(prior.GuideCentre + prior.GuideSlope * logSd, prior.GuideSlope) * prior.GuidePrecision) * Variance;
    }

    /// <summary>Sets ν around <paramref name="centre"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public void Place(in ScaleDual centre, ReadOnlySpan<double> position)
    {
        if (IsFixed)
        {
            return;
        }

        centreOfMean = centre.Value;
        mean = centre + root * position[meanAt];
        Mean = mean.Value;
        (priorByMean, priorByLogSd) = components[current].Slopes(Mean - PriorOffset, logSd, Sd);
    }

    /// <summary>After <see cref="Place"/>: the log prior of (ν, log σ) with the Jacobian.</summary>
    [MethodImpl(Simd.Inline)]
    public double LogPrior() =>
        IsFixed ? 0 : components[current].LogDensity(Mean - PriorOffset, logSd, Sd) + Math.Log(root.Value * scales[current].Latest.Slope);

    /// <summary>Stores the gradient of ν and σ, from the derivatives by ν and log σ; returns what ν passes on to log η.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse(double byMean, double byLogSd, Span<double> gradient)
    {
        if (IsFixed)
        {
            return 0;
        }

        byMean += priorByMean;
        var through = mean * byMean + jacobian;
        gradient[meanAt] = byMean * root.Value;
        gradient[scales[current].Coordinate] = scales[current].Latest.Reverse(byLogSd + priorByLogSd + through.BySd);
        return through.ByHeterogeneity;
    }

    /// <summary>From the derivative by ν, the log density's by the precision and the shift that were passed to <see cref="Prepare"/>.</summary>
    public (double ByPrecision, double ByShift) BySite(double byMean)
    {
        double variance = Variance.Value,
            byShift = (byMean + priorByMean) * variance;
        return (-(byShift * (Mean + centreOfMean) + variance) / 2, byShift);
    }

    /// <summary>Calibrates each component's coordinates, and proposes components about as often as the posterior holds them.</summary>
    public void Calibrate(Func<LogScale, double> calibrate)
    {
        for (current = 0; current < components.Length; current++)
        {
            proposal[current] = calibrate(scales[current]);
        }

        current = 0;
        if (!IsFixed)
        {
            LogSpace.Normalise(proposal);
            current = Array.IndexOf(proposal, proposal.Max());
            foreach (ref double probability in proposal.AsSpan())
            {
                probability = 0.9 * probability + 0.1 / proposal.Length;
            }
        }
    }

    /// <summary>Proposes a component, at the same standardised coordinates. Returns the log ratio of the proposal's chances, or null if it is the same one.</summary>
    [MethodImpl(Simd.Hot)]
    public double? Propose(RandomStream random)
    {
        previous = current;
        return components.Length > 1 && (current = random.Choose(proposal)) != previous ? Math.Log(proposal[previous] / proposal[current]) : null;
    }

    /// <summary>Takes back what <see cref="Propose"/> did.</summary>
    public void Withdraw() => current = previous;
}
