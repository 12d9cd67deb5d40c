using HazardMeta.Analysis;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Cli.Commands;

internal sealed class CheckCommand(CancellationToken cancellation)
    : SettingsCommand(Verb.Check, "Show how a file is read, and every problem in it; fit nothing")
{
    protected override int Run(ParseResult parsed) => Interruptible.Run(() => Check(parsed), cancellation);

    private int Check(ParseResult parsed)
    {
        var (_, settings, table) = Open(parsed);
        if (settings.Given.Where(key => Setting.Find(key).Topic == SettingTopic.Analysis).ToList() is [_, ..] idle)
        {
            Terminal.Note(
                $"note: nothing is fitted, so {Words.List(idle.ConvertAll(key => "--" + key))} changed nothing, but for any problem that is reported."
            );
        }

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
