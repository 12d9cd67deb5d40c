using System.Collections.ObjectModel;
using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>What only its author can tell a report. None of it changes a figure.</summary>
public sealed record ReportWording
{
    private static readonly string[] Grades = ["high", "moderate", "low", "very low"];

    /// <summary>The report's title.</summary>
    public string? Title { get; init; }

    /// <summary>The treatment's name, as within a sentence. Null takes it from the data, where they have one.</summary>
    public string? TreatmentName { get; init; }

    /// <summary>The control's name, likewise.</summary>
    public string? ControlName { get; init; }

    /// <summary>The outcome's name, likewise.</summary>
    public string? OutcomeName { get; init; }

    /// <summary>The author's GRADE rating of an analysis with one finding: high, moderate, low or very low.</summary>
    public string? Certainty { get; init; }

    /// <summary>Why it was rated so, such as imprecision.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>The ratings of a network's treatments or a screen's outcomes, by name, each with any reasons, as in <c>low;imprecision</c>.</summary>
    public IReadOnlyDictionary<string, string> Ratings { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Who did the analysis.</summary>
    public string? Analyst { get; init; }

    /// <summary>The report's date, as it is to be shown. Without it a report has none, so that equal runs give equal bytes.</summary>
    public string? Date { get; init; }

    /// <summary>A rating with its reasons, as a table shows it; null if the author gave none.</summary>
    /// <param name="name">The treatment or the outcome; null for the only finding of an analysis.</param>
    internal string? RatingOf(string? name)
    {
        string[] parts = name is null
            ? Certainty is null
                ? []
                : [Certainty, .. Reasons]
            : Spelling.Find(name, Ratings.Keys) is { } key
                ? Ratings[key].Split(';')
                : [];
        return parts is [var grade, .. var reasons] ? grade + (reasons is [] ? "" : $" ({string.Join(", ", reasons)})") : null;
    }

    internal static string WithReasons(string text) =>
        text.Split(';', StringSplitOptions.TrimEntries) is var parts
            ? string.Join(';', [Rating(parts[0]), .. parts[1..].Where(reason => reason != "")])
            : "";

    internal static string Rating(string text) =>
        Spelling.Find(text.Replace('-', ' '), Grades)
        ?? throw new InputException($"'{text}' is no GRADE rating. Use one of: {string.Join(", ", Grades)}.");
}
