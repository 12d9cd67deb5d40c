using System.Xml.Linq;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Figures;
using static HazardMeta.Reports.Documents.Word.Markup;

namespace HazardMeta.Reports.Documents.Word;

/// <summary>Word tables whose columns fit the page.</summary>
internal static class Tables
{
    private const int Padding = 170;
    private static readonly int[] Sizes = [18, 16, 14];

    public static XElement Of(Facts facts)
    {
        int label = (int)Math.Min(3200, 1.12 * facts.Items.Max(item => Width(item.Label, 20)));
        return Table(
            "Facts",
            [label, TextWidth - label],
            facts.Items.Select(item =>
                W("tr", W("trPr", W("cantSplit")), Cell(item.Label, "FactLabel"), Cell(CommandLineWords.Of(item.Value), "FactValue"))
            )
        );
    }

    /// <summary>Whether its words fit across an upright page, in the smallest type.</summary>
    public static bool FitsUpright(Grid grid) => Widths(grid, Sizes[^1], _ => true).Sum() < TextWidth;

    public static XElement Of(Grid grid, int width)
    {
        // An interval is not broken where there is room, and a minus sign never is.
        var joined = grid with
        {
            Rows =
            [
                .. grid.Rows.Select(row =>
                    row.Select(
                            (cell, column) =>
                                grid.IsRight(column)
                                    ? WithMinusSigns(cell).Replace(" to ", "\u00A0to\u00A0", StringComparison.Ordinal)
                                    : cell
                        )
                        .ToArray()
                ),
            ],
        };
        grid = Widths(joined, Sizes[^1], _ => true).Sum() < width ? joined : grid;

        // A column needs its longest word, and would like its longest cell. Numbers give way only after the type has shrunk.
        double[] Unbroken(int size) => Widths(grid, size, column => !grid.IsRight(column));
        int size = Sizes.FirstOrDefault(size => Unbroken(size).Sum() < 0.92 * width, Sizes[^1]);
        double[] least = Unbroken(size) is var whole && whole.Sum() < 0.92 * width ? whole : Widths(grid, size, _ => true),
            most = Widths(grid, size, _ => false);
        double share = Math.Clamp((width - least.Sum()) / (most.Sum() - least.Sum() + 1), 0, 1),
            squeeze = Math.Min(1, width / least.Sum());
        XElement Row(string[] cells, bool isHeader, Depth depth = Depth.Plain) =>
            W(
                "tr",
                W("trPr", W("cantSplit"), isHeader ? W("tblHeader") : null),
                cells.Select(
                    (text, column) =>
                        Cell(
                            text,
                            isHeader ? "TableHeading" : "TableText",
                            grid.IsRight(column),
                            size,
                            column > 0 && depth == Depth.Part ? Depth.Plain : depth
                        )
                )
            );
        return Table(
            "Results",
            [.. least.Zip(most, (low, high) => (int)(squeeze * (low + share * (high - low))))],
            grid.Rows.Select((row, i) => Row(row, false, grid.Depths.ElementAtOrDefault(i))).Prepend(Row(grid.Headers, true))
        );
    }

    private static double[] Widths(Grid grid, int size, Func<int, bool> wraps) =>
        [
            .. grid.Headers.Select(
                (header, column) =>
                    grid
                        .Rows.SelectMany(row => wraps(column) ? row[column].Split(' ') : [row[column]])
                        .Select(text => Width(text, size))
                        .Concat(header.Split(' ').Select(word => 1.12 * Width(word, size)))
                        .Max()
            ),
        ];

    // A size is in half points, and a width in twentieths of a point. The measure is of a wider font than Arial.
    private static double Width(string text, int size) => 10.4 * Canvas.Measure(text, size) + Padding;

    private static XElement Cell(string text, string style, bool isRight = false, int? size = null, Depth depth = Depth.Plain) =>
        W(
            "tc",
            W(
                "p",
                W(
                    "pPr",
                    Value("pStyle", style),
                    depth == Depth.Heading ? W("keepNext") : null,
                    depth == Depth.Part ? W("ind", A("left", Padding)) : null,
                    isRight ? Value("jc", "right") : null
                ),
                Run(text, depth == Depth.Heading ? W("b") : null, size is { } half ? Value("sz", half) : null)
            )
        );

    private static XElement Table(string style, int[] widths, IEnumerable<XElement> rows) =>
        W(
            "tbl",
            W(
                "tblPr",
                Value("tblStyle", style),
                W("tblW", A("w", widths.Sum()), A("type", "dxa")),
                W("tblLayout", A("type", "fixed")),
                W("tblLook", A("val", "0420"))
            ),
            W("tblGrid", widths.Select(width => W("gridCol", A("w", width)))),
            rows.Select(row =>
            {
                row.Elements(Main + "tc")
                    .Zip(widths)
                    .ToList()
                    .ForEach(cell => cell.First.AddFirst(W("tcPr", W("tcW", A("w", cell.Second), A("type", "dxa")))));
                return row;
            })
        );
}
