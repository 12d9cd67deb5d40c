using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>How much of a fit's information on the mean effect each trial holds, by the comparison within it.</summary>
internal static class InformationShares
{
    /// <summary>In proportion to 1/(v + η²), with v the trial's variance at its fitted ratio. Null where it reports too little for a v.</summary>
    public static double?[] Of(FitResult fit)
    {
        var timing = fit.Model.AtShape(fit.Fitted.Shape).Timing;
        double between = Math.Pow(fit.Heterogeneity?.Median ?? 0, 2);
        double? Information(Arm control, Arm treated, double ratio)
        {
            if (treated.Ratio is { } reported)
            {
                return reported.Against(control.Ratio!).Precision;
            }

            double Time(Arm arm) => arm.Times is { } times ? times.TimeAtRiskBy(times.Longest) : timing.TimeAtRisk(arm);
            double odds = ratio * Time(treated) / Time(control);
            return ((control.RoughEvents ?? control.Times?.Events) + (treated.RoughEvents ?? treated.Times?.Events))
                / (odds + 2 + 1 / odds);
        }

        double?[] weights =
        [
            .. fit.Model.Arms.AsGiven.Zip(fit.Trials, (arms, own) =>
                arms is [var control, var treated]
                && Information(control.Arm, treated.Arm, own.HazardRatio.Median) is >= 0 and var information
                    ? information / (1 + between * information)
                    : (double?)null
            ),
        ];
        double? sum = weights.Sum();
        return Array.ConvertAll(weights, weight => sum > 0 ? weight / sum : null);
    }
}
