using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Model.Kernels;

namespace HazardMeta.Reshaping;

/// <summary>The drop-out of the within-trial model: each arm that reports z has a log hazard of its own, and the others have μ = 0.</summary>
internal sealed class FreeDropoutLayer : Layer
{
    private readonly Sites sites;
    private readonly MovingSites? moving;
    private readonly FreeHazards hazards;

    // The vectors of arms in which some arm reports z, and the lanes of those arms.
    private readonly int[] vectors;
    private readonly Vector<long>[] reports;
    private double logScales;

    public FreeDropoutLayer(IndependentPrior prior, Sites sites, ArmTable arms, Coordinates coordinates, MovingSites? moving)
    {
        (this.sites, this.moving) = (sites, moving);
        var groups = arms
            .All.GroupBy(placed => placed.Slot / Simd.Width)
            .Where(group => group.Any(placed => placed.Arm.Leavers is not null))
            .ToArray();
        vectors = Array.ConvertAll(groups, group => group.Key);
        var flags = arms.Collect(placed => placed.Arm.Leavers is null ? 0 : 1);
        reports = Array.ConvertAll(vectors, vector => Vector.GreaterThan(flags[vector], Lanes.Zero));
        hazards = new FreeHazards(
            prior.Prior,
            Array.ConvertAll(groups, group => group.Select(placed => (HazardCount.OfDropout(placed.Arm), moving?.Has(placed) == true)).ToArray()),
            coordinates
        );
    }

    public override Population? Population => null;

    public override IEnumerable<Quantity> Monitored => [];

    public override IEnumerable<Quantity> Recorded => [new(DrawNames.LogPrior(PriorNames.Dropout), () => hazards.LogPriorOfUsed)];

    public override void LoadSites() { }

    public override void Recentre(bool isLast) => hazards.Recentre();

    [MethodImpl(Simd.Hot)]
    public override void ReadScales(ReadOnlySpan<double> position)
    {
        logScales = 0;
        for (int i = 0; moving is not null && i < vectors.Length; i++)
        {
            logScales += hazards.Follow(i, sites.MovingPrecision[vectors[i]], sites.MovingShift[vectors[i]]);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void PlaceMeans(ReadOnlySpan<double> position) => hazards.Read(position);

    [MethodImpl(Simd.Hot)]
    public override void PlaceArms(ReadOnlySpan<double> position)
    {
        hazards.Forward();
        for (int i = 0; i < vectors.Length; i++)
        {
            sites.Hazards.Log[vectors[i]] = Vector.ConditionalSelect(
                reports[i],
                hazards.Values[i] + sites.Offset[vectors[i]],
                Simd.All(Cells.LowestLog)
            );
        }
    }

    [MethodImpl(Simd.Hot)]
    public override double LogPrior() => logScales + hazards.LogPrior();

    [MethodImpl(Simd.Hot)]
    public override void Reverse(Span<double> gradient)
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            hazards.Slopes[i] = Vector.ConditionalSelect(reports[i], sites.Hazards.Slope[vectors[i]], Lanes.Zero);
        }

        hazards.Reverse(gradient);
        for (int i = 0; moving is not null && i < vectors.Length; i++)
        {
            (moving.ByPrecision[vectors[i]], moving.ByShift[vectors[i]]) = hazards.BySite(i);
        }
    }
}
