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

        var isSafe = file.Flags("safety", absent: true);
        int[] safe = [.. Enumerable.Range(0, file.Table.Count).Where(isSafe)];
        string[] others = isAdam ? OtherParameters(file, safe) : [];
        var parameter = file.Texts("outcome");
        int[] rows = Array.FindAll(safe, row => !others.Contains(parameter(row)));
        if (rows is [])
        {
            file.Fault("no row is a time to an event of a patient in the safety set. Check the flags and the censoring.", file.Header.Line);
            return data;
        }

        var groups = new PatientGroups(file, rows, options);
        int[] all = rows;
        var filter = PatientFilters.OfPatients(
            [.. all.Select(row => new FileRow(file, row))],
            i => groups.All[groups.OfRow[all[i]]],
            [file],
            options
        );
        (data, rows) = (data with { Filters = [filter] }, [.. filter.Kept.Select(i => all[i])]);
        if (filter.Problems is not [])
        {
            return data;
        }

        var (unit, scale) = Unit(file, rows, options);
        var read = Patients(file, scale);
        var (trial, patient, name, organ) = (file.Texts("trial"), file.Texts("patient"), file.Texts("outcome"), file.Texts("class"));
        var outcomes = new OrderedDictionary<
            string,
            (string Class, SortedDictionary<int, List<(int Row, Patient Patient)>> Arms, Dictionary<(string, string), int> Seen)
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
                        Say(
                            $"'{file.Header.Of(role)}' is missing. Fill it in, or leave the column unread with {Flag.Column.Is($"{role}=none")}."
                        )
                    );
                }
            }

            if (patient(row) != "" && !outcome.Seen.TryAdd((trial(row), patient(row)), row))
            {
                Phrase Twice = Say(
                    $"a patient stands twice in one trial and outcome. Keep the row of the first event; if the rows are of different outcomes, name their column with {Flag.Column.Is("outcome=HEADER")}."
                );
                file.FaultAt(outcome.Seen[(trial(row), patient(row))], Twice);
                file.FaultAt(row, Twice);
            }

            outcome.Arms.TryAdd(groups.OfRow[row], []);
            outcome.Arms[groups.OfRow[row]].Add((row, read(row)));
        }

        // Every arm is followed for an outcome, but a patient is in one.
        if (outcomes.Count > 1 && (outcomes.Count > rows.Length / 4 || outcomes.Values.All(outcome => outcome.Arms.Count == 1)))
        {
            file.Fault(
                Say(
                    $"'{file.Header.Of("outcome")}' has nearly as many values as there are rows, or none in two arms, so it does not name outcomes. Leave it unread with {Flag.Column.Is("outcome=none")}."
                ),
                file.Header.Line
            );
        }

        if (file.Header["patient"] is { } identifier && file.Header.Header[identifier].Key == "usubjid")
        {
            PatientGroups.FaultPatientsOfTwoStudies(
                rows.Select(row => (patient(row), groups.All[groups.OfRow[row]].Study, file, row)),
                PatientGroups.ComparedStudies(groups.All, options)
            );
        }

        List<string> notes = [];
        if (safe.Length < file.Table.Count)
        {
            notes.Add($"Set aside as outside the safety set: {PatientData.Count(file.Table.Count - safe.Length, "row")}.");
        }

        if (others is not [])
        {
            notes.Add(
                $"Set aside as no times to an event, since '{file.Header.Of("censored")}' is blank throughout: {Spelling.List(others)}."
            );
        }

        if (file.Header["patient"] is null)
        {
            notes.Add("No column identifies the patients, so one who stands twice would not be noticed.");
        }

        if (isAdam)
        {
            notes.Add($"The times are taken in {unit!.Keyword()}, and {file.Header.Of("censored")} = 0 as an event.");
        }

        return data with
        {
            Unit = unit,
            Outcomes =
            [
                .. outcomes.Select(each => new PatientOutcome(
                    each.Key,
                    each.Value.Class is "" ? null : each.Value.Class,
                    Arms(file, groups.All, each.Value.Arms)
                )),
            ],
            Levels = new(
                () =>
                    [
                        .. rows.Where(row => patient(row) != "" || name(row) == name(rows[0]))
                            .DistinctBy(row => (trial(row), patient(row), patient(row) == "" ? row : 0))
                            .Select(row => (new FileRow(file, row), groups.All[groups.OfRow[row]].Trial)),
                    ],
                [file],
                options
            ),
            Notes = notes,
        };
    }

    // ADTTE may also hold counts of events or exposures, as parameters without censoring.
    private static string[] OtherParameters(PatientFile file, int[] rows)
    {
        var (parameter, censored) = (file.Texts("outcome"), file.Texts("censored"));
        return [.. rows.GroupBy(parameter).Where(same => same.All(row => censored(row) == "")).Select(same => same.Key)];
    }

    private static Func<Level?, (PatientGroup, Arm)[]> Arms(
        PatientFile file,
        List<PatientGroup> groups,
        SortedDictionary<int, List<(int Row, Patient Patient)>> arms
    ) =>
        level =>
            [
                .. from arm in arms
                let patients = arm.Value.Where(each => level?.Has(new(file, each.Row)) != false).Select(each => each.Patient).ToList()
                where patients.Count > 0
                select (groups[arm.Key], Arm.FromPatients(patients)),
            ];

    private static Func<int, Patient> Patients(PatientFile file, Func<int, double> scale)
    {
        var number = file.Numbers("time");
        var time = file.Checked(
            "time",
            row => number(row) is >= 0 and <= 1e9 ? number(row) : null,
            Say(
                $"is missing, negative or not a plain number. Give each patient's time at risk; for a number such as 1,250, give {Flag.Decimal}."
            )
        );

        // ADaM numbers the reasons for censoring from 1.
        string role = file.Header["event"] is null ? "censored" : "event";
        bool ContradictsItsCode(Cell cell) =>
            cell is { IsLabelled: true }
            && cell.Text.StartsWith("censor", StringComparison.OrdinalIgnoreCase)
            && cell.Number == (role == "event" ? 1 : 0);
        bool? HadEvent(Cell cell) =>
            ContradictsItsCode(cell) ? null
            : role == "event" ? PatientFile.IsYes(cell)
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

    // Where the rows differ in their unit, all go to days.
    private static (TimeUnit? Unit, Func<int, double> Scale) Unit(PatientFile file, int[] rows, ReadOptions options)
    {
        bool isAdam = file.Header.Kind == PatientRows.Adtte;
        var inCell = file.Read("time", cell => cell.Number is null ? null : TimeReader.Split(cell).Unit, null);
        var inRow = isAdam
            ? AdtteUnits.Of(file, rows, file.Numbers("time"))
            : file.Read(UnitColumn.Role, cell => UnitColumn.Of(cell.Text), null);
        var isUnreadable = file.Read(UnitColumn.Role, cell => !isAdam && UnitColumn.IsUnreadable(cell.Text), false);
        foreach (int row in rows.Where(row => isUnreadable(row) && inCell(row) is null))
        {
            file.FaultAt(row, $"'{file.Header.Of(UnitColumn.Role)}' is no unit of time. {UnitColumn.Advice}");
        }

        var given = options.TimeUnit;
        var otherwise = file.Header.Header[file.Header.Roles["time"]].Unit ?? given ?? (isAdam ? TimeUnit.Days : null);
        TimeUnit? Own(int row) => inCell(row) ?? inRow(row) ?? otherwise;
        var unit = rows.Select(Own).OfType<TimeUnit>().Distinct().ToList() switch
        {
            [] => (TimeUnit?)null,
            [var only] => only,
            _ => TimeUnit.Days,
        };
        if (given is not null && given != unit && !options.IsOneOfSeveral)
        {
            file.Fault(
                Say($"{Flag.TimeUnit} is {given.Keyword()}, but the file says otherwise. Remove that setting, or correct the file."),
                null
            );
        }

        return (unit, row => Own(row) is { } own && own != unit ? own.InYears() / unit!.Value.InYears() : 1);
    }
}
