using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>How far the data kept one borrowed prior.</summary>
/// <param name="Name">The hazard or fatal share, as in <see cref="PriorNames"/>.</param>
/// <param name="PriorWeight">The MAP part's weight before the main trials were seen.</param>
/// <param name="PosteriorWeight">Its weight after; under stratified borrowing, the mean over the trials.</param>
/// <param name="Components">
/// The posterior weight of each of the MAP mixture's components, then that of any vague one. A hazard under stratified
/// borrowing has just two: the whole MAP part's and the vague one's.
/// </param>
public sealed record BorrowedWeight(string Name, double PriorWeight, double PosteriorWeight, IReadOnlyList<double> Components);

/// <summary>What a fit took from historical controls.</summary>
/// <param name="Prior">The MAP prior, per year where the unit is known.</param>
/// <param name="Weights">The weight of its part in each robust mixture.</param>
/// <param name="History">The fit from which it was derived; null for a prior that was given.</param>
public sealed record BorrowingSummary(MapPrior Prior, IReadOnlyList<BorrowedWeight> Weights, MapResult? History)
{
    internal static BorrowingSummary Of(ModelSpec spec, DrawTable table, MapPrior prior, MapResult? history)
    {
        var weights = new List<BorrowedWeight>();
        foreach (var hazard in (HazardPrior[])[spec.Event, .. prior.Dropout is null ? [] : spec.Dropout])
        {
            weights.Add(
                hazard is ExchangeablePrior mixture
                    ? Weigh(mixture, table[PriorNames.Mean(hazard.Name)], table[PriorNames.Sd(hazard.Name)])
                    : Weigh((StratifiedPrior)hazard, table[DrawNames.MapShare(hazard.Name)].Average())
            );
        }

        foreach (var (mixture, name) in spec.Fatal.Zip([PriorNames.ControlFatal, PriorNames.TreatmentFatal]))
        {
            if (mixture is { Borrowed: > 0 })
            {
                double[] shares = table[name];
                double vague = mixture.Borrowed < mixture.Components.Length ? mixture.Components[^1].Weight : 0;
                double[] components = MeanShares(shares.Length, mixture.Components.Length, (i, parts) =>
                    mixture.LogDensity(Math.Log(shares[i]), Math.Log(Math.Max(1 - shares[i], 1e-300)), parts)
                );
                weights.Add(Weigh(name, vague, components));
            }
        }

        return new BorrowingSummary(prior, weights, history);
    }

    internal static BorrowedWeight Weigh(ExchangeablePrior mixture, double[] means, double[] sds) =>
        Weigh(
            mixture.Name,
            mixture.Components[^1] is IndependentHyperprior vague ? vague.Weight : 0,
            MeanShares(means.Length, mixture.Components.Length, (i, parts) => mixture.LogDensity(means[i], sds[i], parts))
        );

    private static BorrowedWeight Weigh(StratifiedPrior prior, double share) => Weigh(prior.Name, 1 - prior.Weight, [share, 1 - share]);

    private static BorrowedWeight Weigh(string name, double vagueWeight, double[] components) =>
        new(name, 1 - vagueWeight, vagueWeight > 0 ? 1 - components[^1] : 1, components);

    // Each component's share of the prior density, averaged over the draws: less noisy than counting visits.
    private static double[] MeanShares(int draws, int components, Action<int, double[]> setShares)
    {
        double[] shares = new double[components],
            sums = new double[components];
        for (int i = 0; i < draws; i++)
        {
            setShares(i, shares);
            for (int k = 0; k < components; k++)
            {
                sums[k] += shares[k];
            }
        }

        return Array.ConvertAll(sums, sum => sum / draws);
    }
}
