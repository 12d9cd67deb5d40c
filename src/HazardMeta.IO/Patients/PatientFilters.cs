using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>One row in one of several files of patients.</summary>
internal readonly record struct FileRow(PatientFile File, int Row);

/// <summary>Applies the conditions to files of patients. A column of ADSL chooses patients, also where ADAE repeats it, and one of ADAE alone chooses events.</summary>
internal static class PatientFilters
{
    // With fewer patients who have several events, a column of events can look like one of patients by chance.
    private const int EnoughToTell = 20;

    /// <summary>Each row's cell in a column, which is empty in a file that lacks it; null if all do.</summary>
    public static Func<int, Cell>? Cells(IReadOnlyList<FileRow> rows, string header)
    {
        var columns = rows.Select(row => row.File).Distinct().ToDictionary(file => file, file => file.Column(header));
        return columns.Values.All(column => column is null) ? null : i => columns[rows[i].File]?[rows[i].Row] ?? Cell.Empty;
    }

    /// <param name="rows">The rows that stand for patients.</param>
    /// <param name="arm">The arm of each.</param>
    /// <param name="files">All files, with any of events.</param>
    /// <param name="options">The conditions.</param>
    public static RowFilter OfPatients(IReadOnlyList<FileRow> rows, Func<int, PatientGroup> arm, PatientFile[] files, ReadOptions options)
    {
        var filter = new RowFilter(rows.Count, files[0].Header.Kind is PatientRows.Adsl or PatientRows.Adae ? "patient" : "row", options)
        {
            IsPrivate = true,
            Compares = own => own.Kept.Select(arm).Distinct().CountBy(group => group.Trial).Any(trial => trial.Value > 1),
        };
        foreach (var condition in options.Conditions)
        {
            if (Array.Exists(files, file => file.Header.Identifies(condition.Column)))
            {
                filter.Problems.Add(
                    Problem.OfOption(
                        $"{Flag.Where}: {condition.Column} identifies the patients, and a report states its conditions. Choose them by a flag instead."
                    )
                );
            }
            else if (!IsOfEvents(condition.Column, files))
            {
                filter.Apply(condition, Cells(rows, condition.Column), files.SelectMany(file => file.Header.Texts).Distinct());
            }
        }

        return filter;
    }

    /// <param name="rows">The rows of ADAE.</param>
    /// <param name="patient">The patient of each; null for one who is not in the safety set.</param>
    /// <param name="files">All files.</param>
    /// <param name="options">The conditions.</param>
    public static RowFilter OfEvents(IReadOnlyList<FileRow> rows, Func<int, int?> patient, PatientFile[] files, ReadOptions options)
    {
        var filter = new RowFilter(rows.Count, "event", options) { IsPrivate = true };
        foreach (var condition in options.Conditions.Where(condition => IsOfEvents(condition.Column, files)))
        {
            var cells = Cells(rows, condition.Column);
            bool isArm = condition.Column.ToUpperInvariant() is "TRTA" or "TRTP" or "TRTAN" or "TRTPN";
            if (
                isArm
                || (cells is not null && DescribesPatients(condition, cells, Enumerable.Range(0, rows.Count).GroupBy(patient), options))
            )
            {
                filter.Problems.Add(
                    Problem.OfOption(
                        $"{condition.Option}: this describes patients, and only ADAE has it, so it cannot choose among those without an event. Use a column of ADSL."
                    )
                );
            }

            filter.Apply(condition, cells, []);
        }

        return filter;
    }

    public static bool IsOfEvents(string header, PatientFile[] files) =>
        Array.FindAll(files, file => file.Header.Header.Named(header) is not []) is [_, ..] having
        && Array.TrueForAll(having, file => file.Header.Kind == PatientRows.Adae);

    // Such a column never changes within a patient, on either side of the condition.
    private static bool DescribesPatients(
        Condition condition,
        Func<int, Cell> cells,
        IEnumerable<IGrouping<int?, int>> patients,
        ReadOptions options
    )
    {
        var several = patients.Where(rows => rows.Key is not null && rows.Count() > 1).ToList();
        return several.Count >= EnoughToTell
            && several.TrueForAll(rows => rows.All(row => cells(row) == cells(rows.First())))
            && several.CountBy(rows => condition.Judge(cells(rows.First()), options.DecimalMark) == true).Count(side => side.Value > 2)
                == 2;
    }
}
