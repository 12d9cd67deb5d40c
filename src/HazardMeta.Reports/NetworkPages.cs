using HazardMeta.Checks;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports;

/// <summary>The order of a network's sections, in the terminal and in the report.</summary>
internal static class NetworkPages
{
    public static Block[] Text(NetworkResult network, TrialTable? source) =>
        [
            new Heading(
                $"Hazard ratios against {network.Reference}, with {Words.Percent(network.Settings.Level)} credible intervals{(network.Convergence.Converged ? "" : " (NOT CONVERGED)")}"
            ),
            .. NetworkSections.Effects(network),
            .. WarningSections.Of(network.Warnings),
            .. NetworkSections.Absolute(network),
            new Heading("League table"),
            .. NetworkSections.League(network),
            new Heading("Ranks"),
            .. NetworkSections.Ranks(network),
            new Heading("Consistency"),
            .. NetworkSections.Splits(network),
            .. network.Fitted.Detail is null ? [] : CheckSections.Predictions(network.CheckPredictions(), network.Settings.Level),
            new Heading("Data"),
            NetworkSections.Data(network, source),
            new Heading("Model"),
            .. NetworkSections.Model(network),
            .. NetworkSections.PriorSensitivities(network, brief: true),
            .. FitSections.Convergence(network.Convergence, network.Settings.Seed),
        ];

    public static Block[] Report(NetworkResult network, IReadOnlyList<PredictiveCheck> checks, TrialTable? source) =>
        [
            new Lead(NetworkSections.Finding(network)),
            .. FindingsTable.Of(network),
            new Picture(NetworkFigures.Forest(network)),
            .. WarningSections.Of(network.Warnings),
            new Heading("The network"),
            new Picture(NetworkGraph.Of(network)),
            .. NetworkSections.Effects(network),
            .. NetworkSections.Absolute(network),
            new Heading("League table"),
            .. network.Treatments.Count > NetworkSections.LargestLeague
                ? NetworkSections.League(network)
                : [new Picture(MatrixFigures.League(network))],
            new Heading("Ranks"),
            new Picture(MatrixFigures.Ranks(network)),
            .. NetworkSections.Ranks(network),
            new Heading("Consistency"),
            .. network.Splits.Count > 0 ? [new Picture(NetworkFigures.Splits(network))] : Array.Empty<Block>(),
            .. NetworkSections.Splits(network),
            .. CheckSections.Predictions(checks, network.Settings.Level),
            new Heading("Model, priors and assumptions"),
            .. NetworkSections.Model(network),
            NetworkSections.Parameters(network),
            .. NetworkSections.PriorSensitivities(network, brief: false),
            .. FitSections.Convergence(network.Convergence, network.Settings.Seed),
            .. CheckSections.Chains(network.GetDraws()),
            .. Data(network, source),
            .. MethodsSection.Of(MethodsSection.Describe(network)),
        ];

    public static Block[] Text(NetworkSensitivity grid, TrialTable? source) =>
        [
            new Heading("Data"),
            NetworkSections.Data(grid.Analyses[0].Network, source),
            new Heading("The first analysis"),
            .. NetworkSections.Model(grid.Analyses[0].Network),
            .. NetworkSections.Warnings(grid),
            .. NetworkSections.Grid(grid),
            new Lead(grid.Conclusion),
        ];

    public static Block[] Report(NetworkSensitivity grid, TrialTable? source)
    {
        var first = grid.Analyses[0].Network;
        return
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
            .. Data(first, source),
            .. MethodsSection.Of(
                $"{MethodsSection.Describe(first)} We repeated the analysis with the changes listed in the tables, for {Words.Known(grid.Analyses.Count)} analyses in all."
            ),
        ];
    }

    private static Block[] Data(NetworkResult network, TrialTable? source) =>
        [new Heading("Data as read"), NetworkSections.Data(network, source), NetworkSections.Arms(network.Data), DataSections.Symbols];
}
