using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Sensitivity;

namespace HazardMeta.IO;

/// <summary>All that a command line or a settings file can say about a run.</summary>
public sealed record RunSettings
{
    /// <summary>The paths of the files, which are read as one table; or <c>-</c> alone, for standard input.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    /// <summary>The built-in data set that stands in for <see cref="Data"/>.</summary>
    public string? Example { get; init; }

    /// <summary>How to read the data.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>How to analyse them.</summary>
    public AnalysisSettings Analysis { get; init; } = new();

    /// <summary>The file from which <see cref="AnalysisSettings.MapPrior"/> was read.</summary>
    public string? MapPriorFile { get; init; }

    /// <summary>The grid of a sensitivity analysis.</summary>
    public IReadOnlyList<Variation> Variations { get; init; } = [];

    /// <summary>The reference and the splits of a network.</summary>
    public NetworkOptions Network { get; init; } = new();

    /// <summary>The rate at which a screen flags; null for its default.</summary>
    public double? FalseDiscoveryRate { get; init; }

    /// <summary>The <see cref="SafetyOptions.AtLeast"/> of a summary of safety; null for its default.</summary>
    public double? AtLeast { get; init; }

    /// <summary>Whether to refit without each trial in turn.</summary>
    public bool LeaveOneOut { get; init; }

    /// <summary>The column in whose order to refit as the trials accrue.</summary>
    public string? Cumulative { get; init; }

    /// <summary>Whether a summary lists the classical estimates. The JSON and the report always have them.</summary>
    public bool Classical { get; init; }

    /// <summary>The sizes of the next trial to try, in events; empty for the default.</summary>
    public IReadOnlyList<int> Events { get; init; } = [];

    /// <summary>The file for a MAP prior's risk as RBesT reads it.</summary>
    public string? RBesT { get; init; }

    /// <summary>The title, the names and the rating that a report is to use.</summary>
    public ReportWording Wording { get; init; } = new();

    /// <summary>The folder of an earlier run, to say what has changed since.</summary>
    public string? Since { get; init; }

    /// <summary>The folder for the report.</summary>
    public string? Out { get; init; }

    /// <summary>Whether the report includes the draws.</summary>
    public bool SaveDraws { get; init; }

    /// <summary>Whether the text on standard output has all tables, priors and checks.</summary>
    public bool Details { get; init; }

    /// <summary>The form of the result on standard output.</summary>
    public OutputFormat Format { get; init; }

    /// <summary>The keys that <see cref="From"/> was given.</summary>
    internal IReadOnlyList<string> Given { get; private init; } = [];

    /// <summary>The settings from the built-in example that they name, then <paramref name="values"/> in order, later ones winning.</summary>
    /// <exception cref="InputException">Keys are unknown or values are wrong; it lists them all.</exception>
    public static RunSettings From(IReadOnlyList<SettingValue> values)
    {
        var source = values.LastOrDefault(value => value.Key is "data" or "example");
        var settings = new RunSettings();
        var problems = new List<Problem>();
        foreach (var value in source is { Key: "example", Values: [var name] } ? [.. Examples.SettingsOf(name), .. values] : values)
        {
            try
            {
                settings = Setting.Find(value.Key).Apply(settings, value.Values);
            }
            catch (InputException exception)
            {
                problems.AddRange(exception.Faults.Select(problem => problem.Within(value.Origin ?? $"--{value.Key}")));
            }
        }

        InputException.ThrowIfAny([
            .. problems,
            .. settings.Analysis.FindProblems(),
            .. settings.Wording is { Certainty: null, Reasons: [_, ..] } && problems is []
                ? [Say($"{Flag.Reasons} explains a rating. Give that with {Flag.Certainty}.")]
                : Array.Empty<Phrase>(),
        ]);
        return settings with { Given = [.. values.Select(value => value.Key).Distinct()] };
    }

    /// <summary>The settings that decide the result, as <see cref="From"/> takes them. Threads and the form of the output do not.</summary>
    public IEnumerable<SettingValue> ToValues() =>
        Setting.All.Select(setting => new SettingValue(setting.Key, setting.Read(this))).Where(value => value.Values.Count > 0);

    /// <summary>The same with another path for each file that is read.</summary>
    internal RunSettings WithInputs(Func<string, string> path) =>
        this with
        {
            Data = [.. Data.Select(path)],
            Reading = Reading with { Groups = Reading.Groups is null ? null : path(Reading.Groups) },
            MapPriorFile = MapPriorFile is null ? null : path(MapPriorFile),
        };

    /// <summary>The same with these files in the place of those that have moved: one of the same name, or else all that are gone.</summary>
    internal RunSettings Relocated(IReadOnlyList<string> moved)
    {
        static string Name(string path) => Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        var strangers = moved.Where(path => !Data.Any(own => Name(own) == Name(path))).ToList();
        IEnumerable<string> Now(string own) =>
            moved.FirstOrDefault(path => Name(path) == Name(own)) is { } same ? [same]
            : strangers is not [] && (!Path.Exists(own) || Data is [_]) ? strangers
            : [own];
        return this with { Data = [.. Data.SelectMany(Now).Distinct()] };
    }

    /// <summary>Reads the example, the file or <paramref name="standardInput"/>.</summary>
    /// <exception cref="InputException">No data are named, or they are not a table.</exception>
    public TrialTable OpenData(Func<Stream> standardInput)
    {
        var reading = Reading with { Subset = (Analysis.Include, Analysis.Exclude) };
        return (Example, Data) switch
        {
            ({ } name, _) => Examples.OpenData(name, reading),
            (_, ["-"]) => TrialTable.FromStream(standardInput(), "standard input", reading),
            (_, not []) => TrialTable.OpenAll(Data, reading),
            _ => throw new InputException("No data are given. Name a CSV or Excel file, - for standard input, or try --example oncology."),
        };
    }
}

/// <summary>The form of a result on standard output.</summary>
public enum OutputFormat
{
    /// <summary>A summary to read.</summary>
    Text,

    /// <summary>JSON, for scripts.</summary>
    Json,
}

/// <summary>One option as it was written.</summary>
/// <param name="Key">Its name, without dashes before it.</param>
/// <param name="Values">Its value, or all its values if it can be repeated.</param>
/// <param name="Origin">Where it stands, for messages; null for the command line.</param>
public sealed record SettingValue(string Key, IReadOnlyList<string> Values, string? Origin = null);
