using HazardMeta.Data;

namespace HazardMeta.IO.Patients;

/// <summary>A patient of the safety set.</summary>
/// <param name="Group">The place of their arm.</param>
/// <param name="Start">The date of their first dose, which is day 1.</param>
/// <param name="Days">Their days at risk.</param>
/// <param name="Died">Whether those ended in death.</param>
internal readonly record struct Subject(int Group, double Start, double Days, bool Died);

/// <summary>The safety set in files of ADSL, and each patient's time at risk.</summary>
internal sealed class Subjects
{
    private readonly Dictionary<(string Study, string Patient), int> places = [];
    private int untreated,
        diedLater,
        withoutLastDose;

    public Subjects(PatientFile[] files, ReadOptions options)
    {
        double? window = options.RiskWindow is { } after
            ? Math.Round(after.Length * (after.Unit ?? TimeUnit.Days).InYears() / TimeUnit.Days.InYears())
            : null;
        Array.ForEach(files, file => Read(file, window, options));
        Notes =
        [
            $"The safety set has {PatientData.Count(All.Count, "patient")}{(untreated > 0 ? Invariant($"; {untreated:N0} more, whose SAFFL is not Y, are set aside") : "")}.",
            .. Array.TrueForAll(files, file => file.Header["died"] is not null)
                ? []
                : new[] { "Without DTHFL, no death is taken as a competing event." },
            .. diedLater > 0
                ? [$"Not counted, as after the time at risk: {PatientData.Count(diedLater, "death")}."]
                : Array.Empty<string>(),
            .. withoutLastDose > 0
                ? [$"At risk to the end of the study, for want of TRTEDT: {PatientData.Count(withoutLastDose, "patient")}."]
                : Array.Empty<string>(),
        ];
        Definition = Invariant(
            $"A patient was at risk from the first dose to the end of the study{(window is null ? "" : Invariant($" or, if sooner, {window} days after the last dose"))}, and the first treatment-emergent event in that time counted."
        );
    }

    public List<Subject> All { get; } = [];

    /// <summary>The arms: their times before any outcome, and their early leavers where those are known.</summary>
    public List<(PatientGroup Group, Cohort Cohort, int? Leavers)> Arms { get; } = [];

    /// <summary>The studies that have patients in the safety set.</summary>
    public HashSet<string> Studies { get; } = [];

    public string[] Notes { get; }

    /// <summary>The time at risk, as a sentence.</summary>
    public string Definition { get; }

    /// <summary>A patient's place among <see cref="All"/>; −1 for one outside the safety set, and null for one who is not in ADSL.</summary>
    public int? Find(string study, string patient) => places.TryGetValue((study, patient), out int place) ? place : null;

    private void Read(PatientFile file, double? window, ReadOptions options)
    {
        if (window is not null && file.Header["last-dose"] is null)
        {
            file.Fault("--risk-window counts from the last dose, and this file has no TRTEDT. Add it, or drop the option.", null);
        }

        var (study, patient, isSafe) = (file.Texts("trial"), file.Texts("patient"), file.Flags("safety"));
        var rows = new List<int>();
        for (int row = 0; row < file.Table.Count; row++)
        {
            if (patient(row) == "" || !places.TryAdd((study(row), patient(row)), isSafe(row) ? All.Count + rows.Count : -1))
            {
                file.FaultAt(
                    row,
                    patient(row) == ""
                        ? $"'{file.Header.Of("patient")}' is missing. Fill it in."
                        : "this patient stands on an earlier line, or in another file of ADSL. Keep one row for each."
                );
            }
            else if (isSafe(row))
            {
                rows.Add(row);
                Studies.Add(study(row));
            }
        }

        untreated += file.Table.Count - rows.Count;
        if (rows is [])
        {
            file.Fault($"no patient has '{file.Header.Of("safety")}' = Y, so the safety set is empty.", file.Header.Line);
        }

        var groups = new PatientGroups(file, rows, options);
        var time = Times(file, window);
        var status = file.Texts(window is null ? "study-status" : "treatment-status");
        var read = rows.ConvertAll(row =>
            (Subject: time(row) with { Group = Arms.Count + groups.OfRow[row] }, Status: status(row).ToUpperInvariant())
        );
        All.AddRange(read.Select(each => each.Subject));

        var members = read.ToLookup(each => each.Subject.Group - Arms.Count);
        var completers = read.Where(each => each.Status == "COMPLETED")
            .ToLookup(each => groups.All[each.Subject.Group - Arms.Count].Trial, each => each.Subject.Days);
        var planned = completers.ToDictionary(trial => trial.Key, trial => trial.Order().ElementAt(trial.Count() / 2));
        bool hasStatus = read.TrueForAll(each => each.Status is "COMPLETED" or "DISCONTINUED");
        foreach (var (index, group) in groups.All.Index())
        {
            group.FollowUp = hasStatus && planned.TryGetValue(group.Trial, out double days) ? days : null;
            Arms.Add(
                (
                    group,
                    new(
                        new(members[index].Select(each => each.Subject.Days)),
                        file.Header["died"] is null
                            ? null
                            : new(members[index].Where(each => each.Subject.Died).Select(each => each.Subject.Days))
                    ),
                    group.FollowUp is null ? null : members[index].Count(each => each.Subject.Died || each.Status != "COMPLETED")
                )
            );
        }
    }

    private Func<int, Subject> Times(PatientFile file, double? window)
    {
        var (start, end, otherEnd, lastDose, death, died) = (
            file.Days("start"),
            file.Days("end"),
            file.Days("other-end"),
            file.Days("last-dose"),
            file.Days("death-date"),
            file.Flags("died")
        );
        return row =>
        {
            double first = start(row),
                studyEnd = end(row) is var stated && double.IsNaN(stated) ? otherEnd(row) : stated,
                cut = window is null ? double.NaN : lastDose(row) + window.Value,
                last = cut < studyEnd ? cut : studyEnd;
            if (!(last >= first))
            {
                file.FaultAt(
                    row,
                    double.IsNaN(first)
                            ? $"'{file.Header.Of("start")}' is missing, though the patient is in the safety set. Give the date of the first dose."
                        : double.IsNaN(last)
                            ? $"'{file.Header.Of("end")}' is missing. Give the date on which the patient was last followed; for one who is still in the study, that of the data cut."
                        : "the time at risk ends before the first dose. Correct the dates."
                );
            }

            // Without its date, a death ended the study for that patient.
            bool isLater = died(row) && (double.IsNaN(death(row)) ? studyEnd : death(row)) > last;
            (diedLater, withoutLastDose) = (
                diedLater + (isLater ? 1 : 0),
                withoutLastDose + (window is not null && double.IsNaN(cut) ? 1 : 0)
            );
            return new(0, first, last >= first ? last - first + 1 : 1, died(row) && !isLater);
        };
    }
}
