using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>What the trials with patients' own times show over time.</summary>
internal static class PatientFigures
{
    public static readonly string[] Names = [IncidenceFigure.Name, "hazard"];

    private const int MostTrials = 4,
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
            end = Math.Max(seen, fit.Model.AllArms.Max(TrialForms.FollowUp)!.Value / (fit.TimeUnit?.InYears() ?? 1));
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

    private static Part Panel(FormedTrial trial, Fitted fit, string[] treatments)
    {
        var arms = Array.ConvertAll(trial.Given, item => (
                Name: item.Arm.Label(treatments[item.Treatment]),
                Times: item.Arm.Times!,
                Steps: item.Arm.Times!.CumulativeIncidence(),
                Look: item.Treatment == 0 ? (Colour: Palette.Grey, Dash: LineStyle.Dash)
                : Palette.Series(fit.Plan.Curved is [] ? item.Treatment - 1 : Math.Max(0, Array.IndexOf(trial.Given, item) - 1)) is var look
                    ? (look.Colour, look.Dash)
                : default
            ));
        double end = Math.Max(1e-6, arms.Max(arm => arm.Times.Longest)),
            magnitude = Math.Pow(10, Math.Floor(Math.Log10(end / 8))),
            tick = magnitude * Array.Find([1.0, 2, 5, 10], step => end / (step * magnitude) <= 10);
        PlotModel Build()
        {
            var time = Panels.Linear(AxisPosition.Bottom, 0, end, TimeTitle(fit));
            time.MajorStep = tick;
            var plot = Panels.Plot(
                time,
                Panels.Linear(AxisPosition.Left, 0, 105 * arms.Max(arm => arm.Steps.LastOrDefault().Risk), "Patients with the event, %")
            );
            Array.ForEach(arms, arm => plot.Series.Add(Panels.Line(Corners(arm.Steps, arm.Times.Longest), arm.Look.Colour, arm.Look.Dash)));
            return plot;
        }

        return new(24 + PlotHeight + Line * (arms.Length + 1), (canvas, top) =>
        {
            canvas.Text(8, top + 10, Words.Cut(trial.Name, 80), bold: true);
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
        });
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

    private sealed record Part(double Height, Action<Canvas, double> Draw);
}
