using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Finds the row of a sheet that heads its table.</summary>
internal static class HeaderChoice
{
    /// <summary>
    /// The table under the first row that names all required columns. Failing that, it is under the text that stands above the numbers,
    /// or else under the row that names most. Null for an empty sheet.
    /// </summary>
    public static Table? Find(Sheet sheet, ReadOptions options)
    {
        if (options.HeaderLine is { } line)
        {
            return sheet.Rows.FindIndex(row => row.Line == line) is >= 0 and var given ? Under(sheet, given, options) : null;
        }

        int? natural = AboveNumbers(sheet);
        Table? best = null;
        for (int index = 0; index < Math.Min(sheet.Rows.Count, Sheet.HeaderRows); index++)
        {
            var row = sheet.Rows[index];
            bool isTitle = index < natural && 2 * Filled(row) < Filled(sheet.Rows[natural.Value]),
                isData = index > natural && IsData(row) && Filled(row) <= Filled(sheet.Rows[natural.Value]) + 1;
            if (isData || (isTitle && Filled(row) == 1))
            {
                continue;
            }

            var table = Under(sheet, index, options);
            if (table.Map.IsComplete)
            {
                return table;
            }

            if (best is not null && table.Map.Header.LooksLikeData)
            {
                continue;
            }

            bool isBetter =
                best is null
                || table.Score > best.Score + (best.HeaderLine == sheet.Rows[natural ?? 0].Line && natural is not null ? 1 : 0);
            best = !isTitle && (isBetter || (index == natural && table.Score >= best!.Score)) ? table : best;
        }

        return best;
    }

    /// <summary>Whether a row has several figures.</summary>
    public static bool IsData(Row row) => row.Cells.Count(cell => cell.Ungrouped is not null || CountText.Of(cell).Total is not null) > 1;

    private static int Filled(Row row) => row.Cells.Count(cell => !cell.IsEmpty);

    // The last row of several words before the first row of numbers.
    private static int? AboveNumbers(Sheet sheet) =>
        sheet.Rows.FindIndex(0, Math.Min(sheet.Rows.Count, Sheet.HeaderRows), IsData) is > 0 and var first
        && sheet.Rows.FindLastIndex(first - 1, row =>
            2 * Filled(row) > Filled(sheet.Rows[first])
            && !Array.Exists(row.Cells, cell => cell.IsFigure)
            && !Table.AreUnits(row, ofTime: true)
        )
            is >= 0
                and var text
            ? text
            : null;

    // The row above may hold the arms' names, each spanning its columns.
    private static Table Under(Sheet sheet, int index, ReadOptions options) =>
        (RevManLayout.Read(sheet, index, options) ?? Table.At(sheet, index, 1, options)) is var single
        && single.Score < 2 * DelimitedText.Complete
        && index > 0
        && Table.At(sheet, index, 2, options) is var stacked
        && (
            stacked is { Map.IsComplete: true, Layout.IsWide: true }
            || (!single.Map.IsComplete && SideHeadings.TwoArms(stacked.Map.Header) is not null)
            || (!single.Map.IsComplete && !single.Map.Header.LooksLikeData && RepeatsHeaders(single) && !RepeatsHeaders(stacked))
        )
            ? stacked
            : single;

    // A column can be given a role only by a header of its own.
    private static bool RepeatsHeaders(Table table) =>
        table.Map.Headings.Where(heading => heading.Text != "").CountBy(heading => heading.Text).Any(same => same.Value > 1);
}
