using HazardMeta.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Screening;

/// <summary>The nodes on which <see cref="HarmModel"/> is integrated, with its priors there. Each is finer than any outcome's result can tell.</summary>
internal static class HarmGrid
{
    /// <summary>φ lies in so many cells of this width, with 0 between the middle two. The outermost hold the tails.</summary>
    public const int Cells = 160;
    public const double CellWidth = 0.1;

    /// <summary>A node with less posterior probability than this is passed over. All of them together change no probability by 10⁻⁵.</summary>
    public const double Negligible = 1e-9;

    private const double OddsStep = 0.25;
    private static readonly double[] LogOdds = [.. Enumerable.Range(0, 64).Select(i => -7 + OddsStep * i)];
    private static readonly (double Node, double Upper)[] MeanCells = Stretched(45, 0.085);

    /// <summary>The values of π_c.</summary>
    public static Lanes[] NoEffect { get; } = Simd.Pack([.. LogOdds.Select(SpecialFunctions.Logistic)]);

    /// <summary>The number of values of θ_c.</summary>
    public static int Means => MeanCells.Length;

    /// <summary>Each ω_c, with its prior probability.</summary>
    public static (double Sd, double Weight)[] Spreads { get; } = InverseGamma(0.12, 0.125, 30);

    /// <summary>By θ_c and then ω_c: the probability of each cell under N(θ_c, ω_c²).</summary>
    public static Lanes[][] Slabs { get; } =
    [
        .. from mean in MeanCells
        from spread in Spreads
        select Simd.Pack(Masses(Cells, cell => (cell + 1 - Cells / 2) * CellWidth, mean.Node, spread.Sd)),
    ];

    /// <summary>Each (A, B), with the probability of each π_c under Beta(A, B).</summary>
    public static Tier Betas { get; } =
        new([.. from a in ShiftedExponential() from b in ShiftedExponential() select (a.Weight * b.Weight, BetaMasses(a.Node, b.Node))]);

    /// <summary>Each (θ, ψ), with the probability of each θ_c under N(θ, ψ²).</summary>
    public static Tier Normals { get; } =
        new([
            .. from centre in Centres()
            from spread in InverseGamma(0.14, 0.22, 15)
            select (centre.Weight * spread.Weight, Masses(Means, cell => MeanCells[cell].Upper, centre.Node, spread.Sd)),
        ]);

    // Cells that are narrow near 0, and widen out to about ±12.
    private static (double Node, double Upper)[] Stretched(int side, double step) =>
        [.. Enumerable.Range(-side, 2 * side + 1).Select(i => (0.5 * Math.Sinh(i * step), 0.5 * Math.Sinh((i + 0.5) * step)))];

    private static IEnumerable<(double Node, double Weight)> Centres()
    {
        var cells = Stretched(22, 0.17);
        return cells.Select(cell => cell.Node).Zip(Masses(cells.Length, cell => cells[cell].Upper, 0, Math.Sqrt(10)));
    }

    // A normal's mass in cells with these upper edges. Above its mean it is taken from the upper tail, which does not cancel.
    private static double[] Masses(int count, Func<int, double> upper, double mean, double sd)
    {
        var masses = new double[count];
        double from = double.NegativeInfinity,
            beyondFrom = 0;
        for (int cell = 0; cell < count; cell++)
        {
            double to = cell == count - 1 ? double.PositiveInfinity : (upper(cell) - mean) / sd,
                beyondTo = Math.Abs(to) > 14 ? 0 : Normal.CDF(0, 1, -Math.Abs(to));
            masses[cell] = from < 0 && to >= 0 ? 1 - beyondFrom - beyondTo : Math.Abs(beyondTo - beyondFrom);
            (from, beyondFrom) = (to, beyondTo);
        }

        return masses;
    }

    // Standard deviations, evenly spaced in their log, whose square is inverse gamma(3, 1).
    private static (double Sd, double Weight)[] InverseGamma(double least, double step, int count)
    {
        double[] sds = [.. Enumerable.Range(0, count).Select(i => least * Math.Exp(i * step))],
            weights = Array.ConvertAll(sds, sd => -6 * Math.Log(sd) - 1 / (sd * sd));
        LogSpace.Normalise(weights);
        return [.. sds.Zip(weights)];
    }

    // One more than an exponential with rate 0.1, by Gauss-Legendre's rule in its log, up to 150.
    private static IEnumerable<(double Node, double Weight)> ShiftedExponential()
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, Math.Log(150), 14);
        return rule
            .Abscissas.Select(Math.Exp)
            .Zip(rule.Weights, (node, weight) => (node, weight * node * 0.1 * Math.Exp(-0.1 * (node - 1))));
    }

    // The outermost nodes also hold the tails, where the density of the log odds falls exponentially.
    private static double[] BetaMasses(double a, double b)
    {
        double[] masses = Array.ConvertAll(LogOdds, x => a * x - (a + b) * Math.Log(1 + Math.Exp(x)));
        masses[0] -= Math.Log(1 - Math.Exp(-a * OddsStep));
        masses[^1] -= Math.Log(1 - Math.Exp(-b * OddsStep));
        LogSpace.Normalise(masses);
        return masses;
    }

    /// <summary>The values of some hyperparameters: each one's prior probability, and the distribution that it gives a class's parameter.</summary>
    internal sealed class Tier((double Weight, double[] Masses)[] nodes)
    {
        public double[] Weights { get; } = Array.ConvertAll(nodes, node => node.Weight);

        /// <summary>By the hyperparameters, and then the class's parameter.</summary>
        public Lanes[][] Rows { get; } = Array.ConvertAll(nodes, node => Simd.Pack(node.Masses));

        /// <summary>The same the other way round.</summary>
        public Lanes[][] Columns { get; } = [.. nodes[0].Masses.Select((_, i) => Simd.Pack(Array.ConvertAll(nodes, node => node.Masses[i])))];
    }
}
