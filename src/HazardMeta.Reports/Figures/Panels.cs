using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HazardMeta.Reports.Figures;

/// <summary>One entry of a legend: a line, a marker, both, or a filled box if it has neither.</summary>
internal sealed record Key(string Label, OxyColor Colour, LineStyle Dash = LineStyle.None, MarkerType Marker = MarkerType.None);

/// <summary>The plots' common look, and their arrangement in a grid under one legend.</summary>
internal static class Panels
{
    public const double FigureWidth = 900;
    private const double TitleHeight = 22,
        LegendHeight = 22;

    public static T Style<T>(T axis)
        where T : Axis
    {
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor, axis.MinorTickSize, axis.MajorTickSize) = (
            LineStyle.Solid,
            Palette.Ink,
            Palette.Ink,
            0,
            4
        );
        return axis;
    }

    public static LinearAxis Linear(AxisPosition position, double low, double high, string? title = null) =>
        Style(
            new LinearAxis
            {
                Position = position,
                Minimum = low,
                Maximum = high > low ? high : low + 1,
                Title = title,
                IntervalLength = position == AxisPosition.Left ? 34 : 62,
                LabelFormatter = value => (Math.Round(value, 12) + 0.0).ToString("G6", CultureInfo.InvariantCulture),
            }
        );

    public static PlotModel Plot(Axis x, Axis? y)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            TextColor = Palette.Ink,
            DefaultFontSize = 11,
            Padding = new OxyThickness(0),
            PlotAreaBorderThickness = new OxyThickness(0),
            PlotMargins = new OxyThickness(
                y?.IsAxisVisible != true ? 16
                    : y.Title is null ? 46
                    : 60,
                4,
                16,
                x.Title is null ? 26 : 44
            ),
        };
        plot.Axes.Add(x);
        plot.Axes.Add(
            y
                ?? new LinearAxis
                {
                    Position = AxisPosition.Left,
                    IsAxisVisible = false,
                    Minimum = 0,
                    Maximum = 1,
                }
        );
        return plot;
    }

    public static LineSeries Line(IEnumerable<DataPoint> points, OxyColor colour, LineStyle dash = LineStyle.Solid, double thickness = 1.6)
    {
        var line = new LineSeries
        {
            Color = colour,
            LineStyle = dash,
            StrokeThickness = thickness,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.3,
        };
        line.Points.AddRange(points);
        return line;
    }

    public static AreaSeries Band(IEnumerable<DataPoint> upper, IEnumerable<DataPoint> lower)
    {
        var band = new AreaSeries
        {
            Fill = Palette.PaleBlue,
            Color = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 0.01,
        };
        band.Points.AddRange(upper);
        band.Points2.AddRange(lower);
        return band;
    }

    /// <summary>The panels row by row, with any lines of text below. Each is built anew for every format, since rendering changes a plot.</summary>
    public static Drawing Arrange(
        IReadOnlyList<(string Title, Func<PlotModel> Build)> panels,
        int columns,
        double panelHeight,
        IReadOnlyList<Key> legend,
        params string[] footer
    )
    {
        var places = new List<ScreenPoint>();
        double x = 8,
            top = legend.Count > 0 ? LegendHeight : 0;
        foreach (var key in legend)
        {
            double width = 50 + Canvas.Measure(key.Label);
            (x, top) = x + width > FigureWidth && x > 8 ? (8, top + LegendHeight) : (x, top);
            places.Add(new ScreenPoint(x, top - 9));
            x += width;
        }

        double panelWidth = (FigureWidth - 8) / columns,
            rowHeight = panelHeight + TitleHeight,
            bottom = top + 6 + rowHeight * ((panels.Count + columns - 1) / columns);
        return new Drawing(FigureWidth, bottom + 18 * footer.Length + 4, canvas =>
        {
            foreach (var (key, place) in legend.Zip(places))
            {
                DrawKey(canvas, key, place);
            }

            foreach (var (i, (title, build)) in panels.Index())
            {
                double left = 4 + i % columns * panelWidth,
                    y = top + 6 + i / columns * rowHeight;
                canvas.Text(
                    left + panelWidth / 2,
                    y + 10,
                    Canvas.Wrap(title, panelWidth - 6, bold: true, mostLines: 1)[0],
                    HorizontalAlignment.Center,
                    bold: true
                );
                canvas.Plot(build(), new OxyRect(left, y + TitleHeight, panelWidth, panelHeight));
            }

            foreach (var (i, line) in footer.Index())
            {
                canvas.Text(12, bottom + 18 * i + 9, line);
            }
        });
    }

    private static void DrawKey(Canvas canvas, Key key, ScreenPoint at)
    {
        if (key.Dash != LineStyle.None)
        {
            canvas.Line(at.X, at.Y, at.X + 28, at.Y, key.Colour, 1.6, key.Dash);
        }

        if (key.Marker != MarkerType.None)
        {
            canvas.DrawMarker(
                new ScreenPoint(at.X + 14, at.Y),
                key.Marker,
                null,
                3.5,
                key.Colour,
                key.Colour,
                1,
                EdgeRenderingMode.Automatic
            );
        }
        else if (key.Dash == LineStyle.None)
        {
            canvas.Box(at.X + 6, at.Y - 5, 22, 10, key.Colour);
        }

        canvas.Text(at.X + 34, at.Y, key.Label);
    }
}
