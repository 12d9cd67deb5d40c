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
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Answers;

/// <summary>A sensitivity grid of one comparison.</summary>
internal sealed class GridAnswer(SensitivityResult grid)
    : AnalysisAnswer(Verb.Sensitivity, "Sensitivity analyses of a Bayesian meta-analysis")
{
    public override bool Converged => grid.Converged;

    public override IReadOnlyList<Notice> Warnings => grid.Skipped;

    protected override object[] OwnViews => [new GridDocument(grid)];

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading("Data"),
            new Facts([
                .. DataSections.Source(source),
                .. DataSections.Totals(grid.Analyses[0].Fit.Data, grid.Analyses[0].Fit.Settings, saysIfUsed: false),
                .. DataSections.Forms(grid.Analyses[0].Fit),
            ]),
            new Heading("The first analysis"),
            FitSections.Model(grid.Analyses[0].Fit.Fitted),
            .. WarningSections.Of(RunSections.Warnings(grid)),
            new Heading("Analyses"),
            .. RunSections.Table(grid),
            .. RunSections.Asked(grid),
            new Lead(grid.Conclusion),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        GridRunner.Unused(settings.Analysis, settings.Variations, [.. grid.Analyses.Select(analysis => analysis.Fit.Fitted)]);

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var first = grid.Analyses[0].Fit;
        return new(grid.Conclusion)
        {
            Names = names,
            Methods = cite => [.. MethodsSection.Of(first.Fitted, cite), .. RunSections.Methods(cite)],
            Results =
            [
                new Paragraph(
                    $"{FigureNumbers.See("comparison")} shows each analysis. In the first, the hazard ratio was {Words.Credible(first.HazardRatio, first.Settings.Level)}. {grid.Conclusion}"
                ),
                new Picture(ForestFigures.Comparison(grid, names)),
                .. RunSections.Asked(grid),
            ],
            Limitations = [.. first.Warnings, .. grid.Skipped],
            Appendix =
            [
                .. WarningSections.Of(RunSections.Warnings(grid)),
                new Heading("Analyses"),
                .. RunSections.Table(grid),
                new Heading("The first analysis"),
                new Paragraph(EffectSections.Finding(first, names)),
                new Picture(ForestFigures.Forest(first, names)),
                FitSections.Model(first.Fitted),
                .. FitSections.Parameters(first),
                .. FitSections.Borrowing(first),
                .. FitSections.PriorSensitivities(first.PriorSensitivity, brief: false),
                .. FitSections.Convergence(first.Convergence, first.Settings.Seed, first.LogHazardRatio),
                .. DataSections.AsRead(source, first.Data, first, saysIfUsed: false),
            ],
            Tables = [ResultTables.Of(grid)],
        };
    }

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) =>
        grid.Analyses.Take(settings.Variations is [] ? 1 : int.MaxValue).Select(analysis => analysis.Fit.Settings);
}
