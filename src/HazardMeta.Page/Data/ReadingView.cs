using HazardMeta.Analysis;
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
    private const int MostIssues = 200;

    /// <param name="document">The document as the options have it.</param>
    /// <param name="whole">The same with all its outcomes.</param>
    /// <param name="firstLine">A line of the window that is wanted.</param>
    /// <param name="allArms">The same without its choice of a treatment, if it has one.</param>
    public static Reading Of(Document document, Document whole, int firstLine, Document? allArms = null)
    {
        var table = document.Table;
        var (curve, problems) = document.HasDoses ? WithDoses(table) : (null, null);
        var data = curve is null && table?.Outcomes is [{ Data: { } only }] ? only : null;
        var (include, exclude) = document.Subset;
        bool IsTicked(string name) => Spelling.Find(name, exclude) is null && (include is [] || Spelling.Find(name, include) is not null);
        var ticked = data is null ? null : new TrialSet([.. data.Trials.Where(trial => IsTicked(trial.Name))], data.TimeUnit, [.. data.HistoricalArms.Where(arm => include is not [] || IsTicked(arm.Name))]);
        var network = Network((allArms ?? document).Table);
        var patients = table?.OfEachFile.Select(part => part.Patients).OfType<PatientSource>().ToList() ?? [];
        string[] otherColumns = [.. table?.OtherColumns ?? []];
        string? doseColumn =
            table?.Columns.FirstOrDefault(column => column.Key == "dose").Value
            ?? Array.Find(otherColumns, header => new IO.Reading.Heading(header).Rank("dose") is not null);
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
                .. (document.LostDrafts is [_, ..] lost ? lost : problems ?? table?.AllFaults() ?? document.Failure)
                    .Take(MostIssues)
                    .Select(problem => Issue.Of(problem, Cells(problem.Location, problem.Code)))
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
                .. warnings.Take(MostIssues).Select(warning => Issue.Of(warning, Cells(warning.Location, warning.Code))),
            ],
            typed ? null : TableWindow.Of(document, firstLine),
            document.IsRegistry,
            document.SheetNames,
            document.Parsed is { } parsed && !parsed.Map.Has("arm") && SideHeadings.TwoArms(parsed.Map.Header) is var (one, other)
                ? [one, other]
                : [.. table?.ArmLabels.Where(label => label.Length > 0) ?? []],
            [
                .. whole.Table?.Records?.Outcomes.Select(term => term.Name) ?? whole.Table?.Names ?? [],
                .. whole.Table?.Parsed?.OutcomesOnRequest ?? [],
            ],
            [.. ((Network(table) ?? curve)?.Trials.Select(trial => trial.Name) ?? []).Union(Trials(table))],
            [.. data?.HistoricalArms.Select(arm => arm.Name).Distinct() ?? []],
            otherColumns,
            [.. network?.Treatments ?? []],
            (table?.TimeUnit ?? data?.TimeUnit)?.Keyword()
        )
        {
            MayBeKept = [.. document.Aggregate.Select(file => Sha256.Of(file.Bytes))],
            HasPatients = table?.HasPatients == true,
            HasTypedPatients = typed,
            Cleared = Privacy.ClearedDrafts(document, whole),
            FileNames = [.. document.More.Prepend(document.Original).Select(file => Path.GetFileName(file.Path))],
            DoseColumn = doseColumn,
            DoseColumns = [.. otherColumns.Prepend(doseColumn).OfType<string>().Distinct()],
            TermColumn = table?.Patients is { HasDates: true } adam
                ? Array.Find(adam.Headers, header => header.Kind == PatientRows.Adae && header["outcome"] is not null)?.Of("outcome")
                : null,
            Reference = document.HasDoses ? null : ReferenceIfOnlyNetwork(table),
            FilterColumns = Filters.Columns(document),
            SubgroupColumns = [.. otherColumns.Union(patients.SelectMany(source => source.Levels?.Columns ?? []))],
        };
    }

    /// <summary>The reference that a network takes by default, where the table is a network and no one comparison; and else null.</summary>
    public static string? ReferenceIfOnlyNetwork(TrialTable? table)
    {
        try
        {
            return Network(table) is { } network && table!.AllFaults() is not []
                ? NetworkIntake.Of(network, new(), null).Treatments[0]
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    // A curve also takes a trial that compares doses alone. Both are null where the table is not yet that of one outcome.
    private static (TrialNetwork? Curve, IReadOnlyList<Problem>? Problems) WithDoses(TrialTable? table) =>
        table is { Faults: [], Outcomes.Count: 1 } ? table.TryToNetwork(isOneDrug: true) : (null, null);

    // Where outcomes are made on demand, the first is that of any event, which every trial has.
    private static IEnumerable<string> Trials(TrialTable? table) =>
        table?.Outcomes.Take(table.CommonWarnings is null ? int.MaxValue : 1).SelectMany(outcome => outcome.Data?.Trials ?? []).Select(trial => trial.Name) ?? [];

    /// <summary>Null unless the table is one of three or more treatments.</summary>
    public static TrialNetwork? Network(TrialTable? table)
    {
        if (table is not { Faults: [], Outcomes.Count: 1 } || (table.ArmLabels.Count <= 2 && table.Records is null))
        {
            return null;
        }

        return table.TryToNetwork(isOneDrug: false).Network is { Treatments.Count: > 2 } network ? network : null;
    }
}
