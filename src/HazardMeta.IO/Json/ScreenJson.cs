using System.Text.Json.Serialization;
using HazardMeta.Screening;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What <c>screen</c> prints.</summary>
internal sealed class ScreenDocument(Screen of) : Document
{
    public double FalseDiscoveryRate => of.FalseDiscoveryRate;

    public double? ExpectedFalseFlags => Finite(of.ExpectedFalseFlags);

    public OutcomeJson[] Outcomes => [.. of.WithDetails().Outcomes.Select(outcome => new OutcomeJson(outcome))];

    public FailureJson[] Failed => FailureJson.Of(of);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Warnings);

    public ProvenanceJson Provenance => new(of.Outcomes is [var first, ..] ? first.Fit.Data.InputSha256 : null);
}

/// <summary>One outcome of a screen. Only one that is flagged has its subgroups of patients.</summary>
internal sealed class OutcomeJson(ScreenedOutcome of) : FitJson(of.Flagged ? of.Fit : of.Fit with { Divided = null })
{
    [JsonPropertyOrder(-2)]
    public string Outcome => of.Name;

    public bool TooSparse => of.TooSparse;

    public string? Class => of.Class;

    public string? Family => of.Family;

    public bool WholeClass => of.IsWholeClass;

    public double? ProbabilityOfHarm => Finite(of.ProbabilityOfHarm);

    public bool Flagged => of.Flagged;

    public bool DependsOnTiming => of.DependsOnTiming;

    public double? ProbabilityOfHarmIfImmediate => Finite(of.ProbabilityOfHarmIfImmediate);

    public EstimateJson? ShrunkenHazardRatio => EstimateJson.Of(of.ShrunkenHazardRatio);

    public IncidenceJson? Incidence => of.Incidence is { } both ? new(Finite(both.Treatment), Finite(both.Control)) : null;

    public EstimateJson? AdjustedRiskDifference => EstimateJson.Of(of.AdjustedRiskDifference);

    public EstimateJson? RateDifference => EstimateJson.Of(of.RateDifference);

    public IReadOnlyList<string> HiddenTrials => of.HiddenTrials;
}

/// <summary>A share of patients, or a rate, on each side.</summary>
internal sealed record IncidenceJson(double? Treatment, double? Control)
{
    public double? Difference => Treatment - Control;
}
