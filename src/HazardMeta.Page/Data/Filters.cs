using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>What the menus of a filter offer: the data's own columns, and their values.</summary>
internal static class Filters
{
    private const int MostValues = 5000;

    /// <summary>The columns that a condition can name, by what they choose. Identifiers of patients are not among them.</summary>
    public static Choice[] Columns(Document document)
    {
        var parts = document.Table?.OfEachFile.ToList() ?? [];
        var ofPatients =
            from header in parts.SelectMany(part => part.Patients?.Headers ?? []).OrderBy(header => header.Kind)
            from text in header.Texts
            where !header.Identifies(text)
            select new Choice(text, text, header.Kind == PatientRows.Adae ? "Of events" : "Of patients");
        var ofRows = parts
            .Where(part => part.Parsed?.Map.IsComplete == true)
            .SelectMany(part => part.Parsed!.Map.Headings)
            .Select(heading => new Choice(heading.Text, heading.Text, "Of rows"));
        return
        [
            .. ofPatients
                .Concat(ofRows)
                .Where(column => column.Value != "" && !column.Value.AsSpan().ContainsAny("=<>"))
                .DistinctBy(column => column.Value),
        ];
    }

    /// <summary>A value that fewer than five patients share is left off, unless it is a term, which every screen lists.</summary>
    public static ColumnValues Values(Document document, string header)
    {
        var tables = (document.Table?.OfEachFile ?? []).Select(part => part.Parsed).OfType<Table>();
        var ofRows =
            from table in tables
            from column in table.Map.Header.Named(header)
            from row in table.Rows
            select (Cell: row[column], MayBeShown: true);
        var all = ofRows
            .Concat(PatientFiles(document, header).SelectMany(file => OfPatients(file, header)))
            .Where(each => !each.Cell.IsUnknown)
            .ToList();
        double? Number(Cell cell) => Condition.Number(cell, document.Options.DecimalMark);
        string[] shown =
        [
            .. all.Where(each => each.MayBeShown && !each.Cell.Text.Contains(';'))
                .Select(each => each.Cell)
                .OrderBy(Number)
                .ThenBy(cell => cell.Text, StringComparer.OrdinalIgnoreCase)
                .Select(cell => cell.Text)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Take(MostValues),
        ];
        int different = all.Select(each => each.Cell.Text).Distinct(StringComparer.OrdinalIgnoreCase).Count();
        return new(shown, all is not [] && all.TrueForAll(each => Number(each.Cell) is not null), shown.Length == different);
    }

    // A reading drops the cells that it has no use for, so the files are read again with this column.
    private static IEnumerable<PatientFile> PatientFiles(Document document, string header)
    {
        var options = document.Options with { Shared = new([header]), IsOneOfSeveral = document.More is not [] };
        return from held in document.Table?.HasPatients == true ? document.Inputs : []
               let file = InputFile.Of(held.Bytes, held.Path)
               where Download.Of(file.Name, file.Open) is null
               from patients in PatientFile.In(TableChoice.Open(file, options, startOnly: true), file, options)
               select patients;
    }

    private static IEnumerable<(Cell Cell, bool MayBeShown)> OfPatients(PatientFile file, string header)
    {
        if (file.Header.Identifies(header) || file.Column(header) is not { } column)
        {
            return [];
        }

        bool isTerm = file.Header["outcome"] is not null && file.Header.Of("outcome") == header;
        Func<int, int> patient = file.Header["patient"] is { } place ? row => file.Table.Columns[place].Codes[row] : row => row;
        return Enumerable
            .Range(0, file.Table.Count)
            .GroupBy(row => column.Codes[row], patient)
            .Select(same => (column.Values[same.Key], isTerm || same.Distinct().Count() >= PatientLevels.Fewest));
    }
}
