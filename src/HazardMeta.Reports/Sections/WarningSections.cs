using HazardMeta.Data;
using HazardMeta.Reports.Documents;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of warnings.</summary>
internal static class WarningSections
{
    private static readonly Heading Title = new("Warnings");

    /// <summary>Whether a block is of this section, where that starts a document.</summary>
    public static bool Has(Block block) => block == Title || block is Bullets;

    public static Block[] Of(IEnumerable<Notice> warnings) =>
        warnings.Select(warning => warning.Phrase).ToList() is [_, ..] messages ? [Title, new Bullets(messages, AreWarnings: true)] : [];

    /// <summary>The same without a heading.</summary>
    public static Block[] InBrief(IEnumerable<Notice> warnings) => [.. Of(warnings).Skip(1)];

    /// <summary>The warnings of many fits, each once, and after the names of those that have it unless all do.</summary>
    public static IEnumerable<Notice> Gather(IReadOnlyList<(string Name, IReadOnlyList<Notice> Warnings)> fits) =>
        fits.SelectMany(fit => fit.Warnings.Select(warning => (fit.Name, Warning: warning)))
            .GroupBy(pair => pair.Warning, pair => pair.Name)
            .Select(same => same.Count() == fits.Count ? same.Key : same.Key.Within(Spelling.List(same)));
}
