using HazardMeta.Checks;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>The chance of ruling out a margin, against the size of the next trial.</summary>
internal static class DesignFigure
{
    public const string Name = "design";

    public static Figure Of(NextTrial next)
    {
        (string Label, Func<TrialSize, double> Chance, double Ceiling)[] lines =
        [
            ("The trial alone", size => size.Alone, next.AloneCeiling),
            ("Pooled with the present evidence", size => size.Pooled, next.PooledCeiling),
        ];
        double most = 1.03 * next.Sizes[^1].Events;
        PlotModel Build()
        {
            var plot = Panels.Plot(
                Panels.Linear(AxisPosition.Bottom, 0, most, "Events in the new trial"),
                Panels.Linear(AxisPosition.Left, -2, 102, "Chance (%)")
            );
            foreach (var (i, (_, chance, ceiling)) in lines.Index())
            {
                var (colour, dash, marker) = Palette.Series(i);
                var series = Panels.Line(next.Sizes.Select(size => new DataPoint(size.Events, 100 * chance(size))), colour, dash);
                (series.MarkerType, series.MarkerFill, series.MarkerSize) = (marker, colour, 3.5);
                plot.Series.Add(Panels.Line([new(0, 100 * ceiling), new(most, 100 * ceiling)], colour, LineStyle.Dot, 1));
                plot.Series.Add(series);
            }

            return plot;
        }

        return new(
            Name,
            $"The chance that the upper {Words.Percent(next.Fit.Settings.Level)} limit of the hazard ratio falls below the margin. The dotted lines are for a trial of unlimited size.",
            Panels.Arrange(
                [(Invariant($"Ruling out a hazard ratio of {next.Margin}"), Build)],
                1,
                320,
                [
                    .. lines.Select(
                        (line, i) => new Key(line.Label, Palette.Series(i).Colour, Palette.Series(i).Dash, Palette.Series(i).Marker)
                    ),
                ]
            )
        );
    }
}
