using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>The hazard ratio early and late in the trials with patients' own times, by Cox's model with a baseline for each trial. Immutable.</summary>
public sealed record PeriodRatios
{
    internal PeriodRatios() { }

    /// <summary>Their median event time, which parts the two periods.</summary>
    public Duration Split { get; internal init; } = null!;

    /// <summary>The ratio up to then, with its confidence interval; null if one side had all the events.</summary>
    public Estimate? Early { get; internal init; }

    /// <summary>The ratio after that, likewise.</summary>
    public Estimate? Late { get; internal init; }

    /// <summary>The p-value of the likelihood-ratio test that the two are equal.</summary>
    public double PValue { get; internal init; }
}
