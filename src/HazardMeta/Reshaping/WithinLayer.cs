using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The event hazards of the within-trial model, for any number of arms and treatments:
/// log λ_ik = β_i + δ_ik − log Σ_l w_il exp(δ_il), where δ_ik is normal around the <see cref="EffectDesign"/> with variance η²/2.
/// <para>
/// Only differences among a trial's δ matter. So δ_i0 is 0, and each further arm has the Helmert contrast
/// c_k = h_k (δ_k − the mean of the δ before it), with h_k = √(2k/(k + 1)). These are independent with variance η², and
/// c_1 is φ_i. Each is reshaped under its own site. β_i is all but independent of them, and is one of the <see cref="FreeHazards"/>.
/// </para>
/// </summary>
internal sealed class WithinLayer : TrialLayer
{
    // An arm this far below its trial's highest adds nothing to the sum, and its exponential would be slow to underflow.
    private const double Negligible = -300;

    private readonly ModelSpec spec;
    private readonly Sites sites;
    private readonly EffectDesign design;
    private readonly EffectAxes effects;
    private readonly EmaxCurves? curves;
    private readonly ArmSites armSites;
    private readonly PositiveParameter? heterogeneity;
    private readonly FreeHazards baselines;
    private readonly BoundedLevels? bounded;

    // By vector of arms, δ. By vector of trials, log Σ w exp(δ) and how far β is displaced.
    private readonly Lanes[] deltas,
        pooled,
        displacements;

    // One for each vector of arms; the first position's have no contrast.
    private readonly Group[] groups;

    // For each vector of trials, the vectors of its arms; and 1/h_k by position.
    private readonly int[][] armsOf;
    private readonly double[] perHelmert;

    public WithinLayer(ModelSpec spec, IndependentPrior prior, Sites sites, Coordinates coordinates)
    {
        (this.sites, this.spec) = (sites, spec);
        var arms = spec.Arms;
        curves = spec.Emax is null ? null : new(spec, spec.Emax, coordinates);
        design = new EffectDesign(spec, curves);
        armSites = new ArmSites(spec, design);
        effects = new EffectAxes(spec, design.Priors, coordinates, curves);
        heterogeneity = spec.Heterogeneity is null ? null : new PositiveParameter(spec.Heterogeneity, coordinates);

        // Each shape that is tried needs its curves, so the search for the likely ones starts narrow.
        Shape = spec.ShapePrior is null ? null : new PositiveParameter(spec.ShapePrior, coordinates, knownSpread: 0.3);
        perHelmert = [.. Enumerable.Range(0, arms.Positions).Select(EffectDesign.PerHelmert)];
        armsOf =
        [
            .. Enumerable
                .Range(0, spec.Vectors)
                .Select(vector =>
                    Enumerable
                        .Range(0, arms.Positions)
                        .Where(position => arms.TrialsAt(position) > vector * Simd.Width)
                        .Select(position => arms.FirstVector(position) + vector)
                        .ToArray()
                ),
        ];
        groups = new Group[arms.Vectors];
        Lanes[] present = arms.Collect(_ => 1),
            shares = arms.Collect(placed => armSites.Share[placed.Slot]);
        foreach (var (vector, own) in armsOf.Index())
        {
            foreach (var (position, at) in own.Index())
            {
                // A spare lane gets one whole arm, so that its sum has a logarithm.
                (groups[at].Mask, groups[at].Share) = (present[at], position == 0 ? shares[at] + Lanes.One - present[at] : shares[at]);
                groups[at].Trials = vector;
                groups[at].At = position > 0 && heterogeneity is not null ? coordinates.ReserveLanes(vector, arms.TrialsAt(position)) : -1;
            }
        }

        var counts = arms.Trials.Select(trial => BoundedLevels.Level(spec, trial));
        baselines = new FreeHazards(prior.Prior, [.. counts.Chunk(Simd.Width)], coordinates);
        bounded = BoundedLevels.For(spec, armsOf);
        (TrialEffects, pooled, displacements) = (new Lanes[spec.Vectors], new Lanes[spec.Vectors], new Lanes[spec.Vectors]);
        deltas = new Lanes[arms.Vectors];
    }

    public override Population? Population => null;

    public override Lanes[] TrialEffects { get; }

    public override PositiveParameter? Shape { get; }

    public override LogScale? HeterogeneityScale => heterogeneity?.Scale;

    public override IEnumerable<LogScale> CurveScales => curves?.Ed50s.Select(ed50 => ed50.Scale) ?? [];

    public override IEnumerable<Column> Monitored =>
        [
            .. spec.EffectNames.Select((name, j) => new Column(name, () => effects.Values[j])),
            .. heterogeneity is null ? Array.Empty<Column>() : [new(PriorNames.Heterogeneity, () => heterogeneity.Value)],
            .. spec.Moderators.Select(
                (column, j) => new Column(column.Name, () => effects.Values[spec.EffectNames.Length + j] / column.Unit)
            ),
            .. curves?.Ed50s.Zip(spec.Emax!.Names, (ed50, name) => new Column(name, () => ed50.Value)) ?? [],
            .. spec.Split is null ? Array.Empty<Column>() : [new(PriorNames.Inconsistency, () => effects.Values[^1])],
            .. Shape is null ? Array.Empty<Column>() : [new(PriorNames.Shape, () => Shape.Value)],
        ];

    public override IEnumerable<Column> Recorded => [new(DrawNames.LogPrior(PriorNames.Event), () => baselines.LogPriorOfUsed)];

    public override void LoadSites()
    {
        double? typical = heterogeneity is null ? null : Math.Exp(heterogeneity.Scale.Typical);
        design.Linearise();
        effects.Fit(armSites, typical);
        var (precision, shift) = armSites.OfContrasts();
        for (int i = 0; i < groups.Length; i++)
        {
            (groups[i].Effect.Precision, groups[i].Shift) = (precision[i], shift[i]);
        }
    }

    public override void Recentre(bool isLast)
    {
        baselines.Recentre();
        armSites.Refit(
            deltas,
            Array.ConvertAll(groups, g => g.Portion),
            Array.ConvertAll(groups, g => g.ByDelta),
            (Shape?.Value ?? 1) - 1,
            isLast
        );
    }

    public override void Bend(Func<int, Transport?> along) => effects.Bend(along);

    [MethodImpl(Simd.Hot)]
    public override void ReadScales(ReadOnlySpan<double> position)
    {
        heterogeneity?.Forward(position);
        Shape?.Forward(position);
        baselines.Read(position);
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceMeans(ReadOnlySpan<double> position)
    {
        effects.Forward(position, heterogeneity?.Log ?? 0);
        design.Forward(effects.Values, (Shape?.Value ?? 1) - 1);
    }

    // Each step is a long chain of dependent operations. Taking it for all trials at once lets the processor overlap them.
    [MethodImpl(Simd.Hot)]
    public override void PlaceArms(ReadOnlySpan<double> position)
    {
        PlaceDeltas(position);
        Pool();
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            int[] own = armsOf[vector];
            displacements[vector] = bounded?.Displacement(vector, deltas, pooled[vector]) ?? default;

            // With an estimated shape, δ also holds (k − 1)·log τ.
            TrialEffects[vector] = Shape is null
                ? deltas[own[1]]
                : deltas[own[1]] - (sites.Offset[own[1]] - sites.Offset[own[0]]) * (Shape.Value - 1);
        }

        baselines.Forward(displacements);
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            foreach (int at in armsOf[vector])
            {
                sites.Hazards.Log[at] = baselines.Values[vector] - pooled[vector] + deltas[at] + sites.Offset[at];
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override double LogPrior()
    {
        var normals = new NormalTerms();
        foreach (ref var g in groups.AsSpan(heterogeneity is null ? groups.Length : armsOf.Length))
        {
            normals.Add(g.Effect);
        }

        return (heterogeneity?.LogPrior() ?? 0) + (Shape?.LogPrior() ?? 0) + effects.LogPrior() + baselines.LogPrior() + normals.Value;
    }

    [MethodImpl(Simd.Hot)]
    public override void Reverse(Span<double> gradient)
    {
        Lanes eta = Simd.All(heterogeneity?.Value ?? 0),
            totalByEta = default;
        Lanes[] slopes = sites.Hazards.Slope;
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            int[] own = armsOf[vector];
            Lanes byLevel = default,
                byLater = default;
            foreach (int at in own)
            {
                byLevel += slopes[at];
            }

            baselines.Slopes[vector] = byLevel;
            for (int k = own.Length - 1; k >= 0; k--)
            {
                ref var g = ref groups[own[k]];
                g.ByDelta = slopes[own[k]] - g.Portion * byLevel;
                g.ByDelta += bounded is null ? default : bounded.ByDelta(vector, own[k], g.Portion) * baselines.ByValue(vector);
                design.ByMeans[own[k]] = (g.ByDelta + byLater * (1.0 / (k + 1))) * perHelmert[k];
                byLater += g.ByDelta;
            }

            for (int k = 1; heterogeneity is not null && k < own.Length; k++)
            {
                ref var g = ref groups[own[k]];
                g.Effect.Reverse(design.ByMeans[own[k]], eta, out _, out _, out design.ByMeans[own[k]], out var byEta)
                    .CopyTo(gradient[g.At..]);
                totalByEta += byEta;
            }
        }

        baselines.Reverse(gradient);
        double byShape = design.Reverse(effects.Slopes),
            byLogEta = effects.Reverse(gradient);
        heterogeneity?.Reverse(byLogEta + Vector.Sum(totalByEta) * heterogeneity.Value, gradient);
        byShape += LikelihoodByShape;
        Shape?.Reverse(byShape * Shape.Value, gradient);
    }

    // Sets each δ, and leaves each trial's highest in pooled.
    [MethodImpl(Simd.Hot)]
    private void PlaceDeltas(ReadOnlySpan<double> position)
    {
        var eta = Simd.All(heterogeneity?.Value ?? 0);
        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            int[] own = armsOf[vector];
            Lanes meanBefore = default,
                highest = default;
            for (int k = 1; k < own.Length; k++)
            {
                ref var g = ref groups[own[k]];
                var contrast = design.Means[own[k]];
                if (heterogeneity is not null)
                {
                    g.Effect.Prepare(g.Effect.Precision, eta * eta);
                    contrast = g.Effect.Forward(g.Shift, contrast, eta, new Lanes(position[g.At..]) * g.Mask);
                }

                var step = contrast * perHelmert[k];
                highest = Vector.MaxNative(highest, deltas[own[k]] = meanBefore + step);
                meanBefore += step * (1.0 / (k + 1));
            }

            pooled[vector] = highest;
        }
    }

    // Sets log Σ w exp(δ), and each arm's portion of that sum.
    [MethodImpl(Simd.Hot)]
    private void Pool()
    {
        for (int at = 0; at < groups.Length; at++)
        {
            ref var g = ref groups[at];
            g.Portion = g.Share * Simd.ExpOfClamped(Vector.MaxNative(deltas[at] - pooled[g.Trials], Simd.All(Negligible)));
        }

        for (int vector = 0; vector < armsOf.Length; vector++)
        {
            Lanes total = default;
            foreach (int at in armsOf[vector])
            {
                total += groups[at].Portion;
            }

            var perTotal = Lanes.One / total;
            foreach (int at in armsOf[vector])
            {
                groups[at].Portion *= perTotal;
            }

            pooled[vector] += Simd.Log(total);
        }
    }

    // One vector of arms, in the vector of trials whose number is Trials.
    // Share is w; Portion is w·exp(δ) over its sum, the arm's expected part of its trial's events.
    private struct Group
    {
        public Lanes Mask,
            Share,
            Shift,
            Portion,
            ByDelta;
        public ReshapedEffect Effect;
        public int At,
            Trials;
    }
}
