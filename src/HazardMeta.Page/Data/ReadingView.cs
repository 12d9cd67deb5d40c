using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Page.Data;

/// <summary>What the page shows of a document before any fit.</summary>
internal static class ReadingView
{
    private const int RowsAtOnce = 100,
        MostIssues = 200;

    /// <param name="document">The document as the options have it.</param>
    /// <param name="whole">The same with all its outcomes.</param>
    /// <param name="firstLine">A line of the window that is wanted.</param>
    public static Reading Of(Document document, Document whole, int firstLine)
    {
        var table = document.Table;
        var (curve, problems) = document.HasDoses ? WithDoses(table) : (null, null);
        var data = curve is null && table?.Outcomes is [{ Data: { } only }] ? only : null;
        var (include, exclude) = document.Subset;
        bool IsTicked(string name) => Spelling.Find(name, exclude) is null && (include is [] || Spelling.Find(name, include) is not null);
        var ticked = data is null ? null : new TrialSet([.. data.Trials.Where(trial => IsTicked(trial.Name))], data.TimeUnit, [.. data.HistoricalArms.Where(arm => include is not [] || IsTicked(arm.Name))]);
        var network = Network(table);
        var warnings = curve?.Warnings ?? table?.AllWarnings() ?? [];
        var dosed = curve?.Trials.Where(trial => IsTicked(trial.Name)).ToList();
        bool typed = document.Analysed != document.Original && PatientFile.MayBeIn(document.Analysed.Bytes, document.Analysed.Path, new());
        Place[] Cells(Location? location, string? code) =>
            location is not null && document.Parsed is { } parsed && (document.More is [] || location.File == document.Analysed.Path)
                ? Marks.Of(location, code, parsed)
                : [];
        return new(
            table is null
                ? ""
                : Html.Of([
                    new Facts([
                        .. DataSections.Source(table, withColumns: table.HasPatients || table.Parts is not []),
                        .. ticked is null
                            ? []
                            : DataSections.Totals(ticked, new() { Include = include, Exclude = exclude }, saysIfUsed: false),
                        .. dosed is null
                            ? []
                            : DataSections
                                .Totals(dosed, curve!.TimeUnit)
                                .Concat(DataSections.Subset(new() { Include = include, Exclude = exclude })),
                    ]),
                    .. RecordSections.Of(table),
                ]),
            [
                .. (problems ?? table?.AllFaults() ?? document.Failure)
                    .Take(MostIssues)
                    .Select(problem => new Issue(PageWords.Of(problem.Message), true, Cells(problem.Location, problem.Code)))
                    .OrderBy(issue => issue.Places.FirstOrDefault()?.Line),
                .. document is { HasCorrections: true, Edited: null, Table.HasPatients: true }
                    ?
                    [
                        new(
                            "The rows are now read as patients, so your corrections to them are not used. Make those in the file, and open it again.",
                            false,
                            []
                        ),
                    ]
                    : Array.Empty<Issue>(),
                .. warnings
                    .Take(MostIssues)
                    .Select(warning => new Issue(PageWords.Of(warning.Message), false, Cells(warning.Location, warning.Code))),
            ],
            document.Edited is null || typed ? null : Window(document, firstLine),
            document.IsRegistry,
            document.SheetNames,
            document.Parsed is { } parsed && !parsed.Map.Has("arm") && SideHeadings.TwoArms(parsed.Map.Header) is var (one, other)
                ? [one, other]
                : [.. table?.ArmLabels.Where(label => label.Length > 0) ?? []],
            [
                .. whole.Table?.Records?.Outcomes.Select(term => term.Name) ?? whole.Table?.Names ?? [],
                .. whole.Table?.Parsed?.OutcomesOnRequest ?? [],
            ],
            [.. ((network ?? curve)?.Trials.Select(trial => trial.Name) ?? []).Union(Trials(table))],
            [.. data?.HistoricalArms.Select(arm => arm.Name).Distinct() ?? []],
            [.. table?.OtherColumns ?? []],
            [.. network?.Treatments ?? []],
            (table?.TimeUnit ?? data?.TimeUnit)?.Keyword()
        )
        {
            MayBeKept = [.. document.Aggregate.Select(file => Sha256.Of(file.Bytes))],
            HasPatients = table?.HasPatients == true,
            HasTypedPatients = typed,
            DoseColumns =
            [
                .. table?.Columns.Where(column => column.Key == "dose").Select(column => column.Value).Union(table.OtherColumns) ?? [],
            ],
        };
    }

    // A curve also takes a trial that compares doses alone. Both are null where the table is not yet that of one outcome.
    private static (TrialNetwork? Curve, IReadOnlyList<Problem>? Problems) WithDoses(TrialTable? table)
    {
        try
        {
            return table is { Problems: [], Outcomes.Count: 1 } ? (table.ToNetwork(isOneDrug: true), []) : (null, null);
        }
        catch (InputException exception)
        {
            return (null, exception.Faults);
        }
    }

    // Where outcomes are made on demand, the first is that of any event, which every trial has.
    private static IEnumerable<string> Trials(TrialTable? table) =>
        table?.Outcomes.Take(table.CommonWarnings is null ? int.MaxValue : 1).SelectMany(outcome => outcome.Data?.Trials ?? []).Select(trial => trial.Name) ?? [];

    /// <summary>Null unless the table is one of three or more treatments.</summary>
    public static TrialNetwork? Network(TrialTable? table)
    {
        try
        {
            return
                table is { Problems: [], Outcomes.Count: 1 } and ({ ArmLabels.Count: > 2 } or { Records: not null }) && table.ToNetwork() is { Treatments.Count: > 2 } network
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
        var (edited, sheet, parsed) = (document.Edited!, document.Edited!.Shown, document.Parsed);
        int width = Math.Min(EditedSheet.MostColumns, sheet.Rows.Max(row => row.Cells.Length));
        var pages = sheet.Rows.Chunk(RowsAtOnce).ToList();
        Column Describe(int column) =>
            edited.IsIgnored(column) ? new("", "", true, IsIgnored: true)
            : parsed?.Map is { } map && column < map.Headings.Length && map.Headings[column].Text is var header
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
                [.. Enumerable.Range(0, width).Select(column => edited.Replaced.GetValueOrDefault(new(row.Line, column)))]
            );
        return new(
            sheet.Name,
            parsed?.HeaderLine ?? 0,
            [.. Enumerable.Range(0, width).Select(Describe)],
            RoleMenu.Of(parsed),
            Array.ConvertAll(pages.FindLast(page => page[0].Line <= firstLine) ?? pages[0], Show),
            [.. pages.Select(page => page[0].Line)],
            document.CanCorrect,
            document.Changes.Length
        );
    }
}
