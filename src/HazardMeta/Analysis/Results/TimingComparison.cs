namespace HazardMeta.Analysis;

/// <summary>What a hazard ratio would be if events came at once, at a constant hazard, or late. Where one arm stays longer, counts cannot tell which holds. Immutable.</summary>
public sealed record TimingComparison
{
    internal TimingComparison() { }

    /// <summary>A treated patient's time at risk over a control's, within trials, as far as the data show it. Null if they give only person-time or ratios.</summary>
    public double? TimeAtRiskRatio { get; internal init; }

    /// <summary>The within-trial model with every event before anybody leaves. It may be null where the timings differ by under a quarter of a standard deviation.</summary>
    public WithinTrialEstimate? Immediate { get; internal init; }

    /// <summary>The within-trial model with a constant hazard. Null where <see cref="Immediate"/> is.</summary>
    public WithinTrialEstimate? Constant { get; internal init; }

    /// <summary>The within-trial model with a hazard that rises in proportion to time. Null where <see cref="Immediate"/> is.</summary>
    public WithinTrialEstimate? Late { get; internal init; }

    /// <summary>
    /// Whether constant hazards were assumed, and either answer lies over one standard deviation from the within-trial one,
    /// or falls differently against 1 or a margin.
    /// </summary>
    public bool DependsOnTiming { get; internal init; }

    /// <summary>Whether the timing is unknown and the three differ, so that the interval is wider than any one timing would make it.</summary>
    public bool WidensInterval { get; internal init; }

    /// <summary>Whether early or late events move the ratio by a quarter of its standard deviation.</summary>
    internal bool Differ { get; init; }
}
