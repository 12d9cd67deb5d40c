using HazardMeta.Diagnostics;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>Cox's estimate of one log hazard ratio from trials of two arms, each with its own baseline.</summary>
/// <param name="Log">The estimate; at ±<see cref="Far"/> where the likelihood has no peak.</param>
/// <param name="Information">The likelihood's curvature there.</param>
/// <param name="LogLikelihood">Its value there.</param>
internal sealed record StratifiedCox(double Log, double Information, double LogLikelihood)
{
    private const double Far = 25,
        Step = 1e-4;

    public static StratifiedCox Of(IReadOnlyList<PartialLikelihood> trials)
    {
        double Slope(double log) => trials.Sum(trial => trial.At(log).Slope);

        // The likelihood is concave, so its slope has one root.
        double low = -Far,
            high = Far;
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2;
            (low, high) = Slope(middle) > 0 ? (middle, high) : (low, middle);
        }

        return new(low, (Slope(low - Step) - Slope(low + Step)) / (2 * Step), trials.Sum(trial => trial.At(low).Value));
    }

    /// <summary>With Wald's interval; null without a peak.</summary>
    public Estimate? Ratio(double level) =>
        Math.Abs(Log) < Far - 1 && Information > 1e-4 ? OwnRatio.Wald(Log, 1 / Information, level) : null;
}
