using HazardMeta.Model;
using HazardMeta.Reshaping;

namespace HazardMeta.Tests.Support;

/// <summary>Reads the natural parameters off the fast path, by undoing the predictor with arithmetic of its own.</summary>
internal static class Natural
{
    public static Parameters Of(ModelSpec spec, ReshapedDensity posterior)
    {
        var known = posterior
            .Layers.SelectMany(layer => layer.Monitored)
            .ToDictionary(quantity => quantity.Name, quantity => quantity.Read());
        double shape = known.GetValueOrDefault(PriorNames.Shape, spec.Shape);
        T[][] ByArm<T>(Func<PlacedArm, T> read) =>
            Array.ConvertAll(spec.Arms.Trials, trial => Array.ConvertAll(trial, placed => read(placed)));
        double[][] events = ByArm(placed =>
            posterior.Events.Hazards.Log.Scalars()[placed.Slot]
            - (
                placed.Arm is ExposedArm { Exposure: var time } ? Math.Log(time)
                : placed.Arm is ContrastArm ? 0
                : Math.Log(spec.Timing.Pieces?.Integral(placed.Arm.FollowUp) ?? Math.Pow(placed.Arm.FollowUp, shape))
            )
        );
        double Baseline(PlacedArm[] trial, double[] logs) =>
            spec.IsWithin
                ? Math.Log(Predictor.Weights(spec, trial, shape).Zip(logs, (w, log) => w * Math.Exp(log)).Sum())
                : logs[0] + spec.Anchor * (logs[^1] - logs[0]);
        return new()
        {
            Coefficients = spec.Effect is null
                ? []
                :
                [
                    .. spec.EffectNames.Select(name => known[name]),
                    .. spec.Moderators.Select(column => known[column.Name] * column.Unit),
                    .. spec.Split is null ? [] : new[] { known[PriorNames.Inconsistency] },
                ],
            Ed50s = [.. spec.Emax?.Names.Select(name => known[name]) ?? []],
            Heterogeneity = known.GetValueOrDefault(PriorNames.Heterogeneity),
            TrialEffects = spec.Heterogeneity is null
                ? null
                : Array.ConvertAll(events, logs => Array.ConvertAll(logs, log => log - logs[0])),
            Baselines = [.. spec.Arms.Trials.Zip(events, Baseline)],
            LogDropout = ByArm(
                double? (placed) =>
                    spec.Dropout is [] || (spec.IsWithin && placed.Arm.Leavers is null)
                        ? null
                        : posterior.Dropout.Hazards.Log.Scalars()[placed.Slot] - Math.Log(placed.Arm.FollowUp)
            ),
            Populations = spec
                .Dropout.Prepend(spec.Event)
                .OfType<ExchangeablePrior>()
                .ToDictionary(prior => prior.Name, prior => (known[prior.Name + ".mean"], known[prior.Name + ".sd"])),
            Fatal = Array.ConvertAll(posterior.Fatal, share => share?.Value.Fatal ?? 0.5),
            Shape = shape,
        };
    }

    /// <summary>Those that are free, as one vector. A fatal share that is drawn from its conjugate posterior is not among them.</summary>
    public static double[] Free(ModelSpec spec, ReshapedDensity posterior)
    {
        var at = Of(spec, posterior);
        return
        [
            .. at.Coefficients,
            .. at.Ed50s,
            .. spec.Heterogeneity is null ? [] : new[] { at.Heterogeneity },
            .. at.TrialEffects?.SelectMany(trial => trial[1..]) ?? [],
            .. at.Baselines,
            .. at.LogDropout.SelectMany(trial => trial).OfType<double>(),
            .. at.Populations.Values.SelectMany(population => new[] { population.Mean, population.Sd }),
            .. at.Fatal.Where((_, i) => posterior.Fatal[i] is { IsSampled: true }),
            .. spec.ShapePrior is null ? [] : new[] { at.Shape },
        ];
    }
}
