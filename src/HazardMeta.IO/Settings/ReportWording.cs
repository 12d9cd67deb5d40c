using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>What only its author can tell a report. None of it changes a figure.</summary>
public sealed record ReportWording
{
    private static readonly string[] Ratings = ["high", "moderate", "low", "very low"];

    /// <summary>The report's title.</summary>
    public string? Title { get; init; }

    /// <summary>The treatment's name, as within a sentence. Null takes it from the data, where they have one.</summary>
    public string? TreatmentName { get; init; }

    /// <summary>The control's name, likewise.</summary>
    public string? ControlName { get; init; }

    /// <summary>The outcome's name, likewise.</summary>
    public string? OutcomeName { get; init; }

    /// <summary>The author's GRADE rating: high, moderate, low or very low.</summary>
    public string? Certainty { get; init; }

    /// <summary>Why it was rated so, such as imprecision.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    internal static string Rating(string text) =>
        Spelling.Find(text.Replace('-', ' '), Ratings)
        ?? throw new InputException($"'{text}' is no GRADE rating. Use one of: {string.Join(", ", Ratings)}.");
}
