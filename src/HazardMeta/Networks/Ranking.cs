using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Networks;

/// <summary>Ranks the treatments by their hazard, from the lowest.</summary>
internal static class Ranking
{
    public const string Overlap = "ranks-overlap";

    /// <summary>By treatment and rank, the share of the draws.</summary>
    [MethodImpl(Simd.Hot)]
    public static double[][] Probabilities(double[][] effects)
    {
        int draws = effects[0].Length;
        var (values, order) = (new double[effects.Length], new int[effects.Length]);
        int[][] counts = Array.ConvertAll(effects, _ => new int[effects.Length]);
        for (int draw = 0; draw < draws; draw++)
        {
            for (int treatment = 0; treatment < order.Length; treatment++)
            {
                (values[treatment], order[treatment]) = (effects[treatment][draw], treatment);
            }

            Array.Sort(values, order);
            for (int rank = 0; rank < order.Length; rank++)
            {
                counts[order[rank]][rank]++;
            }
        }

        return Array.ConvertAll(counts, row => Array.ConvertAll(row, count => (double)count / draws));
    }

    /// <summary>Says where the order by SUCRA is more definite than the intervals are.</summary>
    public static IEnumerable<Notice> Caution(NetworkResult result)
    {
        var order = result.Treatments.OrderByDescending(treatment => treatment.Sucra).ToList();
        var place = order.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        int unsure = result.Comparisons.Count(pair =>
            Math.Abs(place[pair.Treatment] - place[pair.Control]) == 1 && pair.LogHazardRatio.Side == 0
        );
        var likeliest = order.MaxBy(treatment => treatment.RankProbabilities[0])!;
        return unsure == 0 || order.Count == 2
            ? []
            :
            [
                new(
                    Overlap,
                    Invariant(
                        $"The ranks are uncertain, because the treatments' intervals overlap: for {unsure} of the {order.Count - 1} pairs of neighbours in the ranking, the interval of their hazard ratio includes 1. '{likeliest.Name}' is likeliest to have the lowest hazard, with probability {Math.Min(0.99, likeliest.RankProbabilities[0]):F2}{(likeliest.RankProbabilities[0] > 0.99 ? " or more" : "")}."
                    ),
                    "Judge by the intervals, not by the ranks."
                ),
            ];
    }
}
