using System.Text.Json.Serialization;
using HazardMeta.Data;

namespace HazardMeta.Page.Exchange;

// What the page and the server send each other. Browser/types.d.ts has the same shapes.

/// <summary>All that the user has chosen. Every request carries it, so the server holds nothing that could be lost.</summary>
/// <param name="Source">The checksum of an uploaded file.</param>
/// <param name="Name">What to call that file. It is never opened.</param>
/// <param name="Corrections">The cells that were changed.</param>
/// <param name="Options">Options by their names on the command line.</param>
/// <param name="View">The command, such as fit or screen.</param>
/// <param name="FirstLine">Where the rows that are to be shown start.</param>
/// <param name="DrawsAllPriors">Whether the baselines' priors are to be drawn too.</param>
/// <param name="Pins">The results that a report is to list.</param>
/// <param name="More">The files that are read with the first.</param>
/// <param name="MapPrior">A saved MAP prior.</param>
/// <param name="Pinned">The requests behind those results, in their order.</param>
/// <param name="Label">What a review calls this analysis.</param>
/// <param name="Groups">A file of grouped terms.</param>
/// <param name="OwnGroups">The groups that were made on the page.</param>
/// <param name="Column">The header of the column whose values are wanted.</param>
internal sealed record Request(
    string Source,
    string Name,
    Correction[] Corrections,
    Dictionary<string, string[]> Options,
    string View = "fit",
    int FirstLine = 0,
    bool DrawsAllPriors = false,
    Figures[]? Pins = null,
    Attachment[]? More = null,
    SavedPrior? MapPrior = null,
    Request[]? Pinned = null,
    string? Label = null,
    Attachment? Groups = null,
    OwnGroup[]? OwnGroups = null,
    string? Column = null
)
{
    /// <summary>The checksums of all files that it speaks of.</summary>
    [JsonIgnore]
    public IEnumerable<string> Sources =>
        [
            Source,
            .. (More ?? []).Append(Groups).OfType<Attachment>().Select(file => file.Source),
            .. (Pinned ?? []).SelectMany(pin => pin.Sources),
        ];

    /// <summary>The serializer lets null into lists.</summary>
    [JsonIgnore]
    public bool IsWhole =>
        Options
            .Values.SelectMany(IEnumerable<object?> (values) => values ?? [null!])
            .Concat(Corrections)
            .Concat(Pins ?? [])
            .Concat(More ?? [])
            .Concat((OwnGroups ?? []).SelectMany(IEnumerable<object?> (group) => group?.Terms ?? [null!]))
            .All(item => item is not null) && Array.TrueForAll(Pinned ?? [], pin => pin is { IsWhole: true, Pinned: null });

    /// <summary>The same without these options.</summary>
    public Request Without(params string[] keys) =>
        this with
        {
            Options = Options.Where(option => !keys.Contains(option.Key)).ToDictionary(),
        };
}

internal sealed record Attachment(string Source, string Name);

internal sealed record SavedPrior(string Name, string Text);

internal sealed record OwnGroup(string Name, string[] Terms);

/// <summary>A work that the browser has forgotten, and the checksums of its files.</summary>
internal sealed record Forgotten(string Work, string[] Sources);

/// <summary>One change to a sheet. Its line and column count in the sheet as the changes before it have left it.</summary>
/// <param name="Sheet">The sheet's name.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="Text">A cell's new text; null for a draft whose text is not at hand.</param>
/// <param name="Kind">Cell, add-row, delete-row, add-column, delete-column, ignore-column or use-column.</param>
/// <param name="Draft">The name of a text that a browser may keep only once it is known to be no patient's.</param>
internal sealed record Correction(string? Sheet, int Line, int Column, string? Text, string Kind = "cell", string? Draft = null);

/// <summary>What the page can start from.</summary>
internal sealed record Start(string Version, Offer? Given, Offer[] Examples, int MostBytes, PriorCard[] Priors, Dictionary<string, Scope> Scopes);

/// <summary>Where an option has a meaning.</summary>
/// <param name="Views">The views that take it; "data" if it decides how a table is read.</param>
/// <param name="SuitsNetworks">Whether it keeps that meaning where such a view fits a network, or a curve of doses.</param>
/// <param name="Label">What the page calls it, if it decides the data or the model; and else null.</param>
internal sealed record Scope(string[] Views, bool SuitsNetworks, string? Label);

internal sealed record Offer(string Source, string Name, string Description, Dictionary<string, string[]> Options)
{
    public Attachment[] More { get; init; } = [];

    public SavedPrior? MapPrior { get; init; }

    public Attachment? Groups { get; init; }
}

/// <summary>A problem or a warning, with the cells that it is about.</summary>
internal sealed record Issue(string Text, bool IsProblem, Place[] Places)
{
    /// <summary>The labels of the controls that it speaks of.</summary>
    public string[] Controls { get; init; } = [];

    /// <summary>Those of the buttons for the edits that it advises.</summary>
    public string[] Edits { get; init; } = [];

    /// <summary>Whether it is about particular lines of the data.</summary>
    public bool HasLines { get; init; }

    public static Issue Of(Problem problem, Place[] places) => Of(problem.Message, true, problem.Location, places);

    public static Issue Of(Notice warning, Place[] places) => Of(warning.Phrase, false, warning.Location, places);

    private static Issue Of(Phrase phrase, bool isProblem, Location? location, Place[] places) =>
        new(PageWords.Of(phrase), isProblem, places)
        {
            Controls = PageWords.ControlsIn(phrase),
            Edits = PageWords.EditsIn(phrase),
            HasLines = location?.Lines.Count > 0,
        };
}

internal sealed record Place(int Line, int Column);

/// <summary>How the data were read, and what can be chosen about that.</summary>
internal sealed record Reading(
    string Summary,
    Issue[] Issues,
    Window? Table,
    bool IsRegistry,
    string[] Sheets,
    string[] Arms,
    string[] Outcomes,
    string[] Trials,
    string[] History,
    string[] OtherColumns,
    string[] Treatments,
    string? TimeUnit
)
{
    /// <summary>The checksums of the files that are known to hold no patients. A browser keeps no other.</summary>
    public string[] MayBeKept { get; init; } = [];

    /// <summary>The texts of the drafts that are known to stand in a table of arms, by their names.</summary>
    public Dictionary<string, string> Cleared { get; init; } = [];

    /// <summary>What each file is called in messages and downloads, in their order. Two of one name differ here.</summary>
    public string[] FileNames { get; init; } = [];

    public bool HasPatients { get; init; }

    /// <summary>The header of ADAE's terms, where the data are ADSL with ADAE; and else null.</summary>
    public string? TermColumn { get; init; }

    /// <summary>The reference that a network takes by default, where the data are a network and no one comparison; and else null.</summary>
    public string? Reference { get; init; }

    /// <summary>The columns by which rows can be chosen.</summary>
    public Choice[] FilterColumns { get; init; } = [];

    /// <summary>The columns that could divide trials or patients into subgroups.</summary>
    public string[] SubgroupColumns { get; init; } = [];

    /// <summary>The header of the column that is known to hold doses; null if there is none.</summary>
    public string? DoseColumn { get; init; }

    /// <summary>Whether the first file's rows are patients only because of its corrections.</summary>
    public bool HasTypedPatients { get; init; }

    /// <summary>The headers that could hold doses.</summary>
    public string[] DoseColumns { get; init; } = [];
}

/// <summary>The values that a filter can ask of a column.</summary>
/// <param name="Values">Those that may be shown, in order.</param>
/// <param name="AreNumbers">Whether all values are numbers, and so can be compared by size.</param>
/// <param name="AreAll">Whether none is left off, for being a few patients' own or one of too many.</param>
internal sealed record ColumnValues(string[] Values, bool AreNumbers, bool AreAll);

/// <summary>Some of a sheet's rows; of patients, the header alone. <paramref name="Pages"/> has the first line of each such window.</summary>
internal sealed record Window(
    string? Sheet,
    int HeaderLine,
    Column[] Columns,
    Choice[] Roles,
    Line[] Lines,
    int[] Pages,
    bool CanCorrect,
    int Changes
);

internal sealed record Column(string Header, string Role, bool CanBeNamed, bool IsIgnored = false);

internal sealed record Choice(string Value, string Label, string Group);

internal sealed record Line(int Number, string[] Cells, string?[] Originals, bool IsAdded = false);

/// <summary>A fit in a line, by which it is pinned.</summary>
internal sealed record Figures(string Ratio, string WithinTrials, int Trials, string Options, string Data, string? Outcome = null);

internal sealed record PriorCard(string Name, string Title, string Prior, string Meaning, string? Drawing);

/// <summary>One line of a running analysis's answer: its progress, a result, or its problems.</summary>
internal sealed record Update
{
    public double? Progress { get; init; }

    public Issue[]? Problems { get; init; }

    public string? Html { get; init; }

    public bool IsQuick { get; init; }

    /// <summary>Whether the answer is final, and only the line of the paper's model is still to come.</summary>
    public bool AwaitsPaper { get; init; }

    public Figures? Figures { get; init; }

    public PriorCard[]? Priors { get; init; }

    /// <summary>The choices that the fit made where it was left to.</summary>
    public Dictionary<string, string>? Decided { get; init; }

    public string[]? Flagged { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Request))]
[JsonSerializable(typeof(Forgotten))]
[JsonSerializable(typeof(ColumnValues))]
[JsonSerializable(typeof(Start))]
[JsonSerializable(typeof(Reading))]
[JsonSerializable(typeof(Update))]
internal sealed partial class Messages : JsonSerializerContext;
