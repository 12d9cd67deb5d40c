using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Results;

/// <summary>What a report says of having been made on the page.</summary>
internal static class Session
{
    private const string Chosen = "chosen interactively, with the results in view, so";

    public static Block[] Reproduction(Assignment task) =>
        [
            new Paragraph("In the folder that you download from here, this command gives the full answer's figures:"),
            .. Invocation.Commands([task.Verb.Keyword(), .. Invocation.Arguments(task.Saved)]),
            .. Withheld([task]),
            .. InR(task.Verb.Keyword(), task.Saved),
        ];

    public static Block[] InR(string command, RunSettings settings) => [new Paragraph("And in R:"), new Command(Invocation.InR(command, settings))];

    /// <summary>Says which inputs a folder lacks; nothing if it has them all.</summary>
    public static Paragraph[] Withheld(Assignment[] tasks) =>
        tasks.SelectMany(task => task.Document.Copies).Where(input => input.Value is []).Select(input => input.Key).Distinct().ToList()
            is [_, ..] paths
            ? [new($"A folder never holds patients' rows, so before you run it, copy in {Spelling.List(paths)}.")]
            : [];

    /// <summary>The report with a caution under its finding, and with the pinned analyses and all corrections at its end.</summary>
    public static ReportContents Disclose(ReportContents report, Document document, Figures[] pins, Assignment[] pinned) =>
        With(
            report,
            Words.Sentences(
                $"The settings of this analysis were {Chosen} it is no prespecified analysis.",
                pins is [] ? "No other analysis was pinned for comparison."
                    : $"The {(pins is [_] ? "analysis that was pinned for comparison is" : "analyses that were pinned for comparison are")} listed at the end.",
                document.Changes is [] ? null : $"The data have {Words.Count(document.Changes.Length, "correction")}, listed at the end."
            ),
            [.. pins is [] ? [] : Pinned(pins, pinned), .. Corrections([document, .. pinned.Select(pin => pin.Document)])]
        );

    /// <summary>The same for a review of these analyses.</summary>
    public static ReportContents Disclose(ReportContents review, Assignment[] tasks) =>
        With(
            review,
            Words.Sentences(
                $"The settings of these analyses were {Chosen} they are not prespecified. Others may have been tried.",
                Array.Exists(tasks, task => task.Document.Changes is not []) ? "The corrections to the data are listed at the end." : null
            ),
            [.. Withheld(tasks), .. Corrections(tasks.Select(task => task.Document))]
        );

    private static ReportContents With(ReportContents report, string caution, Block[] end) =>
        Array.FindIndex(report.Page, 1, block => block is Heading) is var next ? report with { Page = [.. report.Page[..next], new Paragraph(caution), .. report.Page[next..], .. end] } : report;

    private static Block[] Pinned(Figures[] pins, Assignment[] pinned) =>
        [
            new Heading("Pinned analyses", 2),
            Grid.Of(pins.Select((pin, i) => (Number: i + 1, Pin: pin, Task: pinned.ElementAtOrDefault(i))))
                .Left("Pin", row => row.Task?.Request.Label is [_, ..] label ? label : Words.Known(row.Number))
                .Right("Hazard ratio", row => row.Pin.Ratio)
                .Right("Within trials only", row => row.Pin.WithinTrials)
                .Right("Trials", row => row.Pin.Trials > 0 ? Words.Known(row.Pin.Trials) : "–")
                .Left("Command and options", row => row.Pin.Options)
                .Left("Data", row => row.Task is null ? row.Pin.Data : $"{row.Task.Settings.Data[0]}: {row.Pin.Data}"),
            new Paragraph("Others may have been tried without being pinned."),
        ];

    private static IEnumerable<Block> Corrections(IEnumerable<Document> documents) =>
        documents
            .Where(document => document.Changes is not [])
            .DistinctBy(document => document.Analysed.Path)
            .SelectMany(document =>
                new Block[]
                {
                    new Heading($"Corrections to {document.Original.Path}, in {document.Analysed.Path}", 2),
                    new Grid(["Line", "Column", "Was", "Is"], "l", [.. document.Changes.Select(edit => new[] { edit.Line, edit.Column, edit.Was, edit.Is })]),
                }
            );
}
