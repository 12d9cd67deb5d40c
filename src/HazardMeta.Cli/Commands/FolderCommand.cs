using HazardMeta.IO;
using HazardMeta.IO.Settings;

namespace HazardMeta.Cli.Commands;

/// <summary>A command that takes its settings from a file or a folder, and only a few from the command line.</summary>
internal abstract class FolderCommand : Command
{
    private readonly Dictionary<string, Option<string[]>> options = [];

    protected FolderCommand(string name, string description, Argument<string> subject, params (string Key, string? Help)[] keys)
        : base(name, description)
    {
        Arguments.Add(subject);
        foreach (var (key, help) in keys)
        {
            Options.Add(
                options[key] = new("--" + key) { Description = help ?? Setting.Find(key).Help, HelpName = Setting.Find(key).Placeholder }
            );
        }

        SetAction(parsed =>
            Run(
                parsed.GetValue(subject)!,
                [
                    .. options
                        .Select(option => new SettingValue(option.Key, parsed.GetValue(option.Value) ?? []))
                        .Where(value => value.Values.Count > 0),
                ]
            )
        );
    }

    protected abstract int Run(string path, SettingValue[] values);
}
