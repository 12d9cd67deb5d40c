using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace HazardMeta.IO.Json;

/// <summary>What <c>review</c> prints.</summary>
internal sealed class ReviewDocument(string? title, AnalysisJson[] analyses) : Document
{
    public string? Title => title;

    public AnalysisJson[] Analyses => analyses;
}

/// <summary>One analysis of a review. Its result is what its command prints, or null if it failed.</summary>
internal sealed record AnalysisJson(string Name, string Command, JsonObject? Result, string[] Problems, IReadOnlyList<Change>? Since);

/// <summary>What <c>--since</c> adds to a result.</summary>
internal sealed record SinceJson(IReadOnlyList<Change> Since);

/// <summary>One difference between an earlier run and this one. Its kind is trials, counts, settings, figures, conclusions or analyses.</summary>
internal sealed record Change(string Kind, string Message);

/// <summary>What <c>verify</c> prints.</summary>
internal sealed class VerifyDocument : Document
{
    public required string Agreement { get; init; }

    public required IReadOnlyList<string> Differences { get; init; }

    public required bool FilesChecked { get; init; }

    public required bool HasOtherRisks { get; init; }

    public required string? StoredVersion { get; init; }

    [JsonPropertyName("version")]
    public required string OwnVersion { get; init; }
}
