using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>
/// One Weibull shape k for all trials. An arm's log cumulative hazard is its level plus k·log τ; the part of (k − 1)·log τ
/// that a trial's arms share is moved into the mean of β_i, and the part that all trials share into ν1, so that a
/// change of k leaves the well-determined cumulative hazards where they are.
/// </summary>
internal sealed class EstimatedShape
{
    private readonly Prior prior;
    private readonly double priorLogTime;
    private readonly Lanes[] logTime,
        withinTrial,
        betweenTrials;
    private Lanes byShape;
    private double priorByLog;

    public EstimatedShape(ModelSpec spec, Coordinates coordinates)
    {
        prior = spec.ShapePrior!;
        Scale = new LogScale(coordinates.Reserve(), prior.TypicalLog);
        TypicalLogTime = spec.TypicalLogTime;
        priorLogTime = spec.EventPriorAtTypicalTime ? 0 : TypicalLogTime;
        Lanes[] control = Simd.Pack([.. spec.Controls.Select(arm => Math.Log(arm.FollowUp))]),
            treatment = Simd.Pack([.. spec.Treatments.Select(arm => Math.Log(arm.FollowUp))]);
        logTime = [.. control, .. treatment];
        withinTrial = [.. control.Zip(treatment, (c, t) => (t - c) / 2)];
        betweenTrials = [.. control.Zip(treatment, (c, t) => (t + c) / 2 - Simd.All(TypicalLogTime))];
        ArmOffsets = new Lanes[logTime.Length];
    }

    public LogScale Scale { get; }

    public double Value { get; private set; } = 1;

    /// <summary>The population's mean is ν1 + (k − 1)·TypicalLogTime.</summary>
    public double TypicalLogTime { get; }

    /// <summary>What each arm adds to β_i + (j − c) φ_i.</summary>
    public Lanes[] ArmOffsets { get; }

    [MethodImpl(Simd.Inline)]
    public Lanes TrialOffset(int vector) => betweenTrials[vector] * (Value - 1);

    [MethodImpl(Simd.Hot)]
    public double Forward(ReadOnlySpan<double> position, Population events)
    {
        double log = Scale.Read(position);
        Value = Math.Exp(log);
        events.PriorOffset = (Value - 1) * priorLogTime;
        for (int i = 0; i < withinTrial.Length; i++)
        {
            ArmOffsets[i] = logTime[i] - withinTrial[i] * (Value - 1);
            ArmOffsets[withinTrial.Length + i] = logTime[withinTrial.Length + i] + withinTrial[i] * (Value - 1);
        }

        byShape = Lanes.Zero;
        double logDensity = prior.LogDensity(Value, out double slope) + log + Scale.LogJacobian;
        priorByLog = slope * Value + 1;
        return logDensity;
    }

    [MethodImpl(Simd.Hot)]
    public void Collect(int vector, Lanes byBaselineMean, Lanes byControl, Lanes byTreatment) =>
        byShape += byBaselineMean * betweenTrials[vector] + (byTreatment - byControl) * withinTrial[vector];

    [MethodImpl(Simd.Hot)]
    public void Reverse(double likelihoodByShape, Population events, Span<double> gradient) =>
        Scale.Reverse((likelihoodByShape + Vector.Sum(byShape) - events.PriorByMean * priorLogTime) * Value + priorByLog, gradient);
}
