using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Simulation;

namespace HazardMeta.Reports.Answers;

/// <summary>A simulation study. Its report has the replicates as <c>replicates.csv</c> and the study as <c>simulated-study.toml</c>.</summary>
internal sealed class SimulationAnswer(SimulationResult simulation, IEnumerable<Replicate> replicates) : Answer
{
    public override bool Converged => simulation.Converged;

    public override IReadOnlyList<Notice> Warnings => [];

    protected override object[] OwnViews => [new SimulationDocument(simulation)];

    protected override Block[] Text(TrialTable? source) =>
        [
            new Lead(SimulationSections.Finding(simulation)),
            SimulationSections.Design(simulation.Study),
            .. SimulationSections.Table(simulation),
        ];

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) =>
        simulation
            .Study.Analyses.SelectMany(analysis =>
                UnusedSettings.OfRisks(analysis.Settings, "a simulation gives only the coverage and the power of the hazard ratio")
            )
            .Distinct();

    public override ReportContents Report(RunSettings settings, TrialTable? source, string folder, InputCopies? copies = null)
    {
        var cite = new Citations();
        var study = simulation.Study;
        int[] scenarios = [.. simulation.Rows.Select(row => row.Scenario).Distinct()];
        Block[] page =
        [
            new Lead(SimulationSections.Finding(simulation)),
            SimulationSections.Design(study),
            .. SimulationFigures.All(simulation).Select(figure => new Picture(figure)),
            new Heading("Results"),
            .. SimulationSections.Table(simulation),
            new Heading("Analyses"),
            new Facts([
                .. study.Analyses.Select(analysis =>
                    (
                        analysis.Name,
                        Shell.Join(
                            Invocation.Arguments(
                                new RunSettings { Analysis = analysis.Settings with { Seed = new AnalysisSettings().Seed } }
                            )
                        )
                            is [_, ..] options
                            ? options
                            : "the defaults"
                    )
                ),
            ]),
            new Heading("Methods"),
            new Paragraph(
                $"For each patient we drew an event time and a drop-out time, and reduced each arm to its reported counts. Each simulated set of trials was analysed in HazardMeta {Words.Version} with {MethodsSection.Model(cite)}. "
                    + $"Unless its draws were set, each fit ran until it met the convergence checks ({cite.Vehtari}) and the effect had an effective sample size of 1,000."
            ),
            new Heading("References"),
            new Bullets(cite.References),
            .. Reproduction(
                [source],
                study.Seed,
                [
                    "simulate",
                    ReportFolder.StudyName,
                    .. scenarios.Length < study.Scenarios.Count ? ["--scenarios", string.Join(',', scenarios)] : Array.Empty<string>(),
                ],
                "Run in this report's folder, this command gives the same figures:"
            ),
        ];
        var each = ResultTables.Of(study, replicates);
        return new(
            "Simulation study",
            study.Name,
            page,
            [ResultTables.Of(simulation)],
            [
                OutputFile.OfText("result.json", Json),
                OutputFile.OfText(ReportFolder.StudyName, () => StudyFile.Write(study)),
                new(each.Name + ".csv", each.WriteCsv),
            ]
        );
    }
}
