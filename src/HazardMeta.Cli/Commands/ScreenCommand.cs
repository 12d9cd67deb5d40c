using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports;
using HazardMeta.Screening;

namespace HazardMeta.Cli.Commands;

internal sealed class ScreenCommand(CancellationToken cancellation)
    : SettingsCommand("screen", "Fit every outcome in a file, and flag harms at a false discovery rate", Analysing("false-discovery-rate"))
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        InputException.ThrowIfAny(table.Problems);
        var report = Prepare(settings, table);
        var screen = WithProgress("Outcomes", progress => Screen.Run(table.Outcomes, settings.Analysis, progress, cancellation));
        screen = settings.FalseDiscoveryRate is { } rate ? screen.FlagAt(rate) : screen;
        Terminal.Warnings(
            screen.Failed.Select(outcome => new Notice("outcome-failed", $"'{outcome.Name}' could not be analysed. {outcome.Problem}")),
            settings.Format
        );
        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(screen) : TextSummary.Write(screen, table),
            screen.Converged,
            () => report?.Write(screen, cancellation)
        );
    }
}
