namespace HazardMeta.Numerics;

/// <summary>Gauss's rule for a beta distribution. With n nodes it gives the exact mean of any polynomial of a degree below 2n.</summary>
internal static class BetaRule
{
    public static (double Node, double Weight)[] Of(double a, double b, int nodes)
    {
        // The distribution's monic orthogonal polynomials are p_k+1 = (x − centre_k) p_k − square_k p_k−1.
        double[] centres = new double[nodes],
            squares = new double[nodes];
        for (int k = 0; k < nodes; k++)
        {
            double s = 2 * k + a + b - 2;
            centres[k] = k == 0 ? a / (a + b) : 0.5 + (a - b) * (a + b - 2) / (2 * s * (s + 2));
            squares[k] = k switch
            {
                0 => 0,
                1 => a * b / ((a + b) * (a + b) * (a + b + 1)),
                _ => k * (k + a - 1) * (k + b - 1) * (k + a + b - 2) / (s * s * (s + 1) * (s - 1)),
            };
        }

        var rule = new (double, double)[nodes];
        for (int i = 0; i < nodes; i++)
        {
            double root = Root(centres, squares, i);
            rule[i] = (root, Weight(centres, squares, root));
        }

        return rule;
    }

    // Bisection on the number of roots below a point, which is the number of negative pivots (Sturm).
    private static double Root(double[] centres, double[] squares, int rank)
    {
        double low = 0,
            high = 1;
        for (int round = 0; round < 50; round++)
        {
            var (middle, pivot, below) = ((low + high) / 2, 1.0, 0);
            for (int k = 0; k < centres.Length; k++)
            {
                pivot = centres[k] - middle - squares[k] / pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below > rank ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }

    // One over the sum of the squares of the orthonormal polynomials (Christoffel).
    private static double Weight(double[] centres, double[] squares, double root)
    {
        var (before, current, sum) = (0.0, 1.0, 1.0);
        for (int k = 0; k + 1 < centres.Length; k++)
        {
            (before, current) = (current, ((root - centres[k]) * current - Math.Sqrt(squares[k]) * before) / Math.Sqrt(squares[k + 1]));
            sum += current * current;
        }

        return 1 / sum;
    }
}
