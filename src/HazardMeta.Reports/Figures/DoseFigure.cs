using HazardMeta.Analysis;
using HazardMeta.Networks;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HazardMeta.Reports.Figures;

/// <summary>Each curve of doses with its band, over the trials' own ratios and the doses taken singly.</summary>
internal static class DoseFigure
{
    public const string Name = "dose-response";
    private const int MostPanels = 12;

    /// <summary>Null without a curve.</summary>
    public static Figure? Of(NetworkResult result)
    {
        var curved = result.Treatments.Index().Where(each => each.Item.DoseResponse is not null).ToList();
        string level = Words.Percent(result.Settings.Level);
        Key[] legend =
        [
            new("Curve", Palette.Blue, LineStyle.Solid),
            new($"{level} credible interval", Palette.PaleBlue),
            new("A dose alone", Palette.Orange, LineStyle.Solid, MarkerType.Diamond),
            new("An arm against its own control", Palette.Grey, Marker: MarkerType.Circle),
        ];
        return curved is []
            ? null
            : new(
                Name,
                $"The hazard ratio to {result.Reference} by dose{(curved.Count > MostPanels ? Invariant($", for the first {MostPanels} curves") : "")}{(Words.AverageTrial(result.Fitted) is { } where ? ", " + where : "")}. A dose alone is a treatment of its own, with its {level} credible interval. "
                    + "A circle is larger the more precise its ratio, and needs events in both arms of one trial.",
                Panels.Arrange(
                    [
                        .. curved
                            .Take(MostPanels)
                            .Select(each => (curved.Count > 1 ? each.Item.Name : "", (Func<PlotModel>)(() => Plot(result, each.Index)))),
                    ],
                    curved.Count > 1 ? 2 : 1,
                    curved.Count > 1 ? 200 : 380,
                    legend
                )
            );
    }

    private static PlotModel Plot(NetworkResult result, int treatment)
    {
        var (curve, unit) = (result.Treatments[treatment].DoseResponse!, result.Treatments[treatment].UsualDose!.Unit);
        var own = (
            from trial in result.Model.Arms.Trials
            from control in trial.Where(placed => placed.Treatment == 0).Take(1)
            from arm in trial.Where(placed => placed.Treatment == treatment)
            let ratio = OwnRatio.Of([control, arm], result.Fitted)
            where ratio is not null
            select (arm.Arm.Dose!.Amount, ratio.Median, Width: Math.Log(ratio.Upper / ratio.Lower))
        ).ToList();
        var alone = curve.Doses.Where(dose => dose.Alone is not null).ToList();
        var ratios = new LogAxis(
            AxisPosition.Left,
            [
                .. curve.Curve.SelectMany(point => new[] { point.HazardRatio.Lower, point.HazardRatio.Upper }),
                .. own.Select(arm => arm.Median * 1.05),
                .. own.Select(arm => arm.Median / 1.05),
                .. alone.Select(dose => dose.Alone!.Median),
            ]
        )
        {
            Title = "Hazard ratio",
        };
        double end = 1.04 * curve.Curve[^1].Value;
        DataPoint At(double dose, double ratio) => new(dose, Math.Clamp(ratio, ratios.Minimum, ratios.Maximum));
        var plot = Panels.Plot(
            Panels.Linear(AxisPosition.Bottom, 0, end, unit is null ? "Dose" : $"Dose in {Words.Cut(unit, 30)}"),
            ratios
        );
        plot.Series.Add(
            Panels.Band(
                curve.Curve.Select(point => At(point.Value, point.HazardRatio.Upper)),
                curve.Curve.Select(point => At(point.Value, point.HazardRatio.Lower))
            )
        );
        plot.Series.Add(Panels.Line([new(0, 1), new(end, 1)], Palette.Grey, thickness: 1));
        plot.Series.Add(Panels.Line(curve.Curve.Select(point => At(point.Value, point.HazardRatio.Median)), Palette.Blue));
        ScatterSeries arms = new() { MarkerType = MarkerType.Circle, MarkerFill = OxyColor.FromAColor(150, Palette.Grey) },
            doses = new() { MarkerType = MarkerType.Diamond, MarkerFill = Palette.Orange };
        arms.Points.AddRange(
            own.Select(arm => new ScatterPoint(arm.Amount, At(0, arm.Median).Y, 2.5 + 5 * own.Min(other => other.Width) / arm.Width))
        );

        // A dose alone stands a little to the right, clear of its arms.
        foreach (var (dose, ratio) in alone.Select(dose => (dose.Dose + 0.015 * end, dose.Alone!)))
        {
            plot.Series.Add(Panels.Line([At(dose, ratio.Lower), At(dose, ratio.Upper)], Palette.Orange));
            doses.Points.Add(new(dose, At(0, ratio.Median).Y, 4));
        }

        plot.Series.Add(arms);
        plot.Series.Add(doses);
        return plot;
    }
}
