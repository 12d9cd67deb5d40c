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
    private readonly int effects;

    // How many of them the events leave without an upper or a lower bound.
    private readonly int unbounded;

    // The effects, then any heterogeneity.
    private readonly SortedDraws[] quantities;

    // For each of them: whether the posterior is much as its prior.
    private readonly bool[] likePrior;

    public PriorScaling(ModelSpec spec, DrawTable table, IReadOnlyDictionary<string, Prior> priors)
    {
        this.table = table;
        effects = spec.EffectNames.Length;
        var bounds = new EffectBounds(spec.Arms.Trials, effects + 1);
        unbounded = Enumerable
            .Range(1, effects)
            .Count(treatment => spec.IsWithin ? !bounds.AreBound(treatment, 0) : !(spec.HasEvents(0) && spec.HasEvents(treatment)));

        quantities = [.. spec.EffectNames.Append(PriorNames.Heterogeneity).Where(table.Has).Select(name => new SortedDraws(table[name]))];

        // Raising the likelihood to a power cannot tell: with much data it sharpens each trial's effect, and leaves their mean as it was.
        // A posterior is like its prior if its middle half holds about half of the prior too.
        likePrior =
        [
            .. quantities.Zip([.. Enumerable.Repeat(spec.Effect!, effects), spec.Heterogeneity!], (draws, prior) =>
                Math.Abs(prior.Below(draws.Quantile(0.75)) - prior.Below(draws.Quantile(0.25)) - 0.5) < 0.1
            ),
        ];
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
            terms[side.Key] = () => Sum(side.Select(treatment => LogDensities(spec.Fatal[treatment]!, table[spec.FatalNames[treatment]])));
        }
    }

    /// <summary>Of several effects, each row speaks of the one that it moves most.</summary>
    public PriorSensitivity[] MeasureAll(int threads, CancellationToken cancellation)
    {
        List<double[]> logs = [.. Work.Map(terms.Count, threads, i => terms.GetAt(i).Value(), null, cancellation)];
        logs.AddRange([Sum(logs), table[DrawNames.LogLikelihood]]);
        string[] names = [.. terms.Keys, PriorSensitivity.All, PriorSensitivity.Likelihood];
        var measured = Work.Map(names.Length, threads, i => PowerScaling.Measure(logs[i], quantities), null, cancellation);
        return
        [
            .. measured.Select(
                (row, i) =>
                    new PriorSensitivity(
                        names[i],
                        row.Distances[..effects].Max(),
                        row.Distances.Length > effects ? row.Distances[^1] : null,
                        row.Reliable,
                        !row.Reliable ? "unreliable weights"
                            : i == names.Length - 1 ? ReadLikelihood()
                            : ReadPrior(names[i], row.Distances, measured[^1].Distances)
                    )
            ),
        ];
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

    private string Quantity(int index) => index < effects ? PriorNames.Effect : PriorNames.Heterogeneity;

    private string ReadPrior(string name, double[] prior, double[] likelihood) =>
        string.Join(
            "; ",
            Enumerable
                .Range(0, prior.Length)
                .Where(i => prior[i] >= PriorSensitivity.Threshold && (i >= effects || i == Array.IndexOf(prior, prior[..effects].Max())))
                .Select(i =>
                    $"{Quantity(i)}: {(likePrior[i] && (name == Quantity(i) || name == PriorSensitivity.All) ? "weak likelihood, the prior decides" : likelihood[i] >= PriorSensitivity.Threshold ? "possible conflict with the data" : "sensitive to the prior")}"
                )
                .DefaultIfEmpty("little influence")
        );

    private string ReadLikelihood() =>
        string.Join(
            "; ",
            likePrior
                .Index()
                .GroupBy(pair => Quantity(pair.Index), pair => pair.Item)
                .Select(like =>
                    $"{like.Key}: {(!like.Contains(false) ? "little informed" : like.Contains(true) ? "for some treatments little informed" : like.Key == PriorNames.Effect && unbounded > 0 ? $"{(unbounded < effects ? "for some treatments " : "")}not bounded on both sides" : "informed")} by the data"
                )
        );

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
