using HazardMeta.Screening;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>The two sides' incidences as a pair of dots in each row of an <see cref="IntervalPlot"/>.</summary>
/// <param name="highest">The largest of them.</param>
internal sealed class DotPanel(double highest)
{
    public const double Width = 170;

    public void Draw(Canvas canvas, double left, double top, double bottom, IEnumerable<(Incidence Shares, double Y)> rows)
    {
        var axis = Panels.Linear(AxisPosition.Bottom, 0, Math.Max(0.1, 106 * highest));
        var plot = Panels.Plot(axis, null);
        (plot.PlotMargins, axis.IntervalLength) = (new OxyThickness(0, 0, 0, 30), 34);
        canvas.Plot(plot, new OxyRect(left, top, Width, bottom - top + 30));
        canvas.Line(left, top - 3, left, bottom, Palette.Grey, 0.7);
        canvas.Text(left + Width / 2, bottom + 50, "Patients with it, %", HorizontalAlignment.Center);
        foreach (var (shares, y) in rows)
        {
            canvas.Line(axis.Transform(100 * shares.Control), y, axis.Transform(100 * shares.Treatment), y, Palette.Grey);
            Dots(canvas, axis.Transform(100 * shares.Control), axis.Transform(100 * shares.Treatment), y);
        }

        Dots(canvas, left + 2, left + 78, top - 14);
        canvas.Text(left + 10, top - 14, "Control", bold: true);
        canvas.Text(left + 86, top - 14, "Treatment", bold: true);
    }

    private static void Dots(Canvas canvas, double control, double treatment, double y)
    {
        canvas.Ring(control, y, 4, Palette.Ink);
        canvas.Shape(Palette.Orange, new(treatment - 4.2, y + 3.6), new(treatment, y - 4.4), new(treatment + 4.2, y + 3.6));
    }
}
