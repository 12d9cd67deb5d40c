using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>The exports of RevMan 5 and RevMan Web: the study rows of their dichotomous outcomes, and of those that are hazard ratios.</summary>
internal static class RevManLayout
{
    private static readonly string[] AnalysedHeaders = ["First as analysed", "Second as analysed"];

    /// <summary>Null unless the row at <paramref name="index"/> is the header of such an export.</summary>
    public static Table? Read(Sheet sheet, int index, ReadOptions options)
    {
        var header = sheet.Rows[index];
        if (header.Cells.Length < 6)
        {
            return null;
        }

        string[] headers = Array.ConvertAll(header.Cells, cell => cell.Text),
            keys = Array.ConvertAll(headers, text => new Heading(text).Key);
        bool Has(params string[] wanted) => Array.TrueForAll(wanted, key => Array.IndexOf(keys, key) >= 0);
        Cell Get(Row row, string key) => Array.IndexOf(keys, key) is >= 0 and var column ? row[column] : Cell.Empty;
        bool isFive = Has("outcomenumber", "name", "datatype", "events1", "total1", "events2", "total2");
        if (!isFive && !Has("analysisname", "study", "experimentalcases", "experimentaln", "controlcases", "controln"))
        {
            return null;
        }

        var rows = WithSwaps(sheet.Rows[(index + 1)..], isFive ? Array.FindIndex(keys, IsSwap) : -1, row =>
            (Get(row, "comparisonnumber").Text, Get(row, "outcomenumber").Text)
        );
        var others = new List<string>();
        var all = (isFive ? ReadFive(rows, Get, others) : ReadWeb(rows, Get, others)).ToList();

        // A review's times to an event are mostly its benefits, so beside counts they are read only on request.
        var counted = all.FindAll(study => !study.IsRatio);
        string[] wanted =
        [
            .. options
                .Outcomes.Select(name => name.Trim())
                .Except(counted.Select(study => study.Outcome), StringComparer.OrdinalIgnoreCase),
        ];
        bool IsRead(Study study) => !study.IsRatio || counted is [] || Array.Exists(wanted, study.MayBeNamed);
        var studies = all.FindAll(IsRead);
        bool hasRatios = studies.Count > counted.Count;
        var repeated = counted
            .DistinctBy(study => study.Number)
            .CountBy(study => study.Outcome, StringComparer.OrdinalIgnoreCase)
            .Where(pair => pair.Value > 1)
            .Select(pair => pair.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        string Name(Study study) => study.IsRatio || repeated.Contains(study.Outcome) ? $"{study.Number} {study.Outcome}" : study.Outcome;
        string[] named = isFive
            ? ["Name", "Events 1", "Total 1", "Events 2", "Total 2", "Group 1", "Group 2"]
            : ["Study", "Experimental cases", "Experimental N", "Control cases", "Control N"];
        string[] counts = Array.ConvertAll(named[1..5], text => new Heading(text).Key);

        // Two rows of a study in one analysis and subgroup are two comparisons, unless they repeat one control.
        var comparisons = studies
            .GroupBy(study =>
                (study.Number, Get(study.Row, isFive ? "name" : "study").Text, (isFive ? study.Added[0] : Get(study.Row, "subgroup")).Text)
            )
            .Where(same =>
                same.DistinctBy(study => (Get(study.Row, counts[2]).Text, Get(study.Row, counts[3]).Text)).Count() > 1
                && !same.First().IsRatio
            )
            .SelectMany(same => same.Select((study, i) => (study.Row.Line, Name: Invariant($"{same.Key.Item2} ({i + 1})"))))
            .ToDictionary();

        // Where a review swaps events and non-events, two more columns have the counts that it analyses.
        int swap = Array.FindIndex(keys, IsSwap);
        bool IsSwapped(Study study) => swap >= 0 && !study.IsRatio && IsYes(study.Row[swap]);
        bool hasSwaps = studies.Exists(IsSwapped);
        Cell Count(Study study, string events, string total) =>
            study.IsRatio ? Cell.Empty
            : IsSwapped(study) && Get(study.Row, total).Ungrouped - Get(study.Row, events).Ungrouped is { } rest ? Cell.Of(rest, "")
            : Get(study.Row, events);
        Cell[] Analysed(Study study) => hasSwaps ? [Count(study, counts[0], counts[1]), Count(study, counts[2], counts[3])] : [];
        Row Extend(Study study)
        {
            var ratio = study.IsRatio ? RevManRatio.Read(key => Get(study.Row, key)) : RevManRatio.None;
            var row = study.Row.Extended(
                headers.Length,
                [new(Name(study)), .. study.Added, .. hasRatios ? ratio ?? RevManRatio.None : [], .. Analysed(study)]
            );

            if (comparisons.TryGetValue(row.Line, out string? numbered))
            {
                row.Cells[Array.IndexOf(keys, isFive ? "name" : "study")] = new(numbered);
            }

            // Beside a ratio, RevMan's counts are for display, and are 0 where none were entered.
            foreach (string key in study.IsRatio ? counts : [])
            {
                row.Cells[Array.IndexOf(keys, key)] = Cell.Empty;
            }

            return ratio is null ? row with { Damage = row.Damage ?? RevManRatio.Misfit } : row;
        }

        var columns = named
            .Zip(["trial", "treatment.y", "treatment.n", "control.y", "control.n", "treatment.arm", "control.arm"])
            .Concat(hasRatios ? RevManRatio.Headers.Zip(["log-hr", "se"]) : [])
            .ToDictionary(pair => pair.Second, pair => pair.First);
        foreach (var (role, name) in options.Columns)
        {
            columns[role] = name;
        }

        List<Phrase> notes =
        [
            Invariant(
                $"Of the export's {rows.Count} rows, {rows.Count - studies.Count} are headings, totals or outcomes that are not dichotomous, and are ignored."
            ),
        ];
        if (comparisons.Count > 0)
        {
            notes.Add(
                $"Rows of one study with different controls in one analysis are taken as separate comparisons: {Spelling.List(comparisons.Values.Distinct())}."
            );
        }

        string[] onRequest = [.. all.Where(study => !IsRead(study)).Select(Name).Distinct()];
        if (onRequest is not [])
        {
            notes.Add(Say($"Analyses of hazard ratios are read only if {Flag.Outcome} names them: {Spelling.List(onRequest)}."));
        }

        string[] added =
        [
            "Outcome",
            .. isFive ? ["Subgroup", "Group 1", "Group 2"] : Array.Empty<string>(),
            .. hasRatios ? RevManRatio.Headers : [],
            .. hasSwaps ? AnalysedHeaders : [],
        ];
        var table = Table.Of(
            sheet,
            header.Line,
            [.. headers.Concat(added).Select(text => new Heading(text))],
            studies.ConvertAll(Extend),
            notes,
            options with
            {
                Columns = columns,
            }
        );
        return table with
        {
            Layout = table.Layout with { Description = $"a {(isFive ? "RevMan 5" : "RevMan Web")} export" },
            OtherOutcomes = others,
            OutcomesOnRequest = onRequest,
            AreEventsNamed = options.Columns.ContainsKey("treatment.y") && options.Columns.ContainsKey("control.y"),
        };
    }

    /// <summary>The question for the outcomes that their review turns round, unless the options have answered it.</summary>
    public static IEnumerable<Phrase> AskOfSwaps(Table table, IEnumerable<(string Outcome, Row Row)> rows)
    {
        var map = table.Map;
        int column =
            table.OtherOutcomes is null || table.AreEventsNamed ? -1 : Array.FindIndex(map.Headings, heading => IsSwap(heading.Key));
        if (column >= 0 && rows.Where(each => IsYes(each.Row[column]) && !each.Row[map["treatment.n"]].IsEmpty).ToList() is [_, ..] swapped)
        {
            Phrase Options(string treatment, string control) =>
                Say($"{ColumnMap.Option("treatment.y", treatment)} {ColumnMap.Option("control.y", control)}");
            yield return Say(
                $"The review swaps events and non-events in {Spelling.List(swapped.Select(each => each.Outcome).Distinct())}, which turns the ratio round. "
                    + $"To count what the review analyses, give {Options(AnalysedHeaders[0], AnalysedHeaders[1])}. "
                    + $"To count the events as they were entered, give {Options(map.HeaderOf("treatment.y"), map.HeaderOf("control.y"))}."
            );
        }
    }

    private static bool IsSwap(string key) => key.StartsWith("swapevent", StringComparison.Ordinal);

    private static bool IsYes(Cell cell) => cell.Text.ToUpperInvariant() is "YES" or "TRUE" or "1";

    // RevMan 5 has the flag on an outcome's heading alone.
    private static List<Row> WithSwaps(List<Row> rows, int column, Func<Row, (string, string)> outcome)
    {
        var swapped = rows.Where(row => column >= 0 && IsYes(row[column])).Select(outcome).ToHashSet();
        return rows.ConvertAll(row =>
            swapped.Contains(outcome(row)) ? row with { Cells = [.. row.Cells.Select((cell, i) => i == column ? new("YES") : cell)] } : row
        );
    }

    // The first row of each comparison, outcome and subgroup is its heading, and holds its totals.
    private static IEnumerable<Study> ReadFive(List<Row> rows, Func<Row, string, Cell> get, List<string> others)
    {
        var (number, outcome, subgroup, dichotomous, isRatio) = ("", "", "", false, false);
        Cell[] labels = [];
        var seen = new HashSet<string>();
        foreach (var row in rows)
        {
            number = get(row, "outcomenumber").IsEmpty ? number : $"{get(row, "comparisonnumber").Text}.{get(row, "outcomenumber").Text}";
            string part = get(row, "subgroupnumber").Text,
                name = get(row, "name").Text;
            if (seen.Add(number))
            {
                (outcome, subgroup, dichotomous) = (name, "", get(row, "datatype").Text.Equals("DIC", StringComparison.OrdinalIgnoreCase));
                labels = [get(row, "grouplabel1"), get(row, "grouplabel2")];
                isRatio = !dichotomous && RevManRatio.IsMeasure(get(row, "effectmeasure"));
                others.AddRange(dichotomous || isRatio || get(row, "datatype").IsEmpty ? [] : [name]);
            }
            else if (!IsNothing(get(row, "subgroupnumber")) && seen.Add($"{number}.{part}"))
            {
                subgroup = name;
            }
            else if (dichotomous || isRatio || row.Damage is not null)
            {
                yield return new(row, number, outcome, [new(subgroup), .. labels], isRatio);
            }
        }
    }

    // The data rows do not state an outcome's type. They fill the columns of the other types with zeros.
    private static IEnumerable<Study> ReadWeb(List<Row> rows, Func<Row, string, Cell> get, List<string> others)
    {
        string[] continuous = ["experimentalmean", "experimentalsd", "controlmean", "controlsd"];
        foreach (
            var analysis in rows.GroupBy(row =>
                (Number: $"{get(row, "analysisgroup").Text}.{get(row, "analysisnumber").Text}", Name: get(row, "analysisname").Text)
            )
        )
        {
            bool Any(params string[] keys) => analysis.Any(row => keys.Any(key => !IsNothing(get(row, key))));
            bool isRatio = RevManRatio.IsMeasure(get(analysis.First(), "effectmeasure"));
            if (
                isRatio
                || Any("experimentalcases", "controlcases")
                || (Any("experimentaln") && !Any([.. continuous, "givmean", "givse", "oe", "variance"]))
            )
            {
                // A study split over subgroups has a row for its whole self too, which is the one that counts.
                bool Applies(Row row, string where) => get(row, "applicability").Text.Equals(where, StringComparison.OrdinalIgnoreCase);
                var whole = analysis.Where(row => Applies(row, "OVERALL_ONLY")).Select(row => get(row, "study").Text).ToHashSet();
                foreach (var row in analysis.Where(row => !Applies(row, "SUBGROUP_ONLY") || !whole.Contains(get(row, "study").Text)))
                {
                    yield return new(row, analysis.Key.Number, analysis.Key.Name, [], isRatio);
                }
            }
            else
            {
                others.Add(analysis.Key.Name);
            }
        }
    }

    private static bool IsNothing(Cell cell) => cell.IsUnknown || cell.Text.All(letter => letter is '0' or '.' or ',');

    // Added is what the study's row inherits from its headings.
    private sealed record Study(Row Row, string Number, string Outcome, Cell[] Added, bool IsRatio)
    {
        // A subgroup's name follows its analysis's.
        public bool MayBeNamed(string name) => name.Split(' ')[0] == Number || name.StartsWith(Outcome, StringComparison.OrdinalIgnoreCase);
    }
}
