using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Decides which columns hold the follow-up and in what unit, and reads it.</summary>
internal sealed class FollowUpReader
{
    private readonly ColumnMap map;
    private readonly NumberReader numbers;

    public FollowUpReader(Table table, NumberReader numbers, TimeUnit? given, List<string> problems, List<Notice> warnings)
    {
        (map, this.numbers) = (table.Map, numbers);
        SetAsidePersonTime(table, problems);
        string? unusable = null;
        foreach (string role in Roles.Where(role => !map.WasSet(role)).ToList())
        {
            if (
                !table.Rows.Exists(row =>
                    numbers.Real(Split(row[map[role]]).Number, out string? problem) is not null
                    || problem!.Contains("--decimal", StringComparison.Ordinal)
                )
            )
            {
                unusable = map.Headings[map.Roles[role]].Text;
                map.Roles.Remove(role);
            }
        }

        if (!Roles.Any())
        {
            warnings.Add(
                new(
                    "equal-follow-up",
                    $"{(unusable is null ? "There is no follow-up column" : $"The column '{unusable}' holds no follow-up times that can be read as numbers")}, so follow-up is taken as equal in all arms. "
                        + "If the arms of a trial were followed for different times, the hazard ratio is biased: add a column tau, or name one with --column tau=HEADER."
                )
            );
            table.Notes.AddRange(given is null ? [] : ["--time-unit is ignored, since there is no follow-up."]);
            return;
        }

        if (map.Prefixes.FirstOrDefault(prefix => Column(prefix) is null) is { } without)
        {
            problems.Add(
                $"Only one side has a follow-up column. Name the other's with --column {without}tau=HEADER, or one for both with --column tau=HEADER."
            );
        }

        var inHeader = Roles.Select(role => map.Headings[map.Roles[role]]).FirstOrDefault(heading => heading.Unit is not null);
        if (given is not null && inHeader is not null && inHeader.Unit != given)
        {
            problems.Add(
                $"--time-unit is {given.Keyword()}, but the header '{inHeader.Text}' says {inHeader.Unit!.Keyword()}. Drop the option, or correct the header."
            );
        }

        Stated = inHeader?.Unit ?? given;
        Unit = Stated
            ?? table.Rows.SelectMany(row => Roles.Select(role => Split(row[map[role]]).Unit)).FirstOrDefault(unit => unit is not null);
    }

    /// <summary>The unit of all times that <see cref="Read"/> gives.</summary>
    public TimeUnit? Unit { get; }

    // The unit of a bare number.
    private TimeUnit? Stated { get; }

    private IEnumerable<string> Roles => map.Roles.Keys.Where(role => role.EndsWith("tau", StringComparison.Ordinal));

    public int? Column(string prefix) => map[prefix + "tau"] ?? map["tau"];

    /// <summary>The time in a cell of this column. <paramref name="problem"/> continues a sentence that starts with the cell's text.</summary>
    public double? Read(Cell cell, int column, out string? problem)
    {
        var (number, own) = Split(cell);
        own ??= map.Headings[column].Unit ?? Stated;
        double? value = numbers.Real(number, out problem);
        problem =
            cell.IsUnknown ? "is unknown, but every arm needs its follow-up. Fill it in, or take all as equal with --column tau=none."
            : problem == "is not a number."
                ? "is not a time. Give the planned follow-up of one patient as one number, such as 26 or 26 weeks."
            : problem is null && own is null && Unit is not null
                ? "has no unit, while other cells have one. Write its unit too, or give it with --time-unit."
            : problem;
        return problem is not null ? null
            : own == Unit ? value
            : value * own!.Value.InYears() / Unit!.Value.InYears();
    }

    private static (Cell Number, TimeUnit? Unit) Split(Cell cell)
    {
        int start = cell.Text.TrimEnd('.').Length;
        for (; start > 0 && char.IsLetter(cell.Text[start - 1]); start--) { }

        return start > 0 && Heading.UnitNamed(cell.Text[start..].TrimEnd('.')) is { } unit
            ? (new Cell(cell.Text[..start].TrimEnd(' ', '-')), unit)
            : (cell, null);
    }

    // Beside one follow-up for the trial, a "duration" for each arm is often patients times that follow-up.
    private void SetAsidePersonTime(Table table, List<string> problems)
    {
        foreach (
            string prefix in ColumnMap.Sides.Where(prefix =>
                map["tau"] is not null && map[prefix + "tau"] is not null && !map.WasSet(prefix + "tau")
            )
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
                    $"Both '{shared}' and '{own}' could be the follow-up. Choose with --column 'tau={shared}', or with --column '{prefix}tau={own}' and its twin."
                );
            }

            map.Roles.Remove(prefix + "tau");
        }
    }
}
