using System.Diagnostics.CodeAnalysis;
using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>Words what the core's messages mention as options and commands. Files have the same names as keys, and R as arguments.</summary>
internal static class CommandLineWords
{
    private static readonly Dictionary<Mention, string> Options = new()
    {
        [Mention.Model] = "model",
        [Mention.Anchor] = "anchor",
        [Mention.Priors] = "prior",
        [Mention.BaselinePriors] = "baseline-priors",
        [Mention.Borrow] = "borrow",
        [Mention.MapWeight] = "map-weight",
        [Mention.MapPrior] = "map-prior",
        [Mention.Covariates] = "covariate",
        [Mention.Subgroups] = "subgroup",
        [Mention.Include] = "include",
        [Mention.Exclude] = "exclude",
        [Mention.Prefer] = "prefer",
        [Mention.EventTimes] = "event-times",
        [Mention.Frailty] = "frailty",
        [Mention.Dose] = "dose",
        [Mention.DoseCurve] = "dose-curve",
        [Mention.At] = "at",
        [Mention.BaselineRisk] = "baseline-risk",
        [Mention.Horizon] = "horizon",
        [Mention.Margins] = "margin",
        [Mention.Chains] = "chains",
        [Mention.Draws] = "draws",
        [Mention.Threads] = "threads",
        [Mention.Level] = "level",
        [Mention.TimeUnit] = "time-unit",
        [Mention.DecimalMark] = "decimal",
        [Mention.Variations] = "vary",
        [Mention.Reference] = "reference",
        [Mention.Splits] = "split",
        [Mention.LeaveOneOut] = "leave-one-out",
        [Mention.Cumulative] = "cumulative",
        [Mention.Events] = "events",
        [Mention.StudyLike] = "like",
        [Mention.Scenarios] = "scenarios",
        [Mention.Shard] = "shard",
        [Mention.Report] = "out",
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
    public static string? Key(Mention mention) => Options.GetValueOrDefault(mention);

    private static string? Of(Mention mention, string? value) =>
        Commands.TryGetValue(mention, out string? command) ? $"`hazmeta {command}`"
        : Key(mention) is not { } key ? null
        : value is null ? $"--{key}"
        : value.AsSpan().ContainsAny('(', ' ') ? $"--{key} '{value}'"
        : $"--{key} {value}";
}
