using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Reads the effects of covariates and subgroups off the draws.</summary>
internal sealed class ModeratorEffects(ModelSpec spec, Samples samples)
{
    private const int TrendPoints = 41,
        MostLevelsPaired = 6;

    private readonly Moderator[] moderators = spec.Moderators;

    private IEnumerable<Moderator> Covariates => moderators.Where(column => column.Level is null);

    private IEnumerable<IGrouping<string, Moderator>> Levels =>
        moderators.Where(column => column.Level is not null).GroupBy(column => column.Column);

    /// <summary>Draws of an effect at the trials' mean, moved to where it is wanted.</summary>
    public double[] Moved(double[] effect, DrawTable table) =>
        Combine(effect, table, moderators.Where(column => column.At is not null).Select(column => (column, column.At!.Value)));

    /// <summary>An effect where it is wanted, by its treatment, counted from 1.</summary>
    public (Summary Log, double[] Draws) Effect(int treatment)
    {
        string name = spec.EffectNames[treatment - 1];
        if (Array.TrueForAll(moderators, column => column.At is null))
        {
            return (samples.Monitored[name], samples.Table[name]);
        }

        double[] draws = Moved(samples.Table[name], samples.Table);
        return (samples.Summarise(draws), draws);
    }

    public OrderedDictionary<string, Summary> Coefficients() =>
        new(Covariates.Select(column => KeyValuePair.Create(column.Column, samples.Monitored[column.Name])));

    public OrderedDictionary<string, IReadOnlyList<TrendPoint>> Trends(double level) =>
        new(Covariates.Select(column => KeyValuePair.Create(column.Column, Trend(column, level))));

    /// <summary>A level's effect is φ plus its offset, less the offsets' mean over the trials.</summary>
    public OrderedDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups(int treatment) =>
        new(
            Levels.Select(levels =>
                KeyValuePair.Create<string, IReadOnlyList<EffectEstimate>>(
                    levels.Key,
                    [
                        .. levels.Select(level => new EffectEstimate(
                            level.Level!,
                            samples.Summarise(
                                Combine(
                                    Effect(treatment).Draws,
                                    samples.Table,
                                    levels.Select(other => (other, (other == level ? 1 : 0) - other.Centre - (other.At ?? 0)))
                                )
                            )
                        )),
                    ]
                )
            )
        );

    /// <summary>Every pair of levels; or, of many levels, each against the first.</summary>
    public SubgroupContrast[] Contrasts() =>
        [
            .. from levels in Levels
            from against in levels.Take(levels.Count() <= MostLevelsPaired ? MostLevelsPaired : 1)
            from level in levels.SkipWhile(other => other != against).Skip(1)
            select new SubgroupContrast(
                levels.Key,
                level.Level!,
                against.Level!,
                samples.Summarise([.. samples.Table[level.Name].Zip(samples.Table[against.Name], (one, other) => one - other)])
            ),
        ];

    /// <summary>The levels whose own events cannot bound their hazard ratio.</summary>
    public IEnumerable<Notice> Warnings(ArmTable arms)
    {
        foreach (
            var column in Covariates.Where(column =>
                column.At / column.Unit is { } at && (at < column.Values.Min() - 1e-9 || at > column.Values.Max() + 1e-9)
            )
        )
        {
            yield return new(
                "covariate-extrapolated",
                Invariant(
                    $"No trial has {column.Column} = {column.Centre + column.At:G6}: they range from {column.Centre + column.Unit * column.Values.Min():G6} to {column.Centre + column.Unit * column.Values.Max():G6}. The ratios there assume that the line goes on."
                )
            )
            {
                Columns = [column.Column],
            };
        }

        foreach (var level in Levels.SelectMany(levels => levels))
        {
            bool Has(int side) =>
                arms
                    .Trials.Where(
                        (trial, i) =>
                            level.Values[arms.Source[i]] > 0
                            && Array.Exists(trial, placed => placed.Treatment == 0)
                            && Array.Exists(trial, placed => Math.Sign(placed.Treatment) == side && placed.Arm.ShowsEvents)
                    )
                    .Any();
            if (!Has(0) || !Has(1))
            {
                yield return Has(0) || Has(1)
                    ? new(
                        "subgroup-one-sided",
                        $"In the subgroup {level.Column} = {level.Level}, all events are in the {(Has(0) ? "control" : "treatment")} arms. The size of its hazard ratio owes much to the other trials and to the prior."
                    )
                    {
                        Columns = [level.Column],
                    }
                    : new(
                        "subgroup-no-events",
                        $"The subgroup {level.Column} = {level.Level} has no events{(spec.EffectNames.Length > 1 ? " in trials with the reference" : "")}. Its hazard ratio comes from the other trials and the priors, and is no evidence about this subgroup."
                    )
                    {
                        Columns = [level.Column],
                    };
            }
        }
    }

    private IReadOnlyList<TrendPoint> Trend(Moderator covariate, double level)
    {
        double low = covariate.Values.Min() * covariate.Unit,
            range = covariate.Values.Max() * covariate.Unit - low;
        return
        [
            .. Enumerable
                .Range(0, TrendPoints)
                .Select(i => low + range * i / (TrendPoints - 1))
                .Select(offset => new TrendPoint(
                    covariate.Centre + offset,
                    new SortedDraws(Combine(samples.Table[PriorNames.Effect], samples.Table, [(covariate, offset)])).Exp(level)
                )),
        ];
    }

    private static double[] Combine(double[] effect, DrawTable table, IEnumerable<(Moderator Column, double Value)> terms)
    {
        double[] sum = [.. effect];
        foreach (var (column, value) in terms)
        {
            double[] coefficient = table[column.Name];
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += value * coefficient[i];
            }
        }

        return sum;
    }
}
