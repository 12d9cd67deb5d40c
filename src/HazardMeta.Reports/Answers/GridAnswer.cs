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

/// <summary>A sensitivity grid, of two treatments or of a network.</summary>
/// <param name="grid">What it found.</param>
/// <param name="view">Its JSON.</param>
/// <param name="opening">The finding and the forest plot of its first analysis.</param>
internal sealed class GridAnswer(GridResult grid, object view, Func<Names, Block[]> opening)
    : AnalysisAnswer(Verb.Sensitivity, $"Sensitivity analyses of a Bayesian {(grid.First.IsNetwork ? "network " : "")}meta-analysis")
{
    private readonly Fitted first = grid.First;

    public override bool Converged => grid.Converged;

    public override IReadOnlyList<Notice> Warnings => grid.Skipped;

    protected override object[] OwnViews => [view];

    public static GridAnswer Of(SensitivityResult result)
    {
        var fit = result.Analyses[0].Fit;
        return new(result.Grid, new GridDocument(result), names =>
            [new Paragraph(EffectSections.Finding(fit, names)), new Picture(ForestFigures.Forest(fit, names))]
        );
    }

    public static GridAnswer Of(NetworkSensitivity result)
    {
        var network = result.Analyses[0].Network;
        return new(result.Grid, new NetworkGridDocument(result), _ =>
            [new Paragraph(NetworkSections.Finding(network)), new Picture(NetworkFigures.Forest(network))]
        );
    }

    public override Chapter Tell(Names names, TrialTable? source) =>
        new(grid.Conclusion)
        {
            Names = names,
            Methods = cite =>
                [
                    .. MethodsSection.Of(first, cite),
                    .. Method.Of(
                        Topic.Checks,
                        $"We assessed the sensitivity to the priors by power-scaling ({cite.Kallioinen}).",
                        "We repeated the analysis with each of the changes that its figure lists."
                    ),
                ],
            Results =
            [
                new Paragraph(
                    Words.Sentences(
                        $"{FigureNumbers.See("comparison")} shows each analysis.",
                        first.IsNetwork
                            ? null
                            : $"In the first, the hazard ratio was {Words.Credible(first.Effects[0].HazardRatio!, first.Settings.Level)}. {grid.Conclusion}"
                    )
                ),
                new Picture(GridFigure.Of(grid, names)),
                .. GridSections.Of(grid, withTables: first.IsNetwork),
            ],
            Limitations = [.. first.Warnings, .. grid.Skipped],
            Appendix =
            [
                .. WarningSections.Of(GridSections.Warnings(grid)),
                .. first.IsNetwork ? [] : GridSections.Table(grid, 0),
                new Heading("The first analysis"),
                .. opening(names),
                ModelSections.Assumptions(first),
                .. ModelSections.Parameters(first),
                .. ModelSections.Borrowing(first),
                .. CheckSections.PriorSensitivities(first, brief: false),
                .. CheckSections.Convergence(first),
                .. DataSections.AsRead(first, source, saysIfUsed: false),
            ],
            Tables = [ResultTables.Of(grid)],
        };

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading("Data"),
            DataSections.Of(first, source, saysIfUsed: false),
            new Heading("The first analysis"),
            new Facts([.. ModelSections.Assumptions(first).Items, ModelSections.Priors(first)]),
            .. WarningSections.Of(GridSections.Warnings(grid)),
            .. GridSections.Of(grid, withTables: true),
            new Lead(grid.Conclusion),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        GridRunner.Unused(settings.Analysis, settings.Variations, [.. grid.Rows.Select(row => row.Fit)]);

    protected override string Title(Names names) => first.IsNetwork ? NetworkWords.Title(first, names) : base.Title(names);

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) =>
        grid.Rows.Take(settings.Variations is [] ? 1 : int.MaxValue).Select(row => row.Fit.Settings);
}
