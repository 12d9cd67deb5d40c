using System.Text.Json;
using System.Text.Json.Nodes;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Results;

/// <summary>A result's JSON, of this release or an earlier one, read back.</summary>
internal static class StoredResult
{
    public const string Name = "result.json",
        OfReview = "review";

    public static JsonObject In(string folder)
    {
        string path = Path.Combine(folder, Name);
        try
        {
            return !File.Exists(path) ? throw new InputException($"'{folder}' has no {Name}. Give a folder that --out wrote.")
                : JsonNode.Parse(TextDecoder.ReadFile(path)) is JsonObject result && Command(result) is not null ? result
                : throw new JsonException();
        }
        catch (Exception exception) when (exception is JsonException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{path} is damaged, or is no result of HazardMeta. Give a folder as --out wrote it.");
        }
    }

    /// <summary>The result in a folder, which must be of this command.</summary>
    public static JsonObject Of(string command, string folder) =>
        In(folder) is var result && Command(result) == command
            ? result
            : throw new InputException(
                $"--since: '{folder}' holds a result of `hazmeta {Command(result)}`. Give a folder that `hazmeta {command}` wrote."
            );

    public static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();

    /// <summary>The command that wrote it, by the keys that only it has; null if none did.</summary>
    public static string? Command(JsonObject result) =>
        result.Number("formatVersion") is null ? null
        : result.ContainsKey("title") && result.ContainsKey("analyses") ? OfReview
        : result.ContainsKey("analyses") ? "sensitivity"
        : result.ContainsKey("designs") ? "design"
        : result.ContainsKey("tables") ? "safety"
        : result.ContainsKey("outcomes") ? "screen"
        : result.ContainsKey("study") ? "simulate"
        : result.ContainsKey("hazardRatio") ? "fit"
        : result.ContainsKey("treatments") ? "network"
        : result.ContainsKey("mixtureMisfit") ? "map"
        : null;

    /// <summary>A member; null if there is none, or this is no object.</summary>
    public static JsonNode? At(this JsonNode? node, string key) => (node as JsonObject)?[key];

    public static double? Number(this JsonNode? node, string key) =>
        node.At(key) is JsonValue value && value.GetValueKind() == JsonValueKind.Number ? value.GetValue<double>() : null;

    public static string? Text(this JsonNode? node, string key) => node.At(key) is JsonValue value ? value.ToString() : null;

    public static JsonObject[] Items(this JsonNode? node, string key) => [.. (node.At(key) as JsonArray ?? []).OfType<JsonObject>()];

    /// <summary>A value in a few words.</summary>
    public static string Show(JsonNode? node) =>
        node switch
        {
            null or JsonArray { Count: 0 } => "none",
            JsonArray items => items.All(item => item is JsonValue) ? string.Join(", ", items) : Invariant($"{items.Count} entries"),
            JsonObject => "present",
            _ => node.GetValueKind() == JsonValueKind.Number ? Invariant($"{node.GetValue<double>():G10}") : node.ToString(),
        };
}
