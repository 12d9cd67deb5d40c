using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>What the trials with patients' own times show over time.</summary>
internal static class PatientFigures
{
    public static readonly string[] Names = [IncidenceFigure.Name, "hazard", "harms"];

    private const int MostTrials = 4,
        MostHarms = 24,
        MostCorners = 400;
    private const double PlotHeight = 230,
        Left = 230,
        Line = 16;

    /// <summary>Aalen and Johansen's curves with the numbers at risk. Trials are not pooled, which would undo their randomisation. Null without events.</summary>
    public static Figure? Incidence(Fitted fit, Names? names = null)
    {
        var own = fit
            .Plan.Intake.Trials.Where(trial => trial.Form == Evidence.Patients && Array.Exists(trial.Given, item => item.Arm.Events > 0))
            .ToList();
        var shown = own.OrderByDescending(trial => trial.Given.Sum(item => item.Arm.Events))
            .Take(MostTrials)
            .OrderBy(own.IndexOf)
            .Select(trial => Panel(trial, fit, names is null ? fit.Plan.Treatments : [names.Control, names.Treatment]))
            .ToList();
        bool hasDeaths = own.Exists(trial => Array.Exists(trial.Given, item => item.Arm.CompetingEvents > 0));
        return shown is []
            ? null
            : new(
                IncidenceFigure.Name,
                $"The observed cumulative incidence of the event in each arm{(own.Count > shown.Count ? Invariant($" of the {shown.Count} trials with most events, of {own.Count}") : "")}, "
                    + $"{(hasDeaths ? "allowing for death from other causes (Aalen-Johansen)" : "as 1 less the Kaplan-Meier estimate")}. Under each time are the patients still at risk.",
                Stack(shown)
            )
            {
                Pages = [.. shown.Chunk(2).Select(Stack)],
            };
    }

    /// <summary>
    /// One panel for each outcome, of all its trials. A patient counts by the size of their trial over that of their side in it,
    /// so that each trial weighs the same in both curves (Chuang-Stein and Beltangady 2011).
    /// </summary>
    public static Figure OfHarms(IReadOnlyList<(string Name, FitResult Fit)> harms, Names names)
    {
        static Curve Side(TrialSet data, Func<Trial, Arm> side, string name, (OxyColor, LineStyle) look) =>
            new(
                name,
                PatientTimes.Pool([.. data.Trials.Select(trial => side(trial).Times!)]),
                PatientTimes.CumulativeIncidence([
                    .. data.Trials.Select(trial =>
                        (side(trial).Times!, (double)(trial.Control.Patients + trial.Treatment.Patients) / side(trial).Patients)
                    ),
                ]),
                look
            );
        var panels = harms
            .Take(MostHarms)
            .Select(harm =>
                Panel(
                    harm.Name,
                    [
                        Side(harm.Fit.Data, trial => trial.Control, names.Control, (Palette.Grey, LineStyle.Dash)),
                        Side(harm.Fit.Data, trial => trial.Treatment, names.Treatment, (Palette.Blue, LineStyle.Solid)),
                    ],
                    harm.Fit.Fitted,
                    isCutShort: true
                )
            )
            .ToList();
        return new(
            Names[2],
            $"The cumulative incidence of {(harms.Count > MostHarms ? Invariant($"the first {MostHarms} flagged harms") : "each flagged harm")}, allowing for any deaths (Aalen-Johansen). "
                + "Each trial has the same weight in both curves, which end where nine in ten patients of either side are no longer followed. Under each time are the patients still at risk.",
            Stack(panels)
        )
        {
            Pages = [.. panels.Chunk(4).Select(Stack)],
        };
    }

    /// <summary>The piecewise hazard that was observed; null under another timing.</summary>
    public static Figure? Hazard(Fitted fit)
    {
        if (
            fit.ObservedEventTimes?.Steps is not { } steps
            || !fit.Plan.Forms.Any(form => form.IsCounted())
            || ObservedTimes.In(fit.Plan.Intake.Trials) is not [_, ..] arms
        )
        {
            return null;
        }

        double seen = arms.Max(arm => arm.Longest),
            end = Math.Max(seen, fit.Model.AllArms.Max(arm => arm.Length)!.Value / (fit.TimeUnit?.InYears() ?? 1));
        DataPoint[] corners =
        [
            .. steps.SelectMany(
                (step, i) =>
                    new DataPoint[]
                    {
                        new(step.From.Length, step.Level),
                        new(i + 1 < steps.Length ? steps[i + 1].From.Length : seen, step.Level),
                    }
            ),
        ];
        PlotModel Build()
        {
            double lowest = steps.Min(step => step.Level),
                highest = steps.Max(step => step.Level);
            var plot = Panels.Plot(
                Panels.Linear(AxisPosition.Bottom, 0, end, TimeTitle(fit)),
                Panels.Style(
                    new LogarithmicAxis
                    {
                        Position = AxisPosition.Left,
                        Minimum = Math.Pow(10, Math.Floor(Math.Log10(lowest / 1.1))),
                        Maximum = 2 * highest,
                        Title = "Hazard, relative to the start",
                        LabelFormatter = Words.Number,
                    }
                )
            );
            plot.Series.Add(Panels.Line(corners, Palette.Blue));
            plot.Series.Add(Panels.Line([corners[^1], new(end, corners[^1].Y)], Palette.Blue, LineStyle.Dash));
            return plot;
        }

        return new(
            Names[1],
            "The event hazard over time in the patients' own times, which the trials with counts are taken to share. Each piece has about as many events; any after the last event counts half an event.",
            Panels.Arrange(
                [("", Build)],
                1,
                280,
                [
                    new("Observed", Palette.Blue, LineStyle.Solid),
                    .. end > 1.01 * seen ? [new("Assumed to go on", Palette.Blue, LineStyle.Dash)] : Array.Empty<Key>(),
                ]
            )
        );
    }

    private static string TimeTitle(Fitted fit) => fit.TimeUnit is { } unit ? $"Time in {unit.Keyword()}" : "Time";

    private static Part Panel(FormedTrial trial, Fitted fit, string[] treatments) =>
        Panel(
            trial.Name,
            Array.ConvertAll(
                trial.Given,
                item => new Curve(
                    item.Arm.Label(treatments[item.Treatment]),
                    item.Arm.Times!,
                    item.Arm.Times!.CumulativeIncidence(),
                    item.Treatment == 0 ? (Palette.Grey, LineStyle.Dash)
                        : Palette.Series(fit.Plan.Curved is [] ? item.Treatment - 1 : Math.Max(0, Array.IndexOf(trial.Given, item) - 1))
                            is var look
                            ? (look.Colour, look.Dash)
                        : default
                )
            ),
            fit,
            isCutShort: false
        );

    private static Part Panel(string title, Curve[] arms, Fitted fit, bool isCutShort)
    {
        double end = Math.Max(1e-6, isCutShort ? arms.Min(arm => arm.Times.Length) : arms.Max(arm => arm.Times.Longest));
        arms = Array.ConvertAll(arms, arm => arm with { Steps = arm.Steps.FindAll(step => step.Time <= end) });
        double magnitude = Math.Pow(10, Math.Floor(Math.Log10(end / 8))),
            tick = magnitude * Array.Find([1.0, 2, 5, 10], step => end / (step * magnitude) <= 10);
        PlotModel Build()
        {
            var time = Panels.Linear(AxisPosition.Bottom, 0, end, TimeTitle(fit));
            time.MajorStep = tick;
            var plot = Panels.Plot(
                time,
                Panels.Linear(
                    AxisPosition.Left,
                    0,
                    Math.Max(0.01, 105 * arms.Max(arm => arm.Steps.LastOrDefault().Risk)),
                    "Patients with the event, %"
                )
            );
            Array.ForEach(
                arms,
                arm => plot.Series.Add(Panels.Line(Corners(arm.Steps, Math.Min(end, arm.Times.Longest)), arm.Look.Colour, arm.Look.Dash))
            );
            return plot;
        }

        return new(
            24 + PlotHeight + Line * (arms.Length + 1),
            (canvas, top) =>
            {
                canvas.Text(8, top + 10, Words.Cut(title, 80), bold: true);
                canvas.Plot(Build(), new(Left - 60, top + 24, Panels.FigureWidth - Left + 50, PlotHeight));
                canvas.Text(8, top + 14 + PlotHeight, "At risk", bold: true);
                foreach (var (row, arm) in arms.Index())
                {
                    double y = top + 30 + PlotHeight + Line * row;
                    canvas.Line(8, y, 34, y, arm.Look.Colour, 1.6, arm.Look.Dash);
                    canvas.Text(40, y, Canvas.Wrap(arm.Name, Left - 62, mostLines: 1)[0]);
                    for (int i = 0; i * tick <= end; i++)
                    {
                        canvas.Text(
                            Left + (Panels.FigureWidth - Left - 26) * i * tick / end,
                            y,
                            Words.Known(arm.Times.AtRisk(i * tick)),
                            HorizontalAlignment.Center
                        );
                    }
                }
            }
        );
    }

    // A curve of many thousand steps looks the same with a few hundred.
    private static IEnumerable<DataPoint> Corners(List<(double Time, double Risk)> steps, double end)
    {
        double before = 0;
        yield return new(0, 0);
        foreach (var (time, risk) in steps.Where((_, i) => (steps.Count - 1 - i) % (1 + steps.Count / MostCorners) == 0))
        {
            yield return new(time, 100 * before);
            yield return new(time, 100 * (before = risk));
        }

        yield return new(end, 100 * before);
    }

    private static Drawing Stack(IReadOnlyList<Part> parts) => new(Panels.FigureWidth, parts.Sum(part => part.Height), canvas =>
        {
            double top = 0;
            foreach (var part in parts)
            {
                part.Draw(canvas, top);
                top += part.Height;
            }
        });

    private sealed record Curve(
        string Name,
        PatientTimes Times,
        List<(double Time, double Risk)> Steps,
        (OxyColor Colour, LineStyle Dash) Look
    );

    private sealed record Part(double Height, Action<Canvas, double> Draw);
}
