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
internal sealed record Request(
    string Source,
    string Name,
    Correction[] Corrections,
    Dictionary<string, string[]> Options,
    string View = "fit",
    int FirstLine = 0,
    bool DrawsAllPriors = false,
    Figures[]? Pins = null
)
{
    /// <summary>The serializer lets null into lists.</summary>
    [JsonIgnore]
    public bool IsWhole =>
        Options
            .Values.SelectMany(IEnumerable<object?> (values) => values ?? [null!])
            .Concat(Corrections)
            .Concat(Pins ?? [])
            .All(item => item is not null);
}

internal sealed record Correction(string? Sheet, int Line, int Column, string Text);

/// <summary>What the page can start from.</summary>
internal sealed record Start(string Version, Offer? Given, Offer[] Examples, int MostBytes, PriorCard[] Priors);

internal sealed record Offer(string Source, string Name, string Description, Dictionary<string, string[]> Options);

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
);

/// <summary>Some of a sheet's rows. <paramref name="Pages"/> has the first line of each such window.</summary>
internal sealed record Window(string? Sheet, int HeaderLine, Column[] Columns, Choice[] Roles, Line[] Lines, int[] Pages, bool CanCorrect);

internal sealed record Column(string Header, string Role, bool CanBeNamed);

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
