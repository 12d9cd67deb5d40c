using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures with a point for each trial or arm.</summary>
internal static class ScatterFigures
{
    private const int MostNamed = 12;

    public static Figure Bubble(FitResult fit, string covariate, string name)
    {
        var trend = fit.Trends[covariate];
        var bubbles = fit
            .Data.Trials.Zip(ClassicalEstimates.OwnHazardRatios(fit), (trial, own) =>
                (X: Words.Characteristic(trial, covariate).Number!.Value, Crude: own)
            )
            .Where(bubble => bubble.Crude is not null)
            .Select(bubble => (bubble.X, Y: bubble.Crude!.Median, Size: 1 / Math.Log(bubble.Crude.Upper / bubble.Crude.Lower)))
            .OrderByDescending(bubble => bubble.Size)
            .ToList();
        PlotModel Build()
        {
            double margin = 0.05 * (trend[^1].Value - trend[0].Value),
                low = trend[0].Value - margin,
                high = trend[^1].Value + margin;
            var ratios = new LogAxis(
                AxisPosition.Left,
                [
                    .. bubbles.SelectMany(bubble => new[] { bubble.Y * 1.1, bubble.Y / 1.1 }),
                    .. trend.SelectMany(point => new[] { point.HazardRatio.Lower, point.HazardRatio.Upper }),
                ]
            )
            {
                Title = "Hazard ratio (log scale)",
            };
            double Within(double ratio) => Math.Clamp(ratio, ratios.Minimum, ratios.Maximum);
            IEnumerable<DataPoint> Along(Func<Estimate, double> part) =>
                trend.Select(point => new DataPoint(point.Value, Within(part(point.HazardRatio))));
            var plot = Panels.Plot(
                Panels.Linear(AxisPosition.Bottom, low, high, covariate.Replace("{", " {", StringComparison.Ordinal)),
                ratios
            );
            plot.Series.Add(Panels.Band(Along(ratio => ratio.Upper), Along(ratio => ratio.Lower)));
            plot.Series.Add(Panels.Line([new(low, 1), new(high, 1)], Palette.Ink, thickness: 0.8));
            plot.Series.Add(Panels.Line(Along(ratio => ratio.Median), Palette.Blue, thickness: 2));
            var points = new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerFill = OxyColor.FromAColor(90, Palette.Grey),
                MarkerStroke = Palette.Ink,
                MarkerStrokeThickness = 0.8,
            };
            points.Points.AddRange(
                bubbles.Select(bubble => new ScatterPoint(bubble.X, Within(bubble.Y), Math.Max(2.5, 18 * bubble.Size / bubbles[0].Size)))
            );
            plot.Series.Add(points);
            return plot;
        }

        int without = fit.Data.Trials.Count - bubbles.Count;
        return new Figure(
            name,
            $"The hazard ratio against {covariate}, with any other covariates at their means. A bubble's area is in proportion to the precision of its trial's own estimate."
                + (
                    without > 0
                        ? $" The {Words.Count(without, "trial")} without an estimate of {(without == 1 ? "its" : "their")} own still {(without == 1 ? "enters" : "enter")} the model."
                        : ""
                ),
            Panels.Arrange(
                [("", Build)],
                1,
                400,
                [
                    new("Trial alone", Palette.Grey, Marker: MarkerType.Circle),
                    new("Regression", Palette.Blue, LineStyle.Solid),
                    new($"{Words.Percent(fit.Settings.Level)} credible band", Palette.PaleBlue),
                ]
            )
        );
    }

    public static Figure Predictions(IReadOnlyList<PredictiveCheck> checks, double level)
    {
        var named = checks.Where(check => check.StandsOut).OrderBy(check => check.TailProbability).Take(MostNamed).ToList();
        var panels = new[] { ("y", "Events (y)"), ("z", "Drop-outs (z)"), ("m", "Fatal events (m)") }
            .Select(count => (Title: count.Item2, Checks: checks.Where(check => check.Count == count.Item1).ToList()))
            .Where(count => count.Checks.Count > 0)
            .Select(count => (count.Title, (Func<PlotModel>)(() => PredictionPanel(count.Checks, named))))
            .ToList();
        return new Figure(
            "predictive-checks",
            "Each arm's reported count against the counts that the fitted model replicates for it, on square-root axes. Arms with equal counts are moved slightly apart.",
            Panels.Arrange(
                panels,
                Math.Max(2, panels.Count),
                280,
                [
                    new($"Predicted median and {Words.Percent(level)} interval", Palette.Blue, LineStyle.Solid, MarkerType.Circle),
                    new("Stands out (p < 0.05)", Palette.Orange, LineStyle.Solid, MarkerType.Triangle),
                ],
                [.. named.Select((check, i) => Invariant($"{i + 1}. {Words.Describe(check, 60)}")).DefaultIfEmpty("No arm stands out.")]
            )
        );
    }

    private static PlotModel PredictionPanel(List<PredictiveCheck> checks, List<PredictiveCheck> named)
    {
        double top = 1.04 * Math.Sqrt(Math.Max(4, checks.Max(check => Math.Max(check.Observed, check.Predicted.Upper))));
        var plot = Panels.Plot(new RootAxis(AxisPosition.Bottom, top, "Reported"), new RootAxis(AxisPosition.Left, top, "Predicted"));
        plot.Series.Add(Panels.Line([new(0, 0), new(top, top)], Palette.Grey, LineStyle.Dash, 0.8));
        foreach (bool standsOut in (bool[])[false, true])
        {
            var colour = standsOut ? Palette.Orange : Palette.Blue;
            var intervals = Panels.Line(
                [],
                OxyColor.FromAColor(standsOut ? (byte)255 : (byte)130, colour),
                thickness: standsOut ? 1.6 : 0.9
            );
            var medians = new ScatterSeries
            {
                MarkerType = standsOut ? MarkerType.Triangle : MarkerType.Circle,
                MarkerSize = standsOut ? 4.5 : 2.2,
                MarkerFill = colour,
            };
            foreach (var (i, check) in checks.Index().Where(pair => pair.Item.StandsOut == standsOut))
            {
                double x = Math.Sqrt(check.Observed) + top * 0.03 * (i * 0.618 % 1 - 0.5),
                    y = Math.Sqrt(check.Predicted.Median);
                intervals.Points.AddRange([
                    new(x, Math.Sqrt(check.Predicted.Lower)),
                    new(x, Math.Sqrt(check.Predicted.Upper)),
                    DataPoint.Undefined,
                ]);
                medians.Points.Add(new ScatterPoint(x, y));
                if (named.IndexOf(check) is >= 0 and var place)
                {
                    plot.Annotations.Add(
                        new TextAnnotation
                        {
                            Text = Invariant($"{place + 1}"),
                            TextPosition = new DataPoint(x, y),
                            Offset = new ScreenVector(12, 8),
                            StrokeThickness = 0,
                            FontWeight = FontWeights.Bold,
                        }
                    );
                }
            }

            plot.Series.Add(intervals);
            plot.Series.Add(medians);
        }

        return plot;
    }

    /// <summary>An axis of the square roots of counts, labelled with the counts.</summary>
    private sealed class RootAxis : LinearAxis
    {
        public RootAxis(AxisPosition position, double top, string title)
        {
            (Position, Minimum, Maximum, Title) = (position, -0.04 * top, top, title);
            LabelFormatter = root => root * root < 9999 ? Invariant($"{root * root:F0}") : Invariant($"{root * root / 1000:F0}k");
            Panels.Style(this);
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            List<double> ticks = [0];
            foreach (
                double root in Enumerable
                    .Range(0, 24)
                    .Select(i => Math.Sqrt((i % 3 * (i % 3) + 1) * Math.Pow(10, i / 3)))
                    .Where(root => root <= Maximum)
            )
            {
                if (root - ticks[^1] > 0.13 * Maximum)
                {
                    ticks.Add(root);
                }
            }

            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
        }
    }
}
