using HazardMeta.Data;
using HazardMeta.Model;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Analysis;

/// <summary>How far early or late events would move each within-trial log hazard ratio: weighted least squares on the arms' own hazards.</summary>
internal sealed class TimingShifts
{
    /// <summary>A shift counts from this share of a posterior standard deviation.</summary>
    public const double Least = 0.25;

    // Enough of a prior to leave no direction undetermined.
    private const double Ridge = 1e-6;

    private readonly ModelSpec spec;
    private readonly string[] names;
    private readonly AnalysisPlan main;
    private readonly double shape,
        heterogeneity;

    /// <param name="main">The analysis.</param>
    /// <param name="shape">Its Weibull shape, where that is estimated.</param>
    /// <param name="heterogeneity">Its η, as far as that is known.</param>
    /// <exception cref="InputException">The within-trial model cannot take the trials.</exception>
    public TimingShifts(AnalysisPlan main, double shape = 1, double heterogeneity = 0)
    {
        (this.main, this.shape, this.heterogeneity, spec) = (main, shape, heterogeneity, main.Constant.Within.Spec);
        names = [.. spec.Arms.Source.Select(index => main.Constant.Intake.Trials[index].Name)];
    }

    /// <summary>For each treatment but the control: a patient's time at risk over a control's, within trials. Null where no trials with patients and times link the two.</summary>
    public double?[] TimeAtRiskRatios => field ??= CompareTimes();

    /// <summary>Whether the timings <see cref="Matter"/> for any effect.</summary>
    public bool MatterForAny => Enumerable.Range(0, spec.EffectNames.Length).Any(effect => Matter(effect));

    private (double Shift, double Deviation)[] Largest => field ??= FindLargest();

    /// <summary>Whether either timing moves this effect by <see cref="Least"/> of its standard deviation, which is approximated unless it is given.</summary>
    public bool Matter(int effect, double? deviation = null) => Largest[effect].Shift >= Least * (deviation ?? Largest[effect].Deviation);

    private (double Shift, double Deviation)[] FindLargest()
    {
        var chosen = main.Settings.EventTimes.Shape is null ? new(shape) : main.Settings.EventTimes;
        var own = Hazards(chosen.IsConstant || chosen.IsUnknown ? main.Constant : main.WithinUnder(chosen, isOwn: false));
        (double[] Effects, double[] Deviations) Shift(AnalysisPlan other)
        {
            var moved = Hazards(other);
            return Regress(spec, (trial, arm) =>
                (names[trial], arm.Treatment, arm.Arm.Dose) is var key
                && moved.TryGetValue(key, out double to)
                && own.TryGetValue(key, out double from)
                    ? to - from
                    : 0
            );
        }

        var ((early, deviations), (late, _)) = (Shift(main.Immediate), Shift(main.Late));
        return [.. deviations.Select((deviation, i) => (Math.Max(Math.Abs(early[i]), Math.Abs(late[i])), deviation))];
    }

    private static Dictionary<(string Trial, int Treatment, Dose? Dose), double> Hazards(AnalysisPlan plan)
    {
        var hazards = new Dictionary<(string, int, Dose?), double>();
        foreach (var (trial, arms) in plan.Intake.Trials.Zip(plan.Arms.AsGiven))
        {
            foreach (var placed in arms)
            {
                hazards[(trial.Name, placed.Treatment, placed.Arm.Dose)] = RoughHazard.Of(placed.Arm, plan.Timing).Log;
            }
        }

        return hazards;
    }

    private double?[] CompareTimes()
    {
        bool IsTimed(PlacedArm[] trial) => Array.TrueForAll(trial, placed => placed.Arm is { Patients: > 0 } and not ContrastArm);
        int[] linked = new Links(
            spec.EffectNames.Length + 1,
            spec.Arms.Trials.Where(IsTimed).Select(trial => trial.Select(placed => placed.Treatment))
        ).Parts.First(part => part.Contains(0));
        var (logs, _) = Regress(spec with { Moderators = [] }, (trial, placed) =>
            IsTimed(spec.Arms.Trials[trial]) ? Math.Log(spec.TimeAtRisk(placed.Arm) / placed.Arm.Patients) : null
        );
        return [.. logs.Select((log, effect) => linked.Contains(effect + 1) ? Math.Exp(log) : (double?)null)];
    }

    // Each trial has its own intercept, so its arms count only against their weighted mean. A trial without values is left out.
    private (double[] Effects, double[] Deviations) Regress(ModelSpec model, Func<int, PlacedArm, double?> value)
    {
        var regression = new Regression(model);
        var precision = Matrix<double>.Build.DenseDiagonal(regression.Priors.Length, Ridge);
        var moments = CreateVector.Dense<double>(regression.Priors.Length);
        foreach (var (trial, arms) in model.Arms.Trials.Index().Where(trial => value(trial.Index, trial.Item[0]) is not null))
        {
            double[] weights = Array.ConvertAll(arms, placed =>
                1 / (1 / Information(placed.Arm, arms) + heterogeneity * heterogeneity / 2)
            );
            var terms = Array.ConvertAll(arms, placed => regression.Terms(trial, placed));
            foreach (var (j, k) in from j in Enumerable.Range(0, arms.Length) from k in Enumerable.Range(0, arms.Length) select (j, k))
            {
                double weight = weights[j] * ((j == k ? 1 : 0) - weights[k] / weights.Sum());
                foreach (var row in terms[j])
                {
                    moments[row.Parameter] += weight * row.Value * value(trial, arms[k])!.Value;
                    Array.ForEach(terms[k], column => precision[row.Parameter, column.Parameter] += weight * row.Value * column.Value);
                }
            }
        }

        var covariance = precision.Inverse();
        int effects = model.EffectNames.Length;
        return ([.. (covariance * moments).Take(effects)], [.. covariance.Diagonal().Take(effects).Select(Math.Sqrt)]);
    }

    // A trial without events says next to nothing.
    private static double Information(ModelArm arm, PlacedArm[] trial) =>
        (arm as ContrastArm)?.Estimate.Precision
        ?? (arm.Events ?? 0) + (Array.Exists(trial, placed => placed.Arm.ShowsEvents) ? 0.5 : 0.01);
}
