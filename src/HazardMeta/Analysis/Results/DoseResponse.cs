using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>One treatment's curve of doses. Immutable. Doses are in the unit of <see cref="TreatmentResult.UsualDose"/>.</summary>
public sealed record DoseResponse
{
    internal DoseResponse() { }

    /// <summary>The dose that gives half of the largest log hazard ratio; null for a line.</summary>
    public Estimate? Ed50 { get; internal init; }

    /// <summary>The doses that were tried and those that were asked for, from the lowest.</summary>
    public IReadOnlyList<DoseEffect> Doses { get; internal init; } = [];

    /// <summary>The hazard ratio from dose 0 to the highest of those, for drawing.</summary>
    public IReadOnlyList<TrendPoint> Curve { get; internal init; } = [];

    /// <summary>The p-value of the test that the doses, taken singly, lie on such a curve; null where they were not so taken.</summary>
    public double? PValue { get; internal init; }
}

/// <summary>What a curve says of one dose.</summary>
public sealed record DoseEffect
{
    internal DoseEffect() { }

    /// <summary>The dose.</summary>
    public double Dose { get; internal init; }

    /// <summary>The trials that have it; 0 for one that was only asked for.</summary>
    public int Trials { get; internal init; }

    /// <summary>The posterior of the log hazard ratio to the control.</summary>
    public Summary LogHazardRatio { get; internal init; } = null!;

    /// <summary>That hazard ratio.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();

    /// <summary>One for each of <see cref="AnalysisSettings.Margins"/>.</summary>
    public IReadOnlyList<MarginProbability> Margins { get; internal init; } = [];

    /// <summary>Its effect in risks, with any deaths from other causes as at the usual dose. Null without a control risk, and in one of many fits.</summary>
    public AbsoluteEffect? Absolute { get; internal init; }

    /// <summary>Its hazard ratio as a treatment of its own, without a curve; null where no trials link it to the control that way.</summary>
    public Estimate? Alone { get; internal init; }

    internal bool IsAsked { get; init; }
}
