using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Model.Kernels;

namespace HazardMeta.Screening;

/// <summary>
/// One trial's log-likelihood for its own log hazard ratio δ under the within-trial model, from its events. An arm's drop-out
/// hazard is held at its own estimate or, if hardly anybody stayed, summed out. The baseline β is integrated out by Laplace's method.
/// </summary>
internal sealed class TrialCurve
{
    private const double Step = 1e-4;
    private const int FewStayers = 10;

    private readonly ModelSpec spec;

    private readonly Prior baseline;
    private readonly (ArmBlock Block, CellModel Cells, double LogTime, (double Log, double LogWeight)[] Dropout)[] arms;
    private readonly double treatedShare,
        crude;

    private TrialCurve(ModelSpec spec, PlacedArm[] trial)
    {
        (this.spec, baseline) = (spec, ((IndependentPrior)spec.Event).Prior);
        arms = Array.ConvertAll(trial, placed =>
        {
            PlacedArm[] lanes = [.. Enumerable.Repeat(placed, Simd.Width)];
            var arm = placed.Arm;

            return (
                arm.EventsAtMost is not null
                    ? new BoundedBlock(Array.ConvertAll(lanes, _ => placed with { Arm = arm with { Leavers = null } }))
                : arm.Exposure is null ? new EventsOnlyBlock(lanes)
                : (ArmBlock)new ExposureBlock(lanes),
                new CellModel(spec.Timing).For(Simd.All(arm.FollowUp)),
                spec.Timing.LogTime(arm),
                Dropout(spec, arm)
            );
        });
        double time = trial.Sum(placed => spec.TimeAtRisk(placed.Arm));
        treatedShare = spec.TimeAtRisk(trial[1].Arm) / time;
        crude = Math.Log(trial.Sum(placed => placed.Arm.RoughEvents ?? 0) / time);
    }

    /// <summary>Null for a trial without a counted event, which says next to nothing of δ.</summary>
    public static LogCurve? Of(ModelSpec spec, PlacedArm[] trial)
    {
        var (control, treated) = (trial[0].Arm, trial[1].Arm);
        if (treated.Ratio?.Against(control.Ratio!) is { } ratio)
        {
            if (treated.Times is not null)
            {
                var partial = new PatientForm(trial).Likelihood;
                return partial.Events is [0, 0]
                    ? null
                    : LogCurve.Tabulate(ratio.Log, Math.Sqrt(partial.Events.Sum(count => 1 / (count + 0.5))), nodes =>
                        Array.ConvertAll(nodes, delta => partial.At(delta).Value)
                    );
            }

            return LogCurve.Tabulate(ratio.Log, ratio.StandardError, nodes =>
                Array.ConvertAll(nodes, delta => -Math.Pow((delta - ratio.Log) / ratio.StandardError, 2) / 2)
            );
        }

        double without = (control.Events ?? 0) + 0.5,
            with = (treated.Events ?? 0) + 0.5;
        return !control.ShowsEvents && !treated.ShowsEvents
            ? null
            : LogCurve.Tabulate(
                Math.Log(with / without * spec.TimeAtRisk(control) / spec.TimeAtRisk(treated)),
                Math.Sqrt(1 / with + 1 / without),
                nodes => Array.ConvertAll(Simd.Pack(nodes), new TrialCurve(spec, trial).Integrate).Scalars()[..nodes.Length].ToArray()
            );
    }

    // The values of log b with their weights. Where nearly all left, z bounds b from below and little from above.
    private static (double Log, double LogWeight)[] Dropout(ModelSpec spec, Arm arm)
    {
        double own = Math.Log(spec.Timing.OwnDropout(arm) + 1e-100);
        if (arm is not { DropOuts: > 0 and var left, Leavers: { } leavers } || arm.Patients - leavers >= FewStayers)
        {
            return [(own, 0)];
        }

        double LogPosterior(double log) =>
            GammaFrailty.Risk(Math.Exp(log), spec.Frailty) is var risk
                ? left * Math.Log(risk)
                    + (arm.Patients - leavers) * Math.Log(1 - risk + 1e-300)
                    + ((IndependentPrior)spec.Dropout[0]).Prior.LogDensity(log - Math.Log(arm.FollowUp))
                : 0;
        double spacing = Math.Max(0.04, 0.5 / Math.Sqrt(1 + Math.Max(arm.Events ?? 0, 10 * (arm.Patients - leavers))));
        var nodes = Enumerable
            .Range((int)(-4 / spacing), (int)(16 / spacing))
            .Select(i => own + i * spacing)
            .Select(log => (Log: log, LogWeight: LogPosterior(log)))
            .ToList();
        double peak = nodes.Max(node => node.LogWeight);
        return [.. nodes.Where(node => node.LogWeight > peak - 7)];
    }

    [MethodImpl(Simd.Hot)]
    private Lanes Integrate(Lanes delta)
    {
        var control = -Simd.Log(Simd.All(1 - treatedShare) + treatedShare * Simd.Exp(delta));
        Lanes beta = Simd.All(crude),
            value = default,
            curvature = Lanes.One,
            move = Lanes.One;
        for (int round = 0; round < 60 && Vector.GreaterThanAny(Vector.Abs(move), Simd.All(1e-6)); round++)
        {
            (value, var slope) = Evaluate(beta, control, control + delta);
            curvature = Vector.Max(
                (slope - Evaluate(beta + Simd.All(Step), control, control + delta).Slope) / Step,
                Simd.All(baseline.GuidePrecision)
            );
            beta += move = Simd.Clamp(slope / curvature, -1 / (1 + round / 10.0), 1 / (1 + round / 10.0));
        }

        return value - 0.5 * Simd.Log(curvature);
    }

    [MethodImpl(Simd.Hot)]
    private (Lanes Value, Lanes Slope) Evaluate(Lanes beta, Lanes control, Lanes treated)
    {
        var gap = beta - Simd.All(baseline.Location);
        Lanes slope = -gap * baseline.GuidePrecision,
            value = 0.5 * gap * slope;
        for (int k = 0; k < arms.Length; k++)
        {
            var (block, cells, logTime, dropout) = arms[k];
            Lanes peak = default,
                sum = default,
                slopes = default;
            for (int node = 0; node < dropout.Length; node++)
            {
                block.Evaluate(
                    cells.At(beta + (k == 0 ? control : treated) + Simd.All(logTime), Simd.All(dropout[node].Log), spec.Shape),
                    Lanes.Zero,
                    Lanes.One,
                    out var result
                );
                cells.Frailty?.ToOwnHazards(0, ref result);
                Lanes term = result.Value + Simd.All(dropout[node].LogWeight),
                    higher = node == 0 ? term : Vector.Max(peak, term),
                    shrink = Simd.Exp(peak - higher),
                    weight = Simd.Exp(term - higher);
                (peak, sum, slopes) = (higher, sum * shrink + weight, slopes * shrink + weight * result.ByEvent);
            }

            (value, slope) = (value + peak + Simd.Log(sum), slope + slopes / sum);
        }

        return (value, slope);
    }
}
