using HazardMeta.Priors;

namespace HazardMeta.Reports.Wording;

/// <summary>Priors as a paper states them, by what they are of and not by their keys.</summary>
internal static class PriorWords
{
    /// <summary>A list such as "Cauchy(0, 2.5) for the log hazard ratio". One that is centred on the data says so in place of its centre.</summary>
    public static string Of(IEnumerable<KeyValuePair<string, Prior>> priors, IReadOnlyList<string> dataCentred, bool isNetwork)
    {
        var parts = priors
            .GroupBy(
                pair =>
                    dataCentred.Contains(pair.Key)
                        ? $"normal, with standard deviation {Words.Number(pair.Value.Scale)} around the log of the crude rate in these data,"
                        : Words.Prior(pair.Value).Replace("cauchy", "Cauchy", StringComparison.Ordinal).Replace("student", "Student", StringComparison.Ordinal),
                pair => Subject(pair.Key, isNetwork)
            )
            .Select(same => $"{same.Key} for {Words.List([.. same])}")
            .ToList();
        return parts.Count > 2 ? $"{string.Join("; ", parts[..^1])}; and {parts[^1]}" : string.Join(", and ", parts);
    }

    /// <summary>Whether it is of the effect or of how that varies, and not of a baseline.</summary>
    public static bool IsOfEffect(string name) =>
        name
            is PriorNames.Effect
                or PriorNames.Heterogeneity
                or PriorNames.Coefficient
                or PriorNames.Subgroup
                or PriorNames.Ed50
                or PriorNames.Inconsistency;

    private static string Subject(string name, bool isNetwork) =>
        name switch
        {
            PriorNames.Effect => isNetwork ? "each log hazard ratio to the reference" : "the log hazard ratio",
            PriorNames.Heterogeneity => "the standard deviation between trials",
            PriorNames.Event => "each trial's log event hazard",
            PriorNames.Dropout => "each arm's log drop-out hazard",
            PriorNames.ControlFatal => "the fatal share of events under control",
            PriorNames.TreatmentFatal => "the fatal share of events under treatment",
            PriorNames.Shape => "the Weibull shape",
            PriorNames.Coefficient => "each coefficient, per standard deviation of its covariate",
            PriorNames.Subgroup => "each subgroup's offset",
            PriorNames.HistoryBias => "the difference between the current and the historical log event hazard",
            PriorNames.Inconsistency => "the difference between direct and indirect evidence",
            PriorNames.Ed50 => "the ED50 over the usual dose",
            _ =>
                $"the {(PriorNames.IsMean(name) ? "mean" : "standard deviation")} of the log {(name.Split('.') is ["dropout", var side, _] ? $"drop-out hazards under {side}" : "event hazards")}",
        };
}
