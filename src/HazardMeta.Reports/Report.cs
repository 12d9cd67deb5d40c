using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Reports;

/// <summary>
/// A folder that is to take a report: <c>report.html</c>, <c>result.json</c>, the settings, the tables as CSV and xlsx,
/// and the figures as SVG, PNG and PDF. Make it before the analysis, so that a folder that will not do fails early.
/// Each <c>Write</c> returns what the user should know of the files, such as a missing font.
/// </summary>
public sealed class Report
{
    private readonly Func<ReportContents, CancellationToken, List<string>> deliver;
    private readonly string path;
    private readonly RunSettings settings;
    private readonly TrialTable? source;

    /// <summary>Creates the folder and checks it.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="settings">The run's settings, from which the report says how to reproduce it.</param>
    /// <param name="source">The table that was read, if there was one.</param>
    /// <exception cref="InputException">The folder is not writable, or holds a file of a report's name that HazardMeta did not write.</exception>
    public Report(string path, RunSettings settings, TrialTable? source = null)
    {
        (this.settings, this.source) = (settings, source);
        var folder = new ReportFolder(path, settings);
        (this.path, deliver) = (folder.Path, folder.Write);
    }

    /// <summary>Hands the report over, as that of the current folder, and writes nothing.</summary>
    internal Report(RunSettings settings, TrialTable source, Action<ReportContents> take)
    {
        (this.settings, this.source, path) = (settings, source, ".");
        deliver = (contents, _) =>
        {
            take(contents);
            return [];
        };
    }

    /// <summary>The version of HazardMeta.</summary>
    public static string Version => Words.Version;

    /// <summary>Writes the report of one fit, which must have kept its draws.</summary>
    public IReadOnlyList<string> Write(FitResult fit, LeaveOneOut? leaveOneOut = null, CancellationToken cancellation = default)
    {
        var checks = fit.CheckPredictions();

        Block[] page =
        [
            new Lead(EffectSections.Finding(fit)),
            .. FindingsTable.Of(fit, source),
            EffectSections.Headline(fit),
            new Picture(ForestFigures.Forest(fit)),
            .. WarningSections.Of(fit.Warnings),
            .. EffectSections.Absolute(fit),
            .. EffectSections.Moderators(fit),
            .. fit.Trends.Keys.Select((covariate, i) => new Picture(ScatterFigures.Bubble(fit, covariate, ReportFolder.BubbleName(i)))),
            .. Data(fit.Data, fit),
            new Heading("Model, priors and assumptions"),
            FitSections.Model(fit),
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
            .. MethodsSection.Of(MethodsSection.Describe(fit)),
        ];
        return Finish(
            "Meta-analysis of an adverse event",
            "fit",
            page,
            [.. ResultTables.Of(fit, checks, leaveOneOut)],
            () => ResultJson.Write(fit, leaveOneOut),
            Draws(fit.GetDraws(), fit.Convergence),
            [fit.Settings],
            cancellation
        );
    }

    /// <summary>Writes the report of a MAP prior.</summary>
    public IReadOnlyList<string> Write(MapResult map, CancellationToken cancellation)
    {
        Block[] page =
        [
            new Lead(FitSections.Worth(map.Prior)),
            new Picture(DensityFigures.MapPrior(map)),
            .. WarningSections.Of([.. map.Warnings, .. map.Data.Warnings]),
            .. Data(new TrialSet([], map.Data.TimeUnit, map.Data.HistoricalArms), null),
            .. RunSections.Map(map),
            .. CheckSections.Chains(map.Draws),
            .. MethodsSection.Of(MethodsSection.Describe(map)),
        ];
        return Finish(
            "Meta-analytic-predictive prior",
            "map",
            page,
            [ResultTables.Parameters(map.Parameters)],
            () => ResultJson.Write(map),
            Draws(map.Draws, map.Convergence),
            [map.Settings],
            cancellation
        );
    }

    /// <summary>Writes the report of a sensitivity grid.</summary>
    public IReadOnlyList<string> Write(SensitivityResult grid, CancellationToken cancellation)
    {
        var first = grid.Analyses[0].Fit;
        Block[] page =
        [
            new Lead(grid.Conclusion),
            new Picture(ForestFigures.Comparison(grid)),
            .. WarningSections.Of(RunSections.Warnings(grid)),
            new Heading("Analyses"),
            .. RunSections.Table(grid),
            new Heading("The first analysis"),
            new Paragraph(EffectSections.Finding(first)),
            new Picture(ForestFigures.Forest(first)),
            FitSections.Model(first),
            .. FitSections.Parameters(first),
            .. FitSections.Borrowing(first),
            .. FitSections.PriorSensitivities(first.PriorSensitivity, brief: false),
            .. FitSections.Convergence(first.Convergence, first.Settings.Seed, first.LogHazardRatio),
            .. Data(first.Data, first, saysIfUsed: false),
            .. MethodsSection.Of(
                $"{MethodsSection.Describe(first)} We repeated the analysis with the changes listed in the table, for {Words.Known(grid.Analyses.Count)} analyses in all."
            ),
        ];
        return Finish(
            "Sensitivity analysis",
            "sensitivity",
            page,
            [ResultTables.Of(grid)],
            () => ResultJson.Write(grid),
            [],
            settings.Variations.Count == 0 ? [first.Settings] : grid.Analyses.Select(analysis => analysis.Fit.Settings),
            cancellation
        );
    }

    /// <summary>Writes the report of a network, which must have kept its draws.</summary>
    public IReadOnlyList<string> Write(NetworkResult network, CancellationToken cancellation)
    {
        var checks = network.CheckPredictions();
        return Finish(
            "Network meta-analysis of an adverse event",
            "network",
            NetworkPages.Report(network, checks, source),
            [.. NetworkTables.Of(network, checks)],
            () => ResultJson.Write(network),
            Draws(network.GetDraws(), network.Convergence),
            [network.Settings],
            cancellation
        );
    }

    /// <summary>Writes the report of a network's sensitivity grid.</summary>
    public IReadOnlyList<string> Write(NetworkSensitivity grid, CancellationToken cancellation) =>
        Finish(
            "Sensitivity analysis of a network",
            "sensitivity",
            NetworkPages.Report(grid, source),
            [NetworkTables.Of(grid)],
            () => ResultJson.Write(grid),
            [],
            [grid.Analyses[0].Network.Settings],
            cancellation
        );

    /// <summary>Writes the report of a screen.</summary>
    public IReadOnlyList<string> Write(Screen screen, CancellationToken cancellation) =>
        Finish(
            "Screen of adverse events",
            "screen",
            ScreenSections.Page(screen, source),
            [ResultTables.Of(screen)],
            () => ResultJson.Write(screen),
            [],
            screen.Outcomes.Select(outcome => outcome.Fit.Settings),
            cancellation
        );

    /// <summary>Writes the report of a simulation, with <paramref name="replicates"/> as <c>replicates.csv</c> and the study as <c>simulated-study.toml</c>.</summary>
    public IReadOnlyList<string> Write(SimulationResult simulation, IEnumerable<Replicate> replicates, CancellationToken cancellation)
    {
        var study = simulation.Study;
        int[] scenarios = [.. simulation.Rows.Select(row => row.Scenario).Distinct()];
        Block[] page =
        [
            new Lead(RunSections.Finding(simulation)),
            RunSections.Design(study),
            .. SimulationFigures.All(simulation).Select(figure => new Picture(figure)),
            new Heading("Results"),
            .. RunSections.Table(simulation),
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
            .. MethodsSection.Of(
                $"For each patient we drew an event time and a drop-out time, and reduced each arm to its reported counts. Each simulated set of trials was analysed in HazardMeta {Version} with {MethodsSection.Model}. "
                    + "Unless its draws were set, each fit ran until it met the convergence checks (Vehtari et al. 2021) and the effect had an effective sample size of 1,000."
            ),
            .. Reproduction(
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
        return deliver(
            new(
                "Simulation study",
                study.Name,
                page,
                [ResultTables.Of(simulation)],
                [
                    OutputFile.OfText("result.json", () => ResultJson.Write(simulation)),
                    OutputFile.OfText(ReportFolder.StudyName, () => StudyFile.Write(study)),
                    new(each.Name + ".csv", each.WriteCsv),
                ]
            ),
            cancellation
        );
    }

    private Block[] Data(TrialSet data, FitResult? fit, bool saysIfUsed = true) =>
        [
            new Heading("Data as read"),
            new Facts([
                .. DataSections.Source(source),
                .. DataSections.Totals(data, fit?.Settings, saysIfUsed),
                .. fit is null ? [] : DataSections.Forms(fit),
            ]),
            .. data.Trials.Count > 0 ? [DataSections.Trials(data)] : Array.Empty<Block>(),
            .. data.HistoricalArms.Count > 0 && (!saysIfUsed || fit?.Settings.Borrow != BorrowingKind.None)
                ? [DataSections.History(data)]
                : Array.Empty<Block>(),
            DataSections.Symbols,
            .. RecordSections.Of(source),
        ];

    private Block[] Reproduction(long seed, string[] arguments, string how) =>
        [
            new Heading("Reproducing this report"),
            new Facts([
                ("Version", $"HazardMeta {Version}"),
                ("Seed", Invariant($"{seed}")),
                .. source is null ? [] : new[] { ("SHA-256 of the input", source.Checksum) },
            ]),
            new Paragraph(how),
            .. Invocation.Commands(arguments),
        ];

    private OutputFile[] Draws(PosteriorDraws draws, Convergence convergence) =>
        [
            .. Enumerable
                .Range(0, settings.SaveDraws ? draws.Chains : 0)
                .Select(chain => new OutputFile(ReportFolder.DrawsName(chain), stream =>
                    CmdStanCsv.Write(stream, draws, convergence, chain, settings.Analysis.Seed)
                )),
        ];

    // A stored file names the anchor that was used, so that no later default can change its model.
    private RunSettings Pinned(IEnumerable<AnalysisSettings> used)
    {
        var anchors = used.Select(analysis => analysis.Anchor).Distinct().ToList();
        return anchors is [var anchor] ? settings with { Analysis = settings.Analysis with { Anchor = anchor } } : settings;
    }

    private List<string> Finish(
        string title,
        string command,
        Block[] page,
        DataTable[] tables,
        Func<string> json,
        OutputFile[] draws,
        IEnumerable<AnalysisSettings> used,
        CancellationToken cancellation
    ) =>
        deliver(
            new(
                title,
                string.Join(
                    ": ",
                    new[] { source?.Name, source?.Outcomes is [{ Name.Length: > 0 } only] ? only.Name : null }.OfType<string>()
                ),
                [
                    .. page,
                    .. Reproduction(
                        settings.Analysis.Seed,
                        [command, .. Invocation.Arguments(settings)],
                        $"This command gives the same figures, and so does hazmeta {command} --settings settings.toml with the file beside this report:"
                    ),
                ],
                tables,
                [
                    OutputFile.OfText("result.json", json),
                    OutputFile.OfText("settings.toml", () => SettingsFile.Write(Pinned(used), path)),
                    .. draws,
                ]
            ),
            cancellation
        );
}
