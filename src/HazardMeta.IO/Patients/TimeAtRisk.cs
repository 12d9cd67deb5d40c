using System.Collections.Concurrent;
using HazardMeta.Data;

namespace HazardMeta.IO.Patients;

/// <summary>An arm before any outcome.</summary>
/// <param name="Group">Its trial and its name.</param>
/// <param name="Cohort">Its patients' times at risk.</param>
/// <param name="Leavers">How many of them left early, if ADSL says so.</param>
internal sealed record FollowedArm(PatientGroup Group, Cohort Cohort, int? Leavers)
{
    /// <summary>It in an outcome that none of its patients had, which most outcomes share.</summary>
    public Arm Eventless => field ??= With(Cohort);

    /// <summary>It in one outcome.</summary>
    public Arm With(Cohort struck) =>
        Arm.FromTimes(new([struck])) with
        {
            Leavers = Leavers,
            FatalEvents = struck.Deaths is null ? null : struck.FatalEnds.Count,
        };
}

/// <summary>Each patient's time at risk: the days on which an event would have been counted, under the first treatment.</summary>
internal sealed class TimeAtRisk
{
    // Sponsors stop flagging events as emergent, or stop collecting them, about so many days after the last dose.
    private const double UsualWindow = 30;

    private readonly Subjects subjects;
    private readonly (double Days, RiskEnd Reason)[] ends;
    private readonly ConcurrentDictionary<Level, SortedDictionary<int, FollowedArm>> byLevel = [];

    // NaN where events count to the end of the study.
    private readonly double window;
    private readonly bool isWindowObserved;

    /// <param name="subjects">The safety set.</param>
    /// <param name="stated">The user's window.</param>
    /// <param name="longestGap">The most days from a last dose to an emergent event.</param>
    public TimeAtRisk(Subjects subjects, Duration? stated, double longestGap)
    {
        this.subjects = subjects;
        isWindowObserved = stated is null && longestGap < UsualWindow;
        window =
            stated is null ? Math.Clamp(longestGap, 0, UsualWindow)
            : stated == ReadOptions.WholeStudy ? double.NaN
            : Math.Round(stated.Length * (stated.Unit ?? TimeUnit.Days).InYears() / TimeUnit.Days.InYears());
        foreach (var file in subjects.All.Select(subject => subject.File).Distinct())
        {
            if (stated is not null && !double.IsNaN(window) && file.Header["last-dose"] is null)
            {
                file.Fault(
                    Say($"{Flag.RiskWindow} counts from the last dose, and this file has no TRTEDT. Add it, or remove that setting."),
                    null
                );
            }
        }

        ends = [.. subjects.All.Select(End)];
        Arms = FollowArms(null);
    }

    /// <summary>The arms that have a chosen patient, by their place in <see cref="Subjects.Groups"/>.</summary>
    public SortedDictionary<int, FollowedArm> Arms { get; }

    /// <summary>Which ends applied, as a sentence for the methods.</summary>
    public string Definition
    {
        get
        {
            string Name(RiskEnd end) =>
                end switch
                {
                    RiskEnd.Death => "death",
                    RiskEnd.Period => "the end of the first treatment period",
                    RiskEnd.Study => "the end of follow-up in the study",
                    _ => window == 0 ? "the last dose" : $"{PatientData.Count((int)window, "day")} after the last dose",
                };
            var used = subjects.Chosen.Kept.CountBy(i => ends[i].Reason).OrderByDescending(end => end.Key).ToList();
            string until = used is [var only]
                ? Name(only.Key)
                : "the first of these: "
                    + string.Join("; ", used.Select(end => $"{Name(end.Key)} ({PatientData.Count(end.Value, "patient")})"));
            bool explainsWindow = isWindowObserved && used.Exists(end => end.Key == RiskEnd.Window);
            return $"A patient was at risk from the first dose until {until}."
                + (explainsWindow ? " No treatment-emergent event in the files came longer than that after a last dose." : "");
        }
    }

    public IEnumerable<string> Notes
    {
        get
        {
            if (subjects.Chosen.Kept.Count(i => !double.IsNaN(subjects.All[i].Course.Death) && !Died(i)) is > 0 and var later)
            {
                yield return $"Not counted, as after the time at risk: {PatientData.Count(later, "death")}.";
            }

            if (
                !double.IsNaN(window)
                && subjects.Chosen.Kept.Count(i => double.IsNaN(subjects.All[i].Course.LastDose)) is > 0 and var undated
            )
            {
                yield return $"Without a date of the last dose, and so without a window after it: {PatientData.Count(undated, "patient")}.";
            }

            if (Arms.Values.Any(arm => arm.Cohort.Deaths is null))
            {
                yield return "Without DTHFL or DTHDT, no death is taken as a competing event.";
            }
        }
    }

    /// <summary>The same arms with only the patients of a level, if one is given.</summary>
    public SortedDictionary<int, FollowedArm> ArmsIn(Level? level) => level is null ? Arms : byLevel.GetOrAdd(level, FollowArms);

    /// <summary>A patient's days at risk.</summary>
    public double Days(int subject) => ends[subject].Days;

    /// <summary>The date on which they would end, if a later period did not end them.</summary>
    public double LastDayOfAnyPeriod(int subject) => (subjects.All[subject].Course with { PeriodEnd = double.NaN }).End(window).Day;

    /// <summary>Whether a later period ends anybody's days at risk in a trial.</summary>
    public bool HasLaterPeriod(string trial) =>
        subjects.Chosen.Kept.Any(i => ends[i].Reason == RiskEnd.Period && subjects.Groups[subjects.All[i].Group].Trial == trial);

    /// <summary>Whether those ended in death.</summary>
    public bool Died(int subject) => ends[subject].Reason == RiskEnd.Death;

    private (double Days, RiskEnd Reason) End(Subject subject)
    {
        var (file, first) = (subject.File, subject.Course.FirstDose);
        var (last, reason) = subject.Course.End(window);
        if (last >= first && !(subject.Course.LastDose < first))
        {
            return (last - first + 1, reason);
        }

        file.FaultAt(
            subject.Row,
            double.IsNaN(first)
                    ? $"'{file.Header.Of("start")}' is missing, though the patient is in the safety set. Give the date of the first dose."
                : double.IsNaN(last)
                    ? $"no date ends the time at risk. Give {(double.IsNaN(window) ? "" : "TRTEDT or ")}EOSDT, or DCUTDT for a patient who is still in the study."
                : "the time at risk, or the treatment, ends before the first dose. Correct the dates."
        );
        return (1, RiskEnd.Study);
    }

    private SortedDictionary<int, FollowedArm> FollowArms(Level? level)
    {
        var members = Enumerable.Range(0, ends.Length).ToLookup(i => subjects.All[i].Group);
        var arms = new SortedDictionary<int, FollowedArm>();
        foreach (var trial in members.GroupBy(group => (subjects.Groups[group.Key].Trial, subjects.All[group.First()].File)))
        {
            var file = trial.Key.File;
            int[] patients = [.. trial.SelectMany(group => group)];
            var completed = Completers(file, patients);
            double? planned = completed is { Count: > 0 } ? completed.Select(Days).Order().ElementAt(completed.Count / 2) : null;
            bool knowsDeaths = (file.Header["died"] ?? file.Header["death-date"]) is not null;
            foreach (
                var group in patients
                    .Where(i => subjects.Chosen[i] && level?.Has(subjects.Rows[i]) != false)
                    .GroupBy(i => subjects.All[i].Group)
            )
            {
                subjects.Groups[group.Key].FollowUp = planned;
                arms[group.Key] = new(
                    subjects.Groups[group.Key],
                    new(new(group.Select(Days)), knowsDeaths ? new(group.Where(Died).Select(Days)) : null),
                    planned is null ? null : group.Count(i => Died(i) || !completed!.Contains(i))
                );
            }
        }

        return arms;
    }

    // Those of a trial who were at risk for the planned time; null unless a status says so of each. None speaks of the first period alone.
    private HashSet<int>? Completers(PatientFile file, int[] patients)
    {
        bool AnyEndsBy(RiskEnd reason) => Array.Exists(patients, i => ends[i].Reason == reason);
        var status = file.Texts(AnyEndsBy(RiskEnd.Window) ? "treatment-status" : "study-status");
        bool Is(int patient, string word) => status(subjects.All[patient].Row).Equals(word, StringComparison.OrdinalIgnoreCase);
        return AnyEndsBy(RiskEnd.Period) || !Array.TrueForAll(patients, i => Is(i, "COMPLETED") || Is(i, "DISCONTINUED"))
            ? null
            : [.. patients.Where(i => Is(i, "COMPLETED"))];
    }
}
