using HazardMeta.Diagnostics;
using HazardMeta.Screening;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>How an interval is drawn.</summary>
internal enum Glyph
{
    Square,
    Ring,
    Diamond,
    Outline,
    Bar,
    Range,
}

internal sealed record Mark(Estimate Estimate, Glyph Glyph);

/// <summary>One line of an interval plot: its name, its other cells from left to right, and its marks. Without either, it is a heading.</summary>
internal sealed record IntervalRow(string Name, string[] Cells, params Mark[] Marks)
{
    public bool Bold { get; init; }

    public bool RuleAbove { get; init; }

    /// <summary>The colour of a disc before its last cell.</summary>
    public OxyColor? Disc { get; init; }

    /// <summary>Drawn as dots before the ratio's axis.</summary>
    public Incidence? Shares { get; init; }

    public static IntervalRow Heading(string text) => new(text, []) { Bold = true };
}

/// <summary>A table with hazard ratios drawn on a log axis between its columns: the forest plot and its kin.</summary>
/// <param name="headers">The name's header, then each cell's; a line break in one gives it two lines.</param>
/// <param name="cellsBeforePlot">How many of the cells stand to the left of the axis.</param>
/// <param name="rows">The lines.</param>
internal sealed class IntervalPlot(string[] headers, int cellsBeforePlot, IReadOnlyList<IntervalRow> rows)
{
    private const double Margin = 10,
        Gap = 14,
        PlotWidth = 300,
        NameWidth = 270,
        RowHeight = 20,
        LineHeight = 14,
        HeaderHeight = 44;
    private const int RowsPerPage = 62,
        RowsUnbroken = 14,
        RowsPerStrip = 4,
        MostRowsInOneImage = 250;

    private readonly DotPanel? dots = rows.Max(row => row.Shares is { } shares ? Math.Max(shares.Control, shares.Treatment) : (double?)null)
        is { } highest
        ? new(highest)
        : null;

    /// <summary>A dotted line at this hazard ratio.</summary>
    public double? Reference { get; init; }

    /// <summary>What a ratio below 1 favours, and what one above it does.</summary>
    public (string Below, string Above) Sides { get; init; } = ("treatment", "control");

    /// <summary>The rows come in sets of so many, which a page does not part if it can hold one.</summary>
    public int RowsTogether { get; init; } = 1;

    /// <summary>What each kind of mark means.</summary>
    public (Glyph Glyph, string Meaning)[] Legend { get; init; } = [];

    public Figure ToFigure(string name, string caption)
    {
        // Crude intervals from a few events are far wider than all else, so beyond tenfold only their centres widen the axis.
        double[] extent =
        [
            .. rows.SelectMany(row => row.Marks)
                .SelectMany(mark =>
                    mark.Glyph == Glyph.Ring
                        ?
                        [
                            Math.Max(mark.Estimate.Median * 1.2, Math.Min(mark.Estimate.Upper, 10)),
                            Math.Min(mark.Estimate.Median / 1.2, Math.Max(mark.Estimate.Lower, 0.1)),
                        ]
                        : new[] { mark.Estimate.Lower, mark.Estimate.Upper }
                )
                .DefaultIfEmpty(1),
        ];
        double[] widths =
        [
            .. headers.Select(
                (header, column) =>
                    Math.Max(
                        header.Split('\n').Max(line => Canvas.Measure(line, bold: true)),
                        rows.Where(row => row.Cells.Length > 0)
                            .Select(row => Canvas.Measure(column == 0 ? row.Name : row.Cells[column - 1], bold: row.Bold))
                            .DefaultIfEmpty()
                            .Max()
                    )
            ),
        ];
        widths[0] = Math.Min(widths[0], NameWidth);
        widths[^1] += rows.Any(row => row.Disc is not null) ? 14 : 0;
        int together = RowsTogether <= RowsPerPage ? RowsTogether : 1,
            sets = rows.Count / together,
            pages = (sets - 1) / (RowsPerPage / together) + 1;
        var (whole, ends) = Lay([.. rows], widths, extent);
        int strip = RowsTogether is > 1 and <= RowsUnbroken ? RowsTogether : 1;
        bool MayBreakAfter(int i) =>
            (i + 1) % (strip > 1 ? strip : RowsPerStrip) == 0
            && i < rows.Count - 3
            && rows[i].Cells.Length > 0
            && (strip > 1 || rows[i + 1] is { Bold: false } or { Cells: [] });
        return new Figure(name, caption, whole)
        {
            Pages =
                pages == 1
                    ? [whole]
                    : [.. rows.Chunk((sets + pages - 1) / pages * together).Select(part => Lay(part, widths, extent).Drawing)],
            Breaks = rows.Count is > RowsUnbroken and <= MostRowsInOneImage
                ? [HeaderHeight - 1, .. ends.Where((_, i) => MayBreakAfter(i))]
                : [],
        };
    }

    private static void DrawMark(
        Canvas canvas,
        Glyph glyph,
        (double Low, double Centre, double High) x,
        double y,
        double left,
        double right
    )
    {
        var colour = glyph switch
        {
            Glyph.Ring => Palette.Grey,
            Glyph.Bar => Palette.Orange,
            Glyph.Range => Palette.PaleOrange,
            _ => Palette.Blue,
        };
        double low = Math.Clamp(x.Low, left, right),
            high = Math.Clamp(x.High, left, right),
            centre = Math.Clamp(x.Centre, left, right);
        bool cutLow = x.Low < left - 0.01,
            cutHigh = x.High > right + 0.01;
        if (glyph == Glyph.Outline)
        {
            canvas.DrawPolygon(
                [new(low, y), new(centre, y - 6), new(high, y), new(centre, y + 6)],
                OxyColors.White,
                colour,
                1.4,
                EdgeRenderingMode.Automatic,
                null,
                LineJoin.Round
            );
        }
        else if (glyph == Glyph.Diamond)
        {
            canvas.Shape(colour, new(low, y), new(centre, y - 7), new(high, y), new(centre, y + 7));
        }
        else
        {
            canvas.Line(
                Math.Min(high, low + (cutLow ? 4 : 0)),
                y,
                Math.Max(low, high - (cutHigh ? 4 : 0)),
                y,
                colour,
                glyph switch
                {
                    Glyph.Bar => 4,
                    Glyph.Range => 8,
                    Glyph.Ring => 1,
                    _ => 1.6,
                }
            );
        }

        foreach (var (tip, back) in new[] { (left, cutLow ? 7 : 0), (right, cutHigh ? -7 : 0) }.Where(arrow => arrow.Item2 != 0))
        {
            double half = glyph is Glyph.Bar or Glyph.Range or Glyph.Diamond or Glyph.Outline ? 5 : 3;
            canvas.Shape(colour, new(tip, y), new(tip + back, y - half), new(tip + back, y + half));
        }

        if (centre == x.Centre && glyph == Glyph.Ring)
        {
            canvas.Ring(centre, y, 2.8, colour);
        }
        else if (centre == x.Centre && glyph == Glyph.Square)
        {
            canvas.Box(centre - 3.2, y - 3.2, 6.4, 6.4, colour);
        }
    }

    private (Drawing Drawing, double[] Ends) Lay(IntervalRow[] part, double[] widths, double[] extent)
    {
        // Names are set from the left, and every other column ends at its edge.
        var edges = new double[widths.Length];
        double x = Margin,
            plotLeft = 0;
        for (int column = 0; column < widths.Length; column++)
        {
            x = (edges[column] = x + widths[column]) + Gap;
            if (column == cellsBeforePlot)
            {
                x = (plotLeft = x + 6 + (dots is null ? 0 : DotPanel.Width + 2 * Gap)) + PlotWidth + Gap;
            }
        }

        double width = Math.Max(x - Gap + Margin, Legend.Sum(key => 58 + Canvas.Measure(key.Meaning)) + Margin),
            bottom = HeaderHeight;
        var names = Array.ConvertAll(part, row => Canvas.Wrap(row.Name, row.Cells.Length == 0 ? plotLeft - Margin : widths[0], row.Bold));
        var spans = names
            .Zip(part, (lines, row) => (Top: bottom += row.RuleAbove ? 6 : 0, Bottom: bottom += RowHeight + LineHeight * (lines.Count - 1)))
            .ToArray();
        bottom += 4;
        var drawing = new Drawing(Math.Ceiling(width), bottom + (Legend.Length > 0 ? 88 : 64), canvas =>
        {
            DrawHeaders(canvas, edges, width);
            foreach (var (i, row) in part.Index())
            {
                DrawCells(canvas, row, names[i], spans[i], edges, width, i % 2 == 1 && row.Cells.Length > 0 && !row.Bold);
            }

            dots?.Draw(
                canvas,
                plotLeft - DotPanel.Width - 2 * Gap,
                HeaderHeight,
                bottom,
                part.Zip(spans)
                    .Where(row => row.First.Shares is not null)
                    .Select(row => (row.First.Shares!, (row.Second.Top + row.Second.Bottom) / 2))
            );
            var axis = DrawAxis(canvas, extent, plotLeft, bottom);
            foreach (var (i, row) in part.Index())
            {
                foreach (var (estimate, glyph) in row.Marks)
                {
                    double y =
                        (spans[i].Top + spans[i].Bottom) / 2
                        + (
                            !Array.Exists(row.Marks, mark => mark.Glyph == Glyph.Ring) || row.Marks.Length == 1 ? 0
                            : glyph == Glyph.Ring ? -4
                            : 3
                        );
                    DrawMark(
                        canvas,
                        glyph,
                        (axis.Transform(estimate.Lower), axis.Transform(estimate.Median), axis.Transform(estimate.Upper)),
                        y,
                        plotLeft,
                        plotLeft + PlotWidth
                    );
                }
            }

            DrawLegend(canvas, bottom + 74);
        });
        return (drawing, Array.ConvertAll(spans, span => span.Bottom));
    }

    private void DrawHeaders(Canvas canvas, double[] edges, double width)
    {
        foreach (var (column, header) in headers.Index())
        {
            foreach (var (fromBottom, line) in header.Split('\n').Reverse().Index())
            {
                canvas.Text(
                    column == 0 ? Margin : edges[column],
                    HeaderHeight - 14 - fromBottom * 15,
                    line,
                    column == 0 ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                    bold: true
                );
            }
        }

        canvas.Line(Margin, HeaderHeight - 3, width - Margin, HeaderHeight - 3, Palette.Ink);
    }

    private static void DrawCells(
        Canvas canvas,
        IntervalRow row,
        List<string> name,
        (double Top, double Bottom) span,
        double[] edges,
        double width,
        bool shaded
    )
    {
        if (row.RuleAbove)
        {
            canvas.Line(Margin, span.Top - 3, width - Margin, span.Top - 3, Palette.Grey, 0.7);
        }

        if (shaded)
        {
            canvas.Box(Margin - 3, span.Top, width - 2 * Margin + 6, span.Bottom - span.Top, Palette.Faint);
        }

        foreach (var (i, line) in name.Index())
        {
            canvas.Text(Margin, span.Top + RowHeight / 2 + i * LineHeight, line, bold: row.Bold);
        }

        if (row.Disc is { } colour)
        {
            canvas.DrawEllipse(
                new OxyRect(edges[^1] - Canvas.Measure(row.Cells[^1]) - 14, (span.Top + span.Bottom) / 2 - 5, 10, 10),
                colour,
                colour,
                0,
                EdgeRenderingMode.Automatic
            );
        }

        foreach (var (i, cell) in row.Cells.Index())
        {
            canvas.Text(edges[i + 1], (span.Top + span.Bottom) / 2, cell, HorizontalAlignment.Right, row.Bold);
        }
    }

    private LogAxis DrawAxis(Canvas canvas, double[] extent, double left, double bottom)
    {
        var axis = new LogAxis(AxisPosition.Bottom, extent);
        var plot = Panels.Plot(axis, null);
        plot.PlotMargins = new OxyThickness(0, 0, 0, 30);
        canvas.Plot(plot, new OxyRect(left, HeaderHeight, PlotWidth, bottom - HeaderHeight + 30));
        // A page that has only the top of a long plot needs the scale too.
        axis.GetTickValues(out var ticks, out _, out _);
        foreach (double tick in rows.Count > RowsUnbroken ? ticks : [])
        {
            canvas.Text(axis.Transform(tick), HeaderHeight - 14, axis.FormatValue(tick), HorizontalAlignment.Center, colour: Palette.Grey);
        }

        double one = axis.Transform(1);
        canvas.Line(one, HeaderHeight - 3, one, bottom, Palette.Ink, 0.8);
        if (Reference > axis.Minimum && Reference < axis.Maximum)
        {
            canvas.Line(
                axis.Transform(Reference.Value),
                HeaderHeight - 3,
                axis.Transform(Reference.Value),
                bottom,
                Palette.Blue,
                0.8,
                LineStyle.Dash
            );
        }

        canvas.Text(one - 8, bottom + 32, $"← Favours {Sides.Below}", HorizontalAlignment.Right, colour: Palette.Grey);
        canvas.Text(one + 8, bottom + 32, $"Favours {Sides.Above} →", colour: Palette.Grey);
        canvas.Text(left + PlotWidth / 2, bottom + 50, "Hazard ratio (log scale)", HorizontalAlignment.Center);
        return axis;
    }

    private void DrawLegend(Canvas canvas, double y)
    {
        double x = Margin;
        foreach (var (glyph, meaning) in Legend)
        {
            DrawMark(canvas, glyph, (x, x + 14, x + 28), y, x, x + 28);
            canvas.Text(x + 34, y, meaning);
            x += 58 + Canvas.Measure(meaning);
        }
    }
}
