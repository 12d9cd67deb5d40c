using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The stratified MAP prior of one hazard, as a factor beside the likelihood: each arm's mixture density over the vague
/// normal that its layer already supplies. Such a mixture has a sharp peak on broad shoulders, so each log hazard that the layer
/// places is first moved by the <see cref="Transport"/> to its own posterior. The layer and its sites then see nearly a normal.
/// </summary>
internal sealed class StratifiedTerm
{
    private const double VaguePrecision = 1 / (HazardPrior.WeakScale * HazardPrior.WeakScale),
        Reach = 12 * HazardPrior.WeakScale;

    // With so many events, and a likelihood narrower than any part of the prior, an arm needs no map.
    private const int ClearCount = 10;

    private readonly StratifiedPrior prior;
    private readonly Sites sites;
    private readonly int firstVector;
    private readonly Lanes[] mask;

    // A weighted t with three degrees of freedom is Height/(Spread + (x − Location)²)².
    private readonly (Lanes Location, Lanes Spread, Lanes Height)[] parts;

    // Under a bias allowance the parts are normals instead, each Height·exp(Curvature·(x − Location)²).
    private readonly (Lanes Location, Lanes Curvature, Lanes Height)[] blurred;

    // Each log hazard as the layer placed it.
    private readonly Lanes[] placed;
    private readonly Transports bends;

    // How many vectors further on the treated arms are, which keep their ratio to the controls; 0 for a drop-out hazard.
    private readonly int carried;

    public StratifiedTerm(StratifiedPrior prior, Sites sites, int firstSide, int sides, ModelSpec spec, Coordinates coordinates)
    {
        this.prior = prior;
        this.sites = sites;
        firstVector = firstSide * spec.Vectors;
        mask = [.. Enumerable.Repeat(Simd.Mask(spec.Trials), sides).SelectMany(side => side)];
        blurred =
            prior.BiasSd > 0
                ?
                [
                    .. prior
                        .Blurred()
                        .Select(part =>
                            (
                                Simd.All(part.Location),
                                Simd.All(-0.5 / part.Variance),
                                Simd.All(part.Weight / Math.Sqrt(2 * Math.PI * part.Variance))
                            )
                        ),
                ]
                : [];
        parts = Array.ConvertAll(prior.BiasSd > 0 ? [] : prior.Map, part =>
            (
                Simd.All(part.Location),
                Simd.All(3 * part.Scale * part.Scale),
                Simd.All(prior.Weight * part.Weight * StudentComponent.Peak * 9 * Math.Pow(part.Scale, 3))
            )
        );
        Arms = sides * spec.Trials;
        carried = prior.Name == PriorNames.Event ? spec.Vectors : 0;
        (placed, bends) = (new Lanes[mask.Length], new(mask.Length));
        double ratio = CrudeRatio(spec),
            narrowest = prior.Map.Select(part => part.Scale * part.Scale).Append(1 / VaguePrecision).Min() + prior.BiasSd * prior.BiasSd,
            typical = prior.Map.Sum(part => part.Weight * part.Scale * part.Scale) + prior.BiasSd * prior.BiasSd,
            precision = VaguePrecision + prior.Weight / (typical + 1e-6);
        for (int i = 0; i < Arms; i++)
        {
            var trial = spec.Arms.Trials[i % spec.Trials];
            var (arm, _, slot) = trial[firstSide + i / spec.Trials];

            // The more events the treated arm has, the more of what it says goes to the trial's own effect.
            var known =
                carried == 0
                    ? HazardCount.OfDropout(arm)
                    : HazardCount.OfEvents(spec, [(arm, 1, 1), (trial[1].Arm, 1 / (1 + 0.1 * (trial[1].Arm.Events ?? 0)), ratio)]);
            if (known is { Count: >= ClearCount } clear && clear.Site().Precision * narrowest > 1)
            {
                sites.Add(slot, precision - VaguePrecision, prior.Centre);
                continue;
            }

            var map = coordinates.Once(() =>
                known?.Posterior(LogMixture, prior.Centre, precision, Reach, Transport.Fine)
                ?? new(LogMixture, prior.Centre, 1 / Math.Sqrt(precision), Reach, Transport.Fine)
            );
            bends.Set(slot - firstVector * Simd.Width, map);
            sites.Add(slot, Math.Max(0, Math.Pow(map.Scale, -2) - VaguePrecision - (known?.Count ?? 0)), map.Centre);
        }
    }

    public string Name => prior.Name;

    /// <summary>After <see cref="Evaluate"/>: the sum of the arms' log mixture densities.</summary>
    public double LogPrior { get; private set; }

    /// <summary>After <see cref="Evaluate"/>: the MAP part's share of the density, averaged over the arms.</summary>
    public double MapShare { get; private set; }

    /// <summary>After <see cref="Evaluate"/>: the mean of the arms' log hazards.</summary>
    public double MeanLogHazard { get; private set; }

    private int Arms { get; }

    /// <summary>After its layer has placed the arms: moves them.</summary>
    [MethodImpl(Simd.Hot)]
    public void Place()
    {
        for (int i = 0; i < mask.Length; i++)
        {
            placed[i] = sites.Hazards.Log[firstVector + i] - sites.Offset[firstVector + i];
            bends.Values[i] = (placed[i] - bends.Centres[i]) / bends.Scales[i];
        }

        bends.Apply();
        for (int i = 0; i < mask.Length; i++)
        {
            var move = bends.At(i) - placed[i];
            sites.Hazards.Log[firstVector + i] += sites.Bent[firstVector + i] = move;
            if (carried > 0)
            {
                sites.Hazards.Log[carried + i] += sites.Bent[carried + i] = move;
            }
        }
    }

    /// <summary>Returns the log factor with the Jacobian, and adds the mixture's derivatives to the arms' slopes.</summary>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(bool wantsValue = true)
    {
        Lanes logPrior = default,
            logVague = default,
            share = default,
            sum = default;
        for (int i = 0; i < mask.Length; i++)
        {
            Lanes x = sites.Hazards.Log[firstVector + i] - sites.Offset[firstVector + i],
                total = Mixture(x, out var map, out var slope),
                perTotal = mask[i] / total;
            sites.Hazards.Slope[firstVector + i] += slope * perTotal;
            if (wantsValue)
            {
                (logPrior, logVague) = (logPrior + mask[i] * Simd.Log(total), logVague + mask[i] * LogVague(placed[i]));
                (share, sum) = (share + map * perTotal, sum + mask[i] * x);
            }
        }

        LogPrior = Vector.Sum(logPrior);
        MapShare = Vector.Sum(share) / Arms;
        MeanLogHazard = Vector.Sum(sum) / Arms;
        return wantsValue ? LogPrior - Vector.Sum(logVague) + bends.LogJacobian() : 0;
    }

    /// <summary>Before its layer's reverse pass: turns the arms' slopes into those by the log hazards as the layer placed them.</summary>
    [MethodImpl(Simd.Hot)]
    public void Reverse()
    {
        Lanes[] slopes = sites.Hazards.Slope;
        for (int i = 0; i < mask.Length; i++)
        {
            var byMove = slopes[firstVector + i] + (carried > 0 ? slopes[carried + i] : default);
            slopes[firstVector + i] +=
                bends.Reverse(i, byMove) / bends.Scales[i] - byMove + mask[i] * (placed[i] - Simd.All(prior.Centre)) * VaguePrecision;
        }
    }

    private static double CrudeRatio(ModelSpec spec)
    {
        double Rate(int treatment) =>
            HazardCount.OfEvents(spec, spec.Arms.Under(treatment).Select(arm => (arm, 1.0, 1.0))) is { } all
                ? (all.Count + 1) / (all.Patients * Math.Exp(all.LogTime))
                : double.NaN;
        return Rate(1) / Rate(0) is > 0 and var ratio ? ratio : 1;
    }

    [MethodImpl(Simd.Hot)]
    private Lanes LogMixture(Lanes x) => Simd.Log(Mixture(x, out _, out _));

    [MethodImpl(Simd.Inline)]
    private Lanes LogVague(Lanes x)
    {
        const double LogPeak = -LogSpace.LogRootTwoPi - 0.8340324452479558; // log(1/(√2π·log 10))
        var distance = x - Simd.All(prior.Centre);
        return Simd.MultiplyAdd(distance * (-0.5 * VaguePrecision), distance, Simd.All(LogPeak));
    }

    // The density, with its MAP part and its derivative.
    [MethodImpl(Simd.Inline)]
    private Lanes Mixture(Lanes x, out Lanes map, out Lanes slope)
    {
        Lanes vague = Simd.Exp(LogVague(x)) * (1 - prior.Weight),
            sum = default,
            sumSlope = vague * (x - Simd.All(prior.Centre)) * -VaguePrecision;
        foreach (ref var part in parts.AsSpan())
        {
            Lanes gap = x - part.Location,
                per = Lanes.One / Simd.MultiplyAdd(gap, gap, part.Spread);
            var density = per * per * part.Height;
            sum += density;
            sumSlope -= density * per * gap * 4;
        }

        foreach (ref var part in blurred.AsSpan())
        {
            Lanes gap = x - part.Location,
                half = gap * part.Curvature;
            var density = part.Height * Simd.Exp(Vector.MaxNative(half * gap, Simd.All(-400)));
            sum += density;
            sumSlope += density * (half + half);
        }

        (map, slope) = (sum, sumSlope);
        return sum + vague;
    }
}
