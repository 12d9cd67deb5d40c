using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Answers;

/// <summary>A screen of many outcomes.</summary>
internal sealed class ScreenAnswer(Screen screen) : AnalysisAnswer(Verb.Screen, "A Bayesian screen for harms")
{
    public Screen Screen => screen;

    public override bool Converged => screen.Converged;

    public override IReadOnlyList<Notice> Warnings => [.. screen.Warnings, .. screen.Failed.Select(ScreenWarnings.Failure)];

    protected override Finding[] Rated =>
        [.. screen.Outcomes.Where(outcome => outcome.Flagged).Select(outcome => Finding.Of(outcome.Fit, outcome.Name))];

    protected override object[] OwnViews => [new ScreenDocument(screen)];

    protected override Block[] Text(TrialTable? source) => ScreenSections.Text(screen, source);

    protected override Block[] Brief(TrialTable? source) => ScreenSections.Brief(screen, source);

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        UnusedSettings.Of(settings.Analysis, [.. screen.Outcomes.Select(outcome => outcome.Fit.Fitted)]);

    public override Chapter Tell(Names names, TrialTable? source) =>
        new(ScreenSections.Finding(screen))
        {
            Names = names,
            Findings = Rated,
            Methods = cite => ScreenMethods.Of(screen, cite),
            Results = ScreenSections.Results(screen),
            Limitations = [.. ScreenWarnings.Of(screen)],
            Appendix = ScreenSections.Appendix(screen, source),
            Tables = [ResultTables.Of(screen)],
        };

    protected override string Title(Names names) => $"Adverse events with {names.Treatment} against {names.Control}";

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) => screen.Outcomes.Select(outcome => outcome.Fit.Settings);
}
