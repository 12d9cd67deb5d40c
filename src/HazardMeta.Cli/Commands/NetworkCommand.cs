using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class NetworkCommand : SettingsCommand
{
    // They are parsed, so that their refusal can give its reason, but the help does not offer them.
    private static readonly string[] Refused =
    [
        "--anchor",
        "--baseline-priors",
        "--borrow",
        "--map-weight",
        "--map-prior",
        "--covariate",
        "--subgroup",
    ];

    private readonly CancellationToken cancellation;

    public NetworkCommand(CancellationToken cancellation)
        : base("network", "Compare three or more treatments at once", Analysing("reference", "split", "save-draws"))
    {
        this.cancellation = cancellation;
        foreach (var option in Options)
        {
            option.Hidden = Refused.Contains(option.Name);
        }
    }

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
