using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A trial in one of several files.</summary>
/// <param name="File">The file's place among them.</param>
/// <param name="Name">The trial's name there.</param>
/// <param name="Arms">Its arms.</param>
internal sealed record FiledTrial(int File, string Name, Arm[] Arms)
{
    public string[] Words { get; } = LooseName.Words(Name);

    public string Sizes { get; } = string.Join(' ', Arms.Select(arm => arm.Patients).Order());

    public string Counts { get; } = string.Join(' ', Arms.Select(arm => (arm.Patients, arm.Events)).Order());
}

/// <summary>Finds the trials that stand in two files, perhaps under different names.</summary>
internal static class TrialsTwice
{
    /// <summary>Each trial that repeats one of an earlier file, with that one.</summary>
    public static List<(FiledTrial First, FiledTrial Again)> Find(List<FiledTrial> trials)
    {
        var byName = trials
            .GroupBy(trial => trial.Words is [] ? trial.Name : string.Join(' ', trial.Words))
            .SelectMany(same => Pairs([.. same]));
        var bySize = trials
            .Where(trial => Array.TrueForAll(trial.Arms, arm => arm.Patients > 0))
            .GroupBy(trial => trial.Sizes)
            .SelectMany(same => AmongEqualSizes([.. same]));
        return [.. byName.Concat(bySize).DistinctBy(pair => pair.Again)];
    }

    private static IEnumerable<(FiledTrial First, FiledTrial Again)> Pairs(List<FiledTrial> trials) =>
        from again in trials
        from first in trials.TakeWhile(earlier => earlier.File < again.File)
        select (first, again);

    // Equal counts alone are no chance if the sizes are unusual, or if most of a file has them.
    private static IEnumerable<(FiledTrial First, FiledTrial Again)> AmongEqualSizes(List<FiledTrial> trials)
    {
        var equal = trials.GroupBy(trial => trial.Counts).SelectMany(same => Pairs([.. same]).Take(trials.Count)).ToList();
        int withEvents = equal.Where(pair => pair.Again.Arms.Sum(arm => arm.Events) >= 10).DistinctBy(pair => pair.Again.Counts).Count();
        bool isUnusual = trials.Count == 2 && Array.Exists(trials[0].Arms, arm => arm.Patients > 20 && arm.Patients % 5 != 0);
        bool isMost = withEvents >= 2 && 4 * withEvents > trials.Count;
        return Pairs(trials).Where(pair => LooseName.AreAlike(pair.First.Words, pair.Again.Words)).Concat(isUnusual || isMost ? equal : []);
    }
}
