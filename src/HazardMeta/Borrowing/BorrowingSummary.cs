using HazardMeta.Model;

namespace HazardMeta.Borrowing;

/// <summary>How far the data kept one borrowed prior.</summary>
/// <param name="Name">The hazard or fatal share, as in <see cref="PriorNames"/>.</param>
/// <param name="PriorWeight">The MAP part's weight before the main trials were seen.</param>
/// <param name="PosteriorWeight">Its weight after; under stratified borrowing, the mean over the trials.</param>
public sealed record BorrowedWeight(string Name, double PriorWeight, double PosteriorWeight);

/// <summary>What a fit took from historical controls.</summary>
/// <param name="Prior">The MAP prior, per year where the unit is known.</param>
/// <param name="Weights">The weight of its part in each robust mixture.</param>
/// <param name="History">The fit from which it was derived; null for a prior that was given.</param>
public sealed record BorrowingSummary(MapPrior Prior, IReadOnlyList<BorrowedWeight> Weights, MapResult? History)
{
    internal static BorrowingSummary Of(ModelSpec spec, DrawTable table, MapPrior prior, MapResult? history)
    {
        var weights = new List<BorrowedWeight>();
        foreach (var hazard in (HazardPrior[])[spec.Event, .. spec.Dropout])
        {
            weights.Add(hazard is ExchangeablePrior mixture
                ? Weigh(mixture, table[PriorNames.Mean(hazard.Name)], table[PriorNames.Sd(hazard.Name)])
                : new(hazard.Name, ((StratifiedPrior)hazard).Weight, table[DrawTable.MapShare(hazard.Name)].Average()));
        }

        foreach (var (mixture, name) in spec.Fatal.Zip([PriorNames.ControlFatal, PriorNames.TreatmentFatal]))
        {
            if (mixture is { Borrowed: > 0 })
            {
                double[] shares = table[name];
                double vague = mixture.Borrowed < mixture.Components.Length ? mixture.Components[^1].Weight : 0;
                weights.Add(new(name, 1 - vague, MeanShare(shares.Length, mixture.Components.Length, mixture.Borrowed, (i, parts) => mixture.LogDensity(Math.Log(shares[i]), Math.Log(Math.Max(1 - shares[i], 1e-300)), parts))));
            }
        }

        return new BorrowingSummary(prior, weights, history);
    }

    internal static BorrowedWeight Weigh(ExchangeablePrior mixture, double[] means, double[] sds) => new(
        mixture.Name,
        1 - (mixture.Components[^1] is IndependentHyperprior vague ? vague.Weight : 0),
        MeanShare(means.Length, mixture.Components.Length, mixture.Borrowed, (i, parts) => mixture.LogDensity(means[i], sds[i], parts)));

    // The borrowed components' share of the prior density, averaged over the draws: less noisy than counting visits.
    private static double MeanShare(int draws, int components, int borrowed, Action<int, double[]> setShares)
    {
        if (borrowed == 0 || borrowed == components)
        {
            return borrowed == 0 ? 0 : 1;
        }

        var shares = new double[components];
        double vague = 0;
        for (int i = 0; i < draws; i++)
        {
            setShares(i, shares);
            vague += shares[^1];
        }

        return 1 - vague / draws;
    }
}
