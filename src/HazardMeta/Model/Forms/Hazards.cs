using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>What the model says of the patients of one arm.</summary>
/// <param name="LogEvent">log λ. Under a Weibull shape, λ is the cumulative event hazard at time 1.</param>
/// <param name="LogDropout">log μ.</param>
/// <param name="Fatal">The share q of the events that are fatal.</param>
/// <param name="Shape">The Weibull shape k; 1 is a constant hazard.</param>
/// <param name="Timing">Any pieces and any frailty.</param>
internal readonly record struct Hazards(Dual LogEvent, Dual LogDropout, Dual Fatal, Dual Shape, Timing Timing)
{
    /// <summary>The cumulative event hazard at a time: λ t^k, or λ R(t).</summary>
    public Dual EventBy(double time) =>
        Timing.Pieces is { } pieces ? Dual.Exp(LogEvent) * pieces.Integral(time) : Dual.Exp(LogEvent + Shape * Math.Log(time));

    /// <summary>The cumulative drop-out hazard at a time: μ t.</summary>
    public Dual DropoutBy(double time) => Dual.Exp(LogDropout) * time;
}
