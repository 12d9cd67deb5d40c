using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Borrowing;

/// <summary>A MAP prior on the scale of risk: the share of a new control arm that would have the event, if nobody left or died of anything else.</summary>
/// <param name="Horizon">The time over which it holds; null for the arms' own follow-up, where the data do not give its length.</param>
/// <param name="Risk">Its median and its interval.</param>
/// <param name="Patients">Its worth: a + b of the beta with its mean and variance.</param>
/// <param name="Mixture">Three betas that approximate it, each with a and b of at least 1.</param>
public sealed record NewArmRisk(Duration? Horizon, Estimate Risk, double Patients, IReadOnlyList<BetaComponent> Mixture)
{
    /// <summary>The largest gap between the distribution function of the mixture and that of the draws.</summary>
    public double Misfit { get; internal init; }

    /// <summary>Null where the data cannot be related to the horizon of the map's settings.</summary>
    public static NewArmRisk? Of(MapResult map)
    {
        if (!map.HasRisk)
        {
            return null;
        }

        var horizon = Horizons.Of(map.Settings, map.ArmTable, map.Data.TimeUnit).Horizon;
        var (timing, _) = Timings.Of(map.Settings, map.Arms, map.Data.TimeUnit);
        double elapsed = timing.Elapsed((horizon?.Length ?? 1) * (horizon?.Unit?.InYears() ?? 1)),
            tail = (1 - map.Settings.Level) / 2;
        double[] risks =
        [
            .. map.NewTrialDraws[PriorNames.Event]
                .Select(log => Math.Clamp(GammaFrailty.Risk(Math.Exp(Math.Min(log, 200)) * elapsed, timing.Frailty), 1e-12, 1 - 1e-12)),
        ];
        double mean = risks.Average(),
            variance = risks.Average(risk => (risk - mean) * (risk - mean));
        var (sorted, fit) = (new SortedDraws(risks), new BetaMixtureFit(risks, least: 1));
        BetaComponent[] mixture = [.. fit.Fit(3).OrderByDescending(part => part.Weight)];
        return new(
            horizon,
            new(sorted.Quantile(0.5), sorted.Quantile(tail), sorted.Quantile(1 - tail)),
            Math.Max(0, mean * (1 - mean) / Math.Max(variance, 1e-30) - 1),
            mixture
        )
        {
            Misfit = fit.Misfit(mixture),
        };
    }
}
