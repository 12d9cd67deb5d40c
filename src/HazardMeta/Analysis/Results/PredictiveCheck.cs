using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>One reported count of one arm, beside what the fitted model predicts for that same arm.</summary>
/// <param name="Trial">The trial's name.</param>
/// <param name="Treated">Whether this is its treatment arm or, in a network, any but the reference's.</param>
/// <param name="Count">Which count: <c>y</c>, <c>z</c> or <c>m</c>.</param>
/// <param name="Observed">The reported count.</param>
/// <param name="Predicted">The median and the interval of the replicated counts.</param>
/// <param name="TailProbability">Twice the smaller of the probabilities that a replicate is at least, or at most, the reported count; no more than 1.</param>
public sealed record PredictiveCheck(string Trial, bool Treated, string Count, int Observed, Estimate Predicted, double TailProbability)
{
    /// <summary>The arm's treatment in a network, and else null.</summary>
    public string? Treatment { get; init; }

    /// <summary>Whether the tail probability is under 0.05.</summary>
    public bool StandsOut => TailProbability < 0.05;
}
