using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;

namespace HazardMeta.Page.Data;

/// <summary>Decides what is known to hold no patient's row. A browser keeps nothing else, so any doubt counts against a file.</summary>
internal static class Privacy
{
    /// <summary>Registry records, and the files that were read without problems as tables of arms and have no other table.</summary>
    public static HeldFile[] AggregateFiles(Document document) =>
        [.. document.Inputs.Prepend(document.Original).Distinct().Where(file => IsAggregate(file, document))];

    /// <summary>The drafts that stand in the header of such a table, or in one of its rows that has no problem in any outcome.</summary>
    /// <param name="document">The document as the options have it.</param>
    /// <param name="whole">The same with all its outcomes.</param>
    public static Dictionary<string, string> ClearedDrafts(Document document, Document whole)
    {
        if (document.Edited is not { } edited || whole.Parsed is not { } parsed || !document.Aggregate.Contains(document.Analysed))
        {
            return [];
        }

        var faults = IsOfArms(whole.Table!) ? [] : whole.Table!.AllFaults();
        var lines = parsed
            .Rows.Select(row => row.Line)
            .Except(parsed.PassedOver)
            .Except(faults.SelectMany(problem => problem.Location?.Lines ?? []))
            .ToHashSet();
        return edited
            .Drafts.Where(each => each.Draft.Text is not null && (lines.Contains(each.Place.Line) || each.Place.Line <= parsed.HeaderLine))
            .DistinctBy(each => each.Draft.Draft)
            .ToDictionary(each => each.Draft.Draft!, each => each.Draft.Text!);
    }

    private static bool IsAggregate(HeldFile file, Document document)
    {
        if (Download.Of(file.Path, () => new MemoryStream(file.Bytes)) is not null)
        {
            return true;
        }

        return document.Part(file == document.Original ? document.Analysed : file) is { Parsed: { } parsed } table
            && IsOfArms(table)
            && !PatientFile.MayBeIn(file.Bytes, file.Path, document.Options)
            && !HasOtherTable(file, parsed.Sheet.Name, document.Options);
    }

    private static bool IsOfArms(TrialTable table) =>
        table is { HasPatients: false, Faults: [], Outcomes: [_, ..] }
        && (table.AllFaults() is [] || IsNetwork(table, false) || IsNetwork(table, true));

    private static bool IsNetwork(TrialTable table, bool isOneDrug) => table.TryToNetwork(isOneDrug).Network is { Trials: [_, ..] };

    // Under headers that we do not know, any other sheet with rows of several cells may list patients.
    private static bool HasOtherTable(HeldFile file, string? read, ReadOptions options)
    {
        if (read is null)
        {
            return false;
        }

        try
        {
            var plain = new ReadOptions { Encoding = options.Encoding };
            return TableChoice
                .Open(InputFile.Of(file.Bytes, file.Path), plain, startOnly: true)
                .Sheets.Where(sheet => sheet.Name != read && sheet.Rows.Count(row => row.Cells.Count(cell => !cell.IsEmpty) > 2) > 1)
                .Any(sheet => !IsOfArms(TrialTable.FromBytes(file.Bytes, file.Path, plain with { Sheet = sheet.Name })));
        }
        catch (InputException)
        {
            return true;
        }
    }
}
