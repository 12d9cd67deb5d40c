using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Planning;
using HazardMeta.Reshaping.Kernels;

namespace HazardMeta.Results;

/// <summary>The control risk and the horizon from which absolute effects follow.</summary>
/// <param name="Horizon">Null where the data do not say how long the trials were.</param>
/// <param name="Risk">The risk of the event by then.</param>
/// <param name="Frailty">The variance of the frailty.</param>
/// <param name="OutlastsTrials">Whether the horizon is longer than every arm's follow-up.</param>
/// <param name="IsMedian">Whether it is the median follow-up.</param>
internal sealed record AssumedRisk(Duration? Horizon, double Risk, double Frailty, bool OutlastsTrials, bool IsMedian)
{
    /// <summary>The user's risk, or else that of the control arms' events over their time at risk. Null if they had none.</summary>
    public static AssumedRisk? Of(ModelSpec spec, double shape, TimeUnit? unit, AnalysisSettings settings)
    {
        double[] times = Horizons.FollowUps(spec.Arms, unit);
        double perUnit = unit?.InYears() ?? 1;
        var horizon =
            settings.Horizon is { } given ? given with { Unit = given.Unit ?? unit }
            : times is not [] ? new(Math.Round(new SortedDraws(times).Quantile(0.5) / perUnit, 9), unit)
            : Horizons.HasTimes(spec.Arms, unit) ? new Duration(1, unit)
            : null;
        double length = (horizon?.Length ?? 1) * (horizon?.Unit?.InYears() ?? 1);
        bool outlasts = times is not [] && (horizon!.Unit is null) == (unit is null) && length > 1.001 * times.Max();
        double? risk = settings.BaselineRisk
            ?? (
                Rate(spec.AtShape(shape)) is > 0 and var rate
                    ? GammaFrailty.Risk(rate * spec.AtShape(shape).Timing.Elapsed(length), spec.Frailty)
                    : null
            );
        return risk is { } control
            ? new(horizon, Math.Min(control, 1 - 1e-12), spec.Frailty, outlasts, settings.Horizon is null && times is not [])
            : null;
    }

    /// <summary>The risk rises with the hazard ratio, so the quantiles of one give those of the other.</summary>
    public AbsoluteEffect Under(Estimate ratio)
    {
        double Treated(double factor) => GammaFrailty.Risk(GammaFrailty.Cumulative(Risk, Frailty) * factor, Frailty);
        var treated = new Estimate(Treated(ratio.Median), Treated(ratio.Lower), Treated(ratio.Upper));
        return new(Horizon, Risk, treated, new(treated.Median - Risk, treated.Lower - Risk, treated.Upper - Risk))
        {
            HorizonIsMedian = IsMedian,
        };
    }

    public IEnumerable<Notice> Warnings =>
        OutlastsTrials
            ?
            [
                new(
                    "long-horizon",
                    $"The horizon of {Horizon} is longer than any arm was followed, so the absolute effects assume that what the trials saw goes on."
                ),
            ]
            : [];

    private static double Rate(ModelSpec spec) =>
        Array.FindAll(spec.Arms.Under(0), arm => arm.Events is not null) is [_, ..] controls
            ? controls.Sum(arm => (double)arm.Events!) / controls.Sum(arm => OwnHazard.TimeUntilEvent(arm, spec.Timing))
            : 0;
}
