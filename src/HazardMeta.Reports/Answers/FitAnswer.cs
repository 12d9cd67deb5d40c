using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Results;

namespace HazardMeta.Reports.Answers;

/// <summary>One meta-analysis, with any refits without each trial.</summary>
internal sealed class FitAnswer(FitResult fit, LeaveOneOut? leaveOneOut) : AnalysisAnswer(Verb.Fit, "Meta-analysis of an adverse event")
{
    public override bool Converged => fit.Convergence.Converged && leaveOneOut?.Converged != false;

    public override IReadOnlyList<Notice> Warnings => fit.Warnings;

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (fit.GetDraws(), fit.Convergence);

    public override string Json() => ResultJson.Write(fit, leaveOneOut);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading(
                $"Hazard ratio {fit.HazardRatio}, treatment over control, with its {Words.Percent(fit.Settings.Level)} credible interval{EffectSections.Proviso(fit)}"
            ),
            EffectSections.Headline(fit),
            .. WarningSections.Of(fit.Warnings),
            .. RiskSections.Of(fit),
            .. PatientSections.Of(fit.Fitted, withFigures: false),
            .. EffectSections.Moderators(fit),
            new Heading("Data"),
            new Facts([.. DataSections.Source(source), .. DataSections.Totals(fit.Data, fit.Settings), .. DataSections.Forms(fit)]),
            FitSections.Trials(fit),
            new Heading("Model"),
            FitSections.Model(fit.Fitted),
            .. FitSections.Parameters(fit),
            .. FitSections.Borrowing(fit),
            .. FitSections.PriorSensitivities(fit.PriorSensitivity, brief: true),
            .. FitSections.LeaveOneOut(fit, leaveOneOut),
            .. FitSections.Convergence(fit.Convergence, fit.Settings.Seed, fit.LogHazardRatio),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(settings.Analysis, [fit.Fitted]);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source)
    {
        var checks = fit.CheckPredictions();
        Block[] page =
        [
            new Lead(EffectSections.Finding(fit)),
            .. FindingsTable.Of(fit, source),
            EffectSections.Headline(fit),
            new Picture(ForestFigures.Forest(fit)),
            .. WarningSections.Of(fit.Warnings),
            .. RiskSections.Of(fit),
            .. RiskSections.Incidences(fit.Fitted),
            .. PatientSections.Of(fit.Fitted, withFigures: true),
            .. EffectSections.Moderators(fit),
            .. fit.Trends.Keys.Select((covariate, i) => new Picture(ScatterFigures.Bubble(fit, covariate, ReportFolder.BubbleName(i)))),
            .. DataSections.AsRead(source, fit.Data, fit),
            new Heading("Model, priors and assumptions"),
            FitSections.Model(fit.Fitted),
            .. FitSections.Parameters(fit),
            new Picture(DensityFigures.PriorAndPosterior(fit)),
            .. FitSections.Borrowing(fit),
            .. fit.Borrowing?.History is { } history ? [new Picture(DensityFigures.MapPrior(history))] : Array.Empty<Block>(),
            .. FitSections.PriorSensitivities(fit.PriorSensitivity, brief: false),
            .. CheckSections.Predictions(checks, fit.Settings.Level),
            .. FunnelFigure.Of(fit) is { } funnel ? [new Picture(funnel)] : Array.Empty<Block>(),
            .. FitSections.LeaveOneOut(fit, leaveOneOut),
            .. leaveOneOut is null ? [] : new Block[] { new Picture(ForestFigures.LeaveOneOut(fit, leaveOneOut)) },
            .. FitSections.OddsRatios(fit),
            .. FitSections.Convergence(fit.Convergence, fit.Settings.Seed, fit.LogHazardRatio),
            .. CheckSections.Chains(fit.GetDraws()),
            .. MethodsSection.Of(cite => MethodsSection.Describe(fit.Fitted, cite)),
        ];
        return (page, [.. ResultTables.Of(fit, checks, leaveOneOut)]);
    }

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => [fit.Settings.Anchor];
}
