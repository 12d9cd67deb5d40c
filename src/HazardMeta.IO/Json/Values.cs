using System.Diagnostics.CodeAnalysis;
using HazardMeta.Data;
using HazardMeta.IO.Settings;

namespace HazardMeta.IO.Json;

/// <summary>How single values enter JSON.</summary>
internal static class Values
{
    /// <summary>Null for a number that JSON cannot hold.</summary>
    public static double? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;

    /// <summary>In the words of the command line.</summary>
    [return: NotNullIfNotNull(nameof(phrase))]
    public static string? Worded(Phrase? phrase) => CommandLineWords.Of(phrase);

    /// <summary>An object with one member for each item, in their order.</summary>
    public static Dictionary<string, TView> ByName<T, TView>(this IEnumerable<T> items, Func<T, string> name, Func<T, TView> view) =>
        items.DistinctBy(name).ToDictionary(name, view);
}
