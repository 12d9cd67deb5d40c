using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Wording;
using MathNet.Numerics.Distributions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HazardMeta.Reports.Figures;

/// <summary>The trials' own estimates against their standard errors.</summary>
internal static class FunnelFigure
{
    public const string Name = "funnel";
    private const int FewestTrials = 10;

    /// <summary>Null with fewer than ten trials that have events in both arms, or a ratio.</summary>
    public static Figure? Of(FitResult fit)
    {
        double z = Normal.InvCDF(0, 1, (1 + fit.Settings.Level) / 2),
            pooled = fit.HazardRatio.Median;
        // With no event in an arm, the prior would decide where a trial lies.
        var trials = fit.Data.Trials;
        var points = ClassicalEstimates
            .OwnHazardRatios(fit)
            .Where((_, i) => trials[i] is { Control.ShowsEvents: true, Treatment.ShowsEvents: true } or { Treatment.Ratio: not null })
            .OfType<Estimate>()
            .Select(own => (Ratio: own.Median, Error: Math.Log(own.Upper / own.Lower) / (2 * z)))
            .ToList();
        if (points.Count < FewestTrials)
        {
            return null;
        }

        PlotModel Build()
        {
            double deepest = 1.08 * points.Max(point => point.Error);
            var ratios = new LogAxis(
                AxisPosition.Bottom,
                [
                    pooled * Math.Exp(-z * deepest),
                    pooled * Math.Exp(z * deepest),
                    .. points.SelectMany(point => new[] { point.Ratio * 1.1, point.Ratio / 1.1 }),
                ]
            )
            {
                Title = "Hazard ratio (log scale)",
            };
            var errors = Panels.Linear(AxisPosition.Left, 0, deepest, "Standard error of the log");
            (errors.StartPosition, errors.EndPosition) = (1, 0);
            double Within(double ratio) => Math.Clamp(ratio, ratios.Minimum, ratios.Maximum);
            IEnumerable<DataPoint> Edge(int side) =>
                Enumerable
                    .Range(0, 61)
                    .Select(i => deepest * i / 60)
                    .Select(error => new DataPoint(Within(pooled * Math.Exp(side * z * error)), error));

            var plot = Panels.Plot(ratios, errors);
            plot.Series.Add(Panels.Band(Edge(1), Edge(-1)));
            plot.Series.Add(Panels.Line([new(1, 0), new(1, deepest)], Palette.Ink, thickness: 0.8));
            plot.Series.Add(Panels.Line(Edge(0).Where((_, i) => i % 60 == 0), Palette.Blue, LineStyle.Dash));
            var series = new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerSize = 3.5,
                MarkerFill = OxyColor.FromAColor(170, Palette.Ink),
            };
            series.Points.AddRange(points.Select(point => new ScatterPoint(Within(point.Ratio), point.Error)));
            plot.Series.Add(series);
            return plot;
        }

        int without = fit.Data.Trials.Count - points.Count;
        return new Figure(
            Name,
            "Funnel plot of the trials' own estimates. A lopsided funnel can mean that small trials are missing or differ from large ones, but with few events an estimate and its standard error are also related by arithmetic alone."
                + (without > 0 ? $" It lacks the {Words.Count(without, "trial")} without events in both arms." : ""),
            Panels.Arrange(
                [("", Build)],
                1,
                380,
                [
                    new("Trial alone", Palette.Ink, Marker: MarkerType.Circle),
                    new("Pooled", Palette.Blue, LineStyle.Dash),
                    new($"Where {Words.Percent(fit.Settings.Level)} would lie without heterogeneity", Palette.PaleBlue),
                ]
            )
        );
    }
}
