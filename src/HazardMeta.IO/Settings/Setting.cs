using HazardMeta.Data;
using HazardMeta.IO.Settings;

namespace HazardMeta.IO;

/// <summary>One option. The command line, settings files and study files all take theirs from <see cref="All"/>.</summary>
internal sealed class Setting
{
    private readonly Func<RunSettings, string[], RunSettings> apply;
    private readonly Func<RunSettings, object?> read;

    internal Setting(
        SettingTopic topic,
        string key,
        SettingKind kind,
        string placeholder,
        string help,
        Func<RunSettings, string[], RunSettings> apply,
        Func<RunSettings, object?> read
    ) => (Topic, Key, Kind, Placeholder, Help, this.apply, this.read) = (topic, key, kind, placeholder, help, apply, read);

    /// <summary>Every option.</summary>
    public static IReadOnlyList<Setting> All => SettingCatalogue.All;

    /// <summary>What it is about.</summary>
    public SettingTopic Topic { get; }

    /// <summary>Its name: the option without its dashes, and the key in a file.</summary>
    public string Key { get; }

    /// <summary>The shape of its value.</summary>
    public SettingKind Kind { get; }

    /// <summary>What stands for its value in help.</summary>
    public string Placeholder { get; }

    /// <summary>What it does, in a line.</summary>
    public string Help { get; }

    /// <summary>The option of this name.</summary>
    /// <exception cref="InputException">There is none; the message offers the nearest.</exception>
    public static Setting Find(string key) =>
        All.FirstOrDefault(setting => setting.Key == key)
        ?? throw new InputException($"there is no setting '{key}'.{Spelling.Suggest(key, All.Select(setting => setting.Key))}");

    /// <summary>The jobs that take it. Each then uses it, refuses it with a reason, or says that it changed nothing.</summary>
    internal Verb TakenBy { get; private set; } = Verb.Reading;

    /// <summary>Those of them that can never use it, and so do not offer it.</summary>
    internal Verb NotOfferedBy { get; private set; }

    internal Setting For(Verb takenBy, Verb notOfferedBy = 0)
    {
        (TakenBy, NotOfferedBy) = (takenBy, notOfferedBy);
        return this;
    }

    internal RunSettings Apply(RunSettings settings, IReadOnlyList<string> values) =>
        Kind is SettingKind.List or SettingKind.Pairs
        || values is [{ Length: > 0 }]
        || (Key == "data" && values is not [] && values.All(value => value.Length > 0))
            ? apply(settings, [.. values])
            : throw new InputException("give exactly one value.");

    internal string[] Read(RunSettings settings) =>
        read(settings) switch
        {
            null => [],
            IEnumerable<string> values => [.. values],
            Enum choice => [choice.Keyword()],
            var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
        };
}
