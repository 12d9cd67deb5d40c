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
    public static Block[] Reproduction(string command, RunSettings settings) =>
        [
            new Heading("The same figures elsewhere"),
            new Paragraph("In the folder that you download from here, this command gives the full answer's figures:"),
            .. Invocation.Commands([command, .. Invocation.Arguments(settings)]),
            .. InR(command, settings),
        ];

    public static Block[] InR(string command, RunSettings settings) =>
        [new Paragraph("And in R:"), new Command(Invocation.InR(command, settings))];

    /// <summary>The report with a caution under its finding, and with the pinned analyses and the corrections at its end.</summary>
    public static ReportContents Disclose(ReportContents report, Document document, Figures[] pins) =>
        report with
        {
            Page =
            [
                .. report.Page[..2],
                new Paragraph(
                    "The settings of this analysis were chosen interactively, with the results in view, so it is no prespecified analysis."
                        + (
                            pins is []
                                ? " No other analysis was pinned for comparison."
                                : $" The {(pins is [_] ? "analysis that was pinned for comparison is" : "analyses that were pinned for comparison are")} listed at the end."
                        )
                        + (
                            document.Replaced.Count == 0
                                ? ""
                                : $" The data have {Words.Count(document.Replaced.Count, "correction")}, listed at the end."
                        )
                ),
                .. report.Page[2..],
                .. pins is [] ? [] : Pinned(pins),
                .. document.Replaced.Count == 0 ? [] : Corrections(document),
            ],
        };

    private static Block[] Pinned(Figures[] pins) =>
        [
            new Heading("Pinned analyses"),
            new Grid(
                ["Pin", "Hazard ratio", "Within trials only", "Trials", "Options of hazmeta fit", "Data"],
                "rrrrl",
                [
                    .. pins.Select(
                        (pin, i) =>
                            new[] { Words.Known(i + 1), pin.Ratio, pin.WithinTrials, Words.Known(pin.Trials), pin.Options, pin.Data }
                    ),
                ]
            ),
            new Paragraph("Others may have been tried without being pinned."),
        ];

    private static Block[] Corrections(Document document)
    {
        var (rows, headings) = (document.Sheet!.Rows.ToDictionary(row => row.Line), document.Require().Parsed!.Map.Headings);
        return
        [
            new Heading($"Corrections to {document.Original.Path}"),
            new Grid(
                ["Line", "Column", "Was", "Is"],
                "rl",
                [
                    .. document.Replaced.Select(cell =>
                        new[]
                        {
                            Words.Known(cell.Key.Line),
                            headings.ElementAtOrDefault(cell.Key.Column)?.Text is [_, ..] header
                                ? header
                                : Words.Known(cell.Key.Column + 1),
                            cell.Value,
                            rows[cell.Key.Line][cell.Key.Column].Text,
                        }
                    ),
                ]
            ),
        ];
    }
}
