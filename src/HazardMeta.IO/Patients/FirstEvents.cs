using HazardMeta.Data;

namespace HazardMeta.IO.Patients;

/// <summary>A treatment-emergent event.</summary>
/// <param name="Subject">The patient's place in the safety set.</param>
/// <param name="Day">Its day, from 1.</param>
/// <param name="IsFatal">Whether the patient died of it.</param>
/// <param name="Kinds">What else sets it apart.</param>
internal readonly record struct Onset(int Subject, int Day, bool IsFatal, EventKinds Kinds = EventKinds.None);

/// <summary>The events of one outcome, of which each patient's first counts.</summary>
/// <param name="name">The outcome's name.</param>
internal sealed class FirstEvents(string name)
{
    public string Name { get; set; } = name;

    public string? Class { get; set; }

    /// <inheritdoc cref="Screening.Outcome.Family"/>
    public string? Family { get; init; }

    /// <inheritdoc cref="Screening.Outcome.Overlaps"/>
    public bool Overlaps { get; init; }

    /// <summary>Of a group: the names of those of its terms that occur, by their keys.</summary>
    public Dictionary<string, string> Members { get; } = [];

    /// <summary>Those in the time at risk.</summary>
    public List<Onset> Onsets { get; private init; } = [];

    /// <summary>Those after it, which count only where all exposure does.</summary>
    public List<Onset> Later { get; private init; } = [];

    /// <summary>Its events of one kind, as an outcome of their own.</summary>
    public FirstEvents Only(EventKinds kind, string ownName, string? family) =>
        new(ownName)
        {
            Class = Class,
            Family = family,
            Overlaps = Overlaps,
            Onsets = Onsets.FindAll(onset => onset.Kinds.HasFlag(kind)),
            Later = Later.FindAll(onset => onset.Kinds.HasFlag(kind)),
        };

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
            var own = firsts[group];
            var dead = own.Where(onset => time.Died(onset.Subject));
            yield return (
                arm.Group,
                !firsts.Contains(group)
                    ? arm.Eventless
                    : arm.With(
                        arm.Cohort with
                        {
                            Events = new(own.Select(onset => (double)onset.Day)),
                            StruckEnds = new(own.Select(onset => time.Days(onset.Subject))),
                            StruckDeaths = Times(dead),
                            FatalEnds = Times(dead.Where(onset => onset.IsFatal)),
                        }
                    )
            );
        }

        SortedTimes Times(IEnumerable<Onset> onsets) =>
            onsets.Any() ? new(onsets.Select(onset => time.Days(onset.Subject))) : SortedTimes.None;
    }
}
