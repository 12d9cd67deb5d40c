using System.Runtime.Intrinsics;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;

namespace HazardMeta.Analysis;

/// <summary>
/// Power-scales the priors of an exact posterior, by reweighting the nodes of its grids. The likelihood, and a prior of something
/// that was integrated out, weight a node by the posterior mean of their logarithm there.
/// </summary>
internal static class GridScaling
{
    // D_CJS depends on how far the values reach. These are the ends of a usual number of draws.
    private const double Beyond = 1.0 / (4 * AnalysisSettings.DefaultDraws);

    // In the order of a trial's scores.
    private static readonly string[] Nuisances = [PriorNames.Event, PriorNames.Dropout, PriorNames.ControlFatal, PriorNames.TreatmentFatal];

    /// <returns>The names of the priors, and for <see cref="PriorReadings.Rows"/> what was found.</returns>
    public static (string[] Names, (double[] Distances, bool Reliable)[] Measured) Measure(EffectGrid[] grids, IEnumerable<string> priors)
    {
        var nodes = new Nodes(grids);
        double[] Score(int place) => Array.ConvertAll(nodes.Scores, scores => scores[place]);
        double[] Term(string name) =>
            name switch
            {
                PriorNames.Effect => Array.ConvertAll(nodes.Effects, grids[0].EffectPrior.LogDensity),
                PriorNames.Heterogeneity => Array.ConvertAll(nodes.Etas, grids[0].HeterogeneityPrior!.LogDensity),
                _ => Score(Array.IndexOf(Nuisances, name)),
            };

        string[] names = [.. priors];
        List<double[]> terms = [.. names.Select(Term)];
        var all = new double[nodes.Shares.Length];
        foreach (double[] term in terms)
        {
            for (int node = 0; node < all.Length; node++)
            {
                all[node] += term[node];
            }
        }

        terms.AddRange(all, nodes.LogLikelihoods);
        SortedDraws[] quantities = grids[0].Heterogeneity is null ? [new(nodes.Effects)] : [new(nodes.Effects), new(nodes.Etas)];
        double[] Distances(double[] term) =>
            PowerScaling.Measure(PowerScaling.Centred(term, nodes.Parts, nodes.Shares), quantities, nodes.Shares, Beyond);
        return (names, [.. terms.Select(term => (Distances(term), true))]);
    }

    // The nodes that have any probability, with one array for each of their figures.
    private sealed class Nodes
    {
        public Nodes(EffectGrid[] grids)
        {
            int count = grids.Sum(grid => grid.Rows.Sum(each => each.Row.Shares.Count(share => each.Share * share > Beyond / 4))),
                next = 0;
            (Parts, Shares, Effects, Etas, LogLikelihoods) = (
                new int[count],
                new double[count],
                new double[count],
                new double[count],
                new double[count]
            );
            Scores = new Vector256<double>[count];
            var blur = new Blur();
            for (int part = 0; part < grids.Length; part++)
            {
                foreach (var (share, row) in grids[part].Rows)
                {
                    int first = next;
                    for (int i = 0; i < row.Effects.Length; i++)
                    {
                        if (share * row.Shares[i] > Beyond / 4)
                        {
                            (Parts[next], Shares[next], Effects[next], Etas[next]) = (part, share * row.Shares[i], row.Effects[i], row.Eta);
                            next++;
                        }
                    }

                    foreach (var trial in grids[part].Trials)
                    {
                        Add(trial, first, next, blur);
                    }
                }
            }

            double total = Shares.Sum();
            Shares = Array.ConvertAll(Shares, share => share / total);
        }

        /// <summary>The timing of each.</summary>
        public int[] Parts { get; }

        public double[] Shares { get; }

        public double[] Effects { get; }

        public double[] Etas { get; }

        public double[] LogLikelihoods { get; }

        /// <summary>Each node's, for the priors of what was integrated out.</summary>
        public Vector256<double>[] Scores { get; }

        [MethodImpl(Simd.Hot)]
        private void Add(TrialCurve trial, int first, int end, Blur blur)
        {
            for (int node = first; node < end; node++)
            {
                var (scores, log) = blur.Average(trial, Effects[node], Etas[node]);
                LogLikelihoods[node] += log;
                Scores[node] += scores;
            }
        }
    }
}
