namespace HazardMeta.IO.Patients;

/// <summary>What ADSL and ADAE hold, for tables that need more than each outcome's arms.</summary>
/// <param name="Subjects">The safety set.</param>
/// <param name="Time">Its time at risk under the first treatment.</param>
/// <param name="Any">All events.</param>
/// <param name="Terms">The organ classes and the preferred terms, by their keys.</param>
/// <param name="Groups">The grouped terms.</param>
/// <param name="Outcome">Makes an outcome of some events.</param>
internal sealed record Programme(
    Subjects Subjects,
    TimeAtRisk Time,
    FirstEvents Any,
    IReadOnlyDictionary<string, FirstEvents> Terms,
    FirstEvents[] Groups,
    Func<FirstEvents, PatientOutcome> Outcome
)
{
    /// <summary>By study, with those that have an event: the kinds of which any of its events tells.</summary>
    public required IReadOnlyDictionary<string, EventKinds> Told { get; init; }

    /// <summary>By kinds: how many counted events tell of just those.</summary>
    public required IReadOnlyDictionary<EventKinds, int> Telling { get; init; }

    /// <summary>Death from any cause; null if ADSL does not say who died.</summary>
    public FirstEvents? Deaths()
    {
        var deaths = new FirstEvents("Death") { Family = Any.Family, Overlaps = true };
        foreach (int subject in Subjects.Chosen.Kept.Where(i => !double.IsNaN(Subjects.All[i].Course.Death)))
        {
            var course = Subjects.All[subject].Course;
            (Time.Died(subject) ? deaths.Onsets : deaths.Later).Add(new(subject, (int)(course.Death - course.FirstDose + 1), true));
        }

        return Time.Arms.Values.All(arm => arm.Cohort.Deaths is not null) ? deaths : null;
    }
}
