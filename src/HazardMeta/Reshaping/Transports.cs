using System.Runtime.InteropServices;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// <see cref="Mapped"/> for vectors of coordinates: centre + scale·g(t), where g is a <see cref="Transport"/> in some lanes and
/// g(t) = t in the others. It belongs to one chain.
/// </summary>
internal sealed class Transports(int vectors)
{
    private readonly List<(int Lane, Transport Map)> bent = [];

    /// <summary>t before <see cref="Apply"/>, and g(t) after it.</summary>
    public Lanes[] Values { get; } = new Lanes[vectors];

    public Lanes[] Slopes { get; } = Simd.Mask(vectors * Simd.Width);

    public Lanes[] Curvatures { get; } = new Lanes[vectors];

    public Lanes[] Centres { get; } = new Lanes[vectors];

    public Lanes[] Scales { get; } = Simd.Mask(vectors * Simd.Width);

    /// <summary>Gives a lane its map, with that map's own centre and scale.</summary>
    public void Set(int lane, Transport map)
    {
        bent.Add((lane, map));
        (Centres.Scalars()[lane], Scales.Scalars()[lane]) = (map.Centre, map.Scale);
    }

    [MethodImpl(Simd.Hot)]
    public void Apply()
    {
        Span<double> values = Values.Scalars(),
            slopes = Slopes.Scalars(),
            curvatures = Curvatures.Scalars();
        foreach (var (lane, map) in CollectionsMarshal.AsSpan(bent))
        {
            (values[lane], slopes[lane], curvatures[lane]) = map.At(values[lane]);
        }
    }

    /// <summary>After <see cref="Apply"/>: what it makes of a vector.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes At(int vector) => Simd.MultiplyAdd(Scales[vector], Values[vector], Centres[vector]);

    /// <inheritdoc cref="Mapped.Reverse"/>
    [MethodImpl(Simd.Inline)]
    public Lanes Reverse(int vector, Lanes byValue) => byValue * Scales[vector] * Slopes[vector] + Curvatures[vector] / Slopes[vector];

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
