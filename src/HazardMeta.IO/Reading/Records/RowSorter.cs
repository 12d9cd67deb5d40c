using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A row of data, with the names that it has or inherits from the rows above.</summary>
internal sealed record DataRow(Row Row, string Trial, string Year, string Outcome, bool Historical, DataRow? Continues)
{
    public int Line => Row.Line;

    /// <summary>False where its trial is surely left out by the options, so that nothing need be asked of it.</summary>
    public bool IsKeptBy(ReadOptions options) =>
        options.Subset.Exclude.Count == 0
        || (Spelling.Find(Trial, options.Subset.Exclude) ?? Spelling.Find($"{Trial} {Year}", options.Subset.Exclude)) is null;

    /// <summary>A column's text, which a row that leaves its trial's name to the one above may leave to it too.</summary>
    public string Value(int? column)
    {
        var row = this;
        for (; row.Row[column].IsEmpty && row.Continues is not null; row = row.Continues) { }
        return row.Row[column].Text;
    }
}

/// <summary>Tells the rows of data from totals, footnotes and repeated headers, and fills in the names that a row leaves to the one above.</summary>
internal sealed partial class RowSorter(Table table, NumberReader numbers, IReadOnlyCollection<int> countColumns, List<Problem> problems)
{
    private const string Total = "a total";
    private const string Note = "a note or heading without counts";

    private readonly ColumnMap map = table.Map;
    private readonly List<DataRow> rows = [];

    // The patients so far, by outcome and arm, since the top and since the last total: what a total would hold.
    private readonly Dictionary<(string Outcome, string Arm), long> sinceTop = [],
        sinceTotal = [];
    private readonly HashSet<string> arms = [];
    private long mostPatients;
    private bool afterTotal;

    /// <param name="isOneTrial">Whether all rows are of one trial, where no column names it. Otherwise each is a trial.</param>
    public List<DataRow> Sort(bool isOneTrial)
    {
        var ignored = new Dictionary<string, List<Row>>();
        int? trialColumn = map["trial"] ?? (map.Headings[0].Text.Length == 0 && !isOneTrial ? 0 : null);
        if (trialColumn is null)
        {
            table.Notes.Add($"No column names the trials, so {(isOneTrial ? "all rows are taken as one" : "they are numbered in order")}.");
        }

        foreach (var row in table.Rows)
        {
            string name = trialColumn is null ? Invariant($"{(isOneTrial ? 1 : rows.Count + 1)}") : row[trialColumn].Text;
            string outcome = row[map["outcome"]].IsEmpty ? rows.LastOrDefault()?.Outcome ?? "" : row[map["outcome"]].Text;
            if (row.Damage is not null)
            {
                problems.Add(Problem.At(row.Line, row.Damage));
            }
            else if (Classify(row, name, outcome) is { } kind)
            {
                afterTotal |= kind == Total;
                ignored.TryAdd(kind, []);
                ignored[kind].Add(row);
            }
            else if (HasItsCells(row))
            {
                Add(row, name, outcome);
            }
        }

        // What is not understood may be a listing of patients, so only a total is quoted.
        static string Start(Row row) => string.Concat(Array.Find(row.Cells, cell => !cell.IsEmpty).Text.Take(30));
        foreach (var (kind, passed) in ignored)
        {
            string quoted = kind == Total ? $" ({Spelling.List(passed.Select(Start).Distinct())})" : "";
            table.PassedOver.UnionWith(kind == Note ? passed.Select(row => row.Line) : []);
            table.Notes.Add($"Ignored as {kind}: {Location.Listed(passed.Select(row => row.Line))}{quoted}.");
        }

        return rows;
    }

    /// <summary>What a cell of the column of historical arms says; null if neither yes nor no.</summary>
    public static bool? IsHistorical(Cell mark) =>
        mark.Text.ToLowerInvariant() switch
        {
            "1" or "1.0" or "1,0" or "true" or "t" or "yes" or "y" or "x" or "historical" => true,
            "0" or "0.0" or "0,0" or "false" or "f" or "no" or "n" or "current" or "main" or "concurrent" => false,
            _ => mark.Number is 0 or 1 ? mark.Number == 1 : null,
        };

    /// <summary>The problem with such a cell that says neither.</summary>
    public static Phrase NoMark(Cell mark) =>
        $"historical is '{mark.Text}'. Write 1 for a historical arm and 0 for an arm of a main trial.";

    /// <summary>Whether any word of the text is one that totals go by, as in "Total (9 trials)" or "Doses pooled".</summary>
    public static bool HintsAtTotal(string text) =>
        text.Length > 2
        && (
            Array.Exists(new Heading(text).Words, word => Vocabulary.Totals.Contains(word, StringComparer.OrdinalIgnoreCase))
            || PooledEstimate().IsMatch(text)
        );

    // What forest plots call the line under their trials.
    [GeneratedRegex(
        @"\b(?:overall|pooled|(?:sub)?total|summary|meta-?analysis|prediction interval|(?:random|fixed|common|equal)[- ]effects?|[RFCE]E model)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PooledEstimate();

    private static bool IsTotal(string text) => text.Length is > 2 and < 20 && Array.IndexOf(Vocabulary.Totals, new Heading(text).Key) >= 0;

    private string? Classify(Row row, string name, string outcome)
    {
        string arm = row[map["arm"]].Text;
        if (!countColumns.Any(column => row[column].StartsAsNumber || row[column].Fault is not null))
        {
            // The arm that ratios are against has no figures of its own.
            bool namesArm = arm.Length > 0 && (map.HasRatio || arms.Contains(ArmKey(arm)));
            return countColumns.All(column => row[column].Text == map.Headings[column].Text) ? "a repeated header"
                : !namesArm
                && (
                    row.Cells.Length < map.Headings.Length
                    || countColumns.All(column => row[column].IsEmpty)
                    || Array.TrueForAll(row.Cells, cell => cell.IsUnknown)
                )
                    ? Note
                : null;
        }

        // A row without a name under a total is that total's other arm.
        if (name.Length == 0 && afterTotal && !table.Layout.IsWide)
        {
            return Total;
        }

        // An arm called "combined" or "pooled" may well be a treatment.
        bool armSaysTotal = IsTotal(arm) && ArmKey(arm) is not ("COMBINED" or "POOLED");
        bool saysTotal = armSaysTotal || IsTotal(name.Length > 0 ? name : row[0].Text);

        // Nor need a total have a name: one more row for an arm that the trial above already has is suspect.
        if (!saysTotal && !(name.Length > 0 ? rows.Count > 1 && HintsAtTotal(name) : arm.Length == 0 || RepeatsArm(arm)))
        {
            return null;
        }

        // There is a trial called TOTAL, so a name alone does not make a total.
        long? patients = Patients(row);
        long Sum(Dictionary<(string Outcome, string Arm), long> sums, bool byArm, bool byOutcome) =>
            sums.Where(pair => (!byArm || pair.Key.Arm == ArmKey(arm)) && (!byOutcome || pair.Key.Outcome == outcome))
                .Sum(pair => pair.Value);
        bool addsUp =
            patients > 0
            && (saysTotal ? [sinceTop, sinceTotal] : new[] { sinceTop }).Any(sums =>
                patients == Sum(sums, true, true) || patients == Sum(sums, false, true) || patients == Sum(sums, false, false)
            );
        // A pooled ratio has no counts by which to check it.
        if (
            addsUp
            || (!saysTotal && patients is null && map.HasRatio && PooledEstimate().IsMatch(name) && name.Any(char.IsLower))
            || (saysTotal && (patients is null || (!table.Layout.IsWide && (arm.Length == 0 || armSaysTotal))))
        )
        {
            sinceTotal
                .Keys.Where(key => table.Layout.IsWide || key.Arm == ArmKey(arm) || !sinceTop.ContainsKey((outcome, ArmKey(arm))))
                .ToList()
                .ForEach(key => sinceTotal.Remove(key));
            return Total;
        }

        if (saysTotal && rows.Count > 1 && patients > mostPatients && name != "TOTAL")
        {
            problems.Add(
                Problem.At(
                    row.Line,
                    $"'{name}' looks like a total, but its n is not the sum of the rows above. {RowEdit.Delete.Is("Delete the row")} if it is a total, or rename it if it is a trial."
                )
            );
        }
        else if (saysTotal)
        {
            table.Notes.Add(Invariant($"Line {row.Line}, '{name}', is taken as a trial, since its n is not the sum of the rows above."));
        }

        return null;
    }

    private bool RepeatsArm(string arm)
    {
        var above = rows.LastOrDefault();
        for (; above is not null && ArmKey(above.Row[map["arm"]].Text) != ArmKey(arm); above = above.Continues) { }

        return above is not null && rows[0].Trial != above.Trial;
    }

    private static string ArmKey(string label) => label.ToUpperInvariant();

    private long? Patients(Row row)
    {
        string prefix = table.Layout.Slots[0].Prefix;
        var text = CountText.Of(row[map[prefix + "n"] ?? map[prefix + Roles.EventFree] ?? map[prefix + "y"]]);
        return numbers.Count(text.Total ?? text.Count, out _);
    }

    // In a text file, too many or too few cells mean that the counts may have slipped into other columns.
    private bool HasItsCells(Row row)
    {
        int width = map.Headings.Length,
            needed = Array.FindLastIndex(map.Headings, heading => heading.Text.Length > 0) + 1;
        bool tooMany = row.Cells.Length > width && row.Cells.Skip(width).Any(cell => !cell.IsEmpty);
        if (
            table.Sheet.Delimiter is { } delimiter
            && (tooMany || (row.Cells.Length < needed && map.Roles.Values.Concat(countColumns).Any(column => column >= row.Cells.Length)))
        )
        {
            string holds = delimiter switch
            {
                ',' => "comma, such as a name or 1,234",
                ' ' => "space",
                _ => "delimiter",
            };
            string fix = tooMany ? $"Put quotes around a cell that holds a {holds}." : "Fill the row out, with NA for what is unknown.";
            problems.Add(Problem.At(row.Line, Invariant($"the row has {row.Cells.Length} cells, but the header has {width}. {fix}")));
            return false;
        }

        return true;
    }

    private void Add(Row row, string name, string outcome)
    {
        var above = name.Length == 0 && !table.Layout.IsWide ? rows.LastOrDefault() : null;
        if (name.Length == 0 && above is null)
        {
            problems.Add(
                Problem.At(row.Line, $"the trial has no name. Give it one, or {RowEdit.Delete.Is("delete the row")} if it is a total.")
            );
            return;
        }

        var mark = row[map["historical"]];
        bool? historical = mark.IsUnknown ? above?.Historical ?? false : IsHistorical(mark);
        if (historical is null)
        {
            problems.Add(new(NoMark(mark), new(row.Line) { Trial = name, Columns = [map.Roles["historical"]] }));
        }

        afterTotal = false;
        string year = row[map["year"]].IsUnknown ? above?.Year ?? "" : row[map["year"]].Text;
        rows.Add(new DataRow(row, above?.Trial ?? name, year, outcome, historical == true, above));
        var key = (Outcome: outcome, Arm: ArmKey(row[map["arm"]].Text));
        long patients = Patients(row) ?? 0;
        arms.Add(key.Arm);
        mostPatients = Math.Max(mostPatients, patients);
        sinceTop[key] = sinceTop.GetValueOrDefault(key) + patients;
        sinceTotal[key] = sinceTotal.GetValueOrDefault(key) + patients;
    }
}
