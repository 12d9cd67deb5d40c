namespace HazardMeta.Tests.Support;

/// <summary>Posteriors of one log hazard ratio, by brute force.</summary>
internal static class BruteForce
{
    /// <summary>The posterior's distribution function under the prior cauchy(0, 2.5), on a grid of that prior's quantiles.</summary>
    public static Func<double, double> UnderCauchy(Func<double, double> logLikelihood, int points = 40_000)
    {
        double[] grid = [.. Enumerable.Range(0, points).Select(i => 2.5 * Math.Tan(Math.PI * ((i + 0.5) / points - 0.5)))],
            weights = Array.ConvertAll(grid, log => logLikelihood(log));
        double highest = weights.Max();
        weights = Array.ConvertAll(weights, weight => Math.Exp(weight - highest));
        return limit => weights.Where((_, i) => grid[i] < limit).Sum() / weights.Sum();
    }

    /// <summary>The log-likelihood of a split of events at the given log odds.</summary>
    public static double Binomial(int treated, int control, double logOdds) =>
        treated * logOdds - (treated + control) * (Math.Max(logOdds, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logOdds))));
}
