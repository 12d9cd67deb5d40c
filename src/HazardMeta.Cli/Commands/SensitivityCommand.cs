using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Sensitivity;

namespace HazardMeta.Cli.Commands;

internal sealed class SensitivityCommand(CancellationToken cancellation)
    : SettingsCommand("sensitivity", "Run the same analysis across models, priors and borrowing", Analysing("vary", "reference"))
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        return settings.Network.Reference is null ? RunComparison(settings, table) : RunNetwork(settings, table);
    }

    private int RunNetwork(RunSettings settings, TrialTable table)
    {
        var data = table.ToNetwork();
        var report = Prepare(settings, table);
        var grid = WithProgress("Analyses", progress =>
            NetworkAnalysis.RunSensitivity(data, settings.Analysis, settings.Network.Reference, settings.Variations, progress, cancellation)
        );
        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(grid) : TextSummary.Write(grid, table),
            grid.Converged,
            () => report?.Write(grid, cancellation)
        );
    }

    private int RunComparison(RunSettings settings, TrialTable table)
    {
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
