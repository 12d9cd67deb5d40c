using HazardMeta.Data;

namespace HazardMeta.Priors;

/// <summary>What the historical arms say of one hazard, on the log scale.</summary>
/// <param name="Population">The prior of its mean and log standard deviation across trials, for non-stratified borrowing.</param>
/// <param name="NewTrial">The prior of one new trial's log hazard, for stratified borrowing.</param>
/// <param name="NewTrialMedian">The median of a new trial's log hazard.</param>
/// <param name="NewTrialVariance">Its variance.</param>
public sealed record HazardMap(
    IReadOnlyList<NormalComponent> Population,
    IReadOnlyList<StudentComponent> NewTrial,
    double NewTrialMedian,
    double NewTrialVariance
)
{
    internal double PopulationMean => Population.Sum(part => part.Weight * part.Mean);

    internal double PopulationMeanSd =>
        Math.Sqrt(Population.Sum(part => part.Weight * (part.MeanSpread * part.MeanSpread + Math.Pow(part.Mean - PopulationMean, 2))));

    /// <summary>The map with a normal bias added to ν. A t plus a normal is no t, so <see cref="NewTrial"/> is only moved: its user adds the spread.</summary>
    internal HazardMap WithBias(Prior bias)
    {
        var moved = Shift(bias.Location);
        return moved with
        {
            Population =
            [
                .. moved.Population.Select(part =>
                    part with
                    {
                        MeanSpread = double.Hypot(part.MeanSpread, bias.Scale),
                        Correlation = part.Correlation * part.MeanSpread / double.Hypot(part.MeanSpread, bias.Scale),
                    }
                ),
            ],
            NewTrialVariance = NewTrialVariance + bias.Scale * bias.Scale,
        };
    }

    internal HazardMap Shift(double by) =>
        new(
            [.. Population.Select(part => part with { Mean = part.Mean + by })],
            [.. NewTrial.Select(part => part with { Location = part.Location + by })],
            NewTrialMedian + by,
            NewTrialVariance
        );
}

/// <summary>A meta-analytic-predictive prior: the posterior of historical control arms, as mixtures.</summary>
/// <param name="TimeUnit">The unit of its hazards. Null if the history's was not known; it then suits only trials from the same table.</param>
/// <param name="Shape">The Weibull shape under which it was derived; 1 is the exponential.</param>
/// <param name="HistoricalArms">The number of arms behind it.</param>
/// <param name="Event">The event hazard.</param>
/// <param name="Dropout">The drop-out hazard; null if no historical arm reported drop-outs.</param>
/// <param name="Fatal">The fatal share; null if the history does not depend on it.</param>
public sealed record MapPrior(
    TimeUnit? TimeUnit,
    double Shape,
    int HistoricalArms,
    HazardMap Event,
    HazardMap? Dropout,
    IReadOnlyList<BetaComponent>? Fatal
)
{
    /// <summary>The variance of the frailty under which it was derived; 0 is none.</summary>
    public double Frailty { get; init; }

    /// <summary>The event times under which it was derived.</summary>
    public EventTimes EventTimes
    {
        get => Timing ?? new(Shape);
        init => Timing = value == new EventTimes(value.Shape) ? null : value;
    }

    /// <summary>Under piecewise event times: the time, in its unit, over which its event hazard is the mean.</summary>
    public double? MeanOver { get; init; }

    /// <summary>Whether all its arms gave person-time or a time on study, so that its event hazard allows for drop-out although <see cref="Dropout"/> is null.</summary>
    public bool FromExposure { get; init; }

    /// <summary>
    /// About how much observation the event prior is worth: 1/(v·λ), with v the variance of a new trial's log hazard and
    /// λ its median hazard. In patient-years, or in patients times the data's own unit where that is not known; under immediate events, in patients.
    /// </summary>
    public double PatientYears => Math.Exp(Math.Min(-InYears().Event.NewTrialMedian, 600)) / Event.NewTrialVariance;

    private EventTimes? Timing { get; init; }

    /// <summary>Says what makes this no distribution, as after an edit by hand. A valid prior gives nothing.</summary>
    internal IEnumerable<Phrase> FindProblems()
    {
        static bool Positive(double value) => value is > 1e-100 and < 1e100;
        static bool Moderate(double value) => Math.Abs(value) < 1e6;
        static bool Normalised(IEnumerable<double> weights) =>
            weights.All(Positive) && Math.Abs(weights.Sum() - 1) < 1e-6 && weights.Count() <= 100;
        foreach (var (name, map) in new[] { ("event", Event), ("dropout", Dropout) })
        {
            if (
                map is not null
                && !(
                    Normalised(map.Population.Select(part => part.Weight))
                    && Normalised(map.NewTrial.Select(part => part.Weight))
                    && map.Population.All(part =>
                        Moderate(part.Mean)
                        && Math.Abs(part.LogSd) < 50
                        && Positive(part.MeanSpread)
                        && Positive(part.LogSdSpread)
                        && Math.Abs(part.Correlation) < 1
                    )
                    && map.NewTrial.All(part => Moderate(part.Location) && Positive(part.Scale))
                    && Moderate(map.NewTrialMedian)
                    && Positive(map.NewTrialVariance)
                )
            )
            {
                yield return Say(
                    $"The MAP prior's {name} mixtures are not distributions: each mixture's weights must be positive and sum to 1, spreads be positive and correlations lie inside ±1. Derive it again with {Mention.Map}."
                );
            }
        }

        if (EventTimes.Steps is not [] && !Positive(MeanOver ?? 0))
        {
            yield return Say(
                $"The MAP prior has piecewise event times, and no time over which its hazard is the mean. Derive it again with {Mention.Map}."
            );
        }

        if (
            Fatal is not null
            && !(Normalised(Fatal.Select(part => part.Weight)) && Fatal.All(part => Positive(part.A) && Positive(part.B)))
        )
        {
            yield return Say(
                $"The MAP prior's fatal mixture is not a distribution: its weights must be positive and sum to 1, and a and b be positive. Derive it again with {Mention.Map}."
            );
        }
    }

    internal MapPrior InYears() =>
        TimeUnit is { } unit and not Data.TimeUnit.Years
            ? this with
            {
                TimeUnit = Data.TimeUnit.Years,
                EventTimes = EventTimes.In(unit),
                MeanOver = MeanOver * unit.InYears(),
                Event = Event.Shift(EventTimes.IsImmediate ? 0 : -Shape * Math.Log(unit.InYears())),
                Dropout = Dropout?.Shift(-Math.Log(unit.InYears())),
            }
            : this;
}
