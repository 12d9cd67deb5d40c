using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Screening;

/// <summary>What the second stage of a screen takes from one outcome.</summary>
/// <param name="Own">Its within-trial likelihood under its own timing.</param>
/// <param name="Immediate">That under immediate events; the very same curve if its timing is given, or its arms were at risk equally long.</param>
/// <param name="ProbabilityIfImmediate">The probability of a ratio above 1 that this second curve gives alone.</param>
internal sealed record OutcomeCurves(LogCurve Own, LogCurve Immediate, double ProbabilityIfImmediate)
{
    /// <summary>Null if the within-trial model cannot take the outcome.</summary>
    public static OutcomeCurves? Of(FitResult fit)
    {
        var plan = fit.Fitted.Plan;
        var within =
            fit.Model.IsWithin ? fit.Model
            : fit.WithinTrial is null ? null
            : WithinComparison.Plan(plan).Build(null).Spec;
        if (within is null)
        {
            return null;
        }

        var own = EffectLikelihood.Of(within.AtShape(fit.Fitted.Shape));
        if (!fit.Settings.EventTimes.IsConstant || Array.TrueForAll(within.Arms.Trials, IsTimeless))
        {
            return new(own, own, fit.ProbabilityOfHigherHazard);
        }

        var immediate = EffectLikelihood.Of(TimingShifts.PlanOf(plan, EventTimes.Immediate).Build(null).Spec);
        return new(own, immediate, ShareAboveZero(immediate, within.Effect!));
    }

    private static bool IsTimeless(PlacedArm[] trial) =>
        Array.TrueForAll(trial, placed =>
            placed.Arm is { Ratio: not null } or { Patients: 0 }
            || (placed.Arm.LacksLeavers && placed.Arm.FollowUp == trial[0].Arm.FollowUp)
        );

    /// <summary>The posterior probability of a positive effect, from its likelihood and its prior.</summary>
    public static double ShareAboveZero(LogCurve curve, Prior prior)
    {
        // Cells that widen away from the centre, each with its prior mass, and one edge at 0.

        double[] edges = [.. Enumerable.Range(-100, 201).Select(i => curve.Centre + curve.Width * Math.Sinh(i / 20.0)).Append(0).Order()];
        double[] below = [0, .. edges[1..^1].Select(prior.Below), 1];
        double[] masses =
        [
            .. Enumerable
                .Range(1, edges.Length - 1)
                .Select(i => curve[(edges[i - 1] + edges[i]) / 2] + Math.Log(Math.Max(below[i] - below[i - 1], 1e-300))),
        ];
        LogSpace.Normalise(masses);
        return masses.Where((_, i) => edges[i] >= 0).Sum();
    }
}
