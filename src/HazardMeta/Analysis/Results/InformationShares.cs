using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>How much of a fit's information on the mean effect each trial holds, by the comparison within it.</summary>
internal static class InformationShares
{
    /// <summary>In proportion to 1/(v + η²), with v the trial's variance at its fitted ratio. Null where it reports too little for a v.</summary>
    public static double?[] Of(FitResult fit)
    {
        var timing = fit.Model.AtShape(fit.Fitted.Shape).Timing;
        double between = Math.Pow(fit.Heterogeneity?.Median ?? 0, 2);
        double? Information(PlacedArm[] trial, double ratio)
        {
            if (PlacedArm.Contrast(trial) is { } reported)
            {
                return reported.Precision;
            }

            var (control, treated) = (trial[0].Arm, trial[1].Arm);
            double odds = ratio * treated.TimeAtRisk(timing) / control.TimeAtRisk(timing);
            return (control.RoughEvents + treated.RoughEvents) / (odds + 2 + 1 / odds);
        }

        double?[] weights =
        [
            .. fit.Model.Arms.AsGiven.Zip(
                fit.Trials,
                (arms, own) =>
                    arms is [_, _] && Information(arms, own.HazardRatio.Median) is >= 0 and var information
                        ? information / (1 + between * information)
                        : (double?)null
            ),
        ];
        double? sum = weights.Sum();
        return Array.ConvertAll(weights, weight => sum > 0 ? weight / sum : null);
    }
}
