using HazardMeta.IO;
using HazardMeta.Reports;
using HazardMeta.Sensitivity;

namespace HazardMeta.Cli.Commands;

internal sealed class SensitivityCommand(CancellationToken cancellation)
    : SettingsCommand("sensitivity", "Run the same analysis across models, priors and borrowing", Analysing("vary"))
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        var data = table.ToTrialSet();
        var report = Prepare(settings, table);
        var grid = WithProgress("Analyses", progress =>
            SensitivityAnalysis.Run(data, settings.Analysis, settings.Variations, progress, cancellation)
        );
        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(grid) : TextSummary.Write(grid, table),
            grid.Converged,
            () => report?.Write(grid, cancellation)
        );
    }
}
