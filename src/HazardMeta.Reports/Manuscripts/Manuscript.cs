using HazardMeta.IO.Json;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Manuscripts;

/// <summary>Sets analyses in the order of a paper: summary, findings, methods, results, limitations, references and an appendix.</summary>
internal static class Manuscript
{
    private const int ShortNote = 120;

    private static readonly Dictionary<Topic, string> Topics = new()
    {
        [Topic.Data] = "Data.",
        [Topic.Model] = "Model.",
        [Topic.Priors] = "Priors.",
        [Topic.Reporting] = "Measures of effect.",
        [Topic.Checks] = "Further analyses.",
        [Topic.Computation] = "Computation.",
    };

    /// <param name="chapters">The analyses.</param>
    /// <param name="isReview">Whether each stands under its name.</param>
    /// <param name="reproduction">The end of the appendix.</param>
    /// <param name="ofWhole">The changes that belong to none of them.</param>
    public static Block[] Of(IReadOnlyList<Chapter> chapters, bool isReview, Block[] reproduction, IReadOnlyList<Change>? ofWhole = null)
    {
        var cite = new Citations();
        Block[] methods = [.. Methods(chapters, cite)],
            checklist = Checklist.Of(chapters, cite);
        Block[] whole =
        [
            new Heading("Summary"),
            .. chapters.Select(chapter =>
                isReview ? new Paragraph(chapter.Summary) { RunIn = RunIn([chapter.Name]) } : (Block)new Lead(chapter.Summary)
            ),
            .. isReview ? [] : chapters[0].Opening,
            .. FindingsTable.Of(chapters),
            .. Changes(chapters, isReview),
            .. ofWhole is [_, ..]
                ? [new Heading("Other analyses", 2), new Bullets([.. ofWhole.Select(change => change.Message)])]
                : Array.Empty<Block>(),
            .. methods,
            new Heading("Results"),
            .. Results(chapters, isReview),
            .. Limitations(chapters),
            .. cite.References is [] ? Array.Empty<Block>() : [new Heading("References"), new Bullets(cite.References)],
            new Heading("Appendix"),
            .. chapters.SelectMany(chapter => Under(isReview ? chapter.Name : null, NotYetSaid(chapter))),
            .. Under(null, [.. checklist, .. reproduction]),
        ];

        // A note that serves the tables of several analyses stands under the first.
        HashSet<Block> notes = [];
        return Array.FindAll(
            whole,
            block => block is not Paragraph { IsNote: true } note || note.Text.ToString().Length <= ShortNote || notes.Add(block)
        );
    }

    /// <summary>What changed since an earlier run; nothing if none was given.</summary>
    public static Block[] Changes(IReadOnlyList<Chapter> chapters, bool areNamed) =>
        chapters.All(chapter => chapter.Changes is null)
            ? []
            :
            [
                new Heading("Changes since the earlier analysis"),
                .. chapters
                    .Where(chapter => chapter.Changes is not null)
                    .SelectMany(chapter =>
                        (Block[])
                            [
                                .. areNamed ? [new Heading(chapter.Name, 2)] : Array.Empty<Block>(),
                                chapter.Changes!.Count == 0
                                    ? new Paragraph("Nothing has changed in the trials, their counts, the model or the hazard ratios.")
                                    : new Bullets([.. chapter.Changes.Select(change => change.Message)]),
                            ]
                    ),
            ];

    // The appendix without the warnings that the methods or the limitations have told.
    private static Block[] NotYetSaid(Chapter chapter)
    {
        var said = chapter.Limitations.Where(warning => ReaderWords.Of(warning) != "").Select(warning => warning.Phrase).ToHashSet();
        if (chapter.Appendix is not [Heading heading, Bullets { AreWarnings: true } warnings, .. var rest])
        {
            return chapter.Appendix;
        }

        return warnings.Items.Except(said).ToList() is [_, ..] others ? [heading, warnings with { Items = others }, .. rest] : rest;
    }

    private static string RunIn(IReadOnlyList<string> names) => string.Join("; ", names).TrimEnd('.') + ".";

    private static IEnumerable<Block> Under(string? name, IEnumerable<Block> blocks) =>
        [
            .. name is null ? Array.Empty<Block>() : [new Heading(name, 2)],
            .. blocks.Select(block => block is Heading own ? own with { Level = name is null ? 2 : 3 } : block),
        ];

    private static IEnumerable<Block> Results(IReadOnlyList<Chapter> chapters, bool isReview)
    {
        int figures = 1 + (isReview ? 0 : chapters[0].Opening.OfType<Picture>().Count());
        foreach (var chapter in chapters)
        {
            var blocks = FigureNumbers
                .Numbered(chapter.Results, figures)
                .Select(block => block is Paragraph paragraph ? paragraph with { Advice = "" } : block);
            figures += chapter.Results.OfType<Picture>().Count();
            foreach (
                var block in Under(isReview ? chapter.Name : null, blocks.Where(block => block is not Paragraph { Text.IsEmpty: true }))
            )
            {
                yield return block;
            }
        }
    }

    // Each item once, with the analyses that have it: no names where all do.
    private static IEnumerable<IGrouping<string, T>> Merge<T>(IReadOnlyList<Chapter> chapters, Func<Chapter, IEnumerable<T>> items) =>
        chapters
            .SelectMany(chapter => items(chapter).Distinct().Select(item => (Item: item, chapter.Name)))
            .GroupBy(each => each.Item, each => each.Name)
            .OrderByDescending(same => same.Count())
            .GroupBy(same => same.Count() == chapters.Count(chapter => chapter.Tables is not []) ? "" : RunIn([.. same]), same => same.Key);

    private static IEnumerable<Block> Methods(IReadOnlyList<Chapter> chapters, Citations cite) =>
        Merge(chapters, chapter => chapter.Methods(cite)).ToLookup(group => group.Key == "") is { Count: > 0 } groups
            ?
            [
                new Heading("Methods"),
                .. groups[true]
                    .SelectMany(shared => shared)
                    .GroupBy(method => method.Topic)
                    .OrderBy(topic => topic.Key)
                    .Select(topic => new Paragraph(Words.Sentences(topic.Select(method => method.Text))) { RunIn = Topics[topic.Key] }),
                .. groups.Count == 2 ? [new Heading("Particular analyses", 2)] : Array.Empty<Block>(),
                .. groups[false]
                    .Select(own => new Paragraph(Words.Sentences(own.OrderBy(method => method.Topic).Select(method => method.Text)))
                    {
                        RunIn = own.Key,
                    }),
            ]
            : [];

    private static Block[] Limitations(IReadOnlyList<Chapter> chapters)
    {
        static IEnumerable<string> Own(Chapter chapter) =>
            chapter.Limitations.Where(warning => !warning.IsOfSelection).Select(ReaderWords.Of).Where(text => text != "");
        var fits = chapters.SelectMany(chapter => chapter.Findings).Select(finding => finding.Fit).ToList();
        Block[] blocks =
        [
            .. Merge(chapters, Own)
                .SelectMany(group => group.Select(text => new Paragraph(text) { RunIn = group.Key == "" ? null : group.Key })),
            .. fits.Count > 0 && fits.TrueForAll(fit => fit.Settings.Frailty == 0 && !fit.Model.Timing.IsImmediate)
                ?
                [
                    new Paragraph(
                        "A hazard ratio assumes that the effect is the same throughout follow-up, and that patients who left early were no more and no less prone to the event than those who stayed."
                    ),
                ]
                : Array.Empty<Block>(),
        ];
        return blocks is [] ? [] : [new Heading("Limitations"), .. blocks];
    }
}
