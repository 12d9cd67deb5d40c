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

    /// <summary>In a model: x, its dose over its treatment's usual one.</summary>
    internal double RelativeDose { get; init; } = 1;

    /// <summary>False where <see cref="FollowUp"/> is unknown, and stands only for "as long as in the trial's other arms".</summary>
    public bool HasFollowUp { get; init; } = true;

    /// <summary>Its patients' own times; null unless it was made from them. In a model such an arm has no counts, and a <see cref="Ratio"/> that only guides the sampler.</summary>
    internal PatientTimes? Times { get; init; }

    /// <summary>Whether at least one of the three counts is known or bounded.</summary>
    public bool ReportsAnything => TellsOfEvents || Leavers is not null || FatalEvents is not null;

    /// <summary>Whether y is known or bounded.</summary>
    internal bool TellsOfEvents => (Events ?? EventsAtMost) is not null;

    /// <summary>Whether its bound rules anything out. In a model, an unknown y beside a bounded one has n for its bound.</summary>
    internal bool IsBounded => EventsAtMost < Patients;

    /// <summary>y for a crude rate, which takes a bounded one at half its bound.</summary>
    internal double? RoughEvents => IsBounded ? EventsAtMost / 2.0 : Events;

    /// <summary>For a sampler's first guess: a bound is much like no events among correspondingly fewer patients.</summary>
    internal Arm StandIn => EventsAtMost is { } bound ? this with { Events = 0, Patients = Math.Max(1, Patients / (bound + 1)) } : this;

    /// <summary>In a model: the drop-out hazard μ that a time on study gives.</summary>
    internal double? KnownDropout { get; init; }

    /// <summary>In a model: whether only z can tell of its drop-out.</summary>
    internal bool NeedsLeavers => this is { Exposure: null, Ratio: null, KnownDropout: null };

    /// <summary>In a model: whether nothing tells of its drop-out.</summary>
    internal bool LacksLeavers => NeedsLeavers && Leavers is null;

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

    /// <summary>Says what makes this arm impossible, and how to fix it. A valid arm gives nothing.</summary>
    public IEnumerable<string> FindProblems() => FindProblems(trialReportsRatio: Ratio is not null);

    internal IEnumerable<string> FindProblems(bool trialReportsRatio) => FindFaults(trialReportsRatio).Select(fault => fault.Text);

    /// <summary>Each problem, with the role of the figure that is at fault.</summary>
    internal IEnumerable<(string Role, string Text)> FindFaults(bool trialReportsRatio)
    {
        if (Times is { } times && (Patients == 0 || (times.Patients, times.Events) != (Patients, Events)))
        {
            yield return ("n", "it was made from patients, and has none or other counts than theirs. Make it anew from its patients.");
        }

        if (Dose is not (null or { Amount: 0 or (>= 1e-12 and <= 1e12) }))
        {
            yield return ("dose", $"the dose is {Dose}, but it must be 0 or positive, from 1e-12 to 1e12. Correct it.");
        }

        if (Exposure is not (null or (>= 1e-9 and <= 1e15)))
        {
            yield return (
                "exposure",
                Invariant(
                    $"the exposure is {Exposure}, but it must be a positive time, between 1e-9 and 1e15. Give the time at risk summed over the patients."
                )
            );
        }

        foreach (var (name, time) in new[] { ("mean", MeanTime), ("median", MedianTime) })
        {
            if (time is not (null or (>= 1e-7 and <= 1e7)))
            {
                yield return (
                    $"{name}-time",
                    Invariant(
                        $"the {name} time on study is {time}, but it must be a positive time, between 1e-7 and 1e7. Give that of one patient."
                    )
                );
            }
        }

        if (Ratio is not (null or { Log: >= -30 and <= 30, StandardError: >= 1e-6 and <= 1e3 }))
        {
            yield return (
                "hr",
                Invariant(
                    $"the log hazard ratio is {Ratio.Log} with the standard error {Ratio.StandardError}. It must lie within ±30, and its error from 1e-6 to 1000."
                )
            );
        }

        if (Patients < (Exposure is not null || trialReportsRatio ? 0 : 1))
        {
            yield return ("n", Invariant($"n is {Patients}, but an arm needs at least one patient. Correct n or remove the arm."));
        }
        else if (Patients > Limits.PatientsPerArm)
        {
            yield return (
                "n",
                Invariant(
                    $"n is {Patients:N0}, above the limit of {Limits.PatientsPerArm:N0} patients an arm. Check that the column holds patients."
                )
            );
        }

        foreach (
            var (role, name, count) in new[]
            {
                ("y", "y (patients with the event)", Events),
                ("z", "z (drop-outs)", Leavers),
                ("m", "m (fatal events)", FatalEvents),
            }
        )
        {
            if (count < 0)
            {
                yield return (role, Invariant($"{name} is {count}, but a count cannot be negative. Write NA if it is unknown."));
            }
            else if (count > Patients && Patients > 0)
            {
                yield return (
                    role,
                    Invariant(
                        $"{name} is {count}, more than the n = {Patients} patients. Count each patient once, and check that the columns are not swapped."
                    )
                );
            }
        }

        if (EventsAtMost is { } bound && (Events is not null || bound < (FatalEvents ?? 0) || bound > Patients || Patients == 0))
        {
            yield return (
                "y",
                Invariant($"y is at most {bound}, but ")
                    + (
                        Events is not null ? "it is also given exactly. Give one of the two."
                        : Patients == 0 ? "a bound needs the number of patients. Give n."
                        : bound < 0 ? "a count cannot be negative. Correct the bound."
                        : bound > Patients ? Invariant($"there are only n = {Patients} patients. Correct the bound, or write NA.")
                        : Invariant($"m (fatal events) is {FatalEvents}, and y includes those. Correct the bound or m.")
                    )
            );
        }

        if (CompetingEvents < 0 || CompetingEvents > (Leavers ?? (Patients > 0 ? Patients : int.MaxValue)) - (FatalEvents ?? 0))
        {
            yield return (
                "competing",
                Invariant($"the deaths from other causes are {CompetingEvents}, ")
                    + (
                        CompetingEvents < 0 ? "but a count cannot be negative. Deaths from any cause must include the m fatal events."
                        : Leavers is null ? Invariant($"more than the n = {Patients} patients leave room for. Count each patient once.")
                        : Invariant(
                            $"more than the z − m = {DropOuts} who left for other reasons. Count only deaths while events were counted, and include them in z."
                        )
                    )
            );
        }

        if (FatalEvents > Events && Events >= 0)
        {
            yield return (
                "m",
                Invariant(
                    $"m (fatal events) is {FatalEvents}, more than y = {Events} events. m counts deaths from this event only, not from any cause, and y includes them."
                )
            );
        }

        if (FatalEvents > Leavers && Leavers >= 0)
        {
            yield return (
                "m",
                Invariant(
                    $"m (fatal events) is {FatalEvents}, more than z = {Leavers} drop-outs. z must include the deaths; if yours leaves them out, add m to z in every arm."
                )
            );
        }

        if (!(FollowUp is >= 1e-9 and <= 1e9))
        {
            yield return (
                "tau",
                Invariant(
                    $"tau (follow-up) is {FollowUp}, but it must be a positive time, between 1e-9 and 1e9. Give the planned follow-up of one patient."
                )
            );
        }
    }
}
