using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Within trials, a baseline β = log Σ w_k λ_k is independent of the arms' δ only if every arm is counted. In a trial with bounds the data
/// pin another level, (1/κ) log Σ v_k λ_k^κ: that of the counted arms, with κ = 1; or, if there are none, that of the arm nearest its bound,
/// which is a wall of sharpness κ. The chain moves that level, and β is displaced from it by a function of the δ.
/// </summary>
/// <remarks>Without it, chains on trials with bounds take a fifth longer.</remarks>
internal sealed class BoundedLevels
{
    private const double Negligible = -300;

    private readonly int[][] armsOf;

    // By vector of trials: 1 where a trial has a bound, and κ. By vector of arms: log v, and the arm's part of the sum.
    private readonly Lanes[] has,
        sharpness,
        logWeights,
        portions;

    private BoundedLevels(ModelSpec spec, int[][] armsOf)
    {
        this.armsOf = armsOf;
        (has, sharpness) = (new Lanes[armsOf.Length], Simd.Mask(armsOf.Length * Simd.Width));
        (logWeights, portions) = (spec.Arms.Collect(_ => 0, Negligible), new Lanes[spec.Arms.Vectors]);
        foreach (var (index, trial) in spec.Arms.Trials.Index().Where(each => HasBound(each.Item)))
        {
            var known = Level(spec, trial)!.Value;
            (has.Scalars()[index], sharpness.Scalars()[index]) = (1, known.Sharpness);
            foreach (var (arm, _, slot) in trial)
            {
                logWeights.Scalars()[slot] =
                    !HasCount(trial) ? known.Sharpness * (HazardCount.OfBound(spec, arm).LogTime - known.LogTime)
                    : arm.Events is null ? double.NegativeInfinity
                    : Math.Log(spec.TimeAtRisk(arm) / known.Patients) - known.LogTime;
            }
        }
    }

    /// <summary>Null if no arm is bounded.</summary>
    public static BoundedLevels? For(ModelSpec spec, int[][] armsOf) => Array.Exists(spec.Arms.Trials, HasBound) ? new(spec, armsOf) : null;

    /// <summary>What a trial's data say of the level that they pin.</summary>
    public static HazardCount? Level(ModelSpec spec, PlacedArm[] trial) =>
        HasBound(trial) && !HasCount(trial)
            ? trial.Select(placed => HazardCount.OfBound(spec, placed.Arm)).MaxBy(wall => wall.LogTime)
            : HazardCount.OfEvents(spec, trial.Select(placed => (placed.Arm, 1.0, 1.0)));

    /// <summary>β less the level, for a vector of trials whose log Σ w exp(δ) is <paramref name="pooled"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public Lanes Displacement(int vector, Lanes[] deltas, Lanes pooled)
    {
        Lanes highest = Simd.All(double.MinValue),
            total = default;
        foreach (int at in armsOf[vector])
        {
            highest = Vector.MaxNative(highest, portions[at] = Simd.MultiplyAdd(sharpness[vector], deltas[at], logWeights[at]));
        }

        foreach (int at in armsOf[vector])
        {
            total += portions[at] = Simd.Exp(Vector.MaxNative(portions[at] - highest, Simd.All(Negligible)));
        }

        foreach (int at in armsOf[vector])
        {
            portions[at] /= total;
        }

        return has[vector] * (pooled - (highest + Simd.Log(total)) / sharpness[vector]);
    }

    /// <summary>The displacement's derivative by the δ of a vector of arms, from their part of Σ w exp(δ).</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes ByDelta(int vector, int at, Lanes portion) => has[vector] * (portion - portions[at]);

    private static bool HasBound(PlacedArm[] trial) => Array.Exists(trial, placed => placed.Arm.EventsAtMost is not null);

    private static bool HasCount(PlacedArm[] trial) => Array.Exists(trial, placed => placed.Arm.Events is not null);
}
