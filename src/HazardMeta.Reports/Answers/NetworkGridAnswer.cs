using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Results;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Answers;

/// <summary>A sensitivity grid of a network.</summary>
internal sealed class NetworkGridAnswer(NetworkSensitivity grid) : AnalysisAnswer(Verb.Sensitivity, "Sensitivity analysis of a network")
{
    public override bool Converged => grid.Converged;

    public override IReadOnlyList<Notice> Warnings => grid.Skipped;

    public override string Json() => ResultJson.Write(grid);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading("Data"),
            NetworkSections.Data(grid.Analyses[0].Network, source),
            new Heading("The first analysis"),
            .. NetworkSections.Model(grid.Analyses[0].Network),
            .. NetworkSections.Warnings(grid),
            .. NetworkSections.Grid(grid),
            new Lead(grid.Conclusion),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        GridRunner.Unused(settings.Analysis, settings.Variations, [.. grid.Analyses.Select(analysis => analysis.Network.Fitted)]);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source)
    {
        var first = grid.Analyses[0].Network;
        Block[] page =
        [
            new Lead(grid.Conclusion),
            new Picture(NetworkFigures.Comparison(grid)),
            .. NetworkSections.Warnings(grid),
            .. NetworkSections.Grid(grid),
            new Heading("The first analysis"),
            new Paragraph(NetworkSections.Finding(first)),
            new Picture(NetworkFigures.Forest(first)),
            .. NetworkSections.Model(first),
            .. NetworkSections.PriorSensitivities(first, brief: false),
            .. FitSections.Convergence(first.Convergence, first.Settings.Seed),
            .. NetworkSections.AsRead(first, source),
            .. MethodsSection.Of(cite =>
                $"{MethodsSection.Describe(first.Fitted, cite)} We repeated the analysis with the changes listed in the tables, for {Words.Known(grid.Analyses.Count)} analyses in all."
            ),
        ];
        return (page, [NetworkTables.Of(grid)]);
    }

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => [Anchor.Within];
}
