using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Quadrature;

namespace HazardMeta.Screening;

/// <summary>An outcome's within-trial likelihood under one timing, scaled so that its integral under the prior of the effect is 1.</summary>
/// <param name="Log">The log-likelihood for φ, with η integrated out.</param>
/// <param name="LogOfNone">That of no effect in any trial.</param>
/// <param name="Width">About the standard error of φ.</param>
/// <param name="AboveOne">The probability of a ratio above 1, from this outcome alone.</param>
internal sealed record EffectCurve(LogCurve Log, double LogOfNone, double Width, double AboveOne);

/// <summary>What the second stage of a screen takes from one outcome. Outcomes with the very same data share one.</summary>
/// <param name="byTiming">Its likelihood if events come at once, at a constant hazard and late; or the one of its stated timing.</param>
internal sealed class OutcomeCurves(EffectCurve[] byTiming)
{
    // Nothing that lies further below a likelihood's peak can matter.
    private const double Deepest = 30;

    public EffectCurve[] ByTiming { get; } = byTiming;

    /// <summary>Null if the within-trial model cannot take the outcome. Any moderators play no part.</summary>
    public static OutcomeCurves? Of(Fitted fit, Posterior posterior, CancellationToken cancellation)
    {
        try
        {
            var grids = (posterior as ExactPosterior)?.Grids ?? Grids(fit, cancellation);
            return new(Array.ConvertAll(grids, grid => Of(grid, cancellation)));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static EffectGrid[] Grids(Fitted fit, CancellationToken cancellation)
    {
        var plan = fit.Model.IsWithin ? fit.Plan : fit.Plan.WithinUnder(fit.Settings.StatedEventTimes ?? EventTimes.Unknown);
        ModelSpec Model(AnalysisPlan each) => fit.Model.EstimatesShape ? each.Within.Spec.AtShape(fit.Shape) : each.Within.Spec;
        ModelSpec[] specs = plan.IsMixture ? [Model(plan.Immediate), Model(plan), Model(plan.Late)] : [Model(plan)];
        return ExactPosterior.Of(specs, Effort.OneOfMany(plan.Settings, 0), fit.Curves, cancellation).Grids;
    }

    private static EffectCurve Of(EffectGrid grid, CancellationToken cancellation)
    {
        // A grid's nodes lie where its posterior does. Under a narrow prior of the user's they would not show the whole likelihood.
        var wide =
            grid.EffectPrior == PriorChoice.DefaultEffect
                ? grid
                : new(grid.Trials, PriorChoice.DefaultEffect, grid.HeterogeneityPrior, cancellation);
        var (likelihood, density) = (wide.LogLikelihood(), wide.Rows.MaxBy(row => row.Share).Row.Density);
        double width = (density.Quantile(0.84) - density.Quantile(0.16)) / 2;
        return new(
            Tabulation.Of(effect => likelihood(effect) + wide.LogEvidence - grid.LogEvidence, density.Quantile(0.5), width, Deepest),
            grid.LogOfNoEffect - grid.LogEvidence,
            width,
            1 - grid.Effect.Below(0)
        );
    }
}
