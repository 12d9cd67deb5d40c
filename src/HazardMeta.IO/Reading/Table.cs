using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A sheet's header, the roles of its columns, and the rows under it.</summary>
internal sealed record Table(Sheet Sheet, int HeaderLine, ColumnMap Map, List<Row> Rows, List<string> Notes)
{
    /// <summary>The name of the program whose export this is, if it is one.</summary>
    public string? Export { get; init; }

    /// <summary>How well the header was understood, to choose among rows, delimiters and sheets.</summary>
    public int Score => Map.Roles.Count + (Map.IsComplete ? 100 : 0) + (Map.IsComplete && Map.Problems.Count == 0 ? 100 : 0);

    /// <summary>Takes as the header the first row that names all required columns, or else the one that names most. Null for an empty sheet.</summary>
    public static Table? Find(Sheet sheet, ReadOptions options)
    {
        Table? best = null;
        for (int index = 0; index < Math.Min(sheet.Rows.Count, Sheet.HeaderRows) && best?.Map.IsComplete != true; index++)
        {
            var table = RevMan.Read(sheet, index, options) ?? At(sheet, index, 1, options);
            if (table.Score < 200 && index > 0 && At(sheet, index, 2, options) is { Map.IsComplete: true, Map.IsWide: true } stacked)
            {
                table = stacked;
            }

            best = best is null || table.Score > best.Score ? table : best;
        }

        return best;
    }

    public static Table Of(Sheet sheet, int headerLine, string[] headers, List<Row> rows, List<string> notes, ReadOptions options)
    {
        var sample = rows[..Math.Min(rows.Count, 500)];
        bool HoldsNumbers(int column) =>
            sample.TrueForAll(row => row[column].IsUnknown) || sample.Exists(row => row[column].StartsAsNumber);
        return new Table(
            sheet,
            headerLine,
            new ColumnMap(Array.ConvertAll(headers, text => new Heading(text)), HoldsNumbers, options),
            rows,
            notes
        );
    }

    private static Table At(Sheet sheet, int index, int height, ReadOptions options)
    {
        var rows = sheet.Rows[(index + 1)..];
        string[] headers =
            height == 1 ? Array.ConvertAll(sheet.Rows[index].Cells, cell => cell.Text) : Stack(sheet.Rows[index - 1], sheet.Rows[index]);
        List<string> notes =
            index >= height
                ? [Invariant($"What stands above the header, which is on line {sheet.Rows[index - height + 1].Line}, is ignored.")]
                : [];

        // R's write.table gives the row names no header, so every row has one cell more.
        if (
            sheet.Delimiter is not null
            && rows.Count > 0
            && rows.TrueForAll(row => row.Cells.Length == headers.Length + 1)
            && rows.Exists(row => !row.Cells[^1].IsEmpty)
            && rows.DistinctBy(row => row[0].Text).Count() == rows.Count
            && (rows.TrueForAll(row => row[0].Text.All(char.IsAsciiDigit)) || rows.TrueForAll(row => !row[1].StartsAsNumber))
        )
        {
            headers = ["", .. headers];
            notes.Add("The first column has no header and is taken as R's row names.");
        }

        return Of(sheet, sheet.Rows[index].Line, headers, rows, notes, options);
    }

    // A header of two rows, in which an arm's name spans its columns.
    private static string[] Stack(Row upper, Row lower)
    {
        var headers = new string[Math.Max(upper.Cells.Length, lower.Cells.Length)];
        string span = "";
        for (int column = 0; column < headers.Length; column++)
        {
            bool alone = lower[column].IsEmpty || lower[column].ContinuesMerge;
            span =
                alone ? ""
                : upper[column].IsEmpty ? span
                : upper[column].Text;
            headers[column] = alone ? upper[column].Text : $"{span} {lower[column].Text}".Trim();
        }

        return headers;
    }
}
