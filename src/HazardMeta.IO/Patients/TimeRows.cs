using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>Reads a table with one row for a patient's time in an outcome: the user's own, or ADTTE.</summary>
internal static class TimeRows
{
    public static PatientData Read(PatientFile file, ReadOptions options)
    {
        bool isAdam = file.Header.Kind == PatientRows.Adtte;
        var data = new PatientData([file], isAdam ? "ADTTE" : "one row a patient");
        if (file.Problems.Any())
        {
            return data;
        }

        // Whoever was never treated has no actual arm.
        var (isSafe, arm) = (file.Flags("safety", absent: true), file.Texts("arm"));
        int[] rows = [.. Enumerable.Range(0, file.Table.Count).Where(row => isSafe(row) || arm(row) != "")];
        var groups = new PatientGroups(file, rows, options);
        var (unit, scale) = Unit(file, rows, options);
        var read = Patients(file, scale);
        var (trial, patient, name, organ) = (file.Texts("trial"), file.Texts("patient"), file.Texts("outcome"), file.Texts("class"));
        var outcomes = new OrderedDictionary<
            string,
            (string Class, SortedDictionary<int, List<Patient>> Arms, Dictionary<(string, string), int> Seen)
        >(StringComparer.OrdinalIgnoreCase);
        foreach (int row in rows)
        {
            if (!outcomes.TryGetValue(name(row), out var outcome))
            {
                outcomes[name(row)] = outcome = (organ(row), [], []);
            }

            foreach (string role in (ReadOnlySpan<string>)[name(row) == "" ? "outcome" : "", patient(row) == "" ? "patient" : ""])
            {
                if (file.Header[role] is not null)
                {
                    file.FaultAt(
                        row,
                        $"'{file.Header.Of(role)}' is missing. Fill it in, or leave the column unread with --column {role}=none."
                    );
                }
            }

            if (patient(row) != "" && !outcome.Seen.TryAdd((trial(row), patient(row)), row))
            {
                const string Twice =
                    "a patient stands twice in one trial and outcome. Keep the row of the first event; if the rows are of different outcomes, name their column with --column outcome=HEADER.";
                file.FaultAt(outcome.Seen[(trial(row), patient(row))], Twice);
                file.FaultAt(row, Twice);
            }

            outcome.Arms.TryAdd(groups.OfRow[row], []);
            outcome.Arms[groups.OfRow[row]].Add(read(row));
        }

        if (outcomes.Count > 1 && outcomes.Count > rows.Length / 4)
        {
            file.Fault(
                $"'{file.Header.Of("outcome")}' has nearly as many values as there are rows, so it does not name outcomes. Leave it unread with --column outcome=none.",
                file.Header.Line
            );
        }

        int kept = rows.Count(row => !isSafe(row));
        return data with
        {
            Unit = unit,
            Outcomes =
            [
                .. outcomes.Select(each => new PatientOutcome(
                    each.Key,
                    each.Value.Class is "" ? null : each.Value.Class,
                    Arms(groups.All, each.Value.Arms)
                )),
            ],
            Notes =
            [
                .. rows.Length < file.Table.Count
                    ?
                    [
                        $"Set aside as outside the safety set and without an arm: {PatientData.Count(file.Table.Count - rows.Length, "row")}.",
                    ]
                    : Array.Empty<string>(),
                .. file.Header["patient"] is null
                    ? ["No column identifies the patients, so one who stands twice would not be noticed."]
                    : Array.Empty<string>(),
                .. isAdam
                    ? [$"The times are taken in {unit!.Keyword()}, and {file.Header.Of("censored")} = 0 as an event."]
                    : Array.Empty<string>(),
            ],
            Warnings =
                kept == 0
                    ? []
                    :
                    [
                        new(
                            "outside-safety-set",
                            $"Analysed, though SAFFL is not Y there: {PatientData.Count(kept, "row")} of {file.Name}. To analyse the safety set, delete them."
                        ),
                    ],
        };
    }

    // Apart from the rows, which can then be let go.
    private static Func<(PatientGroup, Arm)[]> Arms(List<PatientGroup> groups, SortedDictionary<int, List<Patient>> arms) =>
        () => [.. arms.Select(arm => (groups[arm.Key], Arm.FromPatients(arm.Value)))];

    private static Func<int, Patient> Patients(PatientFile file, Func<int, double> scale)
    {
        var number = file.Numbers("time");
        var time = file.Checked(
            "time",
            row => number(row) is >= 0 and <= 1e9 ? number(row) : null,
            "is missing, negative or not a plain number. Give each patient's time at risk; for a number such as 1,250, give --decimal."
        );

        // ADaM numbers the reasons for censoring from 1.
        string role = file.Header["event"] is null ? "censored" : "event";
        bool? HadEvent(Cell cell) =>
            role == "event" ? PatientFile.IsYes(cell)
            : file.Header.Kind == PatientRows.Adtte && cell.Ungrouped is > 1 and var code && double.IsInteger(code) ? false
            : !PatientFile.IsYes(cell);
        var struck = file.Checked(
            role,
            file.Read(role, HadEvent, null),
            role == "event"
                ? "is not 1 for an event, or 0 for none. Recode it; a death from another cause is 0 here, and 1 in a column competing."
                : "is not 0 for an event, or 1 for none. Recode it."
        );
        var died = file.Checked(
            "competing",
            file.Read("competing", PatientFile.IsYes, false),
            "is not 1 for a death from another cause, or 0 for none. Recode it."
        );
        bool hasDeaths = file.Header["competing"] is not null;
        return row =>
        {
            var patient = new Patient(time(row) * scale(row), struck(row), hasDeaths ? died(row) : null);
            if (patient is { HadEvent: true, DiedOfOtherCause: true })
            {
                file.FaultAt(row, "the time ends both in the event and in a competing death. Mark only what came first.");
            }

            return patient;
        };
    }

    // ADTTE gives each row's unit, in AVALU or else in brackets after its parameter. Where they differ, all go to days.
    private static (TimeUnit? Unit, Func<int, double> Scale) Unit(PatientFile file, int[] rows, ReadOptions options)
    {
        var given = options.IsOneOfSeveral && file.Header.Kind == PatientRows.Adtte ? null : options.TimeUnit;
        var inHeader = file.Header.Header.Headings[file.Header.Roles["time"]].Unit;
        var inName = file.Read(
            "outcome",
            cell =>
                cell.Text.LastIndexOf('(') is >= 0 and var start && new Heading(cell.Text[start..]) is { Words: [_] or ["in", _] } last
                    ? last.Unit
                    : null,
            null
        );
        var (stated, text) = (file.Read("unit", cell => new Heading(cell.Text).Unit, null), file.Texts("unit"));
        TimeUnit? Own(int row) =>
            file.Header.Kind != PatientRows.Adtte ? inHeader ?? given : stated(row) ?? inName(row) ?? inHeader ?? given ?? TimeUnit.Days;
        foreach (int row in rows.Where(row => text(row) != "" && stated(row) is null))
        {
            file.FaultAt(row, "'AVALU' is not days, weeks, months or years. Convert the time to one of those.");
        }

        var unit = rows.Select(Own).Distinct().ToList() is [var only] ? only : TimeUnit.Days;
        if (given is not null && given != unit && !options.IsOneOfSeveral)
        {
            file.Fault($"--time-unit is {given.Keyword()}, but the file says otherwise. Drop the option, or correct the file.", null);
        }

        return (unit, row => Own(row) == unit ? 1 : Own(row)!.Value.InYears() / unit!.Value.InYears());
    }
}
