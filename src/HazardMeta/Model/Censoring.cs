using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// Event sites that follow their arms' drop-out. An arm's y fixes the risk that is seen, so the more of its time drop-out hides, the higher
/// its hazard must be: log a = its value without drop-out + log G(κb), with G(x) = x/(1 − e^−x). Where the data leave b open, that is
/// a narrow, bent ridge, and these sites take it out of the sampler's coordinates. With p = y/n, κ = p/((1 − p)·−log(1 − p)) makes it exact
/// at both ends; under a Weibull shape k it has the further factor 2k/(k + 1).
/// </summary>
internal sealed class Censoring
{
    private readonly Sites events,
        dropout;
    private readonly Lanes[] factor,
        elasticity,
        origin;
    private readonly double frailty;
    private double shape;

    public Censoring(ModelSpec spec, Sites events, Sites dropout)
    {
        (this.events, this.dropout, frailty) = (events, dropout, spec.Frailty);
        factor = spec.Arms.Collect(placed =>
            placed.Arm is { Exposure: null, Events: { } count } && (count + 0.25) / (placed.Arm.Patients + 0.5) is var risk
                ? risk / (1 - risk) / -Math.Log(1 - risk)
                : 0
        );
        (elasticity, origin) = (new Lanes[factor.Length], new Lanes[factor.Length]);

        // The sites are where they belong at the drop-out hazards as these stand.
        Update(spec.Shape);
        origin = events.Displacement[..factor.Length];
        Array.Clear(events.Displacement);
    }

    /// <summary>Whether the data leave the drop-out of arms with many events so open that the ridge matters from the start.</summary>
    public static bool IsNeeded(ModelSpec spec) =>
        spec.AllArms.Where(arm => arm is { Exposure: null, Events: not null }).Sum(arm => (double)arm.Events! * Variance(spec, arm))
        > 3 * Math.Sqrt(spec.Trials);

    /// <summary>Sets each event site's displacement from the drop-out hazards as they are placed.</summary>
    [MethodImpl(Simd.Hot)]
    public void Update(double weibullShape)
    {
        double early = 2 * (shape = weibullShape) / (shape + 1);
        for (int i = 0; i < factor.Length; i++)
        {
            // Under a frailty, the marginal hazard log(1 + θx)/θ takes the place of x in the exponent.
            Lanes x = Simd.MultiplyAdd(factor[i] * early, Simd.Exp(Simd.Clamp(dropout.Hazards.Log[i], -100, 100)), Simd.All(1e-5)),
                marginal = frailty > 0 ? Simd.Log(Lanes.One + frailty * x) / frailty : x,
                stays = Simd.Decay(marginal, out var leaves);
            events.Displacement[i] = Simd.Log(x / leaves) - origin[i];
            elasticity[i] = (Lanes.One - x * stays / (leaves * (Lanes.One + frailty * x))) * (Lanes.One - Simd.All(1e-5) / x);
        }
    }

    /// <summary>After the event layer's reverse pass: adds to the drop-out hazards' slopes, and returns the derivative by the shape.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse()
    {
        Lanes total = default;
        for (int i = 0; i < factor.Length; i++)
        {
            var through = events.ByDisplacement[i] * elasticity[i];
            dropout.Hazards.Slope[i] += through;
            total += through;
        }

        return Vector.Sum(total) / (shape * (shape + 1));
    }

    // Roughly that of an arm's displacement.
    private static double Variance(ModelSpec spec, Arm arm) =>
        arm.Leavers is not { } leavers ? (spec.IsWithin ? 0 : 0.05)
        : leavers == arm.Patients ? 0.5
        : (arm.FatalEvents is null ? Math.Pow(Math.Min(leavers, arm.Events!.Value) / (double)arm.Patients, 2) / 8 : 0)
            + (spec.ShapePrior is null ? 0 : Math.Pow(leavers / (double)arm.Patients, 2) / 100);
}
