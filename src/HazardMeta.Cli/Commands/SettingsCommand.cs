using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

/// <summary>A command whose options are <see cref="Setting"/>s, and so can come from a settings file too.</summary>
internal abstract class SettingsCommand : Command
{
    private readonly Argument<string?> subject;
    private readonly Option<string?> file = new("--settings")
    {
        Description = "A TOML file with these options as its keys; the command line wins",
        HelpName = "FILE",
    };
    private readonly List<(string Key, Option Option)> options = [];

    /// <param name="name">The command's name.</param>
    /// <param name="description">Its job.</param>
    /// <param name="takes">Which settings it takes.</param>
    /// <param name="subject">Its argument, if that is not the data.</param>
    protected SettingsCommand(string name, string description, Func<Setting, bool> takes, Argument<string?>? subject = null)
        : base(name, description)
    {
        var data = Setting.Find("data");
        Arguments.Add(this.subject = subject ?? new(data.Placeholder) { Description = data.Help, Arity = ArgumentArity.ZeroOrOne });
        foreach (var setting in Setting.All)
        {
            if (setting != data && takes(setting))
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
                options.Add((setting.Key, option));
                Options.Add(option);
            }
        }

        Options.Add(file);
        SetAction(Run);
    }

    /// <summary>The settings that a command takes if it reads and analyses data, with those of <paramref name="own"/>.</summary>
    protected static Func<Setting, bool> Analysing(params string[] own) =>
        setting => setting.Topic != SettingTopic.Run || setting.Key is "out" or "format" || own.Contains(setting.Key);

    protected abstract int Run(ParseResult parsed);

    /// <summary>The settings file's values, then the command line's.</summary>
    protected List<SettingValue> Values(ParseResult parsed, string? data)
    {
        List<SettingValue> values = [.. parsed.GetValue(file) is { } path ? SettingsFile.Read(path) : []];

        // One file can serve several commands, so what only another command takes is passed over, and said to be.
        bool IsForeign(SettingValue value) =>
            Setting.All.Any(setting => setting.Key == value.Key && setting.Topic == SettingTopic.Run)
            && !options.Exists(own => own.Key == value.Key);
        values
            .FindAll(IsForeign)
            .ForEach(value => Terminal.Note($"note: {value.Origin} does not apply to `hazmeta {Name}`, and is ignored."));
        values.RemoveAll(IsForeign);
        values.AddRange(data is null ? [] : [new("data", [data])]);
        foreach (var (key, option) in options)
        {
            if (parsed.GetResult(option) is { Implicit: false } given)
            {
                values.Add(new(key, given.Tokens.Count == 0 ? ["true"] : [.. given.Tokens.Select(token => token.Value)]));
                if (key == "example" && data is not null)
                {
                    throw new InputException("Both a data file and --example are given. Keep one.");
                }
            }
        }

        return values;
    }

    protected string? Subject(ParseResult parsed) => parsed.GetValue(subject);

    protected (RunSettings Settings, TrialTable Table) Open(ParseResult parsed, bool controlsAlone = false, bool isNetwork = false)
    {
        var settings = RunSettings.From(Values(parsed, Subject(parsed)));
        if (settings is { SaveDraws: true, Out: null })
        {
            throw new InputException("--save-draws needs a folder to write to. Add --out DIR.");
        }

        // A text summary says how the table was read; beside JSON it is said here.
        var table = (settings with { Reading = settings.Reading with { ControlsAlone = controlsAlone } }).OpenData(
            Console.OpenStandardInput
        );
        foreach (
            string note in settings.Format == OutputFormat.Json && table.Problems.Count == 0
                ? TextSummary.Reading(table, isNetwork || settings.Network.Reference is not null)
                : []
        )
        {
            Terminal.Note($"note: {note}");
        }

        return (settings with { Analysis = settings.Analysis with { KeepsTrialDraws = settings.SaveDraws } }, table);
    }

    protected static Report? Prepare(RunSettings settings, TrialTable? table) =>
        settings.Out is null ? null : new Report(settings.Out, settings, table);

    protected static T WithProgress<T>(string job, Func<IProgress<double>, T> run)
    {
        using var progress = new ProgressBar(job);
        return run(progress);
    }

    /// <summary>Prints the result, then writes any report, and gives the exit code.</summary>
    protected static int Finish(RunSettings settings, string result, bool converged, Func<IReadOnlyList<string>?> writeReport)
    {
        Terminal.Result(result);
        if (writeReport() is { } notes)
        {
            Terminal.Warnings(notes.Select(note => new Notice("report", note)), OutputFormat.Json);
            Terminal.Note($"Wrote {Path.Combine(settings.Out!, "report.html")} and report.docx, with the figures and tables.");
        }

        if (!converged)
        {
            Terminal.Note(
                "error: the convergence checks failed, or too many of the fits did. The result says which, and the likely cause."
            );
        }

        return converged ? ExitCode.Done : ExitCode.NotConverged;
    }
}
