using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// The drop-out hazards of arms that everybody left. Such a posterior has a wall below and the population's tail above, which no normal
/// site describes. So its ε is centre + scale·g(t), by the <see cref="Transport"/> to that posterior at the typical ν and σ.
/// </summary>
/// <remarks>Without this map, the paper's fit of the oncology trials takes a third more gradients for each draw.</remarks>
internal sealed class Walls
{
    // A wall that lies between so many σ above ν is bent for. A lower one is seldom met, and a higher one leaves no room for a tail.
    private const double Lowest = -0.5,
        Highest = 6;

    // The map's wall must stay on the real one as ν and σ move, which takes a site stiffer than the average curvature.
    private const double Stiffness = 3;

    private readonly (int Lane, HazardCount Left)[] arms;

    private Walls((int Lane, HazardCount Left)[] arms, int vectors) => (this.arms, Maps) = (arms, new(vectors));

    /// <summary>They take t to ε.</summary>
    public Transports Maps { get; private set; }

    /// <summary>Null if these vectors have no such arm whose site stays in place, or if a frailty wears the walls down.</summary>
    public static Walls? For(ModelSpec spec, int firstVector, int vectors, MovingSites? moving)
    {
        (int, HazardCount)[] arms =
        [
            .. from placed in spec.Arms.All
            let lane = placed.Slot - firstVector * Simd.Width
            where lane >= 0 && lane < vectors * Simd.Width
            where placed.Arm is CountedArm && placed.Arm.Leavers == placed.Arm.Patients && moving?.Has(placed) != true
            select (lane, HazardCount.OfDropout(placed.Arm)!.Value),
        ];
        return arms is [] || spec.Frailty > 0 ? null : new(arms, vectors);
    }

    /// <summary>Fits the maps.</summary>
    /// <param name="population">Placed at its typical ν and σ.</param>
    /// <param name="line">For a lane, the log hazard at ε = 0 and its slope by ε.</param>
    /// <param name="stiffness">Receives these lanes' <see cref="Sites.Stiffness"/>.</param>
    public void Fit(Population population, Func<int, (double Origin, double Slope)> line, Span<double> stiffness)
    {
        Maps = new(Maps.Values.Length);
        var (mean, sd) = (population.Mean, population.Sd);
        foreach (var (lane, left) in arms)
        {
            stiffness[lane] = 1;
            if ((left.Site().Centre - mean) / sd is > Lowest and < Highest)
            {
                var map = left.Posterior(mean, Math.Pow(sd, -2), 5 * sd);
                var (origin, slope) = line(lane);
                Maps.Set(lane, map);
                (Maps.Centres.Scalars()[lane], Maps.Scales.Scalars()[lane]) = ((map.Centre - origin) / slope, map.Scale / slope);
                stiffness[lane] = Stiffness;
            }
        }
    }
}
