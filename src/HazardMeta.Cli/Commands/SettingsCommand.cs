using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Cli.Commands;

/// <summary>A command whose options are <see cref="Setting"/>s, and so can come from a settings file too.</summary>
internal abstract class SettingsCommand : Command
{
    private readonly Verb verb;
    private readonly Argument subject;
    private readonly Option<string?> file = new("--settings")
    {
        Description = "A TOML file with these options as its keys; the command line wins",
        HelpName = "FILE",
    };
    private readonly List<(string Key, Option Option)> options = [];

    /// <param name="verb">The command.</param>
    /// <param name="description">Its job.</param>
    /// <param name="subject">Its argument, if that is not the data.</param>
    protected SettingsCommand(Verb verb, string description, Argument? subject = null)
        : base(verb.Keyword(), description)
    {
        this.verb = verb;
        var data = Setting.Find("data");
        Arguments.Add(
            this.subject = subject ?? new Argument<string[]>(data.Placeholder) { Description = data.Help, Arity = ArgumentArity.ZeroOrMore }
        );
        foreach (var setting in Setting.All)
        {
            if (setting != data && setting.TakenBy.HasFlag(verb))
            {
                // Values stay text here, so that one parser serves files and the command line, in every locale.
                Option option = setting.Kind switch
                {
                    SettingKind.Flag => new Option<bool>("--" + setting.Key),
                    SettingKind.List or SettingKind.Pairs => new Option<string[]>("--" + setting.Key),
                    _ => new Option<string>("--" + setting.Key),
                };
                (option.Description, option.HelpName) = (
                    setting.Help + (option is Option<string[]> ? "; repeatable" : ""),
                    setting.Placeholder
                );
                option.Hidden = setting.NotOfferedBy.HasFlag(verb);
                options.Add((setting.Key, option));
                Options.Add(option);
            }
        }

        Options.Add(file);
        SetAction(Run);
    }

    protected abstract int Run(ParseResult parsed);

    /// <summary>The settings file's values, then the command line's.</summary>
    protected List<SettingValue> Values(ParseResult parsed, string[] data)
    {
        List<SettingValue> values = [.. parsed.GetValue(file) is { } path ? SettingsFile.Read(path) : []];

        // One file can serve several commands, so what only another command takes is passed over, and said to be.
        bool IsForeign(SettingValue value) =>
            Setting.All.Any(setting =>
                setting.Key == value.Key && !setting.TakenBy.HasFlag(verb)
            );
        values
            .FindAll(IsForeign)
            .ForEach(value => Terminal.Note($"note: {value.Origin} does not apply to `hazmeta {Name}`, and is ignored."));
        values.RemoveAll(IsForeign);
        if (data is not [])
        {
            values.Add(new("data", data));
        }

        foreach (var (key, option) in options)
        {
            if (parsed.GetResult(option) is { Implicit: false } given)
            {
                values.Add(new(key, given.Tokens.Count == 0 ? ["true"] : [.. given.Tokens.Select(token => token.Value)]));
                if (key == "example" && data is not [])
                {
                    throw new InputException("Both a data file and --example are given. Keep one.");
                }
            }
        }

        return values;
    }

    protected string[] Subjects(ParseResult parsed) => [.. parsed.GetResult(subject)?.Tokens.Select(token => token.Value) ?? []];

    protected AnalysisRequest Open(ParseResult parsed)
    {
        var settings = RunSettings.From(Values(parsed, Subjects(parsed)));
        if (settings is { SaveDraws: true, Out: null })
        {
            throw new InputException("--save-draws needs a folder to write to. Add --out DIR.");
        }

        // A text summary says how the table was read; beside JSON it is said here.
        var table = (settings with { Reading = settings.Reading with { ControlsAlone = verb == Verb.Map } }).OpenData(
            Console.OpenStandardInput
        );
        var request = new AnalysisRequest(
            verb,
            settings with
            {
                Analysis = settings.Analysis with { KeepsTrialDraws = settings.SaveDraws },
            },
            table
        );
        foreach (
            var note in settings.Format == OutputFormat.Json && table.Problems.Count == 0
                ? TextSummary.Reading(table, request.IsNetwork)
                : []
        )
        {
            Terminal.Note($"note: {note}");
        }

        return request;
    }

    protected static Report? ReportFor(RunSettings settings, TrialTable? table) =>
        settings.Out is null ? null : new Report(settings.Out, settings, table);

    /// <summary>Prints the answer, then writes any report, and gives the exit code.</summary>
    protected int Deliver(
        ParseResult parsed,
        RunSettings settings,
        TrialTable? table,
        Answer answer,
        Report? report,
        CancellationToken cancellation
    )
    {
        foreach (var note in answer.Notes(settings, key => WasTyped(parsed, key)))
        {
            Terminal.Note($"note: {note.Phrase}");
        }

        Terminal.Result(answer, settings, table);
        SayUnused(parsed, settings.Format == OutputFormat.Json ? ["details"] : [], "the JSON always has them");
        Terminal.Wrote(settings.Out, report?.Write(answer, cancellation));
        SayUnused(
            parsed,
            settings.Out is null
                ? ["title", "treatment-name", "control-name", "outcome-name", "certainty", "reasons", "rating", "analyst", "date"]
                : [],
            "it serves the report. Add --out DIR"
        );

        if (!answer.Converged)
        {
            Terminal.Note(
                "error: the convergence checks failed, or too many of the fits did. The result says which, and the likely cause."
            );
        }

        return answer.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    /// <summary>Says of those of these options that were typed that they changed nothing.</summary>
    protected void SayUnused(ParseResult parsed, IEnumerable<string> keys, string reason)
    {
        foreach (string key in keys.Where(key => WasTyped(parsed, key)))
        {
            Terminal.Note($"note: --{key} changed nothing: {reason}.");
        }
    }

    private bool WasTyped(ParseResult parsed, string? key) =>
        Options.Any(option => option.Name == $"--{key}" && parsed.GetResult(option) is { Implicit: false });
}
