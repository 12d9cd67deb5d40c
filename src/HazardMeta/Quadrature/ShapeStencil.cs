using System.Runtime.Intrinsics;

namespace HazardMeta.Quadrature;

/// <summary>Where a Weibull shape lies on the grid of shapes for which curves are made, and Catmull and Rom's cubic through the four around it.</summary>
internal readonly struct ShapeStencil
{
    /// <summary>The number of shapes on the grid.</summary>
    public const int Count = 2 * Side + 1;

    // The grid has this step in log k, and so many nodes on each side of 1.
    private const double Step = 0.125;
    private const int Side = 32;

    public ShapeStencil(double shape)
    {
        double free = Math.Log(shape) / Step + Side,
            place = free > 1 ? Math.Min(free, Count - 2 - 1e-9) : 1,
            t = place - (int)place;
        (First, Nearest) = ((int)place - 1, (int)Math.Round(place));
        Weights = Vector256.Create(
            t * (-0.5 + t * (1 - 0.5 * t)),
            1 + t * t * (1.5 * t - 2.5),
            t * (0.5 + t * (2 - 1.5 * t)),
            t * t * (0.5 * t - 0.5)
        );
        var rates = Vector256.Create(-0.5 + t * (2 - 1.5 * t), t * (4.5 * t - 5), 0.5 + t * (4 - 4.5 * t), t * (1.5 * t - 1));
        Slopes = place == free ? rates / (Step * shape) : default;
    }

    /// <summary>The node of the lowest of the four.</summary>
    public int First { get; }

    public int Nearest { get; }

    public Vector256<double> Weights { get; }

    /// <summary>The weights' derivatives by the shape. Beyond the grid they are 0.</summary>
    public Vector256<double> Slopes { get; }

    public static double ShapeAt(int node) => Math.Exp((node - Side) * Step);
}
