using System.Text.Json;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

/// <summary>Reads a record's members, of which any may be missing or of another type.</summary>
internal static class Json
{
    public static JsonElement At(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member) ? member : default;

    public static IEnumerable<JsonElement> Items(this JsonElement element, string name) =>
        element.At(name) is { ValueKind: JsonValueKind.Array } array ? array.EnumerateArray() : [];

    /// <summary>The text on one line; empty if there is none.</summary>
    public static string Text(this JsonElement element, string name) =>
        element.At(name) switch
        {
            { ValueKind: JsonValueKind.String } text => Cell.Of(text.GetString()).Text,
            { ValueKind: JsonValueKind.Number } number => number.GetRawText(),
            _ => "",
        };

    /// <summary>A number of patients, which the registry writes now as a number and now as text.</summary>
    public static int? Count(this JsonElement element, string name) =>
        (
            element.At(name) is { ValueKind: JsonValueKind.Number } number
                ? number.TryGetDouble(out double count)
                : double.TryParse(element.Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out count)
        )
        && double.IsInteger(count)
        && count >= 0
        && count <= Data.Limits.PatientsPerArm
            ? (int)count
            : null;

    /// <summary>Null if any is.</summary>
    public static int? Total(this IEnumerable<int?> counts)
    {
        long? total = 0;
        foreach (int? count in counts)
        {
            total += count;
        }

        return total <= Data.Limits.PatientsPerArm ? (int)total : null;
    }
}
