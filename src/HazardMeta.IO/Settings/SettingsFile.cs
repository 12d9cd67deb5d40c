using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO;

/// <summary>Settings as a TOML file, whose keys are the options' names.</summary>
public static class SettingsFile
{
    private const int Version = 1;

    /// <summary>The file's options, for <see cref="RunSettings.From"/>.</summary>
    /// <exception cref="InputException">The file is missing, is not TOML, or is of a later format.</exception>
    public static IReadOnlyList<SettingValue> Read(string path) =>
        [.. Toml.ReadSettings(Toml.Parse(TextDecoder.ReadFile(path), path, Version), path, Path.GetDirectoryName(path) ?? "")];

    /// <summary>The text of a file in <paramref name="folder"/> that gives the same result again.</summary>
    public static string Write(RunSettings settings, string folder) =>
        string.Join(
            '\n',
            [
                "# HazardMeta settings, for --settings. Paths are relative to this file.",
                Invariant($"{Toml.VersionKey} = {Version}"),
                .. Toml.WriteSettings(SeenFrom(folder, settings).ToValues()),
                "",
            ]
        );

    /// <summary>The settings with their paths leading from a folder.</summary>
    internal static RunSettings SeenFrom(string folder, RunSettings settings) =>
        settings.WithInputs(path => path == "-" ? path : Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'));
}
