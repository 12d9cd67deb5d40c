using HazardMeta.Data;

namespace HazardMeta.Networks;

/// <summary>Ranks the treatments by their hazard, from the lowest.</summary>
internal static class Ranking
{
    public const string Overlap = "ranks-overlap";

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
