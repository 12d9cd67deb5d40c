using System.Text.Json.Serialization;

namespace HazardMeta.Page.Exchange;

// What the page and the server send each other. Browser/types.d.ts has the same shapes.

/// <summary>All that the user has chosen. Every request carries it, so the server holds nothing that could be lost.</summary>
/// <param name="Source">The checksum of an uploaded file.</param>
/// <param name="Name">What to call that file. It is never opened.</param>
/// <param name="Corrections">The cells that were changed.</param>
/// <param name="Options">Options by their names on the command line.</param>
/// <param name="View">The command: fit, sensitivity, network or screen.</param>
/// <param name="FirstLine">Where the rows that are to be shown start.</param>
/// <param name="DrawsAllPriors">Whether the baselines' priors are to be drawn too.</param>
/// <param name="Pins">The results that a report is to list.</param>
/// <param name="More">The files that are read with the first.</param>
/// <param name="MapPrior">A saved MAP prior.</param>
/// <param name="Pinned">The requests behind those results, in their order.</param>
/// <param name="Label">What a review calls this analysis.</param>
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
    string? Label = null
)
{
    /// <summary>The checksums of all files that it speaks of.</summary>
    [JsonIgnore]
    public IEnumerable<string> Sources => [Source, .. (More ?? []).Select(file => file.Source), .. (Pinned ?? []).SelectMany(pin => pin.Sources)];

    /// <summary>The serializer lets null into lists.</summary>
    [JsonIgnore]
    public bool IsWhole =>
        Options
            .Values.SelectMany(IEnumerable<object?> (values) => values ?? [null!])
            .Concat(Corrections)
            .Concat(Pins ?? [])
            .Concat(More ?? [])
            .All(item => item is not null)
        && Array.TrueForAll(Pinned ?? [], pin => pin is { IsWhole: true, Pinned: null });
}

internal sealed record Attachment(string Source, string Name);

internal sealed record SavedPrior(string Name, string Text);

/// <summary>One change to a sheet. Its line and column count in the sheet as the changes before it have left it.</summary>
/// <param name="Sheet">The sheet's name.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="Text">A cell's new text.</param>
/// <param name="Kind">Cell, add-row, delete-row, add-column, delete-column, ignore-column or use-column.</param>
internal sealed record Correction(string? Sheet, int Line, int Column, string Text, string Kind = "cell");

/// <summary>What the page can start from.</summary>
internal sealed record Start(string Version, Offer? Given, Offer[] Examples, int MostBytes, PriorCard[] Priors, Dictionary<string, Scope> Scopes);

/// <summary>Where an option has a meaning.</summary>
/// <param name="Views">The views that take it; "data" if it decides how a table is read.</param>
/// <param name="SuitsNetworks">Whether it keeps that meaning where such a view fits a network, or a curve of doses.</param>
internal sealed record Scope(string[] Views, bool SuitsNetworks);

internal sealed record Offer(string Source, string Name, string Description, Dictionary<string, string[]> Options)
{
    public Attachment[] More { get; init; } = [];

    public SavedPrior? MapPrior { get; init; }
}

/// <summary>A problem or a warning, with the cells that it is about.</summary>
internal sealed record Issue(string Text, bool IsProblem, Place[] Places);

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

    public bool HasPatients { get; init; }

    /// <summary>Whether the first file's rows are patients only because of its corrections.</summary>
    public bool HasTypedPatients { get; init; }

    /// <summary>The headers that could hold doses.</summary>
    public string[] DoseColumns { get; init; } = [];
}

/// <summary>Some of a sheet's rows. <paramref name="Pages"/> has the first line of each such window.</summary>
internal sealed record Window(string? Sheet, int HeaderLine, Column[] Columns, Choice[] Roles, Line[] Lines, int[] Pages, bool CanCorrect, int Changes);

internal sealed record Column(string Header, string Role, bool CanBeNamed, bool IsIgnored = false);

internal sealed record Choice(string Value, string Label, string Group);

internal sealed record Line(int Number, string[] Cells, string?[] Originals);

/// <summary>A fit in a line, by which it is pinned.</summary>
internal sealed record Figures(string Ratio, string WithinTrials, int Trials, string Options, string Data);

internal sealed record PriorCard(string Name, string Title, string Prior, string Meaning, string? Drawing);

/// <summary>One line of a running analysis's answer: its progress, a result, or its problems.</summary>
internal sealed record Update
{
    public double? Progress { get; init; }

    public string[]? Problems { get; init; }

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
[JsonSerializable(typeof(Start))]
[JsonSerializable(typeof(Reading))]
[JsonSerializable(typeof(Update))]
internal sealed partial class Messages : JsonSerializerContext;
