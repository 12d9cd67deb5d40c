using HazardMeta.Analysis;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class CheckCommand()
    : SettingsCommand("check", "Show how a file is read, and every problem in it; fit nothing", setting =>
        setting.Topic != SettingTopic.Run || setting.Key is "format" or "reference"
    )
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        if (settings.Network.Reference is not null)
        {
            var network = table.ToNetwork();
            Terminal.Result(
                settings.Format == OutputFormat.Json ? ResultJson.WriteCheck(network, table) : TextSummary.WriteCheck(network, table)
            );
            InputException.ThrowIfAny(NetworkAnalysis.FindProblems(network, settings.Analysis, settings.Network));
            return ExitCode.Done;
        }

        var problems =
            table.AllProblems() is [] && table.Outcomes is [{ Data: { Trials.Count: > 0 } data }]
                ? MetaAnalysis.FindProblems(data, settings.Analysis)
                : table.AllProblems();
        Terminal.Result(settings.Format == OutputFormat.Json ? ResultJson.Write(table) : TextSummary.Write(table));
        InputException.ThrowIfAny(problems);
        return ExitCode.Done;
    }
}
