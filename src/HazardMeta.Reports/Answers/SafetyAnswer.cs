using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>The standard tables of safety.</summary>
/// <param name="summary">The tables.</param>
/// <param name="inData">What the data and the options call the two sides.</param>
internal sealed class SafetyAnswer(SafetySummary summary, Names inData) : AnalysisAnswer(Verb.Safety, "An integrated summary of safety")
{
    private const int MostPrinted = 20;

    public override bool Converged => summary.Screen.Converged;

    public override IReadOnlyList<Notice> Warnings => [.. summary.Warnings, .. ScreenWarnings.Failures(summary.Screen)];

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var sections = new SafetySections(summary, names);
        (string? Outcome, FitResult Fit)[] divided =
        [
            .. summary
                .Tables.Where(table => table.Name == "subgroups")
                .SelectMany(table => table.Rows)
                .Where(row => row.IsHeading)
                .Select(row => (row.Name, row.Fit!)),
        ];
        Block[] OfSubgroups() => [.. SubgroupSections.Differences(divided), new Picture(SubgroupSections.Forest(divided, names))];
        return new(Words.Sentences(sections.Finding(), SubgroupSections.Finding(divided)))
        {
            Names = names,
            Opening = summary.Flagged is []
                ? []
                :
                [
                    new Heading("Flagged harms"),
                    SafetySections.Brief(summary.Flagged) with
                    {
                        Caption = "The flagged harms, from the largest difference in risk down",
                    },
                    sections.BriefKey(),
                    new Picture(PatientFigures.OfHarms([.. summary.Flagged.Select(row => (row.Name, row.Fit!))], names)),
                ],
            Methods = sections.Methods,
            Results =
            [
                new Paragraph(Words.Sentences(summary.Omissions)),
                .. summary.Tables.SelectMany(table => (Block[])[.. sections.Of(table), .. table.Name == "subgroups" ? OfSubgroups() : []]),
            ],
            Limitations = Warnings,
            Appendix = [.. WarningSections.Of(Warnings), new Heading("Data"), new Facts(DataSections.Source(source))],
            Tables = SafetyTables.Of(summary),
        };
    }

    protected override object[] OwnViews => [new SafetyDocument(summary)];

    protected override Block[] Text(TrialTable? source)
    {
        var flagged = summary.Flagged;
        return
        [
            new Lead(Tell(inData, source).Summary),
            new Heading("Overview"),
            SafetySections.Brief(summary.Tables.Single(table => table.Name == "overview").Rows),
            .. flagged is []
                ? Array.Empty<Block>()
                :
                [
                    new Heading(flagged.Count > MostPrinted ? Invariant($"Flagged harms: the first {MostPrinted}") : "Flagged harms"),
                    SafetySections.Brief(flagged.Take(MostPrinted)),
                ],
            new Paragraph(Words.Sentences(["The percentages are means over the trials, each weighted by its size.", .. summary.Omissions]))
            {
                Advice = $"{Mention.Report} writes all tables.",
            },
            .. WarningSections.Of(Warnings),
            .. source is null ? [] : new Block[] { new Heading("Data"), new Facts(DataSections.Source(source)) },
        ];
    }

    protected override Block[] Brief(TrialTable? source) =>
        [
            .. Text(null),
            .. BriefSections.Reading(source, asNetwork: false) is { } reading ? [new Facts([("Read as", reading)])] : Array.Empty<Block>(),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => summary.Unused(settings.Analysis);

    protected override string Title(Names names) => $"The safety of {names.Treatment} against {names.Control}";

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) =>
        summary.Screen.Outcomes.Select(outcome => outcome.Fit.Settings);
}
