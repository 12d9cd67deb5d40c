using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>The factor r(t) of a piecewise hazard λ r(t), which has each level from its start on. Without any pieces, all of the hazard lies at time 0.</summary>
internal sealed class Pieces(double[] starts, double[] levels)
{
    public static Pieces Immediate { get; } = new([], []);

    public bool IsImmediate => starts is [];

    public int Count => starts.Length;

    /// <summary>The same with a mean of 1 up to this time.</summary>
    public Pieces MeanOneOver(double time) => new(starts, Array.ConvertAll(levels, level => level * time / Integral(time)));

    /// <summary>Each piece's level, and the part of it that lies before a time. A piece after that has no width.</summary>
    public (double Level, double From, double Width) Before(int piece, double time) =>
        (levels[piece], starts[piece], Math.Max(0, Math.Min(time, piece + 1 < Count ? starts[piece + 1] : time) - starts[piece]));

    /// <summary>The mean time of the rare events that come before a time.</summary>
    public double MeanTime(double time) =>
        Enumerable.Range(0, Count).Select(piece => Before(piece, time)).Sum(part => part.Level * part.Width * (part.From + part.Width / 2))
        / Integral(time);

    /// <summary>R(t) = ∫ r(u) du from 0 to t; with drop-out at the hazard μ, ∫ r(u) e^−μu du.</summary>
    public double Integral(double time, double dropout = 0)
    {
        double sum = IsImmediate ? 1 : 0;
        for (int piece = 0; piece < Count; piece++)
        {
            var (level, from, width) = Before(piece, time);
            sum += level * (dropout == 0 ? width : Math.Exp(-dropout * from) * -SpecialFunctions.Expm1(-dropout * width) / dropout);
        }

        return sum;
    }
}
