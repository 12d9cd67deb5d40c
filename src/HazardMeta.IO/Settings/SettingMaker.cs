using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>
/// Makes the options that live in one part of a run's settings. Each method takes the option's key, what stands for its value in help,
/// how to set it, and how to get it for a settings file. An option without a getter is not stored, since it changes no result.
/// </summary>
/// <param name="topic">What the options are about.</param>
/// <param name="part">Gets the part.</param>
/// <param name="withPart">Puts it back.</param>
internal sealed class SettingMaker<T>(SettingTopic topic, Func<RunSettings, T> part, Func<RunSettings, T, RunSettings> withPart)
{
    public Setting Text(string key, string placeholder, Func<T, string, T> set, Func<T, object?>? get = null) =>
        Make(key, SettingKind.Text, placeholder, (own, values) => set(own, One(values)), get);

    public Setting Number(string key, string placeholder, Func<T, string, T> set, Func<T, object?>? get = null) =>
        Text(key, placeholder, set, get) with
        {
            Kind = SettingKind.Number,
        };

    public Setting Path(string key, string placeholder, Func<T, string, T> set, Func<T, object?>? get = null) =>
        Text(key, placeholder, set, get) with
        {
            Kind = SettingKind.Path,
        };

    public Setting Paths(string key, string placeholder, Func<T, string[], T> set, Func<T, object?> get) =>
        Make(
            key,
            SettingKind.Path,
            placeholder,
            (own, values) => set(own, values is [] || values.Contains("") ? throw NotOne() : values),
            get
        );

    public Setting Choice<TChoice>(string key, string placeholder, Func<T, TChoice, T> set, Func<T, object?>? get = null)
        where TChoice : struct, Enum => Text(key, placeholder, (own, text) => set(own, Spelling.Parse<TChoice>(text)), get);

    public Setting Flag(string key, Func<T, bool, T> set, Func<T, object?>? get = null) =>
        Text(key, "", (own, text) => set(own, SettingText.Flag(text)), get) with
        {
            Kind = SettingKind.Flag,
        };

    public Setting List(string key, string placeholder, Func<T, string[], T> set, Func<T, object?> get) =>
        Make(key, SettingKind.List, placeholder, set, get);

    public Setting Pairs(string key, string placeholder, Func<T, string[], T> set, Func<T, object?> get) =>
        Make(key, SettingKind.Pairs, placeholder, set, get);

    private static string One(string[] values) => values is [{ Length: > 0 } only] ? only : throw NotOne();

    private static InputException NotOne() => new("give exactly one value.");

    private Setting Make(string key, SettingKind kind, string placeholder, Func<T, string[], T> set, Func<T, object?>? get) =>
        new(topic, key, kind, placeholder, (run, values) => withPart(run, set(part(run), [.. values])), run => get?.Invoke(part(run)));
}
