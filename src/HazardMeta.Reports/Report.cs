using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Answers;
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
    private readonly ReportFolder folder;
    private readonly RunSettings settings;
    private readonly TrialTable? source;

    /// <summary>Creates the folder and checks it.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="settings">The run's settings, from which the report says how to reproduce it.</param>
    /// <param name="source">The table that was read, if there was one.</param>
    /// <exception cref="InputException">The folder is not writable, or holds a file of a report's name that HazardMeta did not write.</exception>
    public Report(string path, RunSettings settings, TrialTable? source = null) =>
        (this.settings, this.source, folder) = (settings, source, new(path, settings));

    /// <summary>The version of HazardMeta.</summary>
    public static string Version => Words.Version;

    /// <summary>Writes the report of one fit, which must have kept its draws.</summary>
    public IReadOnlyList<string> Write(FitResult fit, LeaveOneOut? leaveOneOut = null, CancellationToken cancellation = default) =>
        Write(new FitAnswer(fit, leaveOneOut), cancellation);

    /// <summary>Writes the report of the next trial's size.</summary>
    public IReadOnlyList<string> Write(NextTrial next, CancellationToken cancellation) => Write(new DesignAnswer(next), cancellation);

    /// <summary>Writes the report of a MAP prior.</summary>
    public IReadOnlyList<string> Write(MapResult map, CancellationToken cancellation) => Write(new MapAnswer(map), cancellation);

    /// <summary>Writes the report of a sensitivity grid.</summary>
    public IReadOnlyList<string> Write(SensitivityResult grid, CancellationToken cancellation) => Write(GridAnswer.Of(grid), cancellation);

    /// <summary>Writes the report of a network, which must have kept its draws.</summary>
    public IReadOnlyList<string> Write(NetworkResult network, CancellationToken cancellation) =>
        Write(new NetworkAnswer(network), cancellation);

    /// <summary>Writes the report of a network's sensitivity grid.</summary>
    public IReadOnlyList<string> Write(NetworkSensitivity grid, CancellationToken cancellation) => Write(GridAnswer.Of(grid), cancellation);

    /// <summary>Writes the report of a screen.</summary>
    public IReadOnlyList<string> Write(Screen screen, CancellationToken cancellation) => Write(new ScreenAnswer(screen), cancellation);

    /// <summary>Writes the report of a summary of safety.</summary>
    public IReadOnlyList<string> Write(SafetySummary summary, CancellationToken cancellation) =>
        Write(new SafetyAnswer(summary, Names.Of(settings, source)), cancellation);

    /// <summary>Writes the report of a simulation, with <paramref name="replicates"/> as <c>replicates.csv</c> and the study as <c>simulated-study.toml</c>.</summary>
    public IReadOnlyList<string> Write(SimulationResult simulation, IEnumerable<Replicate> replicates, CancellationToken cancellation) =>
        Write(new SimulationAnswer(simulation, replicates), cancellation);

    internal List<string> Write(Answer answer, CancellationToken cancellation) =>
        folder.Write(answer.Report(settings, source, folder.Path, new(folder.Path)), cancellation);
}
