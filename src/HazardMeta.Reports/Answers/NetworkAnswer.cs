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

namespace HazardMeta.Reports.Answers;

/// <summary>A network meta-analysis.</summary>
internal sealed class NetworkAnswer(NetworkResult network) : AnalysisAnswer(Verb.Network, "Network meta-analysis of an adverse event")
{
    public override bool Converged => network.Converged;

    public override IReadOnlyList<Notice> Warnings => network.Warnings;

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (network.GetDraws(), network.Convergence);

    public override string Json() => ResultJson.Write(network);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading(
                $"Hazard ratios against {network.Reference}, with {Words.Percent(network.Settings.Level)} credible intervals{(network.Convergence.Converged ? "" : " (NOT CONVERGED)")}"
            ),
            .. NetworkSections.Effects(network),
            .. TimingSections.Of(network),
            .. WarningSections.Of(network.Warnings),
            .. DoseSections.Of(network),
            .. NetworkTrialSections.Moderators(network),
            .. RiskSections.Of(network),
            .. PatientSections.Of(network.Fitted, withFigures: false),
            new Heading("League table"),
            .. NetworkSections.League(network),
            new Heading("Ranks"),
            .. NetworkSections.Ranks(network),
            new Heading("Consistency"),
            .. NetworkSections.Splits(network),
            .. NetworkTrialSections.Likeness(network),
            .. network.Fitted.Detail is null ? [] : CheckSections.Predictions(network.CheckPredictions(), network.Settings.Level),
            new Heading("Data"),
            NetworkSections.Data(network, source),
            new Heading("Model"),
            .. NetworkSections.Model(network),
            .. NetworkSections.PriorSensitivities(network, brief: true),
            .. FitSections.Convergence(network.Convergence, network.Settings.Seed),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(settings.Analysis, [network.Fitted]);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source)
    {
        var checks = network.CheckPredictions();
        Block[] page =
        [
            new Lead(NetworkSections.Finding(network)),
            .. FindingsTable.Of(network),
            new Picture(NetworkFigures.Forest(network)),
            .. WarningSections.Of(network.Warnings),
            new Heading("The network"),
            new Picture(NetworkGraph.Of(network)),
            .. NetworkSections.Effects(network),
            .. TimingSections.Of(network),
            .. DoseSections.Figures(network),
            .. DoseSections.Of(network),
            .. NetworkTrialSections.Moderators(network),
            .. RiskSections.Of(network),
            .. RiskSections.Incidences(network.Fitted),
            .. PatientSections.Of(network.Fitted, withFigures: true),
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
            .. NetworkTrialSections.Likeness(network),
            .. CheckSections.Predictions(checks, network.Settings.Level),
            new Heading("Model, priors and assumptions"),
            .. NetworkSections.Model(network),
            NetworkSections.Parameters(network),
            .. NetworkSections.PriorSensitivities(network, brief: false),
            .. FitSections.Convergence(network.Convergence, network.Settings.Seed),
            .. CheckSections.Chains(network.GetDraws()),
            .. NetworkSections.AsRead(network, source),
            .. MethodsSection.Of(cite => MethodsSection.Describe(network.Fitted, cite, network.Splits.Count)),
        ];
        return (page, [.. NetworkTables.Of(network, checks)]);
    }

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => [Anchor.Within];
}
