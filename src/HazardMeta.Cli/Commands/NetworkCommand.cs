using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class NetworkCommand(CancellationToken cancellation)
    : SettingsCommand("network", "Compare three or more treatments at once", Analysing("reference", "split", "save-draws"))
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed, isNetwork: true);
        var data = table.ToNetwork();
        var report = Prepare(settings, table);
        var network = WithProgress("Sampling", progress =>
            NetworkAnalysis.Fit(data, settings.Analysis, settings.Network, progress, cancellation)
        );
        Terminal.Warnings(network.Warnings, settings.Format);
        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(network) : TextSummary.Write(network, table),
            network.Converged,
            () => report?.Write(network, cancellation)
        );
    }
}
