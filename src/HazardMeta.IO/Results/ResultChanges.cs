using System.Text.Json.Nodes;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Json;

namespace HazardMeta.IO.Results;

/// <summary>Says what has changed between two results of one command. Figures count as far as they are printed.</summary>
internal static class ResultChanges
{
    private static readonly Dictionary<string, string> Counts = new()
    {
        ["n"] = "patients",
        ["y"] = "events",
        ["yAtMost"] = "bound on the events",
        ["z"] = "drop-outs",
        ["m"] = "fatal events",
        ["competing"] = "deaths from other causes",
        ["tau"] = "follow-up",
        ["exposure"] = "person-time",
        ["meanTime"] = "mean time on study",
        ["medianTime"] = "median time on study",
        ["logHr"] = "log hazard ratio",
        ["se"] = "standard error",
    };

    public static List<Change> Between(JsonObject earlier, JsonObject now)
    {
        // The first analysis of a grid or of a screen has the settings of all.
        static JsonNode? Find(JsonObject result, string key) =>
            result[key] ?? result.Items("analyses").Concat(result.Items("outcomes")).FirstOrDefault().At(key);
        bool isScreen = now.ContainsKey("outcomes");
        return
        [
            .. isScreen
                ? []
                : Data(
                    new(Find(earlier, "arms"), Find(earlier, "trials"), Find(earlier, "data")),
                    new(Find(now, "arms"), Find(now, "trials"), Find(now, "data"))
                ),
            .. Settings(Find(earlier, "settings"), Find(now, "settings"), isScreen),
            .. Effects(EffectsIn(earlier), EffectsIn(now)).OrderByDescending(change => change.Kind, StringComparer.Ordinal),
        ];
    }

    private static IEnumerable<Change> Names(string kind, string noun, IEnumerable<string?> was, IEnumerable<string?> now) =>
        new[]
        {
            (Names: now.Except(was).OfType<string>().ToList(), What: "added"),
            (Names: was.Except(now).OfType<string>().ToList(), What: "no longer included"),
        }
            .Where(each => each.Names is not [])
            .Select(each => new Change(kind, $"{noun} {each.What}: {Spelling.List(each.Names)}."));

    private static IEnumerable<Change> Data(Evidence was, Evidence now)
    {
        static string Named(JsonNode? arm) => $"'{arm.Text("trial")}', {arm.Text("arm")} arm";
        static IEnumerable<string?> Trials(JsonNode? list) => (list as JsonArray ?? []).Select(each => each.Text("trial"));
        var (before, after) = ((was.Arms as JsonArray ?? []).ToLookup(Named), (now.Arms as JsonArray ?? []).ToLookup(Named));
        bool hasArms = was.Arms is not null && now.Arms is not null;
        var trials =
            hasArms ? Names("trials", "Trials", Trials(was.Arms), Trials(now.Arms))
            : was.Trials is JsonArray && now.Trials is JsonArray ? Names("trials", "Trials", Trials(was.Trials), Trials(now.Trials))
            : [];
        var counts =
            from arm in after
            from old in before[arm.Key].Take(1)
            from count in Counts
            where old.Number(count.Key) != arm.First().Number(count.Key)
            select new Change(
                "counts",
                $"In {arm.Key}, the {count.Value} went from {StoredResult.Show(old.At(count.Key))} to {StoredResult.Show(arm.First().At(count.Key))}."
            );
        return [.. trials, .. counts, .. Totals("In all", was.Totals, now.Totals)];
    }

    private static Change[] Totals(string where, JsonNode? was, JsonNode? now) =>
        ((string[])["trials", "patients", "events"])
            .Where(key => was.Number(key) != now.Number(key))
            .Select(key => $"the {key} went from {was.Text(key)} to {now.Text(key)}")
            .ToList()
            is [_, ..] parts
            ? [new("counts", $"{where}, {string.Join(", ", parts[..^1])}{(parts.Count > 1 ? " and " : "")}{parts[^1]}.")]
            : [];

    private static IEnumerable<Change> Settings(JsonNode? was, JsonNode? now, bool isScreen)
    {
        static IEnumerable<(string Name, JsonNode? Value)> All(JsonNode? settings) =>
            (settings as JsonObject ?? []).SelectMany(member =>
                member.Value is JsonObject priors
                    ? priors.Select(prior => ($"prior of the {prior.Key.Replace('.', ' ')}", prior.Value))
                    :
                    [
                        (
                            string.Concat(
                                member.Key.Select(letter => char.IsUpper(letter) ? " " + char.ToLowerInvariant(letter) : $"{letter}")
                            ),
                            member.Value
                        ),
                    ]
            );

        // A prior that was centred on the crude rate follows the data, and has more digits than anybody types.
        static bool IsCentred(JsonNode? prior) => $"{prior}".Split('(', ',') is ["normal", { Length: > 12 }, _];
        return from old in All(was)
               join own in All(now) on old.Name equals own.Name
               where
                   !JsonNode.DeepEquals(old.Value, own.Value)
                   && !(IsCentred(old.Value) && IsCentred(own.Value))
                   && old.Name != "observed event times"
                   && !(isScreen && old.Name == "event times")
               select new Change(
                   "settings",
                   $"The {old.Name switch { "exclude" => "trials left out", "include" => "trials chosen", "borrow" => "borrowing", var name => name }} went from {StoredResult.Show(old.Value)} to {StoredResult.Show(own.Value)}."
               );
    }

    // Whatever has a hazard ratio of its own, by what it is called.
    private static Dictionary<string, JsonNode> EffectsIn(JsonNode result)
    {
        static IEnumerable<(string Name, JsonNode Effect)> Own(JsonNode node, string name) =>
            node.At("hazardRatio") is not null
                ? [(name, node)]
                : (node.At("treatments") as JsonObject ?? [])
                    .Where(each => each.Value.At("hazardRatio") is not null)
                    .Select(each => (name == "" ? each.Key : $"{name}, {each.Key}", each.Value!));
        return Own(result, "")
            .Concat(result.Items("analyses").SelectMany(each => Own(each, $"{each.Text("group")}: {each.Text("label")}")))
            .Concat(
                result
                    .Items("outcomes")
                    .SelectMany(each => Own(each, each.Text("outcome") + (each.Text("wholeClass") == "true" ? " (class)" : "")))
            )
            .Concat(
                from table in result.Items("tables")
                from row in table.Items("rows")
                where table.Text("name") != "subgroups"
                from each in Own(row, $"{table.Text("name")}: {row.Text("outcome")}")
                select each
            )
            .DistinctBy(each => each.Name)
            .ToDictionary(each => each.Name, each => each.Effect);
    }

    private static IEnumerable<Change> Effects(Dictionary<string, JsonNode> was, Dictionary<string, JsonNode> now)
    {
        static Estimate Ratio(JsonNode effect) =>
            effect.At("hazardRatio") is var ratio
                ? new(ratio.Number("median") ?? 0, ratio.Number("lower") ?? 0, ratio.Number("upper") ?? 0)
                : null!;
        static string Side(Estimate ratio, double limit) =>
            ratio.Lower > limit ? "above"
            : ratio.Upper < limit ? "below"
            : "across";
        foreach (var change in Names("figures", "Estimates", was.Keys, now.Keys))
        {
            yield return change;
        }

        foreach (var (name, effect) in now.Where(each => was.ContainsKey(each.Key)))
        {
            var (old, own, of) = (Ratio(was[name]), Ratio(effect), name == "" ? "" : $" of '{name}'");
            bool wasFlagged = was[name].Text("flagged") == "true",
                isFlagged = effect.Text("flagged") == "true",
                isListed = effect.At("flagged") is null || wasFlagged || isFlagged;
            Change?[] changes =
            [
                .. effect.At("flagged") is not null && isListed ? Totals($"For '{name}'", was[name].At("data"), effect.At("data")) : [],
                isListed && $"{old}" != $"{own}" ? new("figures", $"The hazard ratio{of} went from {old} to {own}.") : null,
                wasFlagged != isFlagged ? new("conclusions", $"'{name}' is {(isFlagged ? "now" : "no longer")} flagged as harm.") : null,
                .. effect
                    .Items("margins")
                    .Select(margin => margin.Number("margin") ?? 1)
                    .Prepend(1)
                    .Distinct()
                    .Where(limit => isListed && Side(old, limit) != Side(own, limit))
                    .Select(limit => new Change(
                        "conclusions",
                        Invariant($"The interval{of} lay {Side(old, limit)} {limit}, and now lies {Side(own, limit)} it.")
                    )),
            ];
            foreach (var change in changes.OfType<Change>())
            {
                yield return change;
            }
        }
    }

    private sealed record Evidence(JsonNode? Arms, JsonNode? Trials, JsonNode? Totals);
}
