using System.Diagnostics.CodeAnalysis;
using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>Words what the core's messages mention as options and commands. Files have the same names as keys, and R as arguments.</summary>
internal static class CommandLineWords
{
    // The options of one command alone, which are no settings.
    private static readonly Dictionary<Mention, string> OwnOptions = new()
    {
        [Mention.StudyLike] = "like",
        [Mention.Scenarios] = "scenarios",
        [Mention.Shard] = "shard",
    };

    private static readonly Dictionary<Mention, string> Commands = new()
    {
        [Mention.Fit] = "fit",
        [Mention.Map] = "map",
        [Mention.Sensitivity] = "sensitivity",
        [Mention.Screen] = "screen",
        [Mention.Check] = "check",
        [Mention.Import] = "import",
        [Mention.ExampleStudy] = "example oncology-study",
    };

    [return: NotNullIfNotNull(nameof(message))]
    public static string? Of(string? message) => message is null ? null : Mention.Reword(message, Of);

    /// <summary>The name of the option; null if it is none.</summary>
    public static string? Key(Mention mention) =>
        Setting.All.FirstOrDefault(setting => setting.Mention == mention)?.Key ?? OwnOptions.GetValueOrDefault(mention);

    private static string? Of(Mention mention, string? value) =>
        Commands.TryGetValue(mention, out string? command) ? $"`hazmeta {command}`"
        : Key(mention) is not { } key ? null
        : value is null ? $"--{key}"
        : value.AsSpan().ContainsAny('(', ' ') ? $"--{key} '{value}'"
        : $"--{key} {value}";
}
