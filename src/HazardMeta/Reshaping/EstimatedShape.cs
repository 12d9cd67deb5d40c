using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// One Weibull shape k for all trials. An arm's log cumulative hazard is its level plus k·log τ; the part of (k − 1)·log τ
/// that a trial's arms share is moved into the mean of β_i, and the part that all trials share into ν1, so that a
/// change of k leaves the well-determined cumulative hazards where they are.
/// </summary>
internal sealed class EstimatedShape
{
    private readonly double priorLogTime;
    private readonly Lanes[] logTime,
        withinTrial,
        betweenTrials;
    private Lanes byShape;

    public EstimatedShape(ModelSpec spec, Coordinates coordinates)
    {
        Parameter = new PositiveParameter(spec.ShapePrior!, coordinates);
        TypicalLogTime = spec.TypicalLogTime;
        priorLogTime = spec.EventPriorAtTypicalTime ? 0 : TypicalLogTime;
        Lanes[] control = Simd.Pack([.. spec.Arms.Under(0).Select(arm => Math.Log(arm.FollowUp))]),
            treatment = Simd.Pack([.. spec.Arms.Under(1).Select(arm => Math.Log(arm.FollowUp))]);
        logTime = [.. control, .. treatment];
        withinTrial = [.. control.Zip(treatment, (c, t) => (t - c) / 2)];
        betweenTrials = [.. control.Zip(treatment, (c, t) => (t + c) / 2 - Simd.All(TypicalLogTime))];
        ArmOffsets = new Lanes[logTime.Length];
    }

    public PositiveParameter Parameter { get; }

    public double Value => Parameter.Value;

    /// <summary>The population's mean is ν1 + (k − 1)·TypicalLogTime.</summary>
    public double TypicalLogTime { get; }

    /// <summary>What each arm adds to β_i + (j − c) φ_i.</summary>
    public Lanes[] ArmOffsets { get; }

    [MethodImpl(Simd.Inline)]
    public Lanes TrialOffset(int vector) => betweenTrials[vector] * (Value - 1);

    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position, Population events)
    {
        Parameter.Forward(position);
        events.PriorOffset = (Value - 1) * priorLogTime;
        for (int i = 0; i < withinTrial.Length; i++)
        {
            ArmOffsets[i] = logTime[i] - withinTrial[i] * (Value - 1);
            ArmOffsets[withinTrial.Length + i] = logTime[withinTrial.Length + i] + withinTrial[i] * (Value - 1);
        }

        byShape = Lanes.Zero;
    }

    [MethodImpl(Simd.Hot)]
    public void Collect(int vector, Lanes byBaselineMean, Lanes byControl, Lanes byTreatment) =>
        byShape += byBaselineMean * betweenTrials[vector] + (byTreatment - byControl) * withinTrial[vector];

    [MethodImpl(Simd.Hot)]
    public void Reverse(double likelihoodByShape, Population events, Span<double> gradient) =>
        Parameter.Reverse((likelihoodByShape + Vector.Sum(byShape) - events.PriorByMean * priorLogTime) * Value, gradient);
}
