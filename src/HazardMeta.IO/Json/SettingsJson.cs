using System.Text.Json.Nodes;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.Priors;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>The settings in force. Their keys follow from the catalogue, so they have no record of their own.</summary>
internal static class SettingsJson
{
    public static JsonObject Of(AnalysisSettings settings, TimeUnit? unit, IReadOnlyDictionary<string, Prior> priors)
    {
        var (json, run) = (new JsonObject(), new RunSettings { Analysis = settings });
        foreach (var setting in Setting.All.Where(setting => setting.JsonName is not null))
        {
            json[setting.JsonName!] = setting.InForce(run) switch
            {
                IEnumerable<string> texts => new JsonArray([.. texts]),
                double number => Finite(number),
                int number => number,
                long number => number,
                var value => (value as Enum)?.Keyword() ?? value?.ToString(),
            };
        }

        json["priors"] = new JsonObject(priors.Select(prior => KeyValuePair.Create(prior.Key, (JsonNode?)prior.Value.ToString())));
        json["timeUnit"] = unit?.Keyword();
        json["observedEventTimes"] = settings.EventTimes is { IsObserved: true, Steps: not [] }
            ? settings.EventTimes.Plain.ToString()
            : null;
        return json;
    }
}
