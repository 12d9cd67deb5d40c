using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>Power-scales each top-level prior of a fit, from its draws.</summary>
internal sealed class PriorScaling
{
    private readonly DrawTable table;
    private readonly OrderedDictionary<string, Func<double[]>> terms = [];
    private readonly int[] sources;
    private readonly PriorReadings readings;

    // The effects, then any heterogeneity.
    private readonly SortedDraws[] quantities;

    public PriorScaling(ModelSpec spec, Samples samples, IReadOnlyDictionary<string, Prior> priors)
    {
        (table, sources) = (samples.Table, samples.Sources);
        quantities = [.. spec.EffectNames.Append(PriorNames.Heterogeneity).Where(table.Has).Select(name => new SortedDraws(table[name]))];
        readings = new(spec, quantities.Select(draws => (Func<double, double>)draws.Quantile));
        foreach (var (name, prior) in priors)
        {
            if (name == PriorNames.Effect)
            {
                terms[name] = () => Sum(spec.EffectNames.Select(effect => LogDensities(prior, table[effect], 1)));
            }
            else if (name is PriorNames.Coefficient or PriorNames.Subgroup)
            {
                terms[name] = () =>
                    Sum(
                        spec.Moderators.Where(column => column.Level is null == (name == PriorNames.Coefficient))
                            .Select(column => LogDensities(prior, table[column.Name], column.Unit))
                    );
            }
            else if (name == PriorNames.Ed50)
            {
                terms[name] = () => Sum(spec.Emax!.Names.Select(curve => LogDensities(prior, table[curve], 1)));
            }
            else if (name is PriorNames.Event or PriorNames.Dropout)
            {
                terms[name] = () => table[DrawNames.LogPrior(name)];
            }
            else if (prior.Support != Support.Share && name != PriorNames.HistoryBias)
            {
                terms[name] = () => LogDensities(prior, table[name], 1);
            }
        }

        foreach (var hazard in (HazardPrior[])[spec.Event, .. spec.Dropout])
        {
            if (hazard is ExchangeablePrior mixture && !priors.ContainsKey(PriorNames.Mean(hazard.Name)))
            {
                terms[hazard.Name] = () => LogDensities(mixture, table[PriorNames.Mean(hazard.Name)], table[PriorNames.Sd(hazard.Name)]);
            }
            else if (hazard is StratifiedPrior)
            {
                terms[hazard.Name] = () => table[DrawNames.LogPrior(hazard.Name)];
            }
        }

        foreach (
            var side in Enumerable
                .Range(0, spec.Fatal.Length)
                .Where(treatment => spec.Fatal[treatment] is not null)
                .GroupBy(PriorNames.Fatal)
        )
        {
            var ofArms = new[] { DrawNames.LogPrior(side.Key) }.Where(table.Has).Select(name => table[name]);
            terms[side.Key] = () =>
                Sum(side.Select(treatment => LogDensities(spec.Fatal[treatment]!, table[spec.FatalNames[treatment]])).Concat(ofArms));
        }
    }

    public PriorSensitivity[] MeasureAll(int threads, CancellationToken cancellation)
    {
        List<double[]> logs = [.. Work.Map(terms.Count, threads, i => terms.GetAt(i).Value(), null, cancellation)];
        logs.AddRange([Sum(logs), table[DrawNames.LogLikelihood]]);
        var measured = Work.Map(
            logs.Count,
            threads,
            i => PowerScaling.Measure(PowerScaling.Centred(logs[i], sources), quantities),
            null,
            cancellation
        );
        return readings.Rows(terms.Keys, measured);
    }

    /// <summary>Whether scaling this prior and scaling the likelihood both move the effect, or both move the prior's own parameter far.</summary>
    public bool FindsConflict(string name)
    {
        // Any informative prior moves its own parameter, even where the data agree with it, so that takes a higher bar.
        const double OwnThreshold = 3 * PriorSensitivity.Threshold;
        string[] own = [PriorNames.Mean(name), name, DrawNames.MeanLogHazard(name)];
        SortedDraws[] moved = [quantities[0], .. own.Where(table.Has).Select(column => new SortedDraws(table[column]))];
        double[] both =
        [
            .. PowerScaling
                .Measure(terms[name](), moved)
                .Distances.Zip(PowerScaling.Measure(table[DrawNames.LogLikelihood], moved).Distances, Math.Min),
        ];
        return both[0] >= PriorSensitivity.Threshold || both[1] >= OwnThreshold;
    }

    [MethodImpl(Simd.Hot)]
    private static double[] Sum(IEnumerable<double[]> series)
    {
        double[]? sum = null;
        foreach (double[] values in series)
        {
            sum ??= new double[values.Length];
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += values[i];
            }
        }

        return sum!;
    }

    [MethodImpl(Simd.Hot)]
    private static double[] LogDensities(Prior prior, double[] draws, double unit)
    {
        var logs = new double[draws.Length];
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = prior.LogDensity(draws[i] * unit);
        }

        return logs;
    }

    private static double[] LogDensities(ExchangeablePrior prior, double[] means, double[] sds)
    {
        double[] logs = new double[means.Length],
            parts = new double[prior.Components.Length];
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = prior.LogDensity(means[i], sds[i], parts);
        }

        return logs;
    }

    private static double[] LogDensities(BetaMixture prior, double[] shares) =>
        Array.ConvertAll(shares, share => prior.LogDensity(Math.Clamp(share, 1e-300, 1 - 1e-16)));
}
