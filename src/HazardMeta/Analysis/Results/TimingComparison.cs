namespace HazardMeta.Analysis;

/// <summary>What a hazard ratio would be if events came at once, or late. Where one arm stays longer, counts cannot tell which holds. Immutable.</summary>
public sealed record TimingComparison
{
    internal TimingComparison() { }

    /// <summary>A treated patient's time at risk over a control's, within trials, as far as the data show it. Null if they give only person-time or ratios.</summary>
    public double? TimeAtRiskRatio { get; internal init; }

    /// <summary>The within-trial model with every event before anybody leaves. Null if neither timing would move the ratio by a quarter of its standard deviation.</summary>
    public WithinTrialEstimate? Immediate { get; internal init; }

    /// <summary>The within-trial model with a hazard that rises in proportion to time. Null where <see cref="Immediate"/> is.</summary>
    public WithinTrialEstimate? Late { get; internal init; }

    /// <summary>
    /// Whether constant hazards were assumed, and either answer lies over one standard deviation from the within-trial one,
    /// or falls differently against 1 or a margin.
    /// </summary>
    public bool DependsOnTiming { get; internal init; }
}
