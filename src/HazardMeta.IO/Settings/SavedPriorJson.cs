using System.Text.Json.Serialization;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.IO.Settings;

/// <summary>A MAP prior as it is stored.</summary>
internal sealed record SavedPriorJson
{
    public const string OwnKind = "HazardMeta MAP prior";

    /// <summary>Version 2 has event times that are no Weibull. A prior without them is still written as version 1, which every release reads.</summary>
    public const int Latest = 2;

    public required int FormatVersion { get; init; }

    public string? Kind { get; init; }

    public string? TimeUnit { get; init; }

    public required double WeibullShape { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? EventTimes { get; init; }

    public double? MeanOver { get; init; }

    public double Frailty { get; init; }

    public bool FromExposure { get; init; }

    public required int HistoricalArms { get; init; }

    public double? PatientYears { get; init; }

    public required HazardMap Event { get; init; }

    public required HazardMap? Dropout { get; init; }

    public required IReadOnlyList<BetaComponent>? Fatal { get; init; }

    public static SavedPriorJson Of(MapPrior prior)
    {
        bool isWeibull = prior.EventTimes == new EventTimes(prior.Shape);
        return new()
        {
            FormatVersion = isWeibull ? 1 : Latest,
            Kind = OwnKind,
            TimeUnit = prior.TimeUnit?.Keyword(),
            WeibullShape = prior.Shape,
            EventTimes = isWeibull ? null : prior.EventTimes.ToString(),
            MeanOver = isWeibull ? null : prior.MeanOver,
            Frailty = prior.Frailty,
            FromExposure = prior.FromExposure,
            HistoricalArms = prior.HistoricalArms,
            PatientYears = double.IsFinite(prior.PatientYears) ? prior.PatientYears : null,
            Event = prior.Event,
            Dropout = prior.Dropout,
            Fatal = prior.Fatal,
        };
    }

    public MapPrior ToPrior() =>
        new(TimeUnit is null or "" ? null : Spelling.Parse<TimeUnit>(TimeUnit), WeibullShape, HistoricalArms, Event, Dropout, Fatal)
        {
            EventTimes = EventTimes is null ? new(WeibullShape) : Data.EventTimes.Parse(EventTimes),
            MeanOver = MeanOver,
            Frailty = Frailty,
            FromExposure = FromExposure,
        };
}

/// <summary>Reads and writes a saved prior. A member that it needs may be neither missing nor null.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(SavedPriorJson))]
internal sealed partial class SavedPriors : JsonSerializerContext;
