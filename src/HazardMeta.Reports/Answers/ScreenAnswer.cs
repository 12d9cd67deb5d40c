using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Results;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Answers;

/// <summary>A screen of many outcomes.</summary>
internal sealed class ScreenAnswer(Screen screen) : AnalysisAnswer(Verb.Screen, "Screen of adverse events")
{
    public Screen Screen => screen;

    public override bool Converged => screen.Converged;

    public override IReadOnlyList<Notice> Warnings =>
        [
            .. screen.Warnings,
            .. screen.Failed.Select(outcome => new Notice("outcome-failed", $"'{outcome.Name}' could not be analysed. {outcome.Problem}")),
        ];

    public override string Json() => ResultJson.Write(screen);

    protected override Block[] Text(TrialTable? source) => ScreenSections.Text(screen, source);

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        UnusedSettings.Of(settings.Analysis, [.. screen.Outcomes.Select(outcome => outcome.Fit.Fitted)]);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source) =>
        (ScreenSections.Page(screen, source), [ResultTables.Of(screen)]);

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => screen.Outcomes.Select(outcome => outcome.Fit.Settings.Anchor);
}
