using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Cli.Commands;

/// <summary>A command that makes one request of its options, and delivers the answer.</summary>
internal class AnalysisCommand(Verb verb, string description, CancellationToken cancellation) : SettingsCommand(verb, description)
{
    protected override int Run(ParseResult parsed)
    {
        var request = Interruptible.Run(() => Open(parsed).Checked(), cancellation);
        Prepare(parsed, request);
        var report = ReportFor(request.Settings, request.Table);
        Answer answer;
        using (var stages = new Stages())
        {
            answer = request.Run(stages.Start, cancellation);
        }

        Keep(parsed, request.Settings, answer);
        return Deliver(parsed, request.Settings, request.Table, answer, report, cancellation);
    }

    /// <summary>Checks, before the work, whatever else the command is to write.</summary>
    protected virtual void Prepare(ParseResult parsed, AnalysisRequest request) { }

    /// <summary>Writes that.</summary>
    protected virtual void Keep(ParseResult parsed, RunSettings settings, Answer answer) { }
}
