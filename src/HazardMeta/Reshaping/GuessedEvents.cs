using HazardMeta.Model;

namespace HazardMeta.Reshaping;

/// <summary>Rough counts for the arms that report their leavers but no y. They choose coordinates, and never enter the likelihood.</summary>
/// <remarks>Without them, large arms of that kind take about four times as many gradients.</remarks>
internal static class GuessedEvents
{
    /// <summary>All arms. Such an arm has its treatment's pooled rate, times the factor by which its trial's other arms exceed theirs.</summary>
    public static IEnumerable<PlacedArm> Fill(ModelSpec spec)
    {
        if (!spec.Arms.All.Any(IsMissing))
        {
            return spec.Arms.All;
        }

        var rates = spec
            .Arms.All.Where(IsCounted)
            .GroupBy(placed => placed.Treatment)
            .ToDictionary(arms => arms.Key, arms => Events(arms) / arms.Sum(placed => spec.TimeAtRisk(placed.Arm)));
        double Expected(PlacedArm placed) => rates.GetValueOrDefault(placed.Treatment) * spec.TimeAtRisk(placed.Arm);
        return from trial in spec.Arms.Trials
               let counted = Array.FindAll(trial, IsCounted)
               let excess = (Events(counted) + 1) / (counted.Sum(Expected) + 1)
               from placed in trial
               select IsMissing(placed)
                   ? placed with { Arm = placed.Arm with { Events = (int)Math.Min(placed.Arm.Patients, excess * Expected(placed)) } }
                   : placed;
    }

    private static bool IsMissing(PlacedArm placed) => placed.Arm is { TellsOfEvents: false, Leavers: not null };

    private static bool IsCounted(PlacedArm placed) => placed.Arm is { Events: not null } and not ExposedArm;

    private static double Events(IEnumerable<PlacedArm> counted) => counted.Sum(placed => (double)placed.Arm.Events!);
}
