using HazardMeta.Analysis;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Cli.Commands;

internal sealed class CheckCommand(CancellationToken cancellation)
    : SettingsCommand(Verb.Check, "Show how a file is read, and every problem in it; fit nothing")
{
    private bool wantsJson;

    /// <summary>Gives a script the problems as the JSON that it asked for, under any command that has given it no other.</summary>
    public void Refuse(ParseResult parsed, IReadOnlyList<Problem> problems)
    {
        bool isAsked = parsed.GetResult("--format") is { Tokens: [.., { Value: "json" }] };
        if ((wantsJson || isAsked) && !Terminal.HasResult)
        {
            Terminal.Result(JsonText.Text(new RefusalDocument(problems)));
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
            InputException.ThrowIfAny(wantsJson ? faults : []);
            Terminal.Result(
                settings.Format == OutputFormat.Json
                    ? JsonText.Text(new NetworkCheckDocument(network, table))
                    : TextSummary.WriteCheck(network, table)
            );
            InputException.ThrowIfAny(faults);
            return ExitCode.Done;
        }

        var problems = table.AllFaults();
        if (problems is [] && table.Outcomes is [{ Data: { Trials.Count: > 0 } data }])
        {
            problems = MetaAnalysis.FindFaults(data, settings.Analysis);
        }

        Terminal.Result(
            settings.Format == OutputFormat.Json ? JsonText.Text(new CheckDocument(table, problems)) : TextSummary.Write(table)
        );
        InputException.ThrowIfAny(problems);
        return ExitCode.Done;
    }
}
