using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Decides which columns hold the follow-up and any exposure, and in what unit, and reads them.</summary>
internal sealed class TimeReader
{
    private readonly ColumnMap map;
    private readonly NumberReader numbers;

    public TimeReader(Table table, NumberReader numbers, TimeUnit? given, List<Problem> problems, List<Notice> warnings)
    {
        (map, this.numbers) = (table.Map, numbers);
        SetAsidePersonTime(table, problems);
        string? unusable = null;

        // Registry trials differ widely in length, so times that are all unknown are not taken as equal.
        foreach (string role in Roles.Where(role => !map.WasSet(role) && !RegistryColumns.AreIn(map)).ToList())
        {
            if (
                !table.Rows.Exists(row =>
                    row[map[role]].Fault is not null
                    || numbers.Real(Split(row[map[role]]).Number, out var problem) is not null
                    || NumberReader.Ambiguous.Equals(problem)
                )
            )
            {
                unusable = map.Headings[map.Roles[role]].Text;
                map.Roles.Remove(role);
            }
        }

        bool lacksUnit = Roles.Concat(Exposures).Any(role => map.Headings[map.Roles[role]].Unit is null);
        if (
            lacksUnit
            && !map.WasSet(UnitColumn.Role)
            && UnitColumn.In(map.Header, map.Header.Columns.Except(map.Roles.Values)) is { } units
        )
        {
            map.Roles[UnitColumn.Role] = units;
        }

        table.Notes.AddRange(
            Exposures
                .Select(role => map.Headings[map.Roles[role]])
                .Where(heading => heading.Multiple > 1)
                .Select(heading => Say($"The figures under '{heading.Text}' are multiplied by {heading.Multiple:N0}."))
        );
        var exposure = Exposures.Select(role => map.Headings[map.Roles[role]]).FirstOrDefault();
        if (exposure is not null && !Roles.Any())
        {
            if (given is not null && exposure.Unit is not null && exposure.Unit != given)
            {
                problems.Add(Conflict(given.Value, exposure));
            }

            Stated = exposure.Unit ?? given;
            Unit = Stated ?? UnitInCells(table, Exposures);
            return;
        }

        if (!Roles.Any() && map.Has(Denominators.Role))
        {
            Unit = Stated = given;
            return;
        }

        if (!Roles.Any())
        {
            problems.AddRange(AskOfAverages(table));
            warnings.AddRange(
                !table.Layout.Outcomes.Any() && !map.Roles.Keys.Any(role => Reading.Roles.Bare(role) == "y")
                    ? []
                    :
                    [
                        new(
                            "equal-follow-up",
                            $"{(unusable is null ? "No column is taken as the follow-up" : $"The column '{unusable}' holds no follow-up times that can be read as numbers")}, so follow-up is taken as equal in all arms. If the arms of a trial were followed for different times, the hazard ratio is biased.",
                            (
                                Average() is { } average
                                    ? Say(
                                        $"'{average}' is passed over, since an average is not the planned follow-up; if it is the time for which each arm's events were counted, say so with {Flag.Column} {(new Heading(average).Has("median") ? "median" : "mean")}-time=HEADER. "
                                    )
                                    : ""
                            ) + Say($"Add a column tau, or name one with {Flag.Column.Is("tau=HEADER")}.")
                        )
                        {
                            IsOfTimes = true,
                        },
                    ]
            );
            if (given is not null)
            {
                table.Notes.Add(Say($"{Flag.TimeUnit} is ignored, since there is no follow-up."));
            }

            return;
        }

        if (table.Layout.Slots.Select(slot => slot.Prefix).FirstOrDefault(prefix => Column(prefix) is null) is { } without)
        {
            problems.Add(
                Say(
                    $"Only one side has a follow-up column. Name the other's with {Flag.Column.Is($"{without}tau=HEADER")}, or one for both with {Flag.Column.Is("tau=HEADER")}."
                )
            );
        }

        var inHeader = Roles.Select(role => map.Headings[map.Roles[role]]).FirstOrDefault(heading => heading.Unit is not null);
        if (given is not null && inHeader is not null && inHeader.Unit != given)
        {
            problems.Add(Conflict(given.Value, inHeader));
        }

        Stated = inHeader?.Unit ?? given;
        Unit = Stated ?? UnitInCells(table, Roles);

        foreach (string[] kind in Exposures.GroupBy(Reading.Roles.Bare).Select(same => same.ToArray()).ToList())
        {
            RelateToFollowUp(table, kind, given, problems);
        }

        ExposureUnit = given;
    }

    /// <summary>The unit of all times that <see cref="Read"/> gives.</summary>
    public TimeUnit? Unit { get; }

    // The unit of a bare number.
    private TimeUnit? Stated { get; }

    // That of an exposure whose header gives none, beside a follow-up.
    private TimeUnit? ExposureUnit { get; }

    // The times other than the follow-up.
    private IEnumerable<string> Exposures =>
        map.Roles.Keys.Where(role => Reading.Roles.Bare(role) is "exposure" or "mean-time" or "median-time");

    /// <summary>Whether any column gives a time, so that an arm without one differs from the others.</summary>
    public bool HasTimes => Roles.Any() || Exposures.Any() || map.Has(Denominators.Role);

    private IEnumerable<string> Roles => map.Roles.Keys.Where(role => role.EndsWith("tau", StringComparison.Ordinal));

    public int? Column(string prefix) => map[prefix + "tau"] ?? map["tau"];

    /// <summary>The follow-up in a cell of this column; null if it is unknown or wrong. <paramref name="problem"/> continues a sentence that starts with the cell's text.</summary>
    public double? Read(DataRow row, int column, out Phrase? problem)
    {
        var cell = row.Row[column];
        var (number, own) = Split(cell);
        string? doubt = DoubtOfUnit(row, column, own);
        own ??= map.Headings[column].Unit ?? UnitOf(row) ?? Stated;
        double? value = numbers.Real(number, out problem);
        problem =
            cell.IsUnknown ? null
            : cell.Fault is not null ? cell.Fault
            : NumberReader.NoNumber.Equals(problem)
                ? "is not a time. Give the planned follow-up of one patient as one number, such as 26 or 26 weeks."
            : doubt is not null ? doubt
            : problem is null && own is null && Unit is not null
                ? Say($"has no unit, while other cells have one. Write its unit too, or give it with {Flag.TimeUnit}.")
            : problem;
        return problem is not null || value is null ? null
            : own == Unit ? value
            : value * own!.Value.InYears() / Unit!.Value.InYears();
    }

    /// <summary>As <see cref="Read"/>, for an exposure or a time on study.</summary>
    public double? ReadExposure(DataRow row, Cell cell, int column, out Phrase? problem)
    {
        var (number, own) = Split(cell);
        string? doubt = DoubtOfUnit(row, column, own);
        own ??= map.Headings[column].Unit ?? UnitOf(row) ?? ExposureUnit ?? Stated;
        double? value = numbers.Real(number, out problem) * map.Headings[column].Multiple;
        problem = cell.IsUnknown
            ? null
            : cell.Fault
                ?? problem
                ?? doubt
                ?? (
                    own is null != Unit is null
                        ? Say($"has a unit, while the header has none. Put the unit in the header, or give it with {Flag.TimeUnit}.")
                        : null
                );
        return problem is not null ? null
            : own == Unit ? value
            : value * own!.Value.InYears() / Unit!.Value.InYears();
    }

    // Under its role's own name, a time on study is in the follow-up's unit. Otherwise two times can stand side by side only if both units are known, or neither.
    private void RelateToFollowUp(Table table, string[] roles, TimeUnit? given, List<Problem> problems)
    {
        var heading = map.Headings[map.Roles[roles[0]]];
        if (heading is { Unit: null, Key: "meantime" or "mediantime" } && Stated is { } shared)
        {
            table.Notes.Add($"'{heading.Text}' is taken in {shared.Keyword()}, like the follow-up.");
        }
        else if ((heading.Unit ?? given ?? UnitInCells(table, roles)) is null != Unit is null)
        {
            string unknown = Unit is null ? map.HeaderOf(Roles.First()) : heading.Text;
            bool isNeeded = roles.Any(map.WasSet) || table.Rows.Exists(row => table.Layout.Slots.Any(slot =>
            roles.Any(role => row[map[role]].StartsAsNumber) && (row[map[slot.Prefix + "n"]].IsUnknown || row[Column(slot.Prefix)].IsUnknown)));
            string reason =
                $"the unit of '{unknown}' is not known and the other time's is. Put it in that header, as in '{unknown} (years)'.";
            if (isNeeded)
            {
                problems.Add($"'{heading.Text}' cannot be used, since {reason}");
            }
            else
            {
                table.Notes.Add($"'{heading.Text}' is ignored, since {reason}");
            }

            foreach (string role in roles)
            {
                map.Roles.Remove(role);
            }
        }
    }

    private static Phrase Conflict(TimeUnit given, Heading heading) =>
        Say(
            $"{Flag.TimeUnit} is {given.Keyword()}, but the header '{heading.Text}' says {heading.Unit!.Keyword()}. Remove that setting, or correct the header."
        );

    public static (Cell Number, TimeUnit? Unit) Split(Cell cell)
    {
        int start = cell.Text.TrimEnd('.').Length;
        for (; start > 0 && char.IsLetter(cell.Text[start - 1]); start--) { }

        return start > 0 && Vocabulary.Unit(cell.Text[start..].TrimEnd('.')) is { } unit
            ? (new Cell(cell.Text[..start].TrimEnd(' ', '-'), cell.Number), unit)
            : (cell, null);
    }

    private TimeUnit? UnitInCells(Table table, IEnumerable<string> roles) =>
        table
            .Rows.SelectMany(row => roles.Select(role => Split(row[map[role]]).Unit).Append(UnitColumn.Of(row[map[UnitColumn.Role]].Text)))
            .FirstOrDefault(unit => unit is not null);

    private TimeUnit? UnitOf(DataRow row) => map[UnitColumn.Role] is { } column ? UnitColumn.Of(row.Value(column)) : null;

    // Why the row's cell of units cannot serve a time that has no unit of its own; null if it can.
    private string? DoubtOfUnit(DataRow row, int column, TimeUnit? own) =>
        (own ?? map.Headings[column].Unit) is null && map[UnitColumn.Role] is { } units && UnitColumn.IsUnreadable(row.Value(units))
            ? $"has '{row.Value(units)}' as its unit. {UnitColumn.Advice}"
            : null;

    private IEnumerable<int> Averages =>
        map.Header.Columns.Where(column =>
            map.Headings[column] is { IsAverage: true } heading && Array.Exists(["follow", "followup", "fu", "exposure"], heading.Has)
        );

    private string? Average() => Averages.Select(column => map.Headings[column].Text).FirstOrDefault();

    // Follow-up cannot be taken as equal where the table shows that a trial's arms differ in it.
    private IEnumerable<Phrase> AskOfAverages(Table table)
    {
        int[] columns = [.. Averages.Take(table.Layout.Slots.Length)];
        bool Differ(IEnumerable<Row> trial) =>
            trial.SelectMany(row => columns.Select(column => numbers.Real(Split(row[column]).Number, out _))).ToList() is var times
            && times.Max() > 1.1 * times.Min();
        if (
            columns is not []
            && !map.WasSet("tau")
            && table.Rows.GroupBy(row => table.Layout.IsWide ? Invariant($"{row.Line}") : row[map["trial"]].Text).Any(Differ)
        )
        {
            string name = map.Headings[columns[0]].Text;
            string role = new Heading(name).Has("median") ? "median-time" : "mean-time";
            Phrase option = table.Layout.IsWide
                ? Phrase.Join(" ", table.Layout.Slots.Select(slot => Flag.Column.Is($"{slot.Prefix}{role}=HEADER")))
                : ColumnMap.Option(role, name);
            yield return Say(
                $"By '{name}', the arms of a trial were followed for different times. If that is the time for which their events were counted, say so with {option}. "
                    + $"To take follow-up as equal all the same, give {Flag.Column.Is("tau=none")}."
            );
        }
    }

    // Beside one follow-up for the trial, a "duration" for each arm is often patients times that follow-up.
    private void SetAsidePersonTime(Table table, List<Problem> problems)
    {
        foreach (
            string prefix in table
                .Layout.Slots.Select(slot => slot.Prefix)
                .Where(prefix => prefix != "" && map["tau"] is not null && map[prefix + "tau"] is not null && !map.WasSet(prefix + "tau"))
        )
        {
            double? Value(Row row, string role) => numbers.Real(row[map[role]], out _);
            string own = map.Headings[map.Roles[prefix + "tau"]].Text,
                shared = map.Headings[map.Roles["tau"]].Text;
            if (
                table.Rows.Count(row => Value(row, prefix + "tau") / Value(row, prefix + "n") / Value(row, "tau") is > 0.3 and < 1.5)
                > table.Rows.Count / 2
            )
            {
                table.Notes.Add($"'{own}' is time summed over the patients, not follow-up, and is ignored.");
            }
            else
            {
                problems.Add(
                    Say(
                        $"Both '{shared}' and '{own}' could be the follow-up. Choose with {ColumnMap.Option("tau", shared)}, or with {ColumnMap.Option(prefix + "tau", own)} and its twin."
                    )
                );
            }

            map.Roles.Remove(prefix + "tau");
        }
    }
}
