using HazardMeta.IO.Patients;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>The part of the first file that the page shows as a table.</summary>
internal static class TableWindow
{
    private const int RowsAtOnce = 100;

    /// <summary>Null if there is nothing to show or to choose.</summary>
    public static Window? Of(Document document, int firstLine) =>
        document.Edited is not null ? OfRows(document, firstLine)
        : document.PatientColumns is var (sheet, header) ? OfHeader(sheet, header)
        : null;

    // Patients' rows are never shown, but their columns still need roles.
    private static Window OfHeader(string? sheet, PatientHeader header)
    {
        string[] texts = [.. header.Texts.Take(EditedSheet.MostColumns)];
        var columns = texts.Select(
            (text, column) =>
                new Column(
                    text,
                    header.Roles.FirstOrDefault(role => role.Value == column).Key ?? "",
                    text != "" && header.Header.Named(text) is [_]
                )
        );
        return new(
            sheet,
            header.Line,
            [.. columns],
            RoleMenu.OfPatients,
            [new(header.Line, texts, new string?[texts.Length])],
            [header.Line],
            CanCorrect: false,
            Changes: 0
        );
    }

    private static Window OfRows(Document document, int firstLine)
    {
        var (edited, sheet, parsed) = (document.Edited!, document.Edited!.Shown, document.Parsed);
        int width = Math.Min(EditedSheet.MostColumns, sheet.Rows.Max(row => row.Cells.Length));
        var pages = sheet.Rows.Chunk(RowsAtOnce).ToList();
        bool hasHeader = parsed is not null && (parsed.Map.IsComplete || !parsed.Map.Header.LooksLikeData);
        Column Describe(int column) =>
            edited.IsIgnored(column) ? new("", "", true, IsIgnored: true)
            : parsed?.Map is { } map && column < map.Headings.Length && map.Headings[column].Text is var header
                ? new(
                    header,
                    map.Roles.FirstOrDefault(role => role.Value == column).Key
                        ?? (parsed.Layout.UsedColumns.Contains(column) ? RoleMenu.OfOutcome : ""),
                    header.Length > 0 && hasHeader && map.Header.Named(header).Length == 1
                )
            : new("", "", false);
        Line Show(Row row) =>
            new(
                row.Line,
                [.. Enumerable.Range(0, width).Select(column => row[column].Text)],
                [.. Enumerable.Range(0, width).Select(column => edited.Replaced.GetValueOrDefault(new(row.Line, column)))],
                edited.AddedLines.Contains(row.Line)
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
