using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Checks;

/// <summary>One size of a new 1:1 trial, with the chances that the upper end of an interval then falls below the margin.</summary>
/// <param name="Events">Its events, in both arms together.</param>
/// <param name="Patients">The patients in both arms who are expected to give them over the horizon; null without a control risk.</param>
/// <param name="Alone">The chance for the trial's own confidence interval.</param>
/// <param name="Pooled">The chance for the credible interval of the mean effect, with the present evidence.</param>
public sealed record TrialSize(int Events, double? Patients, double Alone, double Pooled);

/// <summary>How large the next trial must be to rule out a margin. With D events it estimates its own log hazard ratio with variance 4/D.</summary>
public sealed class NextTrial
{
    /// <summary>The chance for which <see cref="NeededAlone"/> and <see cref="NeededPooled"/> are sought.</summary>
    internal const double Power = 0.8;

    /// <summary>The sizes, in events, that can be tried.</summary>
    internal const int Fewest = 10,
        Most = 100_000;

    private const int Points = 160;

    // The variance that stands for a trial without limit. The draws resolve no smaller one.
    private const double Unlimited = 4e-5;

    private readonly double[] effects,
        between;
    private readonly double limit,
        tail;

    private NextTrial(FitResult fit, double margin, IReadOnlyList<int> events, CancellationToken cancellation)
    {
        (Fit, Margin, limit, tail) = (fit, margin, Math.Log(margin), (1 - fit.Settings.Level) / 2);
        (effects, double[] spreads) = fit.Fitted.RequirePosterior().Joint();
        between = Array.ConvertAll(spreads, sd => sd * sd);
        int[] sizes = events.Count == 0 ? [25, 50, 100, 200, 400, 800, 1600, 3200] : [.. events.Distinct().Order()];
        double? risk = (Risks?.ControlRisk + Risks?.TreatmentRisk.Median) / 2;
        Sizes = Work.Map(
            sizes.Length,
            fit.Settings.Threads,
            i => new TrialSize(
                sizes[i],
                risk > 0 ? 2 * Math.Ceiling(sizes[i] / risk.Value / 2) : null,
                Alone(4.0 / sizes[i]),
                Pooled(4.0 / sizes[i])
            ),
            null,
            cancellation
        );
        AloneCeiling = Below(limit, 0);
        PooledCeiling = fit.Heterogeneity is null ? AloneCeiling : Pooled(Unlimited);
        (NeededAlone, NeededPooled) = (Needed(Alone, cancellation), Needed(Pooled, cancellation));
    }

    /// <summary>The present evidence.</summary>
    public FitResult Fit { get; }

    /// <summary>The hazard ratio to rule out.</summary>
    public double Margin { get; }

    /// <summary>From the smallest.</summary>
    public IReadOnlyList<TrialSize> Sizes { get; }

    /// <summary>The fewest events, from 10 to 100,000, that give the trial alone a chance of 80%, to within 2%. Null if none do.</summary>
    public int? NeededAlone { get; }

    /// <summary>The same, pooled with the present evidence.</summary>
    public int? NeededPooled { get; }

    /// <summary>What <see cref="TrialSize.Alone"/> tends to as the trial grows without limit.</summary>
    public double AloneCeiling { get; }

    /// <summary>What <see cref="TrialSize.Pooled"/> tends to.</summary>
    public double PooledCeiling { get; }

    /// <summary>The risks that turn events into patients: those while followed, where the trials show how patients leave.</summary>
    internal AbsoluteEffect? Risks => Fit.Absolute?.WhileFollowed ?? Fit.Absolute;

    /// <summary>Plans against the fit's one margin, at its level and over its horizon.</summary>
    /// <param name="fit">The present evidence, with its draws.</param>
    /// <param name="events">The sizes to try; empty for 25 to 3,200, by doubling.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static NextTrial Plan(FitResult fit, IReadOnlyList<int> events, CancellationToken cancellation = default)
    {
        InputException.ThrowIfAny(FindProblems(fit.Settings, events));
        return new(fit, fit.Settings.Margins[0], events, cancellation);
    }

    internal static List<Phrase> FindProblems(AnalysisSettings settings, IReadOnlyList<int> events) =>
        [
            .. settings.Margins.Count == 1
                ? Array.Empty<Phrase>()
                : [Say($"A trial is planned against exactly one hazard ratio to rule out. Give it as in {Mention.Margins.Is(1.3)}.")],
            .. events
                .Where(count => count is < Fewest or > Most)
                .Select(count =>
                    Say($"{Mention.Events} is {count}. Give 10 to 100,000 events: with fewer, a trial's estimate is far from normal.")
                ),
        ];

    private static int? Needed(Func<double, double> chanceByVariance, CancellationToken cancellation)
    {
        bool Suffices(int events) => chanceByVariance(4.0 / events) >= Power;
        if (Suffices(Fewest) || !Suffices(Most))
        {
            return Suffices(Fewest) ? Fewest : null;
        }

        var (tooFew, enough) = (Fewest, Most);
        while (enough > Math.Max(tooFew + 1, 1.02 * tooFew))
        {
            cancellation.ThrowIfCancellationRequested();
            int middle = (int)Math.Round(Math.Sqrt((double)tooFew * enough));
            (tooFew, enough) = Suffices(middle) ? (tooFew, middle) : (middle, enough);
        }

        return enough;
    }

    private double Alone(double variance) => Below(limit + Normal.InvCDF(0, 1, tail) * Math.Sqrt(variance), variance);

    // The chance that the new trial's estimate falls below a value.
    private double Below(double value, double variance) =>
        effects
            .Select(
                (effect, i) =>
                    between[i] + variance > 0 ? Normal.CDF(effect, Math.Sqrt(between[i] + variance), value)
                    : effect < value ? 1
                    : 0
            )
            .Average();

    // Each estimate that the trial might give reweights the draws. Under heterogeneity a very low one can widen the interval, so all crossings are sought.
    private double Pooled(double variance)
    {
        double[] precisions = Array.ConvertAll(between, each => 1 / (each + variance)),
            heights = Array.ConvertAll(precisions, Math.Sqrt);
        double Excess(double estimate)
        {
            double all = 1e-300,
                above = estimate > limit ? all : 0;
            for (int i = 0; i < effects.Length; i++)
            {
                double weight = heights[i] * Math.Exp(-0.5 * precisions[i] * (estimate - effects[i]) * (estimate - effects[i]));
                (all, above) = (all + weight, effects[i] > limit ? above + weight : above);
            }

            return above / all - tail;
        }

        var random = new RandomStream(0); // It only places the estimates that are tried.
        var possible = new SortedDraws([.. effects.Select((effect, i) => effect + random.Normal() / heights[i])]);
        double[] estimates = [.. Enumerable.Range(0, Points + 1).Select(i => possible.Quantile(0.0005 + 0.999 * i / Points))],
            excess = Array.ConvertAll(estimates, Excess);
        double chance = excess[^1] < 0 ? 1 : 0;
        foreach (int i in Enumerable.Range(0, Points).Where(i => excess[i] < 0 != excess[i + 1] < 0))
        {
            double crossing = estimates[i] + (estimates[i + 1] - estimates[i]) * excess[i] / (excess[i] - excess[i + 1]);
            chance += (excess[i] < 0 ? 1 : -1) * Below(crossing, variance);
        }

        return Math.Clamp(chance, 0, 1);
    }
}
