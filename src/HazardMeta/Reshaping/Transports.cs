using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>The g of a <see cref="Transport"/> for some lanes of some vectors, and g(t) = t for the others. It belongs to one chain.</summary>
internal sealed class Transports
{
    private readonly (int Lane, Transport Map)[] bent;

    /// <param name="maps">By lane, in whole vectors.</param>
    public Transports(Transport?[] maps)
    {
        bent = [.. maps.Index().Where(lane => lane.Item is not null).Select(lane => (lane.Index, lane.Item!))];
        (Values, Slopes, Curvatures) = (new Lanes[maps.Length / Simd.Width], Simd.Mask(maps.Length), new Lanes[maps.Length / Simd.Width]);
    }

    /// <summary>t before <see cref="Apply"/>, and g(t) after it.</summary>
    public Lanes[] Values { get; }

    public Lanes[] Slopes { get; }

    public Lanes[] Curvatures { get; }

    [MethodImpl(Simd.Hot)]
    public void Apply()
    {
        Span<double> values = Values.Scalars(),
            slopes = Slopes.Scalars(),
            curvatures = Curvatures.Scalars();
        foreach (var (lane, map) in bent)
        {
            (values[lane], slopes[lane], curvatures[lane]) = map.At(values[lane]);
        }
    }

    /// <summary>From the log density's derivative by a vector's g, that by its t, with the Jacobian's.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes Reverse(int vector, Lanes byValue) => byValue * Slopes[vector] + Curvatures[vector] / Slopes[vector];

    /// <summary>The sum of log g′.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogJacobian()
    {
        var product = new LogOfProduct();
        foreach (var slope in Slopes)
        {
            product.Multiply(slope);
        }

        return product.Value;
    }
}
