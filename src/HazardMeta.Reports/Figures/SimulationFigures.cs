using HazardMeta.Reports.Wording;
using HazardMeta.Simulation;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>Operating characteristics against the true heterogeneity, or against the Weibull shape where only that varies.</summary>
internal static class SimulationFigures
{
    public static readonly string[] Names = ["coverage", "rejection", "bias", "interval-width"];

    public static Figure[] All(SimulationResult result)
    {
        double[] levels = [.. result.Study.Analyses.Select(analysis => analysis.Settings.Level).Distinct()];
        return
        [
            Plot(
                result,
                Names[0],
                "Coverage (%)",
                "The share of intervals that hold the true effect.",
                100,
                row => row.Coverage,
                _ => levels is [var level] ? level : null
            ),
            Plot(
                result,
                Names[1],
                "Rejection (%)",
                "The share of intervals that exclude no effect: the type I error where the true effect is 0, and else the power.",
                100,
                row => row.Rejection,
                effect => effect == 0 && levels is [var level] ? 1 - level : null
            ),
            Plot(result, Names[2], "Bias", "The mean estimate of the log hazard ratio less the true effect.", 1, row => row.Bias, _ => 0),
            Plot(
                result,
                Names[3],
                "Interval width",
                "The mean width of the intervals for the log hazard ratio.",
                1,
                row => row.Width,
                _ => null
            ),
        ];
    }

    private static Figure Plot(
        SimulationResult result,
        string name,
        string title,
        string caption,
        double scale,
        Func<OperatingCharacteristics, Measured> measure,
        Func<double, double?> target
    )
    {
        Scenario Of(OperatingCharacteristics row) => result.Study.Scenarios[row.Scenario - 1];
        bool shapesVary = result.Rows.DistinctBy(row => Of(row).Shape).Count() > 1,
            byShape = shapesVary && result.Rows.DistinctBy(row => Of(row).Heterogeneity).Count() == 1;
        double X(OperatingCharacteristics row) => byShape ? Of(row).Shape : Of(row).Heterogeneity;
        double Y(OperatingCharacteristics row, int errors) =>
            scale
            * Math.Clamp(
                measure(row).Value + errors * measure(row).Error,
                scale == 1 ? double.MinValue : 0,
                scale == 1 ? double.MaxValue : 1
            );
        var analyses = result.Study.Analyses.Select(analysis => analysis.Name).ToList();
        double first = result.Rows.Min(X),
            range = Math.Max(result.Rows.Max(X) - first, 0.1);

        PlotModel Panel(List<OperatingCharacteristics> rows)
        {
            double? line = target(Of(rows[0]).Effect) * scale;
            double low = Math.Min(rows.Min(row => Y(row, -2)), line ?? double.MaxValue),
                high = Math.Max(rows.Max(row => Y(row, 2)), line ?? double.MinValue),
                margin = 0.04 * (high - low) + 1e-3;
            var plot = Panels.Plot(
                Panels.Linear(
                    AxisPosition.Bottom,
                    first - 0.06 * range,
                    first + 1.06 * range,
                    byShape ? "Weibull shape" : "True heterogeneity"
                ),
                Panels.Linear(AxisPosition.Left, low - margin, high + margin, title)
            );
            plot.Series.Add(
                Panels.Line(line is { } y ? [new(first - 0.06 * range, y), new(first + 1.06 * range, y)] : [], Palette.Grey, thickness: 0.8)
            );
            foreach (var (i, analysis) in analyses.Index())
            {
                var (colour, dash, marker) = Palette.Series(i);
                var own = rows.Where(row => row.Analysis == analysis).OrderBy(X).ToList();
                double shift = range * 0.04 * ((i + 0.5) / analyses.Count - 0.5);
                var series = Panels.Line(own.Select(row => new DataPoint(X(row) + shift, Y(row, 0))), colour, dash);
                (series.MarkerType, series.MarkerFill, series.MarkerStroke, series.MarkerSize) = (marker, colour, colour, 3.2);
                plot.Series.Add(
                    Panels.Line(
                        own.SelectMany(row =>
                            new[] { new(X(row) + shift, Y(row, -2)), new(X(row) + shift, Y(row, 2)), DataPoint.Undefined }
                        ),
                        colour,
                        thickness: 0.8
                    )
                );
                plot.Series.Add(series);
            }

            return plot;
        }

        var panels = result
            .Rows.GroupBy(row =>
                $"True effect {Words.Number(Of(row).Effect)}" + (shapesVary && !byShape ? $", shape {Words.Number(Of(row).Shape)}" : "")
            )
            .Select(group => (group.Key, (Func<PlotModel>)(() => Panel([.. group]))))
            .ToList();
        return new Figure(
            name,
            $"{caption} Bars reach two Monte Carlo errors each way.",
            Panels.Arrange(
                panels,
                2,
                250,
                [
                    .. analyses.Select(
                        (analysis, i) => new Key(analysis, Palette.Series(i).Colour, Palette.Series(i).Dash, Palette.Series(i).Marker)
                    ),
                ]
            )
        );
    }
}
