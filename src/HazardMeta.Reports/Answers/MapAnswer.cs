using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Results;

namespace HazardMeta.Reports.Answers;

/// <summary>A MAP prior, and the fit behind it.</summary>
internal sealed class MapAnswer(MapResult map) : AnalysisAnswer(Verb.Map, "Meta-analytic-predictive prior")
{
    public MapPrior Prior => map.Prior;

    public override bool Converged => map.Convergence.Converged;

    public override IReadOnlyList<Notice> Warnings => [.. map.Warnings, .. map.Data.Warnings];

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (map.Draws, map.Convergence);

    public override string Json() => ResultJson.Write(map);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Lead(FitSections.Worth(map.Prior)),
            .. WarningSections.Of(Warnings),
            new Heading("Data"),
            new Facts([.. DataSections.Source(source), .. DataSections.Totals(map.Data, null)]),
            .. RunSections.Map(map),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(map);

    protected override (Block[] Page, DataTable[] Tables) Contents(TrialTable? source)
    {
        Block[] page =
        [
            new Lead(FitSections.Worth(map.Prior)),
            new Picture(DensityFigures.MapPrior(map)),
            .. WarningSections.Of(Warnings),
            .. DataSections.AsRead(source, new TrialSet([], map.Data.TimeUnit, map.Data.HistoricalArms), null),
            .. RunSections.Map(map),
            .. CheckSections.Chains(map.Draws),
            .. MethodsSection.Of(cite => MethodsSection.Describe(map, cite)),
        ];
        return (page, [ResultTables.Parameters(map.Parameters)]);
    }

    protected override IEnumerable<Anchor> Anchors(RunSettings settings) => [map.Settings.Anchor];
}
