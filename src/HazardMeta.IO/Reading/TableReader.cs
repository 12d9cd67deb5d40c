using HazardMeta.Data;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Reads every wanted outcome of a table whose columns are known, and collects all that is wrong with it.</summary>
internal sealed class TableReader
{
    private readonly ColumnMap map;
    private readonly ReadOptions options;
    private readonly NumberReader numbers;
    private readonly FollowUpReader followUp;
    private readonly ArmNames names;
    private readonly List<DataRow> rows;
    private readonly List<Notice> warnings = [];
    private readonly Dictionary<Row, IReadOnlyDictionary<string, Characteristic>> described = new(ReferenceEqualityComparer.Instance);

    public TableReader(Table table, ReadOptions options)
    {
        (map, this.options) = (table.Map, options);
        HashSet<int> counts =
        [
            .. map.Roles.Where(role => role.Key.Split('.')[^1] is "n" or "y" or "z" or "m" or "event-free").Select(role => role.Value),
            .. map.Outcomes.SelectMany(outcome => outcome.Roles.Values),
        ];
        numbers = new NumberReader(table, counts, options.DecimalMark);
        followUp = new FollowUpReader(table, numbers, options.TimeUnit, Problems, warnings);
        rows = new RowSorter(table, numbers, counts, Problems).Sort();
        names = new ArmNames(options, map.IsWide);
        List<string> labels = [.. rows.Select(row => row.Row[map["arm"]].Text).Distinct()];
        Problems.AddRange(names.FindProblems(labels));
        if (rows.Count == 0 && Problems.Count == 0)
        {
            Problems.Add(
                table.Export is null
                    ? Invariant($"There are no rows of data under the header on line {table.HeaderLine}.")
                    : "The export holds no dichotomous outcome with studies. Export one with events and totals."
            );
        }

        string Named(ArmRole role) =>
            labels.FindAll(label => label.Length > 0 && names.Role(label) == role) is [_, ..] some ? Spelling.List(some) : "none";
        table.Notes.AddRange(map.IsWide ? [] : [$"Control arms: {Named(ArmRole.Control)}. Treatment arms: {Named(ArmRole.Treatment)}."]);
        if (
            !map.Roles.Keys.Any(role => role.Split('.')[^1] == "m")
            && Array.Find(map.Headings, heading => heading.Has("death") || heading.Has("deaths") || heading.Has("died")) is { } deaths
            && !map.Roles.ContainsValue(Array.IndexOf(map.Headings, deaths))
            && map.Outcomes.Count == 0
        )
        {
            table.Notes.Add(
                $"'{deaths.Text}' is not taken as m, since it may count deaths from any cause. If it counts only fatal events of this outcome, say so with --column."
            );
        }
    }

    /// <summary>What is wrong with the table as a whole.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>The columns of the outcomes that were read, where those have their own.</summary>
    public List<OutcomeColumns> OutcomeColumns { get; } = [];

    public List<Outcome> ReadOutcomes()
    {
        List<(string Name, OutcomeColumns? Columns, List<DataRow> Rows)> all =
            map.Outcomes.Count > 0
                ? [.. map.Outcomes.Select(outcome => (outcome.Name, (OutcomeColumns?)outcome, rows))]
                :
                [
                    .. rows.GroupBy(row => row.Outcome, StringComparer.OrdinalIgnoreCase)
                        .Select(group => (group.Key, (OutcomeColumns?)null, group.ToList())),
                ];
        List<string> known = all.ConvertAll(outcome => outcome.Name);
        Problems.AddRange(
            options
                .Outcomes.Where(name => all.Count > 0 && Spelling.Find(name, known) is null)
                .Select(name =>
                    known is [""]
                        ? $"--outcome '{name}': the table has one outcome, and no column of that name. Drop the option, or name the column of outcomes with --column outcome=HEADER."
                        : $"--outcome '{name}': there is no such outcome. The outcomes are {Spelling.List(known)}."
                )
        );
        if (all.Count > 1 && all[0].Name.Length == 0)
        {
            Problems.Add(
                $"{RowSorter.Lines(all[0].Rows.Select(row => row.Line), "Line")}: the outcome has no name, while other rows' have. Fill it in."
            );
        }

        var wanted = all.FindAll(outcome =>
            options.Outcomes.Count == 0 || options.Outcomes.Any(name => Spelling.Find(name, [outcome.Name]) is not null)
        );
        OutcomeColumns.AddRange(wanted.Select(outcome => outcome.Columns).OfType<OutcomeColumns>());
        return wanted.ConvertAll(outcome =>
        {
            if (
                outcome
                    .Rows.Where(row => !row.Historical)
                    .DistinctBy(row => row.Trial, StringComparer.OrdinalIgnoreCase)
                    .Skip(Limits.Trials)
                    .Any()
            )
            {
                return new Outcome(
                    outcome.Name,
                    null,
                    Invariant(
                        $"There are more trials than the limit of {Limits.Trials:N0}. Analyse a subset; the file should hold one row an arm or a trial, not one a patient."
                    )
                );
            }

            var problems = new List<string>();
            var reader = new ArmReader(map, outcome.Columns, numbers, followUp, problems);
            var entries = new List<ArmEntry>();
            foreach (var row in outcome.Rows)
            {
                int before = entries.Count;
                entries.AddRange(reader.Read(row));
                problems.AddRange(
                    entries.Count > before
                        ? []
                        : [Invariant($"Line {row.Line}, trial '{row.Trial}': n is unknown in both arms. Fill it in, or delete the row.")]
                );
            }

            var data = new TrialAssembler(map, names, Describe, problems).Assemble(entries, followUp.Unit, warnings);
            return new Outcome(outcome.Name, data, data is null ? string.Join('\n', problems) : null);
        });
    }

    // A trial on one row is described once, however many outcomes that row holds.
    private IReadOnlyDictionary<string, Characteristic> Describe(Row[] trial)
    {
        if (trial.Length == 1 && described.TryGetValue(trial[0], out var known))
        {
            return known;
        }

        var characteristics = new Dictionary<string, Characteristic>();
        foreach (var (column, heading) in map.Headings.Index().Where(pair => pair.Item.Text.Length > 0))
        {
            var values = trial
                .Select(row => row[column])
                .Where(cell => !cell.IsUnknown)
                .Select(cell => new Characteristic(cell.Text, numbers.Real(cell, out _)))
                .ToList();
            bool differs = values.Exists(value =>
                value.Number is null
                    ? !value.Text!.Equals(values[0].Text, StringComparison.OrdinalIgnoreCase)
                    : value.Number != values[0].Number
            );
            characteristics.TryAdd(
                heading.Text,
                values.Count == 0 ? new Characteristic(null) : values[0] with { DiffersBetweenArms = differs }
            );
        }

        return trial.Length == 1 ? described[trial[0]] = characteristics : characteristics;
    }
}
