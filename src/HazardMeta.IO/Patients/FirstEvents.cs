using HazardMeta.Data;

namespace HazardMeta.IO.Patients;

/// <summary>An event in a patient's time at risk.</summary>
/// <param name="Subject">The patient's place in the safety set.</param>
/// <param name="Day">Its day, from 1.</param>
/// <param name="IsFatal">Whether the patient died of it.</param>
internal readonly record struct Onset(int Subject, int Day, bool IsFatal);

/// <summary>The events of one outcome, of which each patient's first counts.</summary>
/// <param name="name">The outcome's name.</param>
internal sealed class FirstEvents(string name)
{
    public string Name { get; set; } = name;

    public string? Class { get; set; }

    /// <inheritdoc cref="Screening.Outcome.Family"/>
    public string? Family { get; init; }

    /// <summary>Of a group: the names of those of its terms that occur, by their keys.</summary>
    public Dictionary<string, string> Members { get; } = [];

    public List<Onset> Onsets { get; } = [];

    /// <summary>Every arm with its patients' times in this outcome.</summary>
    public IEnumerable<(PatientGroup Group, Arm Arm)> Arms(Subjects subjects, TimeAtRisk time, Level? level)
    {
        var firsts = Onsets
            .Where(onset => level?.Has(subjects.Rows[onset.Subject]) != false)
            .AggregateBy(
                onset => onset.Subject,
                new Onset(0, int.MaxValue, false),
                (first, next) => new(next.Subject, Math.Min(first.Day, next.Day), first.IsFatal || next.IsFatal)
            )
            .ToLookup(each => subjects.All[each.Key].Group, each => each.Value);
        foreach (var (group, arm) in time.ArmsIn(level))
        {
            var cohort = arm.Cohort;
            if (firsts.Contains(group))
            {
                var dead = firsts[group].Where(onset => time.Died(onset.Subject)).ToList();
                cohort = cohort with
                {
                    Events = new(firsts[group].Select(onset => (double)onset.Day)),
                    StruckEnds = new(firsts[group].Select(onset => time.Days(onset.Subject))),
                    StruckDeaths = new(dead.Select(onset => time.Days(onset.Subject))),
                    FatalEnds = new(dead.Where(onset => onset.IsFatal).Select(onset => time.Days(onset.Subject))),
                };
            }

            int? fatal = cohort.Deaths is null ? null : cohort.FatalEnds.Count;
            yield return (arm.Group, Arm.FromTimes(new([cohort])) with { Leavers = arm.Leavers, FatalEvents = fatal });
        }
    }
}
