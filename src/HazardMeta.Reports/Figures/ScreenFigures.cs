using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures of a screen.</summary>
internal static class ScreenFigures
{
    private const int FewestRows = 20,
        MostRows = 60,
        MostLabels = 20;
    private const double Height = 460;

    public static string[] Names { get; } = ["screen", "volcano"];

    /// <summary>The flagged outcomes and the next few: incidences as dots, and hazard ratios as a forest.</summary>
    public static Figure Leading(Screen screen)
    {
        static int Group(ScreenedOutcome outcome) =>
            outcome.Flagged ? 0
            : outcome.DependsOnTiming ? 1
            : 2;
        int shown = Math.Clamp(screen.Outcomes.Count(outcome => Group(outcome) < 2) + 5, FewestRows, MostRows);
        var first = screen.Outcomes.OrderBy(Group).Take(shown).ToList();
        var rows = first.Select(
            (outcome, i) =>
                new IntervalRow(
                    outcome.Name + (outcome.Fit.Convergence.Converged ? "" : " (not converged)"),
                    [Words.Ratio(outcome.Fit), Words.Harm(outcome)],
                    new Mark(
                        outcome.Fit.HazardRatio,
                        outcome.Flagged ? Glyph.Square
                            : outcome.DependsOnTiming ? Glyph.Outline
                            : Glyph.Ring
                    )
                )
                {
                    RuleAbove = i > 0 && Group(outcome) != Group(first[i - 1]),
                    Shares = outcome.Incidence,
                }
        );
        return new IntervalPlot(
            ["Outcome", $"Hazard ratio\n({Words.Percent(screen.Outcomes[0].Fit.Settings.Level)} CrI)", "P(harm)"],
            0,
            [.. rows]
        )
        {
            Legend =
            [
                (Glyph.Square, "Flagged"),
                .. first.Exists(outcome => outcome.DependsOnTiming) ? new[] { (Glyph.Outline, "Depends on timing") } : [],
                (Glyph.Ring, "Not flagged"),
            ],
        }.ToFigure(
            Names[0],
            $"{(screen.Outcomes.Count > shown ? Invariant($"The first {shown} outcomes") : "The outcomes")}: any flagged, then any undecided, then the rest, each by the probability of harm given all outcomes. "
                + "Incidences are means over the trials, weighted by size. Each hazard ratio is the outcome's own, and not adjusted for multiplicity. Its interval is of the mean over trials that may differ, so with few trials it can hold 1 though the drug plainly has an effect in them."
        );
    }

    /// <summary>Each outcome's own hazard ratio against its distance from 1, in standard errors.</summary>
    public static Figure Volcano(Screen screen)
    {
        double z = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + screen.Outcomes[0].Fit.Settings.Level) / 2);

        // With events on one side only the far tail is the prior's, so the error is taken from the end of the interval that faces 1.
        DataPoint Place(ScreenedOutcome outcome) =>
            outcome.Fit.LogHazardRatio is var log
                ? new(log.Exp().Median, z * log.Median / (log.Median - (log.Median > 0 ? log.Lower : log.Upper)))
                : default;
        double[] ratios = [.. screen.Outcomes.SelectMany(outcome => new[] { 1.1 * Place(outcome).X, 1 / (1.1 * Place(outcome).X) })];
        void Draw(Canvas canvas)
        {
            var x = new LogAxis(AxisPosition.Bottom, ratios) { Title = "Hazard ratio of the outcome alone (log scale)" };
            var y = Panels.Linear(
                AxisPosition.Left,
                0,
                Math.Max(3, 1.08 * screen.Outcomes.Max(outcome => Place(outcome).Y)),
                "Standard errors from 1"
            );
            DataPoint Inside(ScreenedOutcome outcome) => new(Math.Clamp(Place(outcome).X, x.Minimum, x.Maximum), Place(outcome).Y);
            var plot = Panels.Plot(x, y);
            plot.Series.Add(Panels.Line([new(1, 0), new(1, y.Maximum)], Palette.Ink, thickness: 0.8));
            foreach (var same in screen.Outcomes.GroupBy(outcome => outcome.Flagged).OrderBy(same => same.Key))
            {
                var series = new ScatterSeries
                {
                    MarkerType = same.Key ? MarkerType.Triangle : MarkerType.Circle,
                    MarkerSize = same.Key ? 5 : 2.4,
                    MarkerFill = same.Key ? Palette.Orange : OxyColor.FromAColor(130, Palette.Grey),
                };
                series.Points.AddRange(same.Select(Inside).Distinct().Select(point => new ScatterPoint(point.X, point.Y)));
                plot.Series.Add(series);
            }

            Panels
                .Arrange(
                    [("", () => plot)],
                    1,
                    Height,
                    [
                        new("Flagged", Palette.Orange, Marker: MarkerType.Triangle),
                        new("Not flagged", Palette.Grey, Marker: MarkerType.Circle),
                    ]
                )
                .Draw(canvas);
            Label(
                canvas,
                [
                    .. screen
                        .Outcomes.Where(outcome => outcome.Flagged)
                        .Select(outcome => (outcome.Name, x.Transform(Inside(outcome).X, Inside(outcome).Y, y))),
                ],
                plot.PlotArea
            );
        }

        return new(
            Names[1],
            "Volcano plot of every outcome on its own, with the standard error that the end of its interval nearer 1 implies. A flag also depends on the outcome's class, on when events happen, and on differences within single trials, so the flagged need not lie highest. Outcomes with the same counts share a point, and a ratio beyond the axis lies at its end.",
            new(Panels.FigureWidth, Height + 54, Draw)
        );
    }

    // Each name takes the nearest place to the right of its point that is free of other names and flagged points.
    private static void Label(Canvas canvas, (string Name, ScreenPoint At)[] points, OxyRect area)
    {
        var taken = points.Select(point => new OxyRect(point.At.X - 5, point.At.Y - 5, 10, 10)).ToList();
        foreach (var (name, at) in points.Take(MostLabels))
        {
            string text = Words.Cut(name, 38);
            var places =
                from right in (int[])[9, 30, 60, -1]
                from up in (int[])[0, -14, 14, -28, 28, -42, 42]
                orderby Math.Abs(up) + (right < 0 ? 80 : right)
                select new OxyRect(right < 0 ? at.X - 9 - Canvas.Measure(text) : at.X + right, at.Y + up - 7, Canvas.Measure(text), 14);
            foreach (
                var place in places
                    .Where(place =>
                        area.Contains(place.TopLeft)
                        && area.Contains(place.BottomRight)
                        && !taken.Exists(other =>
                            other.Left < place.Right && place.Left < other.Right && other.Top < place.Bottom && place.Top < other.Bottom
                        )
                    )
                    .Take(1)
            )
            {
                taken.Add(place);
                canvas.Line(at.X, at.Y, place.Left > at.X ? place.Left - 2 : place.Right + 2, place.Center.Y, Palette.Orange, 0.6);
                canvas.Text(place.Left, place.Center.Y, text);
            }
        }
    }
}
