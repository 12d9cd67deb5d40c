using System.Text.Json;
using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>One option. The command line, the files of settings, the page's control and the JSON all follow from it.</summary>
/// <param name="Topic">What it is about.</param>
/// <param name="Key">Its name: the option without its dashes, and the key in a file.</param>
/// <param name="Kind">The shape of its value.</param>
/// <param name="Placeholder">What stands for its value in help.</param>
/// <param name="Apply">Sets it from the texts that were given.</param>
/// <param name="Stored">Its value for a settings file; null to leave it out.</param>
internal sealed record Setting(
    SettingTopic Topic,
    string Key,
    SettingKind Kind,
    string Placeholder,
    Func<RunSettings, IReadOnlyList<string>, RunSettings> Apply,
    Func<RunSettings, object?> Stored
)
{
    /// <summary>Every option, in the order of a settings file: the data first, and then the model.</summary>
    public static IReadOnlyList<Setting> All { get; } =
    [.. ReadingCatalogue.All[..2], .. AnalysisCatalogue.All, .. ReadingCatalogue.All[2..], .. RunCatalogue.All];

    /// <summary>What it does, in a line.</summary>
    public string Help { get; init; } = "";

    /// <summary>What the page calls it; null if the page does not have it.</summary>
    public string? Label { get; init; }

    /// <summary>How its control looks, unless the page has made one for it.</summary>
    public SettingControl Control { get; init; } = new("");

    /// <summary>What the core's messages call it, if they speak of it.</summary>
    public Mention? Mention { get; init; }

    /// <summary>Its key among a result's settings; null if it is not among them.</summary>
    public string? JsonName { get; init; } =
        Topic == SettingTopic.Analysis
            ? JsonNamingPolicy.CamelCase.ConvertName(CultureInfo.InvariantCulture.TextInfo.ToTitleCase(Key).Replace("-", ""))
            : null;

    /// <summary>The value that a fit used, also where that is a default which is not stored.</summary>
    public Func<RunSettings, object?> InForce { get; init; } = Stored;

    /// <summary>The jobs that take it. Each then uses it, refuses it with a reason, or says that it changed nothing.</summary>
    public Verb TakenBy { get; init; } = Topic == SettingTopic.Input ? Verb.Reading | Verb.Import : Verb.Reading;

    /// <summary>Those of them that can never use it, and so do not offer it.</summary>
    public Verb NotOfferedBy { get; init; }

    /// <exception cref="InputException">There is no option of this name; the message offers the nearest.</exception>
    public static Setting Find(string key) =>
        All.FirstOrDefault(setting => setting.Key == key)
        ?? throw new InputException($"there is no setting '{key}'.{Spelling.Suggest(key, All.Select(setting => setting.Key))}");

    /// <summary>The texts from which <see cref="Apply"/> would set it as it is.</summary>
    public string[] Read(RunSettings settings) =>
        Stored(settings) switch
        {
            null => [],
            IEnumerable<string> values => [.. values],
            Enum choice => [choice.Keyword()],
            var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
        };
}

/// <summary>What the page shows in an option's control.</summary>
/// <param name="Unset">The words that stand in it while it is not set: the default, or an example.</param>
internal sealed record SettingControl(string Unset)
{
    /// <summary>The other entries of its menu, if it is one. Each is a value, perhaps with a colon and its meaning.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Words that follow its label.</summary>
    public string? Aside { get; init; }

    /// <summary>The kind of data for which it is shown, as the page's <c>options.js</c> names them; null for all.</summary>
    public string? Needs { get; init; }
}
