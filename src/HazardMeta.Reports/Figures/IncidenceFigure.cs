using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Wording;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>The cumulative incidence of the event by arm, where deaths from other causes compete with it.</summary>
internal static class IncidenceFigure
{
    public const string Name = "cumulative-incidence";
    private const int Steps = 24,
        MostTreatments = 8;

    /// <summary>Null without such deaths or a horizon, for events that are immediate or whose timing is unknown, or for more treatments than lines can tell apart.</summary>
    public static Figure? Of(Fitted fit)
    {
        if (fit.Risk is not { Horizon: { } horizon, Competes: true, HasCourse: true } risk || fit.Effects.Count > MostTreatments)
        {
            return null;
        }

        double[] shares = [.. Enumerable.Range(1, Steps).Select(step => Math.Pow((double)step / Steps, 2))];
        Estimate[] Treated(string name, double[] draws) =>
            Array.ConvertAll(shares, share => risk.TreatedBy(name, [draws], share * risk.Length));
        Estimate[][] treated = [.. fit.Effects.Select((effect, i) => Treated(effect.Name, fit.RequirePosterior().Effect(i + 1).Spread(0)))];
        IEnumerable<DataPoint> Curve(IEnumerable<double> risks) =>
            shares.Zip(risks, (share, value) => new DataPoint(share * horizon.Length, 1000 * value)).Prepend(new(0, 0));
        bool hasBand = treated.Length == 1;
        PlotModel Build()
        {
            double top = Math.Max(risk.ControlRisk, treated.Max(curve => hasBand ? curve[^1].Upper : curve[^1].Median));
            var plot = Panels.Plot(
                Panels.Linear(
                    AxisPosition.Bottom,
                    0,
                    horizon.Length,
                    horizon.Unit is { } unit ? $"Time in {unit.Keyword()}" : "Time, in the unit of follow-up"
                ),
                Panels.Linear(AxisPosition.Left, 0, 1050 * top, "Patients with the event, per 1,000")
            );
            if (hasBand)
            {
                plot.Series.Add(Panels.Band(Curve(treated[0].Select(each => each.Upper)), Curve(treated[0].Select(each => each.Lower))));
            }

            plot.Series.Add(Panels.Line(Curve(shares.Select(share => risk.ControlBy(share * risk.Length))), Palette.Ink, LineStyle.Dash));
            foreach (var (i, curve) in treated.Index())
            {
                plot.Series.Add(Panels.Line(Curve(curve.Select(each => each.Median)), Palette.Series(i).Colour, Palette.Series(i).Dash));
            }

            return plot;
        }

        Key[] legend =
        [
            .. fit.Effects.Select((effect, i) => new Key(Words.Cut(effect.Name, 40), Palette.Series(i).Colour, Palette.Series(i).Dash)),
            new(Words.Cut(fit.Plan.Treatments[0], 40), Palette.Ink, LineStyle.Dash),
            .. hasBand ? [new($"{Words.Percent(fit.Settings.Level)} credible interval", Palette.PaleBlue)] : Array.Empty<Key>(),
        ];
        return new Figure(
            Name,
            "Cumulative incidence of the event, allowing for death from other causes. The curves follow from the model's hazards, and are not observed; the control's is taken as known.",
            Panels.Arrange([("", Build)], 1, 340, legend)
        );
    }
}
