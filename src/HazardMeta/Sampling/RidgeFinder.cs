using HazardMeta.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Sampling;

/// <summary>
/// Regresses every coordinate on the leaders before it. It takes x + g/var g in place of each x: given the leaders, the gradient g
/// has mean 0, and in a normal it cancels all of x's own noise. So a few draws suffice, even from a chain that moves slowly.
/// </summary>
internal sealed class RidgeFinder(int[] leaders)
{
    // A term is shrunk towards 0, and dropped if its square is within so many times its variance.
    private const double Significance = 3;

    private readonly List<Lanes[]> positions = [],
        gradients = [];

    public void Add(Lanes[] position, Lanes[] gradient)
    {
        positions.Add([.. position]);
        gradients.Add([.. gradient]);
    }

    /// <summary>It needs many more draws than leaders, and uses them up.</summary>
    public Ridge[] Fit()
    {
        var ridges = Array.ConvertAll(leaders, Level);
        if (ridges is [])
        {
            return [];
        }

        // The terms F, two for each leader, are made orthogonal in their order: F = Q Lᵀ. The identity keeps a leader that never moved out of it.
        var terms = Matrix<double>.Build.DenseOfColumnArrays(
            from ridge in ridges
            let t = positions.ConvertAll(ridge.Standardise)
            from term in new[] { t, t.ConvertAll(Ridge.Bow) }
            let mean = term.Average()
            select term.Select(value => value - mean).ToArray()
        );
        var products = terms.TransposeThisAndMultiply(terms) + Matrix<double>.Build.DenseIdentity(terms.ColumnCount);
        var whiten = products.Cholesky().Factor.Inverse();
        var loadings = Project(terms.TransposeAndMultiply(whiten));
        for (int k = 0; k < loadings.Length; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                Simd.AddScaled(j % 2 == 0 ? ridges[j / 2].Straight : ridges[j / 2].Bowed, whiten[k, j], loadings[k]);
            }
        }

        return ridges;
    }

    // A leader's ridge before it is fitted.
    private Ridge Level(int leader)
    {
        var values = positions.ConvertAll(position => position.Scalars()[leader]);
        double mean = values.Average(),
            sd = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return new(leader, mean, sd + 1e-3, new Lanes[positions[0].Length], new Lanes[positions[0].Length]);
    }

    // Each coordinate's shrunken loading on each orthogonal term.
    private Lanes[][] Project(Matrix<double> terms)
    {
        Denoise();
        var loadings = new Lanes[terms.ColumnCount][];
        for (int k = 0; k < loadings.Length; k++)
        {
            loadings[k] = new Lanes[positions[0].Length];
            for (int draw = 0; draw < positions.Count; draw++)
            {
                Simd.AddScaled(loadings[k], terms[draw, k], positions[draw]);
            }

            foreach (int leader in leaders.AsSpan(0, k / 2 + 1))
            {
                loadings[k].Scalars()[leader] = 0;
            }
        }

        for (int i = 0; i < positions[0].Length; i++)
        {
            var noise = (SumOfSquares(positions, i) - SumOfSquares(loadings, i)) * (Significance / (positions.Count - loadings.Length));
            foreach (var loading in loadings)
            {
                loading[i] *= Simd.Clamp(Lanes.One - noise / (loading[i] * loading[i] + Simd.All(1e-100)), 0, 1);
            }
        }

        return loadings;
    }

    // Turns the positions into x + g/var g, centred.
    private void Denoise()
    {
        for (int i = 0; i < positions[0].Length; i++)
        {
            Lanes variance = SumOfSquares(gradients, i) / positions.Count + Simd.All(1e-6),
                sum = default;
            for (int draw = 0; draw < positions.Count; draw++)
            {
                sum += positions[draw][i] += gradients[draw][i] / variance;
            }

            foreach (var position in positions)
            {
                position[i] -= sum / positions.Count;
            }
        }
    }

    private static Lanes SumOfSquares(IEnumerable<Lanes[]> rows, int i) => rows.Aggregate(Lanes.Zero, (sum, row) => sum + row[i] * row[i]);
}
