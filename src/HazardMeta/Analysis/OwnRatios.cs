using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Quadrature;

namespace HazardMeta.Analysis;

/// <summary>
/// Each trial's hazard ratio from that trial alone, under a fit's timing. A reported ratio is its own, and patients' own times give Cox's.
/// Any other is the posterior of the trial's curve under the default prior of the effect, which exists with no event in one arm too.
/// </summary>
internal sealed class OwnRatios
{
    private readonly Fitted fit;
    private readonly PlacedArm[][] trials;
    private readonly TrialCurves[] curves = [];
    private readonly Dictionary<string, int> places = [];

    public OwnRatios(Fitted fit)
    {
        (this.fit, trials) = (fit, fit.Model.Arms.AsGiven);
        try
        {
            var plan = fit.Model.IsWithin ? fit.Plan : fit.Plan.WithinUnder(fit.Settings.EventTimes);
            AnalysisPlan[] plans = plan.IsMixture ? [plan.Immediate, plan, plan.Late] : [plan];
            curves = Array.ConvertAll(
                plans,
                each => new TrialCurves(fit.Model.EstimatesShape ? each.Within.Spec.AtShape(fit.Shape) : each.Within.Spec, fit.Curves)
            );
            places = plan.Intake.Trials.Index().ToDictionary(trial => trial.Item.Name, trial => trial.Index);
        }
        catch (InputException)
        {
            // No trial has the events of both its arms, so none has a ratio of its own.
        }
    }

    /// <summary>The curve of each trial that has an event, under the plan's own timing.</summary>
    public IEnumerable<(string Trial, TrialCurve Curve)> WithEvents() =>
        from trial in fit.Plan.Intake.Trials
        where places.ContainsKey(trial.Name) && Array.Exists(trial.Given, item => item.Arm.ShowsEvents)
        select (trial.Name, curves[curves.Length / 2].Of(places[trial.Name]));

    /// <summary>That of a trial, by its place in the fit. Null without an event, or without the events of both arms.</summary>
    public Estimate? Of(int trial)
    {
        if (trials[trial][0].Arm is ContrastArm && OwnRatio.Of(trials[trial], fit) is { } stated)
        {
            return stated;
        }

        if (
            !Array.Exists(trials[trial], placed => placed.Arm.ShowsEvents)
            || !places.TryGetValue(fit.Plan.Intake.Trials[trial].Name, out int place)
        )
        {
            return null;
        }

        var alone = Mixture.Of(
            curves.Select(each => new EffectGrid([each.Of(place)], PriorChoice.DefaultEffect, null, CancellationToken.None).Effect)
        );
        return Summary.Exact(alone.Quantile, alone.Mean, alone.Sd, fit.Settings.Level).Exp();
    }
}
