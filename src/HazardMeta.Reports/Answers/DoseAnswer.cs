using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>One comparison with its curve of doses. It is a network of two treatments, which has nothing to rank or to split.</summary>
internal sealed class DoseAnswer(NetworkResult result) : AnalysisAnswer(Verb.Fit, "A Bayesian dose-response meta-analysis")
{
    public override bool Converged => result.Converged;

    public override IReadOnlyList<Notice> Warnings => result.Warnings;

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (result.GetDraws(), result.Convergence);

    protected override object[] OwnViews => JsonText.WithOwnDoses(new(result), result);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Lead(DoseSections.Finding(result)),
            .. DoseSections.Of(result),
            .. WarningSections.Of(result.Warnings),
            new Heading("At the usual dose"),
            .. NetworkSections.Effects(result),
            .. AtUsualDose(withFigures: false),
            new Heading("Data"),
            NetworkSections.Data(result, source),
            new Heading("Model"),
            .. NetworkSections.Model(result),
            .. NetworkSections.PriorSensitivities(result, brief: true),
            .. FitSections.Convergence(result.Convergence, result.Settings.Seed),
        ];

    protected override Block[] Brief(TrialTable? source) =>
        [
            new Lead(DoseSections.Finding(result)),
            .. DoseSections.Of(result),
            .. NetworkTrialSections.Moderators(result),
            .. BriefSections.Of(result, source),
            .. WarningSections.InBrief(result.Warnings),
            BriefSections.More,
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(settings.Analysis, [result.Fitted]);

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var checks = result.CheckPredictions();
        names = names with
        {
            Treatment = names.Treatment == new Names().Treatment ? result.Treatments[1].Name : names.Treatment,
            Control = names.Control == new Names().Control ? result.Reference : names.Control,
        };
        return new(DoseSections.Finding(result, names))
        {
            Names = names,
            Findings =
            [
                .. Finding
                    .Of(result)
                    .Select(finding => finding with { Part = $"{names.Treatment} {finding.Effect.UsualDose} against {names.Control}" }),
            ],
            Methods = cite => [.. MethodsSection.Of(result.Fitted, cite), .. MethodsSection.Beside(result.Fitted, cite)],
            Results =
            [
                new Paragraph(Words.Sentences(ResultProse.Trials(result), ResultProse.Heterogeneity(result.Heterogeneity))),
                .. DoseSections.Figures(result),
                .. DoseSections.Of(result),
                .. AtUsualDose(withFigures: true),
            ],
            Limitations = result.Warnings,
            Appendix =
            [
                .. WarningSections.Of(result.Warnings),
                new Heading("At the usual dose"),
                .. NetworkSections.Effects(result),
                .. NetworkSections.Checks(result, checks, source),
            ],
            Tables = [.. NetworkTables.Of(result, checks).Where(table => table.Name is not ("ranks" or "comparisons"))],
        };
    }

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) => [result.Settings];

    private Block[] AtUsualDose(bool withFigures) =>
        [
            .. TimingSections.Of(result),
            .. RiskSections.Of(result),
            .. NetworkTrialSections.Moderators(result),
            .. PatientSections.Of(result.Fitted, withFigures),
        ];
}
