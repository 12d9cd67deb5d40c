using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Finds the table of trials in a source, and says why there is none where its missing columns are not the cause.</summary>
internal static class TableChoice
{
    /// <summary>A file's sheets, with any text split so that it makes the best table.</summary>
    public static Source Open(InputFile file, ReadOptions options, bool startOnly = false) =>
        Source.Open(file, options, sheet => HeaderChoice.Find(sheet, options)?.Score ?? 0, startOnly);

    /// <exception cref="InputException">There is no table, or no one table.</exception>
    public static Table In(Source source, ReadOptions options) =>
        options.HeaderLine is { } line && !source.Sheets.Exists(sheet => sheet.Rows.Exists(row => row.Line == line))
            ? throw new InputException(
                Say(
                    $"{Flag.HeaderLine} {line}: that line is empty, or beyond the end. Give the line that names the columns, counting from 1."
                )
            )
        : source.IsWorkbook ? InWorkbook(source.Sheets, options)
        : InText(source.Sheets[0], options);

    /// <summary>What keeps the table's columns from their roles.</summary>
    public static IEnumerable<Problem> Problems(Table table)
    {
        var (map, headings) = (table.Map, table.Map.Headings);
        Problem Place(Problem problem) =>
            problem.Code == Problem.BadOption
                ? problem
                : Problem.At(table.HeaderLine, problem.Text, problem.Location?.Columns ?? []) with
                {
                    Code = Problem.BadHeader,
                };
        if (!map.IsComplete && map.Header.LooksLikeData)
        {
            return
            [
                Place(
                    Say(
                        $"the table has no header row; it starts with data. {RowEdit.AddAbove.Is("Add a first line")} that names the columns, such as trial,arm,n,y for counts or trial,arm,patient,days,event for patients."
                    )
                ),
            ];
        }

        if (map.IsComplete && PatientSigns.CountsOneEach(map))
        {
            return [Place(Say($"n is 1 throughout, so the rows look like patients. {PatientSigns.Advice(map.Header, null, null)}"))];
        }

        if (map.IsComplete || map.Problems.Exists(problem => problem.Code == Problem.BadOption))
        {
            return map.Problems.Select(Place);
        }

        bool Any(params string[] keys) =>
            Array.Exists(headings, heading =>
                keys.Contains(heading.Key) || keys.Any(heading.Has) || keys.Contains(heading.Numbered?.Stem.Key)
            );
        bool lacksEvents = !map.Roles.Keys.Any(role => Roles.Bare(role) == "y");
        if (PatientSigns.AreIn(map))
        {
            string? time = map.Has("tau") ? map.HeaderOf("tau") : null;
            return [Place(Say($"the rows look like patients, and not like arms. {PatientSigns.Advice(map.Header, time, null)}"))];
        }

        if (SideHeadings.TwoArms(map.Header) is var (one, other) && !table.Layout.IsWide && !map.Has("arm"))
        {
            return
            [
                Place(
                    Say(
                        $"the headers name two arms, '{one}' and '{other}', but not which is the control. Say so with {Flag.Control.ToType(one)} or {Flag.Control.ToType(other)}; or name each side's columns, as in {Flag.Column.Is("control.n=HEADER")}."
                    )
                ),
            ];
        }

        if (!table.Layout.IsWide && !map.Has("arm") && !lacksEvents && map.Has("n") && HasOneRowEach(table))
        {
            return
            [
                Place(
                    Say(
                        $"no column names the arms, and no trial has a second row for an outcome, so these look like single-arm trials. A hazard ratio needs a control arm in each trial: {RowEdit.AddBelow.Is("add those rows")}, and a column arm. If the control's counts have columns of their own, name them with {Flag.Column.Is("control.n=HEADER")} and the like. For historical controls alone, use {Subcommand.Map}."
                    )
                ),
            ];
        }

        // Without arms of a known size, y is more likely a contrast than an arm's mean.
        bool isArmsY = Any("y") && table.Layout.Slots.Any(slot => map.Has(slot.Prefix + "n")) && (table.Layout.IsWide || map.Has("arm"));
        if (
            lacksEvents
            && (isArmsY || Any("mean", "median", "m1i", "diff", "change"))
            && Any(isArmsY || table.Layout.IsWide ? Vocabulary.Spreads : ["sd", "sd1i", "stddev", "stdev"])
        )
        {
            Phrase options = Phrase.Join(" ", table.Layout.Slots.Select(slot => Flag.Column.Is($"{slot.Prefix}y=HEADER")));
            return
            [
                Place(
                    Say(
                        $"the table holds averages and their spread: a continuous outcome, which has no hazard ratio. HazardMeta needs the patients with an event. If a column counts them, name it with {options}."
                    )
                ),
            ];
        }

        return EffectColumns.Explain(map) is { } cause ? [Place(cause)] : map.Problems.Select(Place);
    }

    private static bool HasOneRowEach(Table table) =>
        table.Map.Has("trial")
        && table.Rows.DistinctBy(row => (row[table.Map["trial"]].Text, row[table.Map["outcome"]].Text)).Count() == table.Rows.Count;

    private static Table InText(Sheet sheet, ReadOptions options)
    {
        var table =
            HeaderChoice.Find(sheet, options)
            ?? throw new InputException($"The file is empty. {Subcommand.Example.Is("oncology")} prints one to start from.");
        return
            table.Map.IsComplete
            || (
                table.Map.Headings.Length >= 3
                && (sheet.Delimiter != ' ' || sheet.Rows.Exists(row => row.Cells.Count(cell => cell.StartsAsNumber) > 1))
            )
            ? table
            : throw new InputException(
                sheet.Rows.Find(row => row.Damage is not null) is { } row
                    ? Problem.At(row.Line, row.Damage!)
                    : Say(
                        $"The file is not a table: no line has a header such as trial,arm,n,y with commas, semicolons, tabs or spaces between the columns. {Subcommand.Example.Is("oncology")} prints one to start from."
                    )
            );
    }

    // A hidden sheet is read only if it is asked for.
    private static Table InWorkbook(List<Sheet> sheets, ReadOptions options)
    {
        List<string> names = sheets.ConvertAll(sheet => sheet.Name!);
        if (options.Sheet is not null && Spelling.Find(options.Sheet, names) is null)
        {
            throw new InputException(
                $"{Flag.Sheet.Quoting(options.Sheet)}: the workbook has no such sheet. Its sheets are {Spelling.List(names)}."
            );
        }

        var tables = sheets
            .Select(sheet => HeaderChoice.Find(sheet, options))
            .OfType<Table>()
            .ToLookup(table => table.Sheet.IsHidden && options.Sheet is null);
        List<string> Complete(bool hidden) => [.. tables[hidden].Where(table => table.Map.IsComplete).Select(table => table.Sheet.Name!)];
        var (shown, concealed) = (Complete(false), Complete(true));
        if (shown.Count > 1)
        {
            throw new InputException(
                $"The sheets {Spelling.List(shown)} each hold a table of trials. Choose one with {Flag.Sheet.Taking("NAME")}."
            );
        }

        // A cover sheet may have more of our words than the table has, but it has no rows of figures.
        var best = tables[false].MaxBy(table => (table.Map.IsComplete, table.Rows.Count(HeaderChoice.IsData) > 1, table.Score));
        if (shown is [] && concealed is not [])
        {
            throw new InputException([
                Say(
                    $"The only table of trials that is recognised is on a hidden sheet ({Spelling.List(concealed)}), which may be out of date. To use it all the same, give {Flag.Sheet.ToType(concealed[0])}."
                ),
                .. best is null ? [] : Problems(best).Select(problem => problem.Within($"Sheet '{best.Sheet.Name}', which is not hidden")),
            ]);
        }

        best?.Notes.AddRange(
            concealed is [] ? [] : [$"The hidden sheet {Spelling.List(concealed)} holds a table of trials too, and is not used."]
        );
        return best
            ?? throw new InputException(
                $"{(options.Sheet is null ? "The workbook" : "The sheet")} is empty. Its sheets are {Spelling.List(names)}."
            );
    }
}
