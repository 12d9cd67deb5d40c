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
        var nodes = grids.SelectMany((grid, part) => Nodes(grid, part, 1.0 / grids.Length)).ToArray();
        double[] Term(string name)
        {
            int score = Array.IndexOf(Nuisances, name);
            return name switch
            {
                PriorNames.Effect => Array.ConvertAll(nodes, node => grids[0].EffectPrior.LogDensity(node.Effect)),
                PriorNames.Heterogeneity => Array.ConvertAll(nodes, node => grids[0].HeterogeneityPrior!.LogDensity(node.Eta)),
                _ => Array.ConvertAll(nodes, node => node.Scores[score]),
            };
        }

        string[] names = [.. priors];
        List<double[]> terms = [.. names.Select(Term)];
        terms.Add(terms.Aggregate((sum, term) => [.. sum.Zip(term, (one, other) => one + other)]));
        terms.Add(Array.ConvertAll(nodes, node => node.LogLikelihood));

        double total = nodes.Sum(node => node.Share);
        double[] shares = Array.ConvertAll(nodes, node => node.Share / total);
        int[] parts = Array.ConvertAll(nodes, node => node.Part);
        SortedDraws[] quantities =
        [
            new(Array.ConvertAll(nodes, node => node.Effect)),
            .. grids[0].Heterogeneity is null ? [] : new SortedDraws[] { new(Array.ConvertAll(nodes, node => node.Eta)) },
        ];
        return (
            names,
            [.. terms.Select(term => (PowerScaling.Measure(PowerScaling.Centred(term, parts, shares), quantities, shares, Beyond), true))]
        );
    }

    private static List<Node> Nodes(EffectGrid grid, int part, double weight)
    {
        var (blur, nodes) = (new Blur(), new List<Node>());
        foreach (var (share, row) in grid.Rows)
        {
            int[] kept = [.. Enumerable.Range(0, row.Effects.Length).Where(i => share * row.Shares[i] > Beyond / 4)];
            var (scores, logs) = (new Vector256<double>[kept.Length], new double[kept.Length]);
            foreach (var trial in grid.Trials)
            {
                AddScores(trial, row, kept, blur, scores, logs);
            }

            nodes.AddRange(
                kept.Select(
                    (i, place) => new Node(part, weight * share * row.Shares[i], row.Effects[i], row.Eta, logs[place], scores[place])
                )
            );
        }

        return nodes;
    }

    [MethodImpl(Simd.Hot)]
    private static void AddScores(TrialCurve trial, EffectRow row, int[] kept, Blur blur, Vector256<double>[] scores, double[] logs)
    {
        for (int place = 0; place < kept.Length; place++)
        {
            var own = blur.Average(trial, row.Effects[kept[place]], row.Eta);
            (scores[place], logs[place]) = (scores[place] + own.Scores, logs[place] + own.Log);
        }
    }

    private readonly record struct Node(int Part, double Share, double Effect, double Eta, double LogLikelihood, Vector256<double> Scores);
}
