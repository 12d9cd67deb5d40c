using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Builds w·MAP + (1 − w)·vague for each baseline parameter. The map is null only for stratified borrowing at w = 0.</summary>
internal sealed class RobustPriors(AnalysisSettings settings, MapPrior? map, Timing timing)
{
    /// <summary>What history says of one of the current hazards, after any allowance for bias.</summary>
    public static HazardMap History(MapPrior map, string name, AnalysisSettings settings) =>
        name != PriorNames.Event ? map.Dropout!
        : settings.Priors.TryGetValue(PriorNames.HistoryBias, out var bias) ? map.Event.WithBias(bias)
        : map.Event;

    /// <summary>The non-stratified mixture on (ν, log σ). A part of weight 0 is left out.</summary>
    public static ExchangeablePrior Population(string name, HazardMap history, double weight)
    {
        Hyperprior[] borrowed = weight > 0 ? [.. history.Population.Select(part => new NormalHyperprior(part, weight))] : [];
        Hyperprior[] vague =
            weight < 1
                ?
                [
                    new IndependentHyperprior(
                        Prior.Normal(history.PopulationMean, HazardPrior.WeakScale),
                        Prior.HalfNormal(HazardPrior.WeakScale),
                        1 - weight
                    ),
                ]
                : [];
        return new ExchangeablePrior(name, [.. borrowed, .. vague]);
    }

    public HazardPrior Hazard(string name, IEnumerable<ModelArm> arms)
    {
        if (map is null)
        {
            return new StratifiedPrior(name, PriorChoice.LogCrudeRate(name, arms, timing), [], 0);
        }

        // Without z nothing could pull drop-out away from a vague component, which would then swamp the hazard ratio.
        var history = History(map, name, settings);
        double weight = name != PriorNames.Event && arms.All(arm => arm.Leavers is null) ? 1 : settings.MapWeight;
        return settings.Borrow == BorrowingKind.Stratified
            ? new StratifiedPrior(name, history.NewTrial.Sum(part => part.Weight * part.Location), [.. history.NewTrial], weight)
            {
                BiasSd = name == PriorNames.Event ? settings.Priors.GetValueOrDefault(PriorNames.HistoryBias)?.Scale ?? 0 : 0,
            }
            : Population(name, history, weight);
    }

    /// <summary>Null if there is nothing to borrow of the fatal share.</summary>
    public BetaMixture? Fatal()
    {
        double weight = settings.MapWeight;
        return map?.Fatal is { } history && weight > 0
            ? new(
                [
                    .. history.Select(part => part with { Weight = weight * part.Weight }),
                    .. weight < 1 ? [new BetaComponent(1 - weight, 0.5, 0.5)] : Array.Empty<BetaComponent>(),
                ],
                history.Count
            )
            : null;
    }
}
