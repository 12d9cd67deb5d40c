using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>A MAP prior, and the fit behind it.</summary>
internal sealed class MapAnswer(MapResult map) : AnalysisAnswer(Verb.Map, "A meta-analytic-predictive prior")
{
    public NewArmRisk? Risk { get; } = NewArmRisk.Of(map);

    public MapPrior Prior => map.Prior;

    public override bool Converged => map.Convergence.Converged;

    public override IReadOnlyList<Notice> Warnings => [.. map.Warnings, .. map.Data.Warnings];

    private string Summary => Words.Sentences(ModelSections.Worth(map.Prior), MapSections.Risk(Risk, map.Settings.Level));

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (map.Draws, map.Convergence);

    protected override object[] OwnViews => [SavedPriorJson.Of(map.Prior), new MapDocument(map)];

    protected override Block[] Text(TrialTable? source) =>
        [new Lead(Summary), .. WarningSections.Of(Warnings), new Heading("Data"), Data(source, map.Data), .. MapSections.Of(map)];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        UnusedSettings.Of(map).Where(unused => settings.RBesT is null || unused.Setting != Mention.MapWeight);

    public override Chapter Tell(Names names, TrialTable? source) =>
        new(Summary)
        {
            Names = names,
            Methods = cite => MethodsSection.Of(map, cite),
            Results = [new Paragraph($"{FigureNumbers.See("map-prior")} shows the prior."), new Picture(DensityFigures.MapPrior(map))],
            Limitations = Warnings,
            Appendix =
            [
                .. WarningSections.Of(Warnings),
                .. DataSections.AsRead(
                    Data(source, new([], map.Data.TimeUnit, map.Data.HistoricalArms)),
                    [ArmTables.History(map.Data)],
                    source
                ),
                .. MapSections.Of(map),
                .. CheckSections.Chains(map.Draws),
            ],
            Tables = [ResultTables.Parameters(map.Parameters)],
        };

    protected override string Title(Names names) => $"{Words.Capital(names.Outcome ?? "an adverse event")} in historical control arms";

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) => [map.Settings];

    private static Facts Data(TrialTable? source, TrialSet data) =>
        new([.. DataSections.Source(source), .. DataSections.Totals(data, null)]);
}
