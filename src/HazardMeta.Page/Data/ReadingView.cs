using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Page.Data;

/// <summary>What the page shows of a document before any fit.</summary>
internal static class ReadingView
{
    private const int RowsAtOnce = 100,
        MostColumns = 200,
        MostIssues = 200;

    /// <param name="document">The document as the options have it.</param>
    /// <param name="whole">The same with all its outcomes.</param>
    /// <param name="firstLine">A line of the window that is wanted.</param>
    public static Reading Of(Document document, Document whole, int firstLine)
    {
        var table = document.Table;
        var data = table?.Outcomes is [{ Data: { } only }] ? only : null;
        var network = Network(table);
        var warnings = table?.AllWarnings() ?? [];
        Issue Mark(string text, bool isProblem) => new(PageWords.Of(text), isProblem, Marks.Of(text, table?.Parsed));
        return new(
            table is null
                ? ""
                : Html.Of([
                    new Facts([.. DataSections.Source(table, withColumns: false), .. data is null ? [] : DataSections.Totals(data, null)]),
                    .. RecordSections.Of(table),
                ]),
            [
                .. (table?.AllProblems() ?? document.Failure)
                    .Take(MostIssues)
                    .Select(problem => Mark(problem, true))
                    .OrderBy(issue => issue.Places.FirstOrDefault()?.Line),
                .. warnings.Take(MostIssues).Select(warning => Mark(warning.Message, false)),
            ],
            document.Sheet is null ? null : Window(document, firstLine),
            document.IsRegistry,
            document.SheetNames,
            [.. table?.ArmLabels.Where(label => label.Length > 0) ?? []],
            [
                .. whole.Table?.Records?.Outcomes.Select(term => term.Name) ?? whole.Table?.Outcomes.Select(outcome => outcome.Name) ?? [],
                .. whole.Table?.Parsed?.OutcomesOnRequest ?? [],
            ],
            [.. (network?.Trials.Select(trial => trial.Name) ?? []).Union(data?.Trials.Select(trial => trial.Name) ?? [])],
            [.. data?.HistoricalArms.Select(arm => arm.Name).Distinct() ?? []],
            [.. table?.OtherColumns ?? []],
            [.. network?.Treatments ?? []],
            table?.TimeUnit?.Keyword()
        );
    }

    private static TrialNetwork? Network(TrialTable? table)
    {
        try
        {
            return
                table is { Problems: [], Outcomes.Count: 1, ArmLabels.Count: > 2 } && table.ToNetwork() is { Treatments.Count: > 2 } network
                ? network
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Window Window(Document document, int firstLine)
    {
        var (sheet, parsed) = (document.Sheet!, document.Table?.Parsed);
        int width = Math.Min(MostColumns, sheet.Rows.Max(row => row.Cells.Length));
        var pages = sheet.Rows.Chunk(RowsAtOnce).ToList();
        Column Describe(int column) =>
            parsed?.Map is { } map && column < map.Headings.Length && map.Headings[column].Text is var header
                ? new(
                    header,
                    map.Roles.FirstOrDefault(role => role.Value == column).Key
                        ?? (parsed.Layout.UsedColumns.Contains(column) ? RoleMenu.OfOutcome : ""),
                    header.Length > 0 && map.Header.Named(header).Length == 1
                )
                : new("", "", false);
        Line Show(Row row) =>
            new(
                row.Line,
                [.. Enumerable.Range(0, width).Select(column => row[column].Text)],
                [.. Enumerable.Range(0, width).Select(column => document.Replaced.GetValueOrDefault(new(row.Line, column)))]
            );
        return new(
            sheet.Name,
            parsed?.HeaderLine ?? 0,
            [.. Enumerable.Range(0, width).Select(Describe)],
            RoleMenu.Of(parsed),
            Array.ConvertAll(pages.FindLast(page => page[0].Line <= firstLine) ?? pages[0], Show),
            [.. pages.Select(page => page[0].Line)],
            document.CanCorrect
        );
    }
}
