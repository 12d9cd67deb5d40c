using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The stratified MAP prior of one hazard, as a factor beside the likelihood: each arm's mixture density over the vague
/// normal that its layer already supplies. The sites then learn the mixture's curvature with the likelihood's.
/// </summary>
internal sealed class StratifiedTerm
{
    private readonly StratifiedPrior prior;
    private readonly Sites sites;
    private readonly int firstVector;
    private readonly Lanes[] mask;

    // A weighted t with three degrees of freedom is Height/(Spread + (x − Location)²)².
    private readonly (Lanes Location, Lanes Spread, Lanes Height)[] parts;

    // Under a bias allowance the parts are normals instead, each Height·exp(Curvature·(x − Location)²).
    private readonly (Lanes Location, Lanes Curvature, Lanes Height)[] blurred;

    public StratifiedTerm(StratifiedPrior prior, Sites sites, int firstSide, int sides, ModelSpec spec)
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
        for (int i = 0; prior.Weight > 0 && i < Arms; i++)
        {
            double variance = prior.Map.Sum(part =>
                part.Weight * (3 * part.Scale * part.Scale + Math.Pow(part.Location - prior.Centre, 2))
            );
            sites.Add(
                spec.Arms.Slot(firstSide + i / spec.Trials, i % spec.Trials),
                Math.Min(prior.Weight / (variance + prior.BiasSd * prior.BiasSd), 1),
                prior.Centre
            );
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

    /// <summary>Returns the log factor and adds its derivatives to the arms' slopes.</summary>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(bool wantsValue = true)
    {
        const double VaguePrecision = 1 / (HazardPrior.WeakScale * HazardPrior.WeakScale);
        const double VagueLogPeak = -LogSpace.LogRootTwoPi - 0.8340324452479558; // log(1/(√2π·log 10))
        Lanes logPrior = default,
            logVague = default,
            share = default,
            sum = default;
        for (int i = 0; i < mask.Length; i++)
        {
            Lanes x = sites.Hazards.Log[firstVector + i] - sites.Offset[firstVector + i],
                map = default,
                mapSlope = default;
            foreach (ref var part in parts.AsSpan())
            {
                Lanes gap = x - part.Location,
                    per = Lanes.One / Simd.MultiplyAdd(gap, gap, part.Spread);
                var density = per * per * part.Height;
                map += density;
                mapSlope -= density * per * gap * 4;
            }

            foreach (ref var part in blurred.AsSpan())
            {
                Lanes gap = x - part.Location,
                    slope = gap * part.Curvature;
                var density = part.Height * Simd.Exp(Vector.MaxNative(slope * gap, Simd.All(-400)));
                map += density;
                mapSlope += density * (slope + slope);
            }

            Lanes distance = x - Simd.All(prior.Centre),
                vagueSlope = distance * -VaguePrecision;
            var logDensity = Simd.MultiplyAdd(vagueSlope * 0.5, distance, Simd.All(VagueLogPeak));
            Lanes vague = Simd.Exp(logDensity) * (1 - prior.Weight),
                total = map + vague,
                perTotal = mask[i] / total;
            logPrior += wantsValue ? mask[i] * Simd.Log(total) : default;
            logVague += mask[i] * logDensity;
            share += map * perTotal;
            sum += mask[i] * x;
            sites.Hazards.Slope[firstVector + i] += (mapSlope - map * vagueSlope) * perTotal;
        }

        LogPrior = Vector.Sum(logPrior);
        MapShare = Vector.Sum(share) / Arms;
        MeanLogHazard = Vector.Sum(sum) / Arms;
        return LogPrior - Vector.Sum(logVague);
    }
}
