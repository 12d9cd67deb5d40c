using HazardMeta.Data;
using HazardMeta.IO;

namespace HazardMeta.Page.Data;

/// <summary>Makes settings of a request's options. None that names a file or a folder is taken.</summary>
internal static class Options
{
    public static bool IsAllowed(string key) =>
        Setting.All.Any(setting => setting.Key == key && setting.Kind != SettingKind.Path)
        && key
            is not (
                "example"
                or "threads"
                or "format"
                or "save-draws"
                or "leave-one-out"
                or "dose"
                or "dose-curve"
                or "at"
                or "cumulative"
                or "classical"
                or "events"
            );

    /// <exception cref="InputException">An option is not allowed.</exception>
    public static void Check(IEnumerable<string> keys) =>
        InputException.ThrowIfAny([.. keys.Where(key => !IsAllowed(key)).Select(key => $"The page takes no option --{key}.")]);

    /// <exception cref="InputException">An option is not allowed, or its value is wrong.</exception>
    public static RunSettings Parse(IEnumerable<KeyValuePair<string, string[]>> options)
    {
        Check(options.Select(option => option.Key));
        return RunSettings.From([.. options.Select(option => new SettingValue(option.Key, option.Value))]);
    }

    /// <summary>Those that decide how a table is read.</summary>
    public static KeyValuePair<string, string[]>[] OfReading(Dictionary<string, string[]> options) =>
        [
            .. options
                .Where(option =>
                    option.Key is "include" or "exclude"
                    || Setting.All.Any(setting => setting.Key == option.Key && setting.Topic == SettingTopic.Input)
                )
                .OrderBy(option => option.Key, StringComparer.Ordinal),
        ];
}
