using HazardMeta.Data;
using HazardMeta.IO.Reading;

namespace HazardMeta.Reports.Tables;

/// <summary>What trials would publish of their patients: the five numbers, the exposure and the competing deaths of each arm and outcome.</summary>
internal static class PatientCounts
{
    // The counts of a smaller arm come close to being its patients' rows.
    private const int FewestPatients = 5;

    /// <exception cref="InputException">The files' units differ, or strata leave an arm too small to share.</exception>
    public static DataTable Of(IReadOnlyList<PatientSource> sources)
    {
        var unit = sources[0].Unit;
        InputException.ThrowIfAny(
            sources.Any(source => source.Unit is null != unit is null)
                ? [$"Some of the files give the unit of their times, and some do not. Add it to the header, or give {Mention.TimeUnit}."]
                : []
        );
        InputException.ThrowIfAny([.. sources.SelectMany(FindSmallArms).Distinct()]);
        List<object?[]> rows =
        [
            .. from source in sources
            let scale = source.Unit == unit ? 1 : source.Unit!.Value.InYears() / unit!.Value.InYears()
            from outcome in source.Outcomes
            from each in outcome.Arms(null)
            let arm = each.Arm
            select new object?[]
            {
                each.Group.Trial,
                each.Group.Arm,
                outcome.Name,
                outcome.Class,
                arm.Patients,
                arm.Events,
                arm.Leavers,
                arm.FatalEvents,
                each.Group.FollowUp * scale,
                Math.Round(arm.Exposure!.Value * scale, 6),
                arm.CompetingEvents,
                source.Reading.Dose is null
                    ? null
                    : each.Group.Traits.FirstOrDefault(trait => Spelling.Find(source.Reading.Dose!, [trait.Key]) is not null).Value.Text,
            },
        ];
        string inUnit = unit is null ? "" : $" ({unit.Keyword()})";
        string[] headers =
        [
            "trial",
            "arm",
            "outcome",
            "class",
            "n",
            "y",
            "z",
            "m",
            "tau" + inUnit,
            "total exposure" + inUnit,
            "competing",
            "dose",
        ];
        int[] known = [.. Enumerable.Range(0, headers.Length).Where(column => rows.Exists(row => row[column] is not (null or "")))];
        return new(
            "counts",
            Array.ConvertAll(known, column => headers[column]),
            rows.ConvertAll(row => Array.ConvertAll(known, column => row[column]))
        );
    }

    private static IEnumerable<string> FindSmallArms(PatientSource source)
    {
        // All outcomes of ADSL with ADAE have the same patients.
        var arms = source.Outcomes.Take(source.HasDates ? 1 : int.MaxValue).SelectMany(outcome => outcome.Arms(null));
        string[] dividers =
        [
            .. source.Reading.Strata,
            .. source.Reading.Dose is null or "arm" ? Array.Empty<string>() : [source.Reading.Dose],
            .. source.ChosenBy,
        ];
        if (dividers is not [] && arms.Any(each => each.Arm.Patients < FewestPatients))
        {
            yield return Invariant($"Divided by {Spelling.List(dividers)}, an arm has fewer than {FewestPatients} patients, and its counts could identify them. ")
                + "Merge the small groups in that column, or import without it.";
        }
    }
}
