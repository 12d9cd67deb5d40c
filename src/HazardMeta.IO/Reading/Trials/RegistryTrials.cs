using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>What the columns of a table of registry records say of an outcome.</summary>
internal static class RegistryTrials
{
    /// <summary>Whether a trial lacks the outcome, and lists only what is more frequent than a threshold.</summary>
    public static bool Hides(ColumnMap map, TrialRecords trial) =>
        RegistryColumns.Find(map, RegistryColumns.Threshold) is { } column
        && trial.Arms.TrueForAll(arm => arm.Source.Row[column].StartsAsNumber && arm.Source.Row[map["y"]].IsUnknown);

    public static IEnumerable<Notice> Warnings(ColumnMap map, List<TrialRecords> trials, List<string> hidden)
    {
        if (hidden is not [])
        {
            yield return new(
                "below-threshold",
                $"The reporting threshold hides this outcome in {Spelling.List(hidden)}: a record lists a non-serious term only if it is frequent in some arm.  Its count there is taken as at most that threshold, which undoes only part of this selection by results."
            )
            {
                Trials = [.. hidden],
            };
        }

        if (RegistryColumns.AreIn(map) && trials.Exists(trial => trial.Arms.Exists(arm => arm.Arm.Leavers is not null)))
        {
            yield return new(
                "registry-leavers",
                "The registry's z counts those who did not complete the study. Events are often counted only while on the drug, which more patients stop, so z may understate the time lost."
            )
            {
                IsOfTimes = true,
            };
        }
    }
}
