using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class CheckCommand()
    : SettingsCommand("check", "Show how a file is read, and every problem in it; fit nothing", setting =>
        setting.Topic != SettingTopic.Run || setting.Key == "format"
    )
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        var problems =
            table.AllProblems() is [] && table.Outcomes is [{ Data: { Trials.Count: > 0 } data }]
                ? MetaAnalysis.FindProblems(data, settings.Analysis)
                : table.AllProblems();
        Terminal.Result(settings.Format == OutputFormat.Json ? ResultJson.Write(table) : TextSummary.Write(table));
        InputException.ThrowIfAny(problems);
        return ExitCode.Done;
    }
}
