using HazardMeta.Data;
using MathNet.Numerics.Statistics;

namespace HazardMeta.IO.Reading;

/// <summary>Catches time summed over patients that passes for follow-up, and the reverse. Where the header left it open, it asks.</summary>
internal static class PersonTime
{
    public static void Check(List<TrialRecords> trials, Layout layout, TimeUnit? unit, List<Problem> problems, List<Notice> warnings)
    {
        var map = layout.Map;

        // Each trial's smallest and largest arm.
        List<(Arm Small, Arm Large)> Pairs(Func<Arm, bool> has) =>
            [
                .. trials
                    .Select(trial =>
                        trial.Arms.Select(arm => arm.Arm).Where(arm => arm.Patients > 0 && has(arm)).OrderBy(arm => arm.Patients).ToList()
                    )
                    .Where(arms => arms.Count > 1)
                    .Select(arms => (arms[0], arms[^1])),
            ];
        void Query(string role, string code, string finding)
        {
            string[] roles = [.. map.Roles.Keys.Where(each => Roles.Bare(each) == role)];
            Phrase Options(string other) =>
                Phrase.Join(" ", roles.Select(each => ColumnMap.Option(each[..^role.Length] + other, map.HeaderOf(each))));
            if (roles.All(map.WasSet))
            {
                warnings.Add(
                    new(
                        code,
                        $"{Spelling.List(roles.Select(map.HeaderOf))} {finding}. It is read as {(role == "tau" ? "the follow-up of one patient" : "person-time")}, as was specified; if that is wrong, so is the hazard ratio."
                    )
                    {
                        Columns = [.. roles.Select(map.HeaderOf)],
                    }
                );
            }
            else
            {
                problems.Add(
                    Say(
                        $"{Spelling.List(roles.Select(map.HeaderOf))} {finding}. If it is time summed over the patients, say so with {Options("exposure")}; if it is the follow-up of one patient, with {Options("tau")}."
                    )
                );
            }
        }

        // One column for a whole row's arms is the same for all of them, whatever it is.
        if (
            (layout.IsWide ? map.Has(layout.Slots[0].Prefix + "tau") : map.Has("tau"))
            && LooksSummed(Pairs(arm => arm is { HasFollowUp: true, Exposure: null, FollowUp: > 0 }), unit)
        )
        {
            Query("tau", "person-time", "rises with the size of the arms, or is as large, as patient-years would be");
        }

        var exposures = map.Roles.Where(role => Roles.Bare(role.Key) == "exposure").Select(role => map.Headings[role.Value]).ToList();
        bool saysSummed = exposures.Exists(heading => heading.SaysSummed);
        if (exposures is not [] && SignOfOnePatient(Pairs(arm => arm.Exposure is not null), unit, saysSummed) is { } sign)
        {
            Query("exposure", "exposure-per-patient", $"{sign}, as the follow-up of one patient would be");
        }
    }

    // Safety tables often give the mean time on the drug under a bare "exposure".
    private static string? SignOfOnePatient(List<(Arm Small, Arm Large)> pairs, TimeUnit? unit, bool saysSummed)
    {
        bool Most(double imbalance, Func<Arm, Arm, bool> test) =>
            pairs.FindAll(pair => pair.Large.Patients >= imbalance * pair.Small.Patients) is var some
            && some.Count(pair => test(pair.Small, pair.Large)) > 0.7 * some.Count;
        static bool IsLevel(Arm small, Arm large) =>
            Math.Abs(Math.Log(large.Exposure!.Value / small.Exposure!.Value)) < Math.Log((double)large.Patients / small.Patients) / 2;
        return Most(1.02, (small, large) => small.Exposure == large.Exposure) ? "is the same in arms of unequal size"
            : saysSummed ? null
            : Most(1.35, IsLevel) ? "is much the same in arms of unequal size"
            : Most(1, (_, large) => large.Exposure * unit?.InYears() < large.Patients * TimeUnit.Weeks.InYears())
                ? "is less than a week for each of an arm's patients"
            : null;
    }

    private static bool LooksSummed(List<(Arm Small, Arm Large)> pairs, TimeUnit? unit)
    {
        var unequal = pairs.FindAll(pair => pair.Large.Patients > 1.35 * pair.Small.Patients);
        if (
            unequal.Count > 1
            && unequal.Count(pair =>
                Math.Abs(Math.Log(pair.Large.FollowUp / pair.Small.FollowUp * pair.Small.Patients / pair.Large.Patients)) < 0.15
            )
                > 0.7 * unequal.Count
        )
        {
            return true;
        }

        // In arms of equal size, it shows as times that differ a little, are long, and go with the size of the trial.
        Arm[] arms = [.. pairs.SelectMany(pair => new[] { pair.Small, pair.Large })];
        return 2 * pairs.Count(pair => pair.Small.FollowUp != pair.Large.FollowUp) > pairs.Count
            && arms.Count(arm => 4 * arm.FollowUp >= arm.Patients) > 0.7 * arms.Length
            && (
                unit is { } known
                    ? arms.Select(arm => arm.FollowUp).Median() * known.InYears() > 10
                    : pairs.Count < 3
                        || Correlation.Pearson(arms.Select(arm => Math.Log(arm.FollowUp)), arms.Select(arm => Math.Log(arm.Patients))) > 0.5
            );
    }
}
