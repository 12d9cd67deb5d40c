using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Results;

/// <summary>Reads the effects of covariates and subgroups off the draws.</summary>
internal sealed class ModeratorEffects(Moderator[] moderators, Samples samples)
{
    private const int TrendPoints = 41,
        MostLevelsPaired = 6;

    private IEnumerable<Moderator> Covariates => moderators.Where(column => column.Level is null);

    private IEnumerable<IGrouping<string, Moderator>> Levels =>
        moderators.Where(column => column.Level is not null).GroupBy(column => column.Column);

    public OrderedDictionary<string, Summary> Coefficients() =>
        new(Covariates.Select(column => KeyValuePair.Create(column.Column, samples.Monitored[column.Name])));

    public OrderedDictionary<string, IReadOnlyList<TrendPoint>> Trends(double level) =>
        new(Covariates.Select(column => KeyValuePair.Create(column.Column, Trend(column, level))));

    /// <summary>A level's effect is φ plus its offset, less the offsets' mean over the trials.</summary>
    public OrderedDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups() =>
        new(
            Levels.Select(levels =>
                KeyValuePair.Create<string, IReadOnlyList<EffectEstimate>>(
                    levels.Key,
                    [
                        .. levels.Select(level => new EffectEstimate(
                            level.Level!,
                            samples.Summarise(Combine(levels.Select(other => (other, (other == level ? 1 : 0) - other.Centre))))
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
        foreach (var level in Levels.SelectMany(levels => levels))
        {
            bool Has(int side) => arms.Trials.Where((trial, i) => level.Values[arms.Source[i]] > 0 && trial[side].Arm.ShowsEvents).Any();
            if (!Has(0) || !Has(1))
            {
                yield return Has(0) || Has(1)
                    ? new(
                        "subgroup-one-sided",
                        $"In the subgroup {level.Column} = {level.Level}, all events are in the {(Has(0) ? "control" : "treatment")} arms. The size of its hazard ratio owes much to the other trials and to the prior."
                    )
                    : new(
                        "subgroup-no-events",
                        $"The subgroup {level.Column} = {level.Level} has no events. Its hazard ratio comes from the other trials and the priors, and is no evidence about this subgroup."
                    );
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
                .Select(offset => new TrendPoint(covariate.Centre + offset, new SortedDraws(Combine([(covariate, offset)])).Exp(level))),
        ];
    }

    private double[] Combine(IEnumerable<(Moderator Column, double Value)> terms)
    {
        double[] sum = [.. samples.Table[PriorNames.Effect]];
        foreach (var (column, value) in terms)
        {
            double[] coefficient = samples.Table[column.Name];
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += value * coefficient[i];
            }
        }

        return sum;
    }
}
