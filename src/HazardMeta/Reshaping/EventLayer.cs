using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The event hazards of two-arm trials: log λ_ij = β_i + (j − c) φ_i, with β_i ~ N(ν1, σ1²) and φ_i ~ N(φ, η²).
/// The arms' sites give each trial a precision A and a shift R in (β_i, φ_i). In turn φ, ν1, φ_i and β_i are each placed
/// on their normal conditional under those sites, with what follows integrated out.
/// </summary>
internal sealed class EventLayer : TrialLayer
{
    private readonly Sites sites;
    private readonly Group[] groups;
    private readonly Lanes controlShare,
        treatmentShare;
    private readonly bool random;

    // The site of φ_i that a reported ratio is, as its precision and shift.
    private readonly Lanes[] ratioPrecision,
        ratioShift;
    private readonly EstimatedShape? shape;
    private readonly Censoring? censoring;
    private readonly EmptyTrials? empty;
    private double meanPerEffect;

    public EventLayer(ModelSpec spec, Sites sites, Coordinates coordinates, Censoring? censoring)
    {
        (this.sites, this.censoring) = (sites, censoring);
        Effect = new TreatmentEffect(spec, coordinates);
        Population = new Population(spec.Event, coordinates);
        shape = spec.EstimatesShape ? new EstimatedShape(spec, coordinates) : null;
        Coefficients = spec.Moderators.Length == 0 ? null : new CoefficientAxes(spec, TrialInformation(spec, sites), coordinates);
        (controlShare, treatmentShare) = (Simd.All(-spec.Anchor), Simd.All(1 - spec.Anchor));
        empty = Population.IsFixed ? null : EmptyTrials.For(spec, sites);
        random = spec.Heterogeneity is not null;

        // A side without events has a flat likelihood towards zero hazard, which no normal site describes.
        bool isBound = spec.HasEvents(0) && spec.HasEvents(1);
        var reported = Array.ConvertAll(spec.Arms.Trials, trial => isBound ? Reported(trial) : default);
        (ratioPrecision, ratioShift) = (
            Simd.Pack([.. reported.Select(site => site.Precision)]),
            Simd.Pack([.. reported.Select(site => site.Precision * site.Estimate)])
        );
        groups = new Group[spec.Vectors];
        TrialEffects = new Lanes[spec.Vectors];
        var mask = Simd.Mask(spec.Trials);
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i].Mask = mask[i];
            groups[i].BaselineAt = coordinates.ReserveLanes(i, spec.Trials);
            groups[i].EffectAt = random ? coordinates.ReserveLanes(i, spec.Trials) : -1;
        }
    }

    public override Population Population { get; }

    public override Lanes[] TrialEffects { get; }

    public override PositiveParameter? Shape => shape?.Parameter;

    public override LogScale? HeterogeneityScale => Effect.Scale;

    public override IEnumerable<Column> Monitored =>
        [
            new(PriorNames.Effect, () => Effect.Mean),
            .. random ? [new(PriorNames.Heterogeneity, () => Effect.Heterogeneity)] : Array.Empty<Column>(),
            .. Coefficients?.Quantities ?? [],
            .. shape is null ? Array.Empty<Column>() : [new(PriorNames.Shape, () => shape.Value)],
            .. Population.Quantities(() => shape is null ? 0 : (shape.Value - 1) * shape.TypicalLogTime),
        ];

    private TreatmentEffect Effect { get; }

    private CoefficientAxes? Coefficients { get; }

    [MethodImpl(Simd.Hot)]
    public override void LoadSites()
    {
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            Lanes w0 = sites.Precision[i],
                w1 = sites.Precision[groups.Length + i],
                r0 = Simd.MultiplyAdd(w0, sites.Displacement[i], sites.Shift[i]),
                r1 = Simd.MultiplyAdd(w1, sites.Displacement[groups.Length + i], sites.Shift[groups.Length + i]);
            g.A11 = w0 + w1;
            g.A12 = controlShare * w0 + treatmentShare * w1;
            g.A22 = controlShare * controlShare * w0 + treatmentShare * treatmentShare * w1;
            g.Determinant = w0 * w1;
            g.R1 = r0 + r1;
            g.R2 = controlShare * r0 + treatmentShare * r1;
            g.Cross1 = treatmentShare * w1 * r0 - controlShare * w0 * r1;
            g.Cross2 = w0 * r1 - w1 * r0;
            (g.A22, g.R2) = (g.A22 + ratioPrecision[i], g.R2 + ratioShift[i]);
            (g.Determinant, g.Cross1, g.Cross2) = (
                g.Determinant + g.A11 * ratioPrecision[i],
                g.Cross1 + g.R1 * ratioPrecision[i] - g.A12 * ratioShift[i],
                g.Cross2 + g.A11 * ratioShift[i]
            );
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void ReadScales(ReadOnlySpan<double> position)
    {
        Population.ReadSd(position);
        Effect.ReadHeterogeneity(position);
        shape?.Forward(position, Population);
        Coefficients?.Forward(position, Effect);
    }

    [MethodImpl(Simd.Hot)]
    public override void Reverse(Span<double> gradient)
    {
        Lanes sd = Simd.All(Population.Sd),
            eta = Simd.All(Effect.Heterogeneity);
        Lanes totalByMean = default,
            totalBySd = default,
            totalByEffect = default,
            totalByEta = default;
        var slopes = sites.Hazards.Slope;
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            var (movedByMean, movedBySd) = empty?.Reverse(i) ?? default;
            Lanes byControl = slopes[i],
                byTreatment = slopes[groups.Length + i];
            g.Baseline.Reverse(byControl + byTreatment, sd, out var byShift, out _, out var byMean, out var bySd)
                .CopyTo(gradient[g.BaselineAt..]);
            g.ByBaselineShift = byShift;
            var byEffect = controlShare * byControl + treatmentShare * byTreatment - g.A12 * byShift;
            if (random)
            {
                g.Effect.Reverse(byEffect, eta, out byShift, out var byP, out byEffect, out var byEta).CopyTo(gradient[g.EffectAt..]);

                // φ_i's site depends on β_i's mean and on σ1.
                Lanes byPrecision = byP * eta * eta - byShift * g.EffectMean,
                    perP = g.Baseline.Root * g.Baseline.Root,
                    coupling = g.A12 * perP;
                byMean -= byShift * coupling;
                bySd -= (sd + sd) * coupling * (byPrecision * coupling + byShift * (g.R1 - g.A11 * g.BaselineMean) * perP);
                totalByEta += byEta;
                g.ByEffectShift = byShift * perP;
            }

            shape?.Collect(i, byMean, byControl, byTreatment);
            if (Coefficients is not null)
            {
                Coefficients.ByOffset[i] = byEffect;
            }

            totalByMean += byMean + movedByMean;
            totalBySd += bySd + movedBySd;
            totalByEffect += byEffect;
        }

        double byMeanAll = Vector.Sum(totalByMean);
        double byCentre = Vector.Sum(totalByEffect) + (byMeanAll + Population.PriorByMean) * meanPerEffect;
        var scales = Effect.Reverse(byCentre, gradient);
        double byLogEta =
            Vector.Sum(totalByEta) * Effect.Heterogeneity
            + scales.ByHeterogeneity
            + Population.Reverse(byMeanAll, Vector.Sum(totalBySd) * Population.Sd + scales.BySd, gradient)
            + (Coefficients?.Reverse(Effect, gradient) ?? 0);
        Effect.ReverseHeterogeneity(byLogEta, gradient);
        double byShape = LikelihoodByShape;
        if (censoring is not null)
        {
            double byT2 = (byCentre + Effect.PriorByMean) * Effect.Variance;
            ThroughShifts((byMeanAll + Population.PriorByMean) * Population.Variance.Value + byT2 * meanPerEffect, byT2);
            byShape += censoring.Reverse();
        }

        shape?.Reverse(byShape, Population, gradient);
    }

    // Each trial's R, and the crosses that are linear in it, act on β_i, on φ_i, and through T on ν1 and φ.
    [MethodImpl(Simd.Hot)]
    private void ThroughShifts(double byT1, double byT2)
    {
        Lanes v1 = Simd.All(Population.Sd * Population.Sd),
            v2 = Simd.All(Effect.Heterogeneity * Effect.Heterogeneity);
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            var per = Lanes.One / ((g.Determinant * v2 + g.A11) * v1 + g.A22 * v2 + Lanes.One);
            Lanes byCross1 = per * byT1 * v2,
                byCross2 = (per * byT2 + g.ByEffectShift) * v1,
                byR1 = g.ByBaselineShift + per * byT1 + byCross1 * g.A22 - byCross2 * g.A12,
                byR2 = g.ByEffectShift + per * byT2 - byCross1 * g.A12 + byCross2 * g.A11;
            sites.ByDisplacement[i] = (byR1 + controlShare * byR2) * sites.Precision[i];
            sites.ByDisplacement[groups.Length + i] = (byR1 + treatmentShare * byR2) * sites.Precision[groups.Length + i];
        }
    }

    private static (double Estimate, double Precision) Reported(PlacedArm[] trial) =>
        PlacedArm.Contrast(trial) is { } ratio ? (ratio.Log, ratio.Precision) : (0, 0);

    // Each trial's log hazard ratio and its precision by the starting sites alone.
    private static (double Estimate, double Precision)[] TrialInformation(ModelSpec spec, Sites sites)
    {
        var trials = new (double, double)[spec.Trials];
        for (int i = 0; i < trials.Length; i++)
        {
            double w0 = sites.Precision.Scalars()[i],
                w1 = sites.Precision.Scalars()[spec.Arms.Slot(1, i)];
            trials[i] =
                w0 * w1 > 0
                    ? (sites.Shift.Scalars()[spec.Arms.Slot(1, i)] / w1 - sites.Shift.Scalars()[i] / w0, w0 * w1 / (w0 + w1))
                    : Reported(spec.Arms.Trials[i]);
        }

        return trials;
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceMeans(ReadOnlySpan<double> position)
    {
        if (censoring is not null)
        {
            LoadSites();
        }

        double sd2 = Population.Sd * Population.Sd,
            eta2 = Effect.Heterogeneity * Effect.Heterogeneity;

        // With D = diag(σ1², η²), integrating out (β_i, φ_i) leaves the site (S, T) = (I + AD)⁻¹(A, R) on (ν1, φ).
        // The sums of products give their derivatives by the variances; docs/code.md derives them.
        Lanes v1 = Simd.All(sd2),
            v2 = Simd.All(eta2);
        Lanes s11 = default,
            s12 = default,
            s22 = default,
            t1 = default,
            t2 = default;
        Lanes s11s11 = default,
            s11s12 = default,
            s12s12 = default,
            s12s22 = default,
            s22s22 = default,
            s11t1 = default,
            s12t1 = default,
            s12t2 = default,
            s22t2 = default;
        foreach (ref var g in groups.AsSpan())
        {
            Lanes a11 = Simd.MultiplyAdd(g.Determinant, v2, g.A11),
                a22 = Simd.MultiplyAdd(g.Determinant, v1, g.A22);
            var per = Lanes.One / Simd.MultiplyAdd(a11, v1, Simd.MultiplyAdd(g.A22, v2, Lanes.One));
            Lanes a12 = g.A12 * per,
                r1 = Simd.MultiplyAdd(g.Cross1, v2, g.R1) * per,
                r2 = Simd.MultiplyAdd(g.Cross2, v1, g.R2) * per;
            a11 *= per;
            a22 *= per;
            (s11, s12, s22, t1, t2) = (s11 + a11, s12 + a12, s22 + a22, t1 + r1, t2 + r2);
            s11s11 = Simd.MultiplyAdd(a11, a11, s11s11);
            s11s12 = Simd.MultiplyAdd(a11, a12, s11s12);
            s12s12 = Simd.MultiplyAdd(a12, a12, s12s12);
            s12s22 = Simd.MultiplyAdd(a12, a22, s12s22);
            s22s22 = Simd.MultiplyAdd(a22, a22, s22s22);
            s11t1 = Simd.MultiplyAdd(a11, r1, s11t1);
            s12t1 = Simd.MultiplyAdd(a12, r1, s12t1);
            s12t2 = Simd.MultiplyAdd(a12, r2, s12t2);
            s22t2 = Simd.MultiplyAdd(a22, r2, s22t2);
        }

        double c1 = -2 * sd2,
            c2 = -2 * eta2,
            shared = Vector.Sum(s12s12);
        var coupling = new ScaleDual(Vector.Sum(s12), c1 * Vector.Sum(s11s12), c2 * Vector.Sum(s12s22));
        var centre = Population.Prepare(
            new ScaleDual(Vector.Sum(s11), c1 * Vector.Sum(s11s11), c2 * shared),
            new ScaleDual(Vector.Sum(t1), c1 * Vector.Sum(s11t1), c2 * Vector.Sum(s12t2))
        );
        var slope = coupling * Population.Variance;
        Effect.Place(
            new ScaleDual(Vector.Sum(s22), c1 * shared, c2 * Vector.Sum(s22s22)) - coupling * slope,
            new ScaleDual(Vector.Sum(t2), c1 * Vector.Sum(s12t1), c2 * Vector.Sum(s22t2)) - coupling * centre,
            position
        );
        meanPerEffect = -slope.Value;
        Population.Place(centre - slope * Effect.Centre, position);
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceArms(ReadOnlySpan<double> position)
    {
        Lanes sd = Simd.All(Population.Sd),
            eta = Simd.All(Effect.Heterogeneity);
        Lanes mean = Simd.All(Population.Mean),
            centre = Simd.All(Effect.Centre),
            variance = sd * sd;
        Lanes[] logs = sites.Hazards.Log,
            offsets = shape?.ArmOffsets ?? sites.Offset;
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            g.BaselineMean = shape is null ? mean : mean + shape.TrialOffset(i);
            var effect = g.EffectMean = Coefficients is null ? centre : centre + Coefficients.Offset[i];
            g.Baseline.Prepare(g.A11, variance);
            if (random)
            {
                // φ_i's site with β_i integrated out.
                var perP = g.Baseline.Root * g.Baseline.Root;
                g.Effect.Prepare(Simd.MultiplyAdd(g.Determinant, variance, g.A22) * perP, eta * eta);
                var shift = (Simd.MultiplyAdd(g.Cross2, variance, g.R2) - g.A12 * g.BaselineMean) * perP;
                effect = g.Effect.Forward(shift, effect, eta, new Lanes(position[g.EffectAt..]) * g.Mask);
            }

            var baseline = g.Baseline.Forward(g.R1 - g.A12 * effect, g.BaselineMean, sd, new Lanes(position[g.BaselineAt..]) * g.Mask);
            TrialEffects[i] = effect;
            logs[i] = Simd.MultiplyAdd(controlShare, effect, baseline + offsets[i]);
            logs[groups.Length + i] = Simd.MultiplyAdd(treatmentShare, effect, baseline + offsets[groups.Length + i]);
            empty?.Move(i, baseline - g.BaselineMean, Population.Sd);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override double LogPrior()
    {
        var normals = new NormalTerms();
        foreach (ref var g in groups.AsSpan())
        {
            normals.Add(g.Baseline);
            if (random)
            {
                normals.Add(g.Effect);
            }
        }

        double optional = (Shape?.LogPrior() ?? 0) + (Coefficients?.LogPrior() ?? 0) + (empty?.LogPrior() ?? 0);
        return Effect.LogPrior() + Population.LogPrior() + optional + normals.Value;
    }

    // One vector of trials. Cross1 = A22·R1 − A12·R2 and Cross2 = A11·R2 − A12·R1.
    private struct Group
    {
        public Lanes A11,
            A12,
            A22,
            Determinant,
            R1,
            R2,
            Cross1,
            Cross2,
            Mask,
            BaselineMean,
            EffectMean,
            ByBaselineShift,
            ByEffectShift;
        public ReshapedEffect Baseline,
            Effect;
        public int BaselineAt,
            EffectAt;
    }
}
