using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>
/// Simulation-based calibration (Talts et al. 2018): draw the parameters from their priors and the patients from the
/// model, fit, and see where the truth falls among the draws. If all is right, those ranks are uniform.
/// The data are drawn here, with other random numbers and no code of the library's.
/// </summary>
internal static class Calibration
{
    public static string[] Variants { get; } =
    [
        "random",
        "common",
        "treatment-anchor",
        "unknown-counts",
        "no-m",
        "no-z",
        "covariates",
        "weibull-fixed",
        "weibull-estimated",
        "non-stratified",
        "stratified",
        "frailty",
        "bias-non-stratified",
        "bias-stratified",
        "within",
        "within-no-m",
        "within-frailty",
        "within-covariates",
        "within-weibull",
        "mixed-forms",
        "within-mixed-forms",
        "network",
        "network-mixed-forms",
        "network-split",
        "piecewise",
        "within-piecewise",
        "piecewise-non-stratified",
        "immediate",
        "within-immediate",
        "time-on-study",
        "piecewise-time-on-study",
        "bounded",
        "within-bounded",
        "patients",
        "within-patients",
        "network-patients",
        "network-emax",
        "network-linear",
        "network-covariates",
        "within-late",
        "within-time-on-study",
    ];

    /// <summary>For each parameter, the p-value of a χ² test that its ranks are uniform; and the number of fits that did not converge.</summary>
    public static (Dictionary<string, double> PValues, int NotConverged) Run(string variant, int replicates, int threads)
    {
        int bins = replicates < 500 ? 5 : 20;
        var runs = Work.Map(
            replicates,
            threads,
            index => Rank(variant, RandomStream.Derive(Array.IndexOf(Variants, variant), index)),
            null,
            default
        );
        double PValue(string name)
        {
            double expected = (double)replicates / bins;
            double statistic = Enumerable
                .Range(0, bins)
                .Sum(bin => Math.Pow(runs.Count(run => (int)(run.Ranks[name] * bins) == bin) - expected, 2) / expected);
            return 1 - ChiSquared.CDF(bins - 1, statistic);
        }

        return (runs[0].Ranks.Keys.ToDictionary(name => name, PValue), runs.Count(run => !run.Converged));
    }

    private static (Dictionary<string, double> Ranks, bool Converged) Rank(string variant, long seed)
    {
        var random = new Random((int)(seed >> 33));
        var (spec, truths) = variant.StartsWith("network", StringComparison.Ordinal)
            ? NetworkWorld.Draw(variant, random)
            : new ComparisonWorld(variant, random).Planned;
        if (ExactPosterior.Suits(spec))
        {
            // The rank of a truth is then the posterior probability below it.
            var grid = ExactPosterior.Of([spec], Effort.OneOfMany(new(), 0), new(), default).Grids[0];
            Dictionary<string, double> ranks = new() { [PriorNames.Effect] = grid.Effect.Below(truths[PriorNames.Effect]) };
            ranks[PriorNames.Heterogeneity] = grid.Heterogeneity!.At(truths[PriorNames.Heterogeneity]).Below;
            if (truths.TryGetValue("effect[1]", out double own))
            {
                ranks["effect[1]"] = grid.OfTrial(0).Below(own);
            }

            return (ranks.ToDictionary(rank => rank.Key, rank => Math.Min(rank.Value, 1 - 1e-12)), true);
        }

        var samples = Effort.OneOfMany(new() { Seed = seed }, ComparisonWorld.Trials).Sample(spec, null, default);
        return (
            truths
                .Where(truth => samples.Table.Has(truth.Key))
                .ToDictionary(
                    truth => truth.Key,
                    truth => (samples.Table[truth.Key].Count(draw => draw < truth.Value) + 0.5) / (samples.Convergence.Draws + 1)
                ),
            samples.Convergence.Converged
        );
    }

    // Their hazard falls with time, and their arms leave at different rates: neither is in the model.
    public static Arm DrawPatients(Random random, int patients, double followUp, double level) =>
        Arm.FromPatients(
            Onset.Patients(random, patients, followUp, time => Math.Exp(level) * Math.Sqrt(time), 0.3 + 3 * random.NextDouble())
        );

    // level is the log cumulative event hazard at time 1, or the log of what multiplies elapsed.
    public static Arm DrawArm(
        Random random,
        double theta,
        int patients,
        double followUp,
        double level,
        double shape,
        double dropout,
        double fatalShare,
        Func<double, double>? elapsed = null
    )
    {
        int events = 0,
            leavers = 0,
            fatal = 0;
        for (int i = 0; i < patients; i++)
        {
            double frailty = theta > 0 ? Gamma.Sample(random, 1 / theta, 1 / theta) : 1;
            double time = Math.Pow(Exponential.Sample(random, 1) / Math.Exp(level) / frailty, 1 / shape),
                leaves = Exponential.Sample(random, 1) / dropout / frailty;
            bool seen = time <= (elapsed?.Invoke(Math.Min(leaves, followUp)) ?? Math.Min(leaves, followUp)),
                dies = seen && random.NextDouble() < fatalShare;
            (events, fatal, leavers) = (events + (seen ? 1 : 0), fatal + (dies ? 1 : 0), leavers + (dies || leaves < followUp ? 1 : 0));
        }

        return new Arm(patients, events, leavers, fatal, followUp);
    }
}
