using System.Text.Json;

namespace HazardMeta.Tests.Support;

internal static class JsonLeaves
{
    /// <summary>Every value of a document, by its path.</summary>
    public static Dictionary<string, string> Of(string json)
    {
        static IEnumerable<KeyValuePair<string, string>> Walk(JsonElement element, string path) =>
            element.ValueKind switch
            {
                JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Walk(member.Value, $"{path}/{member.Name}")),
                JsonValueKind.Array => element.EnumerateArray().SelectMany((item, i) => Walk(item, Invariant($"{path}/{i}"))),
                _ => [new(path, element.GetRawText())],
            };
        return Walk(JsonDocument.Parse(json).RootElement, "").ToDictionary();
    }
}
