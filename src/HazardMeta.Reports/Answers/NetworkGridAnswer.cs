using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Answers;

/// <summary>A sensitivity grid of a network.</summary>
internal sealed class NetworkGridAnswer(NetworkSensitivity grid)
    : AnalysisAnswer(Verb.Sensitivity, "Sensitivity analyses of a Bayesian network meta-analysis")
{
    public override bool Converged => grid.Converged;

    public override IReadOnlyList<Notice> Warnings => grid.Skipped;

    protected override object[] OwnViews => [new NetworkGridDocument(grid)];

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading("Data"),
            NetworkSections.Data(grid.Analyses[0].Network, source),
            new Heading("The first analysis"),
            .. NetworkSections.Model(grid.Analyses[0].Network),
            .. NetworkGridSections.Warnings(grid),
            .. NetworkGridSections.Grid(grid),
            new Lead(grid.Conclusion),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        GridRunner.Unused(settings.Analysis, settings.Variations, [.. grid.Analyses.Select(analysis => analysis.Network.Fitted)]);

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var first = grid.Analyses[0].Network;
        return new(grid.Conclusion)
        {
            Names = names,
            Methods = cite => [.. MethodsSection.Of(first.Fitted, cite), .. RunSections.Methods(cite)],
            Results =
            [
                new Paragraph($"{FigureNumbers.See("comparison")} shows each analysis."),
                new Picture(NetworkFigures.Comparison(grid)),
                .. NetworkGridSections.Grid(grid),
            ],
            Limitations = [.. first.Warnings, .. grid.Skipped],
            Appendix =
            [
                .. NetworkGridSections.Warnings(grid),
                new Heading("The first analysis"),
                new Paragraph(NetworkSections.Finding(first)),
                new Picture(NetworkFigures.Forest(first)),
                .. NetworkSections.Model(first),
                .. NetworkSections.PriorSensitivities(first, brief: false),
                .. FitSections.Convergence(first.Convergence, first.Settings.Seed),
                .. NetworkSections.AsRead(first, source),
            ],
            Tables = [NetworkTables.Of(grid)],
        };
    }

    protected override string Title(Names names) =>
        $"{Words.Capital(names.Outcome ?? "an adverse event")} with {Words.Count(grid.Analyses[0].Network.Treatments.Count, "treatment")}, against {grid.Analyses[0].Network.Reference}";

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) =>
        grid.Analyses.Take(settings.Variations is [] ? 1 : int.MaxValue).Select(analysis => analysis.Network.Settings);
}
