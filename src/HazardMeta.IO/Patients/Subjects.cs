using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>A patient of the safety set.</summary>
/// <param name="Group">The place of their arm.</param>
/// <param name="Course">Their dates.</param>
/// <param name="File">Their file of ADSL.</param>
/// <param name="Row">Their row in it.</param>
internal readonly record struct Subject(int Group, Course Course, PatientFile File, int Row);

/// <summary>The safety set in files of ADSL.</summary>
internal sealed class Subjects
{
    /// <summary>The place of a patient who is in ADSL, and not in the safety set.</summary>
    public const int Untreated = -1;

    private readonly Dictionary<(string Study, string Patient), int> places = [];
    private Dictionary<string, int>? byLooseName;

    /// <param name="files">All files of ADSL and of ADAE.</param>
    /// <param name="options">How to read them.</param>
    public Subjects(PatientFile[] files, ReadOptions options)
    {
        foreach (var file in files.Where(file => file.Header.Kind == PatientRows.Adsl))
        {
            Read(file, options);
        }

        Rows = All.ConvertAll(subject => new FileRow(subject.File, subject.Row));
        Chosen = PatientFilters.OfPatients(Rows, i => Groups[All[i].Group], files, options);
        Compared = PatientGroups.ComparedStudies(Chosen.Kept.Select(i => All[i].Group).Distinct().Select(group => Groups[group]), options);
        var patients = places
            .Where(each => each.Value != Untreated && Chosen[each.Value])
            .Select(each => (each.Key.Patient, Subject: All[each.Value]));
        PatientGroups.FaultPatientsOfTwoStudies(
            patients.Select(each => (each.Patient, Groups[each.Subject.Group].Study, each.Subject.File, each.Subject.Row)),
            Compared
        );
    }

    public List<Subject> All { get; } = [];

    /// <summary>Their rows.</summary>
    public List<FileRow> Rows { get; }

    /// <summary>Those of them who meet the conditions. The others still show how long events were collected.</summary>
    public RowFilter Chosen { get; }

    /// <summary>The arms.</summary>
    public List<PatientGroup> Groups { get; } = [];

    /// <summary>The studies that will be analysed.</summary>
    public HashSet<string> Compared { get; }

    /// <summary>The names of the treatments in any period.</summary>
    public HashSet<string> Treatments { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string Note =>
        $"The safety set has {PatientData.Count(All.Count, "patient")}"
        + (places.Count > All.Count ? Invariant($"; {places.Count - All.Count:N0} more, whose SAFFL is not Y, are set aside.") : ".");

    /// <summary>A patient's place among <see cref="All"/>, or <see cref="Untreated"/>; null for one who is not in ADSL.</summary>
    public int? Find(string study, string patient) => places.TryGetValue((study, patient), out int place) ? place : null;

    /// <summary>The place of a patient of any study whose identifier differs from this at most in letter case, punctuation and leading zeros.</summary>
    public int? FindLoosely(string patient)
    {
        byLooseName ??= places
            .Where(each => each.Value != Untreated)
            .Select(each => (Name: LooseName.Key(each.Key.Patient), Place: each.Value))
            .DistinctBy(each => each.Name)
            .ToDictionary();
        return byLooseName.TryGetValue(LooseName.Key(patient), out int place) ? place : null;
    }

    private void Read(PatientFile file, ReadOptions options)
    {
        var (study, patient, isSafe) = (file.Studies(), file.Texts("patient"), file.Flags("safety"));
        var rows = new List<int>();
        for (int row = 0; row < file.Table.Count; row++)
        {
            if (patient(row) == "")
            {
                file.FaultAt(row, $"'{file.Header.Of("patient")}' is missing. Fill it in.");
            }
            else if (!places.TryAdd((study(row), patient(row)), isSafe(row) ? All.Count + rows.Count : Untreated))
            {
                file.FaultAt(row, "this patient stands on an earlier line, or in another file of ADSL. Keep one row for each.");
            }
            else if (isSafe(row))
            {
                rows.Add(row);
            }
        }

        if (rows is [])
        {
            file.Fault($"no patient has '{file.Header.Of("safety")}' = Y, so the safety set is empty.", file.Header.Line);
        }

        var groups = new PatientGroups(file, rows, options);
        var course = Course.In(file);
        All.AddRange(rows.Select(row => new Subject(Groups.Count + groups.OfRow[row], course(row), file, row)));
        Groups.AddRange(groups.All);
        Treatments.UnionWith([.. groups.All.Select(group => group.Arm), .. rows.Select(file.Texts("next-arm")).Distinct()]);
    }
}
