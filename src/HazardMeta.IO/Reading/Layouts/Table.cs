using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A trial that is left out, and why, in words that follow "because".</summary>
internal sealed record SetAsideTrial(string Name, Phrase Reason);

/// <summary>A sheet's header, its layout, and the rows under it.</summary>
internal sealed record Table(Sheet Sheet, int HeaderLine, Layout Layout, List<Row> Rows, List<Phrase> Notes)
{
    public ColumnMap Map => Layout.Map;

    /// <summary>The line on which its header starts.</summary>
    public int FirstLine { get; init; } = HeaderLine;

    /// <summary>The lines below the header that turned out to be notes.</summary>
    public HashSet<int> PassedOver { get; } = [];

    /// <summary>In an export of a whole review, its outcomes that are neither counts of patients nor hazard ratios; null for any other table.</summary>
    public IReadOnlyList<string>? OtherOutcomes { get; init; }

    /// <summary>Its outcomes that are read only if they are named, and were not.</summary>
    public IReadOnlyList<string> OutcomesOnRequest { get; init; } = [];

    /// <summary>In such an export, whether the user has named both columns of events.</summary>
    public bool AreEventsNamed { get; init; }

    /// <summary>The trials that were left out before the table was made.</summary>
    public SetAsideTrial[] SetAside { get; init; } = [];

    /// <summary>What chose its rows; null if it has them all.</summary>
    public RowFilter? Filter { get; init; }

    /// <summary>Whether it was made of registry records, so that no trial can be another's copy and no column can mean more than it says.</summary>
    public bool IsDerived { get; init; }

    /// <summary>How well the header was understood, to choose among rows, delimiters and sheets.</summary>
    public int Score =>
        Math.Min(Map.Roles.Count, DelimitedText.Complete - 1)
        + DelimitedText.Complete
            * (
                !Map.IsComplete ? 0
                : Map.Problems.Count > 0 ? 1
                : 2
            );

    public static Table Of(Sheet sheet, int headerLine, Heading[] headings, List<Row> rows, List<Phrase> notes, ReadOptions options)
    {
        var header = new Header(headings, rows);
        var own = options.Columns.Where(column =>
            !options.IsOneOfSeveral
            || (!Roles.OfPatient.Contains(column.Key) && (column.Value is "none" or "" || header.Named(column.Value) is not []))
        );
        return new(sheet, headerLine, Layout.Match(header, options with { Columns = own.ToDictionary() }), rows, notes);
    }

    /// <summary>The table whose header is the row at an index, or that row and the one above.</summary>
    public static Table At(Sheet sheet, int index, int height, ReadOptions options)
    {
        var rows = sheet.Rows[(index + 1)..];
        string[] headers =
            height == 1 ? Array.ConvertAll(sheet.Rows[index].Cells, cell => cell.Text) : Stack(sheet.Rows[index - 1], sheet.Rows[index]);
        List<Phrase> notes =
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

        var headings = Array.ConvertAll(headers, text => new Heading(text));
        if (rows is [var units, _, ..] && AreUnits(units))
        {
            headings =
            [
                .. headings.Select(
                    (heading, column) =>
                        units[column].Text == "%" || new Heading(units[column].Text).Unit is not null
                            ? heading.With(units[column].Text)
                            : heading
                ),
            ];
            notes.Add(Invariant($"Line {units.Line} is taken as the columns' units."));
            rows = rows[1..];
        }

        return Of(sheet, sheet.Rows[index].Line, headings, rows, notes, options) with { FirstLine = sheet.Rows[index - height + 1].Line };
    }

    /// <summary>Whether a row gives the columns' units; <paramref name="ofTime"/>, with one of time among them, and so not their names.</summary>
    public static bool AreUnits(Row row, bool ofTime = false) =>
        (!ofTime || Array.Exists(row.Cells, cell => new Heading(cell.Text).Unit is not null))
        && !Array.Exists(row.Cells, cell => cell.StartsAsNumber)
        && row.Cells.Where(cell => !cell.IsUnknown).Select(cell => new Heading(cell.Text)).ToList() is [_, ..] cells
        && 2
            * cells.Count(cell =>
                cell.IsPercentage
                || (
                    cell.Words is [_, ..]
                    && Array.TrueForAll(cell.Words, word =>
                        Vocabulary.Unit(word) is not null || Vocabulary.Units.Concat(Vocabulary.People).Contains(word.ToLowerInvariant())
                    )
                )
            )
            > cells.Count;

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
