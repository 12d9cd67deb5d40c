using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>One log hazard for each arm, drawn from N(ν, σ²): drop-out, or the events of historical arms.</summary>
internal sealed class HazardLayer : Layer
{
    private readonly Sites sites;
    private readonly int firstVector;
    private readonly Group[] groups;
    private readonly MovingSites? moving;
    private readonly Walls? walls;

    public HazardLayer(
        HazardPrior prior,
        Sites sites,
        int firstSide,
        int sides,
        ModelSpec spec,
        Coordinates coordinates,
        MovingSites? moving = null
    )
    {
        (this.sites, this.moving) = (sites, moving);

        Population = new Population(prior, coordinates);
        firstVector = firstSide * spec.Vectors;
        groups = new Group[sides * spec.Vectors];
        var mask = Simd.Mask(spec.Trials);
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i].At = coordinates.ReserveLanes(i % spec.Vectors, spec.Trials);
            groups[i].Mask = mask[i % spec.Vectors];
        }

        // A stratified prior bends every hazard itself.
        walls = prior.Name == PriorNames.Event || Population.IsFixed ? null : Walls.For(spec, firstVector, groups.Length, moving);
    }

    public override Population Population { get; }

    public override IEnumerable<Column> Monitored => Population.Quantities(() => 0);

    /// <summary>Fits the coordinates of any arms that everybody left, once <paramref name="placeAtOrigin"/> has set the typical ν and σ.</summary>
    public void FitWalls(Action placeAtOrigin)
    {
        (double, double) Line(int lane)
        {
            var group = groups[lane / Simd.Width];
            var origin = group.Effect.Forward(group.Shift, Simd.All(Population.Mean), Simd.All(Population.Sd), Lanes.Zero);
            return (origin[lane % Simd.Width], Population.Sd * group.Effect.Root[lane % Simd.Width]);
        }

        if (walls is not null)
        {
            placeAtOrigin();
            walls.Fit(Population, Line, sites.Stiffness.Scalars()[(firstVector * Simd.Width)..]);
        }
    }

    public override void LoadSites()
    {
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i].Effect.Precision = sites.Precision[firstVector + i];
            groups[i].Shift = sites.Shift[firstVector + i];
            groups[i].Offset = sites.Offset[firstVector + i];
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void ReadScales(ReadOnlySpan<double> position)
    {
        Population.ReadSd(position);
        if (walls is not null)
        {
            for (int i = 0; i < groups.Length; i++)
            {
                walls.Maps.Values[i] = new Lanes(position[groups[i].At..]) * groups[i].Mask;
            }

            walls.Maps.Apply();
        }

        for (int i = 0; moving is not null && i < groups.Length; i++)
        {
            int vector = firstVector + i;
            groups[i].Effect.Precision = sites.Precision[vector] + sites.MovingPrecision[vector];
            groups[i].Shift = sites.Shift[vector] + sites.MovingShift[vector];
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceMeans(ReadOnlySpan<double> position)
    {
        // Integrating an effect out leaves the site (w/P, r/P) on ν.
        double sd = Population.Sd;
        Lanes variance = Simd.All(sd * sd),
            precision = default,
            shift = default,
            precisionSlope = default,
            shiftSlope = default;
        foreach (ref var group in groups.AsSpan())
        {
            group.Effect.Prepare(group.Effect.Precision, variance);
            Lanes perP = group.Effect.Root * group.Effect.Root,
                w = group.Effect.Precision * perP,
                r = group.Shift * perP;
            precision += w;
            shift += r;
            precisionSlope = Simd.MultiplyAdd(w, w, precisionSlope);
            shiftSlope = Simd.MultiplyAdd(w, r, shiftSlope);
        }

        double chain = -2 * sd * sd;
        var centre = Population.Prepare(
            new ScaleDual(Vector.Sum(precision), chain * Vector.Sum(precisionSlope)),
            new ScaleDual(Vector.Sum(shift), chain * Vector.Sum(shiftSlope))
        );
        Population.Place(centre, position);
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceArms(ReadOnlySpan<double> position)
    {
        Lanes mean = Simd.All(Population.Mean),
            spread = Simd.All(Population.Sd);
        var logs = sites.Hazards.Log.AsSpan(firstVector, groups.Length);
        for (int i = 0; i < logs.Length; i++)
        {
            ref var group = ref groups[i];
            var epsilon = walls is null ? new Lanes(position[group.At..]) * group.Mask : walls.Maps.At(i);
            logs[i] = group.Offset + group.Effect.Forward(group.Shift, mean, spread, epsilon);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override double LogPrior()
    {
        var normals = new NormalTerms();
        foreach (ref var group in groups.AsSpan())
        {
            normals.Add(group.Effect);
        }

        return Population.LogPrior() + normals.Value + (walls?.Maps.LogJacobian() ?? 0);
    }

    [MethodImpl(Simd.Hot)]
    public override void Reverse(Span<double> gradient)
    {
        Lanes sd = Simd.All(Population.Sd),
            totalByMean = default,
            totalBySd = default;
        var slopes = sites.Hazards.Slope.AsSpan(firstVector, groups.Length);
        for (int i = 0; i < slopes.Length; i++)
        {
            ref var group = ref groups[i];
            var byEpsilon = group.Effect.Reverse(slopes[i], sd, out group.ByShift, out group.ByP, out var byMean, out var bySd);
            (walls is null ? byEpsilon : walls.Maps.Reverse(i, byEpsilon)).CopyTo(gradient[group.At..]);
            totalByMean += byMean;
            totalBySd += bySd;
        }

        Population.Reverse(Vector.Sum(totalByMean), Vector.Sum(totalBySd) * Population.Sd, gradient);
        if (moving is not null)
        {
            ThroughSites(moving, Vector.Sum(totalByMean));
        }
    }

    // A site acts on its own effect and, as (w/P, r/P), on ν.
    [MethodImpl(Simd.Hot)]
    private void ThroughSites(MovingSites of, double byMean)
    {
        var (byMeanPrecision, byMeanShift) = Population.BySite(byMean);
        double variance = Population.Sd * Population.Sd;

        for (int i = 0; i < groups.Length; i++)
        {
            ref var group = ref groups[i];
            var perP = group.Effect.Root * group.Effect.Root;
            of.ByPrecision[firstVector + i] =
                group.ByP * variance
                - group.ByShift * Population.Mean
                + perP * perP * (Simd.All(byMeanPrecision) - group.Shift * (byMeanShift * variance));
            of.ByShift[firstVector + i] = group.ByShift + perP * byMeanShift;
        }
    }

    // One vector of arms. A spare lane has no site, no slope and ε = 0, so it adds nothing.
    private struct Group
    {
        public ReshapedEffect Effect;
        public Lanes Shift,
            ByShift,
            ByP,
            Offset,
            Mask;
        public int At;
    }
}
