using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>Makes settings of a request's options. None that names a file or a folder is taken.</summary>
internal static class Options
{
    public const string OfData = "data";

    public static readonly Verb[] Views = [Verb.Fit, Verb.Sensitivity, Verb.Network, Verb.Screen, Verb.Safety, Verb.Design];

    /// <summary>The options that only word a report, and so need no new analysis.</summary>
    public static readonly string[] OfWording =
    [
        "title",
        "analyst",
        "date",
        "treatment-name",
        "control-name",
        "outcome-name",
        "certainty",
        "reasons",
    ];

    /// <summary>Where each option has a meaning, as the catalogue has it.</summary>
    public static Dictionary<string, Scope> Scopes =>
        Setting
            .All.Where(setting => IsAllowed(setting.Key) || setting.Key == "map-prior")
            .ToDictionary(
                setting => setting.Key,
                setting => new Scope(
                    [
                        .. IsOfReading(setting.Key) ? [OfData] : Array.Empty<string>(),
                        .. Views.Where(view => (setting.TakenBy & ~setting.NotOfferedBy).HasFlag(view)).Select(view => view.Keyword()),
                    ],
                    !setting.NotOfferedBy.HasFlag(Verb.Network),
                    setting.Topic == SettingTopic.Run ? null : setting.Label
                )
            );

    public static bool IsAllowed(string key) =>
        Setting.All.Any(setting => setting.Key == key && setting.Kind != SettingKind.Path)
        && key is not ("example" or "threads" or "format" or "save-draws" or "details" or "rating");

    /// <exception cref="InputException">The page has no such view.</exception>
    public static Verb View(string name) =>
        Array.Find(Views, view => view.Keyword() == name) is not 0 and var verb ? verb : throw new InputException($"The page has no analysis '{name}'.");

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
        [.. options.Where(option => IsOfReading(option.Key)).OrderBy(option => option.Key, StringComparer.Ordinal)];

    private static bool IsOfReading(string key) =>
        key is "include" or "exclude" || Setting.All.Any(setting => setting.Key == key && setting.Topic == SettingTopic.Input);
}
