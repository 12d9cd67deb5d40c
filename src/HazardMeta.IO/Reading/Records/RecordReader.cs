using HazardMeta.Data;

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

    private readonly List<DataRow> rows;

    public RecordReader(Table table, ReadOptions options)
    {
        (this.table, map) = (table, table.Map);
        HashSet<int> counts =
        [
            .. map.Roles.Where(role => Roles.AllCounts.Contains(Roles.Bare(role.Key))).Select(role => role.Value),
            .. table.Layout.Outcomes.SelectMany(outcome => outcome.Roles.Values),
        ];
        Numbers = new NumberReader(map, table.Rows, counts, table.Sheet.Delimiter, options.DecimalMark);

        times = new TimeReader(table, Numbers, options.TimeUnit, Problems, Warnings);
        doses = new(map, Numbers, options);
        Problems.AddRange(doses.Problems);
        Traits = new(table.Layout, Numbers);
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

        TableRules.Apply(table, options, Problems, Warnings);
    }

    public List<Problem> Problems { get; } = [];

    /// <summary>What holds for every outcome.</summary>
    public List<Notice> Warnings { get; } = [];

    public NumberReader Numbers { get; }

    public TrialTraits Traits { get; }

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

    private DataRow? Above(DataRow row) =>
        table.Sheet.Delimiter is null
        && rows.BinarySearch(row, Comparer<DataRow>.Create((one, other) => one.Line - other.Line)) is > 0 and var place
            ? rows[place - 1]
            : null;
}
