using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>Where a horizon comes from.</summary>
internal enum HorizonSource
{
    /// <summary>The user, or convention.</summary>
    Chosen,
    FollowUp,

    /// <summary>The arms' mean times at risk, from their exposure or their time on study.</summary>
    TimeAtRisk,
    Both,
}

/// <summary>What the data say of the time over which risks can be given.</summary>
internal static class Horizons
{
    /// <exception cref="InputException">The horizon cannot be related to the data's follow-up.</exception>
    public static void Check(AnalysisSettings settings, ArmTable arms, TimeUnit? unit)
    {
        if (settings is { Horizon: { } horizon, BaselineRisk: null } && unit is null && (horizon.Unit is not null || !HasTimes(arms, unit)))
        {
            throw new InputException(
                $"{Mention.Horizon.Is(horizon)}: the data do not say how long their follow-up is in days, weeks, months or years, so no control risk over that time follows from them. Give a follow-up column with {Mention.TimeUnit}, or the risk itself with {Mention.BaselineRisk}."
            );
        }
    }

    /// <summary>The user's horizon, or else the arms' median length; null where the data do not say how long the trials were.</summary>
    public static (Duration? Horizon, HorizonSource Source) Of(AnalysisSettings settings, ArmTable arms, TimeUnit? unit)
    {
        bool[] kinds =
        [
            .. arms
                .All.Where(placed => placed.Arm.Length is not null)
                .Select(placed => placed.Arm is not (ExposedArm or TimedArm { HasFollowUp: false }))
                .Distinct(),
        ];
        return settings.Horizon is { } given ? (given with { Unit = given.Unit ?? unit }, HorizonSource.Chosen)
            : FollowUps(arms, unit) is [_, ..] times
                ? (
                    new(Math.Round(new SortedDraws(times).Quantile(0.5) / (unit?.InYears() ?? 1), 9), unit),
                    kinds switch
                    {
                        [true] => HorizonSource.FollowUp,
                        [false] => HorizonSource.TimeAtRisk,
                        _ => HorizonSource.Both,
                    }
                )
            : (HasTimes(arms, unit) ? new Duration(1, unit) : null, HorizonSource.Chosen);
    }

    public static bool HasTimes(ArmTable arms, TimeUnit? unit) =>
        FollowUps(arms, unit) is not [] || Array.Exists(arms.All, placed => placed.Arm is ExposedArm);

    // Without a unit, a follow-up of 1 throughout stands for none.
    public static double[] FollowUps(ArmTable arms, TimeUnit? unit) =>
        arms.All.Select(placed => placed.Arm.Length).OfType<double>().ToArray() is var times
        && unit is null
        && Array.TrueForAll(times, time => time == 1)
            ? []
            : times;
}
