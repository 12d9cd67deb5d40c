namespace HazardMeta.Data;

/// <summary>The five numbers that a trial publishes for one arm. A null count is unknown, which is not zero.</summary>
/// <param name="Patients">The patients in the arm (n). With an exposure, or in a trial that reports a ratio, 0 means unknown.</param>
/// <param name="Events">The patients with the event, fatal or not (y).</param>
/// <param name="Leavers">The patients who left early, including those whose event was fatal (z).</param>
/// <param name="FatalEvents">The patients whose event was fatal (m).</param>
/// <param name="FollowUp">The planned follow-up of one patient (τ), in the unit of the <see cref="TrialSet"/>.</param>
public sealed record Arm(int Patients, int? Events, int? Leavers = null, int? FatalEvents = null, double FollowUp = 1)
{
    /// <summary>The most patients that can have had the event, where <see cref="Events"/> is known only to lie below a reporting threshold.</summary>
    public int? EventsAtMost { get; init; }

    /// <summary>Those of the z − m leavers whose leaving made the event impossible: the deaths from other causes while followed.</summary>
    public int? CompetingEvents { get; init; }

    /// <summary>The time at risk summed over the patients, in the unit of the <see cref="TrialSet"/>. See <see cref="FromExposure"/>.</summary>
    public double? Exposure { get; init; }

    /// <summary>
    /// The mean time for which a patient's events were counted, such as the time on treatment, in the unit of the <see cref="TrialSet"/>. Where all arms of a trial
    /// have this or a <see cref="MedianTime"/>, it fixes their drop-out in place of <see cref="Leavers"/>, and no follow-up is needed.
    /// </summary>
    public double? MeanTime { get; init; }

    /// <summary>The median of that time. It is used only without a <see cref="MeanTime"/>, and only if it is shorter than the follow-up.</summary>
    public double? MedianTime { get; init; }

    /// <summary>The hazard ratio that the trial reports for this arm, against its one arm that has none.</summary>
    public ReportedRatio? Ratio { get; init; }

    /// <summary>Its dose. In a <see cref="TrialNetwork"/>, arms of one treatment at different doses stay apart, and lie on one curve.</summary>
    public Dose? Dose { get; init; }

    /// <summary>False where <see cref="FollowUp"/> is unknown, and stands only for "as long as in the trial's other arms".</summary>
    public bool HasFollowUp { get; init; } = true;

    /// <summary>Its patients' own times; null unless it was made from them. </summary>
    internal PatientTimes? Times { get; init; }

    /// <summary>Whether at least one of the three counts is known or bounded.</summary>
    public bool ReportsAnything => TellsOfEvents || Leavers is not null || FatalEvents is not null;

    /// <summary>Whether y is known or bounded.</summary>
    internal bool TellsOfEvents => (Events ?? EventsAtMost) is not null;

    /// <summary>Whether its bound rules anything out. </summary>
    internal bool IsBounded => EventsAtMost < Patients;

    /// <summary>Whether it is known to have had an event, as a finite ratio shows too.</summary>
    internal bool ShowsEvents => Times is { } times ? times.Events > 0 : (Events ?? FatalEvents) > 0 || Ratio is not null;

    /// <summary>The leavers who did not die of the event: z − m, or z where m is unknown.</summary>
    internal int? DropOuts => Leavers - (FatalEvents ?? 0);

    /// <summary>An arm that reports its events and its person-time, and no planned follow-up.</summary>
    public static Arm FromExposure(int events, double exposure, int patients = 0) =>
        new(patients, events) { Exposure = exposure, HasFollowUp = false };

    /// <summary>An arm of patients with their own times. A trial of such arms enters by its partial likelihood, which assumes nothing of when events happen.</summary>
    /// <exception cref="InputException">A time is negative or no number, or a patient has both the event and a death in its place.</exception>
    public static Arm FromPatients(IEnumerable<Patient> patients)
    {
        Patient[] all = [.. patients];
        if (
            Array.FindIndex(all, patient => patient is not { Time: >= 0 and <= 1e9 } or { HadEvent: true, DiedOfOtherCause: true })
            is >= 0
                and var index
        )
        {
            throw new InputException(
                Invariant(
                    $"The patient at index {index} needs a time from 0 to 1e9, which ends in the event or in a death from another cause, and not in both."
                )
            );
        }

        SortedTimes Of(Predicate<Patient> holds) => new(Array.FindAll(all, holds).Select(patient => patient.Time));
        var events = Of(patient => patient.HadEvent);
        var deaths =
            Array.Exists(all, patient => patient is { HadEvent: false, DiedOfOtherCause: null })
            || Array.TrueForAll(all, patient => patient.DiedOfOtherCause is null)
                ? null
                : Of(patient => patient.DiedOfOtherCause == true);
        return FromTimes(new([new Cohort(Of(_ => true), deaths) { Events = events, StruckEnds = events }]));
    }

    internal static Arm FromTimes(PatientTimes times) =>
        FromExposure(times.Events, Math.Max(1e-9, times.TimeAtRiskBy(double.PositiveInfinity)), times.Patients) with
        {
            Times = times,
            CompetingEvents = times.OtherDeaths,
        };

    /// <summary>Its treatment's name, with any dose.</summary>
    internal string Label(string treatment) => Dose is null ? treatment : $"{treatment} {Dose}";

    /// <summary>The same in another unit of time.</summary>
    internal Arm Scaled(double factor) =>
        this with
        {
            FollowUp = HasFollowUp ? FollowUp * factor : FollowUp,
            Exposure = Exposure * factor,
            MeanTime = MeanTime * factor,
            MedianTime = MedianTime * factor,
            Times = Times?.Scaled(factor),
        };

    /// <summary>Whether a trial of these arms has a bound on its events, and no count or ratio.</summary>
    internal static bool AreOnlyBounded(IEnumerable<Arm> arms) =>
        arms.Any(arm => arm.EventsAtMost is not null) && arms.All(arm => arm is { Events: null, Ratio: null });
}
