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
    // Whether JSON is still owed; null until the settings are known.
    private bool? wantsJson;

    /// <summary>Gives a script the JSON that it asked for, though the check could not start.</summary>
    public void Refuse(string[] arguments, IReadOnlyList<Problem> problems)
    {
        if (
            wantsJson
            ?? (
                arguments is ["check", ..]
                && arguments
                    .Zip(arguments[1..], (one, next) => next == "--format=json" || (one, next) is ("--format", "json"))
                    .Contains(true)
            )
        )
        {
            Terminal.Result(ResultJson.WriteCheck(problems));
        }
    }

    protected override int Run(ParseResult parsed) => Interruptible.Run(() => Check(parsed), cancellation);

    private int Check(ParseResult parsed)
    {
        var request = Open(parsed);
        var (_, settings, table) = request;
        wantsJson = settings.Format == OutputFormat.Json;
        if (settings.Given.Where(key => Setting.Find(key).Topic == SettingTopic.Analysis).ToList() is [_, ..] idle)
        {
            Terminal.Note(
                $"note: nothing is fitted, so {Words.List(idle.ConvertAll(key => "--" + key))} changed nothing, but for any problem that is reported."
            );
        }

        if (request.IsNetwork)
        {
            var network = request.Network;
            var faults = NetworkAnalysis.FindProblems(network, settings.Analysis, settings.Network);
            InputException.ThrowIfAny(wantsJson == true ? faults : []);
            Terminal.Result(
                settings.Format == OutputFormat.Json ? ResultJson.WriteCheck(network, table) : TextSummary.WriteCheck(network, table)
            );
            InputException.ThrowIfAny(faults);
            return ExitCode.Done;
        }

        var problems = table.AllFaults();
        if (problems is [] && table.Outcomes is [{ Data: { Trials.Count: > 0 } data }])
        {
            problems = [.. MetaAnalysis.FindProblems(data, settings.Analysis)];
        }

        Terminal.Result(settings.Format == OutputFormat.Json ? ResultJson.WriteCheck(table, problems) : TextSummary.Write(table));
        wantsJson = false;
        InputException.ThrowIfAny(problems);
        return ExitCode.Done;
    }
}
