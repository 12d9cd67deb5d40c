using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>A function's value, and its derivatives by its argument and by the Weibull shape.</summary>
internal readonly record struct Sloped(Lanes Value, Lanes Slope, Lanes ByShape);

/// <summary>
/// The Weibull shapes k at which curves are tabulated: the model's own, or five from 1/9 to 4 if it is estimated.
/// Between them it interpolates in k/(k + 1), the share of the follow-up after which a rare event comes on average.
/// </summary>
internal sealed class ShapeGrid
{
    private readonly double[] nodes,
        weights,
        slopes;

    public ShapeGrid(ModelSpec spec)
    {
        Shapes = spec.EstimatesShape ? [.. Curve.Spacing(5).Select(t => (1 + 7 * t) / (9 - 7 * t))] : [spec.Shape];
        nodes = Array.ConvertAll(Shapes, shape => shape / (shape + 1));
        (weights, slopes) = (new double[nodes.Length], new double[nodes.Length]);
        MoveTo(spec.Shape);
    }

    public double[] Shapes { get; }

    /// <summary>Sets Lagrange's weights for a shape, and their derivatives.</summary>
    [MethodImpl(Simd.Hot)]
    public void MoveTo(double shape)
    {
        double rest = 1 / (shape + 1);
        for (int i = 0; i < nodes.Length; i++)
        {
            double weight = 1,
                slope = 0;
            for (int j = 0; j < nodes.Length; j++)
            {
                if (j != i)
                {
                    double per = 1 / (nodes[i] - nodes[j]),
                        factor = (1 - rest - nodes[j]) * per;
                    (weight, slope) = (weight * factor, slope * factor + weight * per);
                }
            }

            (weights[i], slopes[i]) = (weight, slope * rest * rest);
        }
    }

    /// <param name="curves">One for each of <see cref="Shapes"/>.</param>
    /// <param name="x">Their argument.</param>
    [MethodImpl(Simd.Inline)]
    public Sloped At(Curve[] curves, Lanes x)
    {
        Sloped sum = default;
        for (int i = 0; i < curves.Length; i++)
        {
            var value = curves[i].At(x, out var slope);
            sum = new(sum.Value + value * weights[i], sum.Slope + slope * weights[i], sum.ByShape + value * slopes[i]);
        }

        return sum;
    }
}
