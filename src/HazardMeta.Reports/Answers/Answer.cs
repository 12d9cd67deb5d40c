using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>What one request gave, with all the ways to show it. The command line, the page and the library take theirs from here.</summary>
internal abstract class Answer
{
    /// <summary>False if the convergence checks failed, or those of too many fits.</summary>
    public abstract bool Converged { get; }

    /// <summary>The warnings that hold for the whole of it.</summary>
    public abstract IReadOnlyList<Notice> Warnings { get; }

    /// <summary>What has changed since an earlier run; null if none was given.</summary>
    public IReadOnlyList<Change>? Changes { get; set; }

    /// <summary>The views whose members make up its JSON.</summary>
    public object[] Views => Changes is null ? OwnViews : [.. OwnViews, new SinceJson(Changes)];

    protected abstract object[] OwnViews { get; }

    public string Json() => JsonText.Text(Views);

    /// <summary>For a terminal. Where a source is given, it says how that was read.</summary>
    protected abstract Block[] Text(TrialTable? source);

    /// <summary>The answer, what it rests on and the warnings, and of the rest only what was asked for.</summary>
    protected virtual Block[] Brief(TrialTable? source) => Text(source);

    protected virtual Block[] ChangesInText() => Manuscript.Changes([new("") { Changes = Changes }], areNamed: false);

    public string ForTerminal(TrialTable? source, bool inDetail = true) =>
        TextRenderer.Render([.. inDetail ? Text(source) : Brief(source), .. ChangesInText()]);

    /// <summary>What changed nothing and is not among the warnings. A setting at its default is no cause for one, but whoever typed it is told too.</summary>
    public virtual IEnumerable<Notice> Notes(RunSettings settings, Func<string?, bool> wasTyped) =>
        FindUnused(settings)
            .Where(unused =>
                !Warnings.Contains(unused.Notice) && (!unused.IsDefault || wasTyped(CommandLineWords.Typed(unused.Setting).Name))
            )
            .Select(unused => unused.Notice);

    /// <summary>The settings that had no part in it, whether or not they were set.</summary>
    protected abstract IEnumerable<Unused> FindUnused(RunSettings settings);

    /// <param name="settings">The run's settings, from which the report says how to reproduce it.</param>
    /// <param name="source">The table that was read, if there was one.</param>
    /// <param name="folder">The folder from which stored paths are to lead.</param>
    /// <param name="copies">Takes the copies of the inputs; null for none.</param>
    public abstract ReportContents Report(RunSettings settings, TrialTable? source, string folder, InputCopies? copies = null);

    protected static Block[] Reproduction(IEnumerable<TrialTable?> sources, long? seed, string[] arguments, string how) =>
        [
            new Heading("Reproducing this report"),
            new Facts([
                ("Version", $"HazardMeta {Words.Version}"),
                .. seed is null ? [] : new[] { ("Seed", Invariant($"{seed}")) },
                .. sources
                    .OfType<TrialTable>()
                    .Select(source => source.Checksum)
                    .Distinct()
                    .Select(checksum => ("SHA-256 of the input", checksum)),
            ]),
            new Paragraph(how),
            .. Invocation.Commands(arguments),
        ];

    protected static string Subtitle(string kind, ReportWording wording) =>
        string.Join(", ", new[] { kind + (wording.Analyst is null ? "" : $" by {wording.Analyst}"), wording.Date }.OfType<string>());

    /// <summary>The blocks with each input by its name alone, since its folders are the author's own affair.</summary>
    protected static Block[] WithoutFolders(Block[] blocks, IEnumerable<RunSettings> runs)
    {
        var files = runs.SelectMany(run => run.Data)
            .SelectMany(IO.Reading.DataFiles.Expand)
            .Select(path => (Path: path, Name: Path.GetFileName(Path.TrimEndingDirectorySeparator(path))))
            .Where(file => file.Name != "" && file.Name != file.Path)
            .OrderByDescending(file => file.Path.Length)
            .ToList();
        return Array.ConvertAll(
            blocks,
            block => block.Map(text => files.Aggregate(text, (rest, file) => rest.Replace(file.Path, file.Name, StringComparison.Ordinal)))
        );
    }

    protected static Block[] Inputs(InputCopies? copies) =>
        copies is null
            ? []
            :
            [
                new Paragraph(
                    Words.Sentences([
                        copies.Files is [] ? null : "The folder data holds a copy of the aggregate input: of a table, only what was read.",
                        .. copies.Left.Select(input => $"'{input.Key}' {input.Value}, and so is not copied."),
                        "hazmeta verify, given this folder, checks the input, runs the analysis again and compares the figures.",
                    ])
                ),
            ];
}
