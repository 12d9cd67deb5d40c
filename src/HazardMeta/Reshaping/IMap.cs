using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// A smooth, rising function that takes a coordinate, which is to be about standard normal, towards a parameter that is not.
/// A map says only what it is at a point. <see cref="Mapped"/> chains maps, and takes gradients back through them.
/// </summary>
internal interface IMap
{
    Mapped At(double x);
}

/// <summary>What one or more maps make of a coordinate, with the first two derivatives by that coordinate.</summary>
internal readonly record struct Mapped(double Value, double Slope, double Curvature)
{
    /// <summary>The coordinate itself.</summary>
    [MethodImpl(Simd.Inline)]
    public static Mapped Plain(double x) => new(x, 1, 0);

    /// <summary>The same after one more map; null leaves it as it is.</summary>
    [MethodImpl(Simd.Inline)]
    public Mapped Then<TMap>(TMap? map)
        where TMap : IMap =>
        map?.At(Value) is { } next ? new(next.Value, next.Slope * Slope, next.Curvature * Slope * Slope + next.Slope * Curvature) : this;

    /// <summary>The same after centre + scale·x.</summary>
    [MethodImpl(Simd.Inline)]
    public Mapped Scaled(double centre, double scale) => new(centre + scale * Value, scale * Slope, scale * Curvature);

    /// <summary>From a log density's derivative by the value, that by the coordinate. The density there gains the log of the slope.</summary>
    [MethodImpl(Simd.Inline)]
    public double Reverse(double byValue) => byValue * Slope + Curvature / Slope;
}
