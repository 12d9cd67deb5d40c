using System.Diagnostics.CodeAnalysis;
using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>Words what the core's messages mention as options and commands. Files have the same names as keys, and R as arguments.</summary>
internal static class CommandLineWords
{
    // The options of one command alone, which are no settings.
    private static readonly Dictionary<Referent, string> OwnOptions = new()
    {
        [Mention.StudyLike] = "like",
        [Mention.Scenarios] = "scenarios",
        [Mention.Shard] = "shard",
    };

    private static readonly Dictionary<Referent, Referent> Commands = new()
    {
        [Mention.Fit] = Subcommand.Fit,
        [Mention.Map] = Subcommand.Map,
        [Mention.Sensitivity] = Subcommand.Sensitivity,
        [Mention.Screen] = Subcommand.Screen,
        [Mention.Check] = Subcommand.Check,
        [Mention.Import] = Subcommand.Import,
        [Mention.ExampleStudy] = Subcommand.Example.Is("oncology.toml"),
    };

    [return: NotNullIfNotNull(nameof(phrase))]
    public static string? Of(Phrase? phrase) => phrase?.In((mention, _) => Typed(mention).ToString());

    /// <summary>The <see cref="Flag"/> or the <see cref="Subcommand"/> that a mention of the core's stands for. Any other stays as it is.</summary>
    public static Referent Typed(Referent mention)
    {
        var bare = mention with { Value = null };
        if ((Setting.All.FirstOrDefault(setting => setting.Mention == bare)?.Key ?? OwnOptions.GetValueOrDefault(bare)) is not { } key)
        {
            return Commands.GetValueOrDefault(bare, mention);
        }

        return mention.Value.AsSpan().ContainsAny('(', ' ')
            ? new Flag(key).Quoting(mention.Value)
            : new Flag(key) { Value = mention.Value };
    }
}
