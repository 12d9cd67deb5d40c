using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>The patients of one arm of one trial, or of one stratum of it.</summary>
/// <param name="Study">The study's name.</param>
/// <param name="Trial">The trial's name, with any stratum.</param>
/// <param name="Arm">The arm's name.</param>
/// <param name="Line">Its first line.</param>
/// <param name="Traits">The cells that all its rows share, by header.</param>
internal sealed record PatientGroup(string Study, string Trial, string Arm, int Line, Dictionary<string, Cell> Traits)
{
    /// <summary>Its trial's planned follow-up, where the patients who completed it show that.</summary>
    public double? FollowUp { get; set; }
}

/// <summary>Sorts the rows of a file into trials, strata and arms.</summary>
internal sealed class PatientGroups
{
    // Beside arms of this size, a name that one patient has is a slip, or an identifier.
    private const int Usual = 10;

    /// <param name="file">The file.</param>
    /// <param name="rows">The rows that are analysed.</param>
    /// <param name="options">The strata.</param>
    public PatientGroups(PatientFile file, IReadOnlyList<int> rows, ReadOptions options)
    {
        var (trial, arm) = (Names(file, "trial", rows), Names(file, "arm", rows));
        var strata = Strata(file, rows.Count, options);
        var doses =
            options is { Dose: { } header, HasDosesInNames: false }
            && file.Header.Header.Named(header) is [var place]
            && !file.Table.Columns[place].IsDropped
            && place != file.Header["patient"]
                ? file.Table.Columns[place]
                : null;
        var known = new Dictionary<(string Trial, string Arm, int? Dose), int>();
        var firsts = new List<int>();
        OfRow = new int[file.Table.Count];
        foreach (int row in rows)
        {
            string name = strata is []
                ? trial(row)
                : $"{trial(row)} ({string.Join(", ", strata.Select(column => column[row].IsUnknown ? "unknown" : column[row].Text))})";
            if (!known.TryGetValue((name, arm(row), doses?.Codes[row]), out OfRow[row]))
            {
                known[(name, arm(row), doses?.Codes[row])] = OfRow[row] = All.Count;
                All.Add(new(trial(row), name, arm(row), file.Table.Lines[row], []));
                firsts.Add(row);
            }
        }

        // A column describes the arms if no arm has two values in it, and some arm has several patients to show that.
        foreach (
            var (index, column) in file
                .Table.Columns.Index()
                .Where(each => !each.Item.IsDropped && !file.Header.Roles.ContainsValue(each.Index) && rows.Count >= 2 * All.Count)
        )
        {
            if (rows.All(row => column.Codes[row] == column.Codes[firsts[OfRow[row]]]))
            {
                foreach (var (group, row) in All.Zip(firsts))
                {
                    group.Traits[file.Header.Header.Headings[index].Text] = column[row];
                }
            }
        }
    }

    public List<PatientGroup> All { get; } = [];

    /// <summary>Each analysed row's place among them.</summary>
    public int[] OfRow { get; }

    /// <summary>The studies that have two or more arms, and that the options do not leave out.</summary>
    public static HashSet<string> ComparedStudies(IEnumerable<PatientGroup> groups, ReadOptions options)
    {
        var (include, exclude) = options.Subset;
        static bool IsNamed(PatientGroup group, IReadOnlyList<string> names) => Spelling.Find(group.Trial, names) is not null;
        return groups
            .Where(group => !IsNamed(group, exclude) && (include.Count == 0 || IsNamed(group, include)))
            .GroupBy(group => group.Trial, StringComparer.OrdinalIgnoreCase)
            .Where(arms => arms.Count() > 1)
            .Select(arms => arms.First().Study)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>A USUBJID is one person in all of a sponsor's studies, and nobody may count twice.</summary>
    public static void FaultPatientsOfTwoStudies(
        IEnumerable<(string Patient, string Study, PatientFile File, int Row)> rows,
        HashSet<string> compared
    )
    {
        var firstStudies = new Dictionary<string, string>();
        foreach (var (patient, study, file, row) in compared.Count > 1 ? rows : [])
        {
            if (compared.Contains(study) && !firstStudies.TryAdd(patient, study) && firstStudies[patient] != study)
            {
                file.FaultAt(
                    row,
                    Say(
                        $"this patient of '{study}' is in '{firstStudies[patient]}' too, and would count twice. If one study extends the other, "
                            + $"leave it out, as with {Flag.Exclude.ToType(study)}. If these are different people, give each a USUBJID of their own."
                    )
                );
            }
        }
    }

    // Names that differ only in letter case are one.
    private static Func<int, string> Names(PatientFile file, string role, IReadOnlyList<int> rows)
    {
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var name = file.Read(
            role,
            cell =>
                cell.IsUnknown || cell.Fault is not null ? ""
                : spellings.TryAdd(cell.Text, cell.Text) ? cell.Text
                : spellings[cell.Text],
            Path.GetFileNameWithoutExtension(file.Name)
        );
        var sizes = rows.CountBy(name).ToDictionary();
        foreach (int row in rows.Where(row => name(row) == "" || (sizes[name(row)] == 1 && rows.Count >= 2 * Usual)))
        {
            file.FaultAt(
                row,
                name(row) == ""
                    ? $"'{file.Header.Of(role)}' is missing. Give each patient's {role}."
                    : Say(
                        $"no other patient has this {role} under '{file.Header.Of(role)}'. Correct its spelling, or name another column with {Flag.Column.Is($"{role}=HEADER")}."
                    )
            );
        }

        return name;
    }

    private static CodedColumn[] Strata(PatientFile file, int rows, ReadOptions options)
    {
        var columns = new List<CodedColumn>();
        foreach (string header in options.Strata)
        {
            if (file.Header.Header.Named(header) is not [var index])
            {
                if (!options.IsOneOfSeveral)
                {
                    file.Fault(
                        Say(
                            $"{Flag.Strata.Quoting(header)}: no one column has this header.{Spelling.Suggest(header, file.Header.Header.Headings.Select(heading => heading.Text))}"
                        ),
                        null
                    );
                }
            }
            else if (
                file.Table.Columns[index] is var column
                && (index == file.Header["patient"] || column.IsDropped || 4 * column.Values.Count > rows)
            )
            {
                file.Fault(
                    Say(
                        $"{Flag.Strata.Quoting(header)}: it has so many values that they could identify patients, and its strata would compare nothing. Name a column of a few groups."
                    ),
                    null
                );
            }
            else
            {
                columns.Add(column);
            }
        }

        return [.. columns];
    }
}
