using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>One outcome's arms.</summary>
/// <param name="Name">Its name; empty in a table that has only one.</param>
/// <param name="Records">Its arms, in the order of the file.</param>
/// <param name="Columns">Its own columns, if it has any.</param>
internal sealed record OutcomeRecords(string Name, List<ArmRecord> Records, OutcomeColumns? Columns)
{
    /// <summary>Other names by which it can be asked for.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>If it is one subgroup of an outcome whose trials stand under several: the message that says so.</summary>
    public Problem? Split { get; init; }

    /// <summary>The columns whose values make it a subgroup.</summary>
    public int[] Dividers { get; init; } = [];

    /// <summary>What the user must answer before its rows can be told apart.</summary>
    public Problem? Question { get; init; }

    /// <summary>The trials that have no part in it.</summary>
    public IEnumerable<SetAsideTrial> SetAside { get; init; } = [];

    /// <summary>What holds for it alone.</summary>
    public Notice[] Warnings { get; init; } = [];
}

/// <summary>The third stage of reading: a table's rows as a neutral list of arms for each outcome, with what is wrong with the table as a whole.</summary>
internal sealed class RecordReader
{
    private readonly Table table;
    private readonly ColumnMap map;

    private readonly TimeReader times;
    private readonly DoseReader doses;
    private readonly bool[] bookkeeping;
    private readonly List<DataRow> rows;
    private readonly Dictionary<Row, IReadOnlyDictionary<string, Characteristic>> described = new(ReferenceEqualityComparer.Instance);

    public RecordReader(Table table, ReadOptions options)
    {
        (this.table, map) = (table, table.Map);
        HashSet<int> counts =
        [
            .. map.Roles.Where(role => Roles.AllCounts.Contains(Roles.Bare(role.Key))).Select(role => role.Value),
            .. table.Layout.Outcomes.SelectMany(outcome => outcome.Roles.Values),
        ];
        Numbers = new NumberReader(table, counts, options.DecimalMark);
        times = new TimeReader(table, Numbers, options.TimeUnit, Problems, Warnings);
        doses = new(map, Numbers, options);
        Problems.AddRange(doses.Problems);
        bookkeeping = [.. map.Header.Columns.Select(IsBookkeeping)];
        rows = new RowSorter(
            table,
            Numbers,
            [
                .. counts,
                .. map.Roles.Where(role => Roles.Bare(role.Key) is "exposure" || role.Key == map.RatioRole).Select(role => role.Value),
            ],
            Problems
        ).Sort(isOneTrial: !table.Layout.IsWide && !options.ControlsAlone);
        rows = Namesakes.Part(table, SettleHidden(rows, options), Warnings);
        if (
            options.ControlsAlone
            && !table.Layout.IsWide
            && !map.Has("historical")
            && rows.TrueForAll(row => ControlNames.IsHistoricalControl(row.Row[map["arm"]].Text, options))
        )
        {
            rows = rows.ConvertAll(row => row with { Historical = true });
            table.Notes.Add("The table has no treatment arms, so every row is taken as a historical control.");
            if (!map.Has("arm"))
            {
                Problems.AddRange(
                    rows.GroupBy(row => (row.Trial, row.Year, row.Outcome))
                        .Where(same => same.Count() > 1)
                        .Take(1)
                        .Select(same => new Problem(
                            $"it has several rows, and no column says which is the control. Name that column with {Flag.Column.Is("arm=HEADER")}.",
                            new([.. same.Select(row => row.Line)]) { Trial = same.Key.Trial }
                        ))
                );
            }
        }

        if (rows.Count == 0 && Problems.Count == 0)
        {
            Problems.Add(
                table.OtherOutcomes is null
                    ? Invariant($"There are no rows of data under the header on line {table.HeaderLine}.")
                    : $"The export holds no dichotomous outcome with studies{(table.OtherOutcomes is [] ? "" : $": {Spelling.List(table.OtherOutcomes)} {(table.OtherOutcomes.Count == 1 ? "is" : "are")} continuous or of another type")}. Export one with events and totals, or one of hazard ratios; from RevMan Web, those need its whole zip."
            );
        }

        if (!table.IsDerived && table.OtherOutcomes is null)
        {
            Problems.AddRange([
                .. UnreadColumns.Questions(table, options),
                .. Misfits.AskOfMeans(map),
                .. Misfits.AskOfSurvivors(table.Layout),
            ]);
            Warnings.AddRange(UnreadColumns.Warnings(table));
        }

        Warnings.AddRange([.. Oversights.Find(table), .. Misfits.Contradicted(map)]);
        table.Notes.AddRange(Oversights.Notes(table.Layout));
    }

    public List<Problem> Problems { get; } = [];

    /// <summary>What holds for every outcome.</summary>
    public List<Notice> Warnings { get; } = [];

    public NumberReader Numbers { get; }

    public TimeUnit? Unit => times.Unit;

    public List<OutcomeRecords> ReadOutcomes()
    {
        OutcomeRecords Read(string name, OutcomeColumns? columns, IEnumerable<DataRow> own)
        {
            var reader = new ArmReader(table.Layout, columns, Numbers, times, doses);
            return new(name, [.. own.SelectMany(row => reader.Read(row, Above(row)))], columns)
            {
                // An export numbers the analyses that share a name.
                Aliases =
                    table.OtherOutcomes is not null
                    && name.Split(' ', 2) is [var number, var rest]
                    && number.Contains('.')
                    && number.All(letter => char.IsAsciiDigit(letter) || letter == '.')
                        ? [number, rest]
                        : [],
            };
        }

        List<OutcomeRecords> outcomes =
            table.Layout.Outcomes.Count > 0
                ? [.. table.Layout.Outcomes.Select(outcome => Read(outcome.Name, outcome, rows))]
                : [.. rows.GroupBy(row => row.Outcome, StringComparer.OrdinalIgnoreCase).Select(group => Read(group.Key, null, group))];
        if (outcomes is [{ Name: "" } unnamed, _, ..])
        {
            Problems.Add(
                new("the outcome has no name, while other rows' have. Fill it in.", new([.. unnamed.Records.Select(record => record.Line)]))
            );
        }

        return outcomes;
    }

    /// <summary>What a trial's rows say of it, worked out only if an analysis asks. A trial on one row is described once, however many outcomes that row holds.</summary>
    public IReadOnlyDictionary<string, Characteristic> Describe(Row[] trial)
    {
        var characteristics = new LazyDictionary<Characteristic>(() => Characteristics(trial));
        return trial is [var row] && !described.TryAdd(row, characteristics) ? described[row] : characteristics;
    }

    private List<DataRow> SettleHidden(List<DataRow> all, ReadOptions options)
    {
        var hidden = all.FindAll(row => row.Row.IsHidden && row.IsKeptBy(options)).ConvertAll(row => row.Line);
        if (options.HiddenRows is not null)
        {
            table.Notes.AddRange(Oversights.NoteOfHiddenRows(hidden, options));
        }
        else if (hidden is not [])
        {
            Problems.Add(new(Oversights.AskOfHiddenRows, new([.. hidden])));
        }

        return options.HiddenRows == HiddenRows.Skip ? all.FindAll(row => !row.Row.IsHidden) : all;
    }

    private Dictionary<string, Characteristic> Characteristics(Row[] trial)
    {
        var characteristics = new Dictionary<string, Characteristic>();
        foreach (var (column, heading) in map.Headings.Index().Where(pair => pair.Item.Text.Length > 0))
        {
            var values = trial
                .Select(row => row[column])
                .Where(cell => !cell.IsUnknown && cell.Fault is null)
                .Select(cell => new Characteristic(cell.Text, cell.IsLabelled ? null : Numbers.Real(cell, out _)))
                .ToList();
            bool differs = values.Exists(value =>
                value.Number is null
                    ? !value.Text!.Equals(values[0].Text, StringComparison.OrdinalIgnoreCase)
                    : value.Number != values[0].Number
            );
            characteristics.TryAdd(
                heading.Text,
                values.Count == 0
                    ? new Characteristic(null)
                    : values[0] with
                    {
                        DiffersBetweenArms = differs,
                        IsBookkeeping = bookkeeping[column],
                        IsRiskOfBias = map.Roles.GetValueOrDefault("risk-of-bias", -1) == column,
                    }
            );
        }

        return characteristics;
    }

    private bool IsBookkeeping(int column) =>
        (table.Layout.UsedColumns.Contains(column) && column != map["year"] && column != map["tau"])
        || (
            map.Headings[column] is var heading
            && (
                Vocabulary.RowNumbers.Contains(heading.Key)
                || heading.Rank("trial") is not null
                || heading.Key is "studyn" or "pmid" or "na" or "narm" or "narms"
                || (heading.Words is [.., var last] && last.ToUpperInvariant() is "ID" or "NO" or "NUMBER" or "CODE")
            )
        );

    private DataRow? Above(DataRow row) =>
        table.Sheet.Delimiter is null
        && rows.BinarySearch(row, Comparer<DataRow>.Create((one, other) => one.Line - other.Line)) is > 0 and var place
            ? rows[place - 1]
            : null;
}
