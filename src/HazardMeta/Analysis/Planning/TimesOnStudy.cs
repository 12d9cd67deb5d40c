using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>Says where the times on study could not be used.</summary>
internal static class TimesOnStudy
{
    /// <summary>Names the trials that give such a time, and enter by their plain counts all the same.</summary>
    public static IEnumerable<Notice> Warnings(IEnumerable<FormedTrial> trials)
    {
        static bool Gives(Arm arm) => (arm.MeanTime ?? arm.MedianTime) is not null;
        var reasons =
            from trial in trials
            where trial.Form == Evidence.Counts && Array.Exists(trial.Given, item => Gives(item.Arm))
            let useless = trial.Given.Select(item => item.Arm).FirstOrDefault(arm => Gives(arm) && TimedArm.DropoutOf(arm) is null)
            group trial.Name by useless is null ? "only some of the arms give one"
            : useless.MeanTime is null ? "a median that reaches the follow-up says only that most patients stayed"
            : "a mean is longer than the follow-up, so one of the two is wrong";
        return reasons.Select(same => new Notice(
            "time-on-study-unused",
            $"The times on study of {Spelling.List(same)} are left unused, because {same.Key}. Any counts of drop-outs are used in their place."
        )
        {
            Trials = [.. same],
        });
    }
}
