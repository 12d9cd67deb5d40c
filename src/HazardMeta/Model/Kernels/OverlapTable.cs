using HazardMeta.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// A long <see cref="OverlapSum"/> as polynomials in log t, each fitted when its piece of the axis is first visited. The sum's zeros in t
/// are negative, so its log is analytic within π of the real axis, and ten Chebyshev nodes on a piece of width ½ leave only rounding.
/// It belongs to one chain.
/// </summary>
internal sealed class OverlapTable(OverlapSum sum)
{
    private const int Nodes = 10,
        Pieces = 64;
    private const double Width = 0.5;

    private static readonly double[] Places = [.. Enumerable.Range(0, Nodes).Select(i => Math.Cos(Math.PI * (i + 0.5) / Nodes))];
    private static readonly double[][] ToPowers = Matrix<double>
        .Build.Dense(Nodes, Nodes, (node, power) => Math.Pow(Places[node], power))
        .Inverse()
        .ToRowArrays();

    private double[]?[]? pieces;

    /// <inheritdoc cref="OverlapSum.Evaluate"/>
    [MethodImpl(Simd.Inline)]
    public double Evaluate(double logT, out double mean)
    {
        double place = logT / Width + Pieces / 2;
        if (!(place >= 0 && place < Pieces))
        {
            return sum.Evaluate(logT, out mean);
        }

        int piece = (int)place;
        double[] powers = (pieces ??= new double[Pieces][])[piece] ??= Fit(piece);
        double x = 2 * (place - piece) - 1,
            value = powers[Nodes - 1],
            slope = 0;
        for (int power = Nodes - 2; power >= 0; power--)
        {
            (slope, value) = (double.MultiplyAddEstimate(slope, x, value), double.MultiplyAddEstimate(value, x, powers[power]));
        }

        mean = slope * (2 / Width);
        return value;
    }

    private double[] Fit(int piece)
    {
        double[] values = Array.ConvertAll(Places, x => sum.Evaluate((piece - Pieces / 2 + (x + 1) / 2) * Width, out _)),
            powers = Array.ConvertAll(ToPowers, row => row.Zip(values, (weight, value) => weight * (value - values[0])).Sum());
        powers[0] += values[0];
        return powers;
    }
}
