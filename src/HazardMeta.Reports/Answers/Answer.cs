using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Results;

namespace HazardMeta.Reports.Answers;

/// <summary>What one request gave, with all the ways to show it. The command line, the page and the library take theirs from here.</summary>
internal abstract class Answer
{
    /// <summary>False if the convergence checks failed, or those of too many fits.</summary>
    public abstract bool Converged { get; }

    /// <summary>The warnings that hold for the whole of it.</summary>
    public abstract IReadOnlyList<Notice> Warnings { get; }

    public abstract string Json();

    /// <summary>For a terminal. Where a source is given, it says how that was read.</summary>
    protected abstract Block[] Text(TrialTable? source);

    public string ForTerminal(TrialTable? source) => TextRenderer.Render(Text(source));

    /// <summary>What changed nothing and is not among the warnings. A setting at its default is no cause for one, but whoever typed it is told too.</summary>
    public IEnumerable<Notice> Notes(RunSettings settings, Func<string?, bool> wasTyped) =>
        FindUnused(settings)
            .Where(unused => !Warnings.Contains(unused.Notice) && (!unused.IsDefault || wasTyped(CommandLineWords.Key(unused.Setting))))
            .Select(unused => unused.Notice);

    /// <summary>The settings that had no part in it, whether or not they were set.</summary>
    protected abstract IEnumerable<Unused> FindUnused(RunSettings settings);

    /// <param name="settings">The run's settings, from which the report says how to reproduce it.</param>
    /// <param name="source">The table that was read, if there was one.</param>
    /// <param name="folder">The folder from which stored paths are to lead.</param>
    public abstract ReportContents Report(RunSettings settings, TrialTable? source, string folder);

    protected static Block[] Reproduction(TrialTable? source, long seed, string[] arguments, string how) =>
        [
            new Heading("Reproducing this report"),
            new Facts([
                ("Version", $"HazardMeta {Words.Version}"),
                ("Seed", Invariant($"{seed}")),
                .. source is null ? [] : new[] { ("SHA-256 of the input", source.Checksum) },
            ]),
            new Paragraph(how),
            .. Invocation.Commands(arguments),
        ];
}
