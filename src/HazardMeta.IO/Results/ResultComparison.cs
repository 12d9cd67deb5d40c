using System.Text.Json;
using System.Text.Json.Nodes;

namespace HazardMeta.IO.Results;

/// <summary>Holds a stored result against the same run made again. What only the new one has is passed over.</summary>
internal static class ResultComparison
{
    // In standard errors of a difference. A result has hundreds of figures, so it is strict for none of them alone.
    private const double Errors = 5;

    // The least effective sample size of a fit that converged.
    private const double Draws = 400;

    private static readonly string[] Unrelated = ["version", "formatVersion", "since", "problems"];

    // What describes the draws themselves, or is worded from them.
    private static readonly string[] Noise =
    [
        "diagnostics",
        "priorSensitivity",
        "warnings",
        "conclusion",
        "conclusions",
        "conclusionChanges",
        "splitConclusion",
        "leaveOneOutConclusion",
        "message",
        "problem",
        "converged",
        "numberNeededToHarm",
        "population",
        "newTrial",
        "components",
        "fatal",
        "mixtureMisfit",
        "medianEss",
        "retried",
        "notConverged",
        "shrunkenHazardRatio",
    ];

    // What no draw enters.
    private static readonly string[] Exact =
    [
        "data",
        "settings",
        "arms",
        "classical",
        "mantelHaenszelOddsRatio",
        "provenance",
        "incidence",
        "likeness",
        "periods",
        "controlRisk",
        "margin",
        "dose",
        "trials",
        "events",
    ];

    /// <summary>Every value that is not equal.</summary>
    public static List<string> Differences(JsonObject stored, JsonObject again) => [.. Walk(stored, again, "", null)];

    /// <summary>Those that Monte Carlo error does not explain. Where the draws are the same, it explains none.</summary>
    public static List<string> Unexplained(JsonObject stored, JsonObject again, bool isSameRelease)
    {
        HashSet<double> errors = [.. MonteCarloErrors(stored)];
        if (!isSameRelease || errors.Count == 0 || !errors.IsSubsetOf(MonteCarloErrors(again)))
        {
            return [.. Walk(stored, again, "", true)];
        }

        // A result without any draws may differ between machines by rounding.
        return errors.SetEquals([0]) ? [.. Walk(stored, again, "", false)] : Differences(stored, again);
    }

    /// <summary>The ratios of a result that are not those of their own logs, by which they are judged.</summary>
    public static IEnumerable<string> Contradictions(JsonNode? node, string path = "") =>
        node switch
        {
            JsonArray items => items.SelectMany((item, i) => Contradictions(item, Invariant($"{path}{i}/"))),
            JsonObject members =>
            [
                .. from end in (string[])["median", "lower", "upper"]
                let log = members["logHazardRatio"].Number(end)
                let ratio = members["hazardRatio"].Number(end)
                where Math.Abs(log ?? 700) < 700 && !(Math.Abs(Math.Log(ratio ?? 0) - log!.Value) < 1e-6)
                select Invariant($"{path}hazardRatio/{end} is {ratio:G4}, and its log gives {Math.Exp(log!.Value):G4}"),
                .. members.SelectMany(member => Contradictions(member.Value, $"{path}{member.Key}/")),
            ],
            _ => [],
        };

    /// <summary>Takes out of a stored result the risks that answer another question than the new one's, and counts them.</summary>
    public static int RemoveOtherRisks(JsonNode? stored, JsonNode? again)
    {
        if (stored is JsonArray before && again is JsonArray after && before.Count == after.Count)
        {
            return Pairs(before, after).Sum(pair => RemoveOtherRisks(pair.Was, pair.Now));
        }

        if (stored is not JsonObject was || again is not JsonObject now)
        {
            return 0;
        }

        bool isOther = was["absolute"].Text("estimand") is { } estimand && estimand != now["absolute"].Text("estimand");
        return (isOther && was.Remove("absolute") ? 1 : 0) + was.Sum(member => RemoveOtherRisks(member.Value, now[member.Key]));
    }

    // The Monte Carlo errors identify the draws.
    private static IEnumerable<double> MonteCarloErrors(JsonNode? node) =>
        node.Number("mcse") is { } error ? [error]
        : node is JsonObject members ? members.SelectMany(member => MonteCarloErrors(member.Value))
        : (node as JsonArray ?? []).SelectMany(MonteCarloErrors);

    // Where isNoisy is null nothing is forgiven, and where it is false only rounding.
    private static IEnumerable<string> Walk(JsonNode? stored, JsonNode? again, string path, bool? isNoisy, double? tolerance = null) =>
        (stored, again) switch
        {
            (JsonObject was, JsonObject now) => was.Where(member =>
                    !Unrelated.Contains(member.Key) && !(isNoisy == true && IsNoise(member.Key, was))
                )
                .SelectMany(member =>
                    Walk(
                        member.Value,
                        now[member.Key],
                        $"{path}/{member.Key}",
                        isNoisy is null ? null : isNoisy.Value && !IsExact(member),
                        isNoisy == true ? Tolerance(member.Key, was, now) : null
                    )
                ),
            (JsonArray was, JsonArray now) when was.Count == now.Count => Pairs(was, now)
                .SelectMany(pair => Walk(pair.Was, pair.Now, $"{path}/{pair.Name}", isNoisy)),
            _ when JsonNode.DeepEquals(stored, again) || (isNoisy is not null && AreNear(stored, again, isNoisy.Value, tolerance)) => [],
            _ => [$"{path.TrimStart('/')} was {StoredResult.Show(stored)}, and is {StoredResult.Show(again)}"],
        };

    private static bool IsExact(KeyValuePair<string, JsonNode?> member) =>
        Exact.Contains(member.Key) && !(member is { Key: "trials", Value: JsonArray });

    // A ratio beside its log is judged by the log.
    private static bool IsNoise(string key, JsonObject parent) =>
        Noise.Contains(key)
        || (key == "hazardRatio" && parent.ContainsKey("logHazardRatio"))
        || (parent.ContainsKey("mcse") && key is not ("median" or "mean" or "lower" or "upper"))
        || key.EndsWith("Mcse", StringComparison.Ordinal);

    // A screen's outcomes are ranked by their figures, and so are matched by name.
    private static IEnumerable<(string Name, JsonNode? Was, JsonNode? Now)> Pairs(JsonArray was, JsonArray now)
    {
        var named = now.ToLookup(item => item.Text("outcome"));
        return was.Select(
            (item, i) =>
                item.Text("outcome") is { } name && named[name].Count() < 2
                    ? (name, item, named[name].FirstOrDefault())
                    : (Invariant($"{i}"), item, now[i])
        );
    }

    private static double? Tolerance(string key, JsonObject was, JsonObject now)
    {
        // A stored error is believed only as far as a fit that converged could have it.
        double? Both(string name) =>
            Errors
                * double.Hypot(
                    Math.Min(was.Number(name) ?? now.Number(name) ?? double.NaN, now.Number("sd") / 5 ?? double.MaxValue),
                    now.Number(name) ?? double.NaN
                )
                is var error
            && double.IsFinite(error)
                ? error
                : null;
        return key switch
        {
            "mean" => Both("mcse"),
            "median" when was.ContainsKey("mcse") => 2 * Both("mcse"),
            "lower" when was.ContainsKey("mcse") => Both("mcseLower") ?? 3 * Both("mcse"),
            "upper" when was.ContainsKey("mcse") => Both("mcseUpper") ?? 3 * Both("mcse"),

            // An end of an interval from so few draws has an error of a thirtieth of its width. That of a ratio is on the log scale.
            "median" or "lower" or "upper" when now.Number("upper") / now.Number("lower") is > 10 and var span && now.Number("lower") > 0 =>
                now.Number(key) * (Math.Pow(span, Errors * Math.Sqrt(2) / 30) - 1),
            "median" or "lower" or "upper" => (now.Number("upper") - now.Number("lower")) * Errors * Math.Sqrt(2) / 30,
            _ => Both(key + "Mcse"),
        };
    }

    private static bool AreNear(JsonNode? stored, JsonNode? again, bool isNoisy, double? tolerance)
    {
        if ((stored?.GetValueKind(), again?.GetValueKind()) is not (JsonValueKind.Number, JsonValueKind.Number))
        {
            return false;
        }

        double was = stored!.GetValue<double>(),
            now = again!.GetValue<double>(),
            mean = (was + now) / 2;
        double allowed = !isNoisy
            ? 0
            : tolerance
                ?? (
                    mean is >= 0 and <= 1
                        ? Errors * Math.Sqrt(2 * mean * (1 - mean) / Draws)
                        : Errors * Math.Sqrt(2 / Draws) * Math.Abs(mean)
                );
        return Math.Abs(was - now) <= allowed + 1e-6 * Math.Abs(mean);
    }
}
