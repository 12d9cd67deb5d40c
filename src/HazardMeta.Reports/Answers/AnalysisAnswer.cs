using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>An answer from a table of trials, which its settings reproduce.</summary>
internal abstract class AnalysisAnswer(Verb verb, string kind) : Answer
{
    /// <summary>The draws, if they can be saved.</summary>
    protected virtual (PosteriorDraws Draws, Convergence Checks)? Draws => null;

    /// <summary>The lines of its summary of findings, where it may have several.</summary>
    protected virtual Finding[] Rated => [];

    public sealed override IEnumerable<Notice> Notes(RunSettings settings, Func<string?, bool> wasTyped) =>
        base.Notes(settings, wasTyped).Concat(Finding.Unrated(Rated, settings.Wording));

    public sealed override ReportContents Report(RunSettings settings, TrialTable? source, string folder, InputCopies? copies = null)
    {
        string command = verb.Keyword();
        var names = Names.Of(settings, source);
        var chapter = Chapter(names, source) with
        {
            Name = Words.Capital(names.Outcome ?? "the event"),
            Wording = settings.Wording,
            Changes = Changes,
        };
        var stored = Pinned(copies?.Add(settings, source) ?? settings, source);
        Block[] reproduction =
        [
            .. Reproduction(
                [source],
                settings.Analysis.Seed,
                [
                    command,
                    .. Invocation.Arguments(
                        copies is null ? settings : stored.WithInputs(path => Shown(path, folder)) with { Analysis = settings.Analysis }
                    ),
                ],
                $"In this report's folder, hazmeta {command} --settings settings.toml gives the same figures. It stands for:"
            ),
            .. Inputs(copies),
        ];
        return new(
            settings.Wording.Title ?? Title(chapter.Names),
            Subtitle(kind, settings.Wording),
            WithoutFolders(Manuscript.Of([chapter], isReview: false, reproduction), [settings]),
            chapter.Tables,
            [
                OutputFile.OfText(StoredResult.Name, Json),
                OutputFile.OfText("settings.toml", () => SettingsFile.Write(stored, folder)),
                .. copies?.Files ?? [],
                .. DrawFiles(settings),
            ]
        )
        {
            Findings = chapter.Findings,
            Working =
            [
                new Lead(chapter.Summary),
                .. FigureNumbers.Numbered([.. chapter.Appendix.TakeWhile(WarningSections.Has), .. chapter.Opening, .. chapter.Results], 1),
                .. chapter.Appendix.SkipWhile(WarningSections.Has),
                .. reproduction,
            ],
        };
    }

    /// <summary>It as a part of a report.</summary>
    public Chapter Chapter(Names names, TrialTable? source)
    {
        var told = Tell(names, source);
        return told with { Methods = cite => [.. Method.Of(Topic.Data, source?.Definitions ?? []), .. told.Methods(cite)] };
    }

    /// <summary>The same without what the reader adds to the methods.</summary>
    public abstract Chapter Tell(Names names, TrialTable? source);

    /// <summary>
    /// The settings with the model, the anchor and the timing that were used, so that no later default can change a stored answer.
    /// Beside patients each outcome has its own timing. The paper's model has its own too, and stating that would change the answer beside it.
    /// </summary>
    public RunSettings Pinned(RunSettings settings, TrialTable? source)
    {
        var (given, used) = (settings.Analysis, Used(settings).ToList());
        var pinned = given with
        {
            StatedAnchor = used.Select(each => each.Anchor).Distinct().ToList() is [var anchor] ? anchor : given.StatedAnchor,
            StatedModel = used.Select(each => each.Model).Distinct().ToList() is [var model] ? model : given.StatedModel,
        };
        bool statesTiming = source?.HasPatients != true && pinned.StatedAnchor == Anchor.Within;
        return settings with { Analysis = statesTiming ? pinned with { EventTimes = pinned.EventTimes } : pinned };
    }

    protected virtual string Title(Names names) =>
        $"{Words.Capital(names.Outcome ?? "an adverse event")} with {names.Treatment} against {names.Control}";

    /// <summary>The settings of its fits, with all that was left open decided.</summary>
    protected abstract IEnumerable<AnalysisSettings> Used(RunSettings settings);

    // A copy by its path in the folder, and anything else by its name.
    private static string Shown(string path, string folder) =>
        Path.GetRelativePath(folder, path).Replace('\\', '/') is var inside
        && !inside.StartsWith("..", StringComparison.Ordinal)
        && !Path.IsPathRooted(inside)
            ? inside
            : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    private IEnumerable<OutputFile> DrawFiles(RunSettings settings) =>
        settings.SaveDraws && Draws is var (draws, checks)
            ? Enumerable
                .Range(0, draws.Chains)
                .Select(chain => new OutputFile(ReportFolder.DrawsName(chain), stream =>
                    CmdStanCsv.Write(stream, draws, checks, chain, settings.Analysis.Seed)
                ))
            : [];
}
