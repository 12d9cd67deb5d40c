using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Planning;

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

    public static bool HasTimes(ArmTable arms, TimeUnit? unit) =>
        FollowUps(arms, unit) is not [] || Array.Exists(arms.All, placed => placed.Arm.Exposure is not null);

    // Without a unit, a follow-up of 1 throughout stands for none.
    public static double[] FollowUps(ArmTable arms, TimeUnit? unit) =>
        arms.All.Select(placed => TrialForms.FollowUp(placed.Arm)).OfType<double>().ToArray() is var times
        && unit is null
        && Array.TrueForAll(times, time => time == 1)
            ? []
            : times;
}
