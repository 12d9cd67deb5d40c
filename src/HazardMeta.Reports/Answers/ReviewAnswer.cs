using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Json;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Numerics;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>One analysis of a review, with its answer or with why it has none.</summary>
internal sealed record ReviewPart(ReviewEntry Entry, TrialTable? Table, AnalysisAnswer? Answer, IReadOnlyList<Phrase> Problems)
{
    public IReadOnlyList<Change>? Changes { get; init; }
}

/// <summary>Many analyses as one report.</summary>
internal sealed class ReviewAnswer(string? title, ReviewPart[] parts) : Answer
{
    public IReadOnlyList<ReviewPart> Parts => parts;

    public override bool Converged => Array.TrueForAll(parts, part => part.Answer?.Converged == true);

    public override IReadOnlyList<Notice> Warnings =>
        [
            .. WarningSections.Gather([
                .. parts
                    .Where(part => part.Answer is not null)
                    .Select(part =>
                        (
                            part.Entry.Name,
                            (IReadOnlyList<Notice>)[.. part.Answer!.Warnings.Concat(part.Answer.Notes(part.Entry.Settings, _ => false))]
                        )
                    ),
            ]),
        ];

    public override ReportContents Report(RunSettings settings, TrialTable? source, string folder, InputCopies? copies = null)
    {
        ReviewEntry[] stored = [.. parts.Select(part => part.Entry with { Settings = Stored(part, copies) })];
        Chapter[] chapters = Chapters;
        Block[] reproduction =
        [
            .. Reproduction(
                parts.Select(part => part.Table),
                null,
                ["review", ReviewFile.Name],
                "Run in this report's folder, this command gives the same figures:"
            ),
            .. Inputs(copies),
        ];
        return new(
            title
                ?? (
                    chapters.Select(chapter => (chapter.Names.Treatment, chapter.Names.Control)).Distinct().ToList()
                        is [var (treatment, control)]
                        ? $"Adverse events with {treatment} against {control}"
                        : "Adverse events"
                ),
            Subtitle("A Bayesian meta-analysis", parts[0].Entry.Settings.Wording),
            WithoutFolders(Manuscript.Of(chapters, isReview: true, reproduction, Changes), parts.Select(part => part.Entry.Settings)),
            [
                .. chapters
                    .SelectMany(chapter => chapter.Tables)
                    .DefaultIfEmpty(new("analyses", ["name"], parts.Select(part => new object?[] { part.Entry.Name }))),
            ],
            [
                OutputFile.OfText(StoredResult.Name, Json),
                OutputFile.OfText(ReviewFile.Name, () => ReviewFile.Write(title, stored, folder)),
                .. copies?.Files ?? [],
            ]
        );
    }

    protected override object[] OwnViews => [new ReviewDocument(title, [.. parts.Select(View)])];

    private static AnalysisJson View(ReviewPart part) =>
        new(
            part.Entry.Name,
            part.Entry.Verb.Keyword(),
            part.Answer is null ? null : JsonText.Merge(part.Answer.Views),
            [.. part.Problems.Select(problem => CommandLineWords.Of(problem))],
            part.Changes
        );

    protected override Block[] Text(TrialTable? source)
    {
        Chapter[] chapters = Chapters;
        return
        [
            .. title is null ? Array.Empty<Block>() : [new Lead(title)],
            .. parts
                .Zip(chapters)
                .SelectMany(each =>
                    new Block[]
                    {
                        new Heading(each.Second.Name),
                        new Paragraph(each.Second.Summary),
                        new Bullets(each.First.Problems, AreWarnings: true),
                    }
                ),
            .. WarningSections.Of(Warnings),
        ];
    }

    protected override Block[] ChangesInText() =>
        [
            .. Manuscript.Changes(
                [.. parts.Select(part => new Chapter("") { Name = part.Entry.Name, Changes = part.Changes })],
                areNamed: true
            ),
            new Bullets([.. Changes?.Select(change => change.Message) ?? []]),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => [];

    private static RunSettings Stored(ReviewPart part, InputCopies? copies) =>
        (copies?.Add(part.Entry.Settings, part.Table) ?? part.Entry.Settings) is var own && part.Answer is { } answer
            ? answer.Pinned(own, part.Table)
            : own;

    // Telling a chapter checks its predictions, which is a quarter of the work, so the text and the report share them.
    private Chapter[] Chapters =>
        field ??= Work.Map(parts.Length, parts.Min(part => part.Entry.Settings.Analysis.Threads), i => Tell(parts[i], i), null, default);

    // Its heading names its outcome, and its number sets its files apart. An appendix of many analyses draws the chains only where they failed.
    private static Chapter Tell(ReviewPart part, int index)
    {
        var settings = part.Entry.Settings;
        const string failed = "This analysis could not be done.";
        var chapter =
            part.Answer?.Chapter(Names.Of(settings, part.Table) with { Outcome = settings.Wording.OutcomeName }, part.Table)
            ?? new(failed)
            {
                Names = Names.Of(settings, part.Table),
                Results = [new Paragraph(failed + " The appendix gives the reason.")],
                Appendix = [new Bullets(part.Problems, AreWarnings: true)],
            };
        string Numbered(string name) => Invariant($"{index + 1}-{name}");
        Block[] Renamed(IEnumerable<Block> blocks) =>
            [
                .. blocks.Select(block =>
                    block is Picture { Figure: var figure } ? new Picture(figure with { Name = Numbered(figure.Name) }) : block
                ),
            ];
        return chapter with
        {
            Name = part.Entry.Name,
            Wording = settings.Wording,
            Changes = part.Changes,
            Results = Renamed([.. chapter.Opening, .. chapter.Results]),
            Appendix = Renamed(
                chapter.Appendix.Where(block =>
                    block is not Picture { Figure.Name: not "leave-one-out" } || part.Answer?.Converged == false
                )
            ),
            Tables = [.. chapter.Tables.Select(table => table with { Name = Numbered(table.Name) })],
        };
    }
}
