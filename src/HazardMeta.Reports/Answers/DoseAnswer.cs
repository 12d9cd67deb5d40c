using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Results;

namespace HazardMeta.Reports.Answers;

/// <summary>One comparison with its curve of doses. It is a network of two treatments, which has nothing to rank or to split.</summary>
internal sealed class DoseAnswer(NetworkResult result) : AnalysisAnswer(Verb.Fit, "Dose-response meta-analysis of an adverse event")
{
    public override bool Converged => result.Converged;

    public override IReadOnlyList<Notice> Warnings => result.Warnings;

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (result.GetDraws(), result.Convergence);

    public override string Json() => ResultJson.Write(result);

    protected override Block[] Text(TrialTable? source) =>
        [
            .. Findings(withFigures: false),
            new Heading("Data"),
            NetworkSections.Data(result, source),
            new Heading("Model"),
            .. NetworkSections.Model(result),
            .. NetworkSections.PriorSensitivities(result, brief: true),
            .. FitSections.Convergence(result.Convergence, result.Settings.Seed),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(settings.Analysis, [result.Fitted]);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source)
    {
        var checks = result.CheckPredictions();
        Block[] page =
        [
            .. Findings(withFigures: true),
            .. NetworkSections.AsRead(result, source),
            new Heading("Model, priors and assumptions"),
            .. NetworkSections.Model(result),
            NetworkSections.Parameters(result),
            .. NetworkSections.PriorSensitivities(result, brief: false),
            .. CheckSections.Predictions(checks, result.Settings.Level),
            .. FitSections.Convergence(result.Convergence, result.Settings.Seed),
            .. CheckSections.Chains(result.GetDraws()),
            .. MethodsSection.Of(cite => MethodsSection.Describe(result.Fitted, cite)),
        ];
        return (page, [.. NetworkTables.Of(result, checks).Where(table => table.Name is not ("ranks" or "comparisons"))]);
    }

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => [Anchor.Within];

    private Block[] Findings(bool withFigures) =>
        [
            new Lead(DoseSections.Finding(result)),
            .. withFigures ? [.. FindingsTable.Of(result), .. DoseSections.Figures(result)] : Array.Empty<Block>(),
            .. DoseSections.Of(result),
            .. WarningSections.Of(result.Warnings),
            new Heading("At the usual dose"),
            .. NetworkSections.Effects(result),
            .. TimingSections.Of(result),
            .. RiskSections.Of(result),
            .. NetworkTrialSections.Moderators(result),
            .. PatientSections.Of(result.Fitted, withFigures),
        ];
}
