using HazardMeta.Analysis;
using HazardMeta.Priors;
using HazardMeta.Reports.Wording;
using MathNet.Numerics.Distributions;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures that set a density over a histogram of draws.</summary>
internal static class DensityFigures
{
    private const int Bins = 50,
        CurvePoints = 160;

    public static Figure PriorAndPosterior(FitResult fit)
    {
        var draws = fit.GetDraws();
        List<(string, Func<PlotModel>)> panels = [];
        foreach (
            var (name, title) in new[]
            {
                (PriorNames.Effect, "Log hazard ratio"),
                (PriorNames.Heterogeneity, "Heterogeneity"),
                (PriorNames.Shape, "Weibull shape"),
            }
        )
        {
            if (fit.Priors.TryGetValue(name, out var prior))
            {
                panels.Add(
                    (
                        $"Prior {Words.Prior(prior)}",
                        Panel(
                            draws[name].ToArray(),
                            name == PriorNames.Effect ? double.MinValue : 0,
                            double.MaxValue,
                            0.5,
                            [prior.Density],
                            title
                        )
                    )
                );
            }
        }

        return new Figure(
            "prior-posterior",
            "Prior and posterior densities. Where the posterior looks like the prior, the data have said little.",
            Panels.Arrange(
                panels,
                Math.Max(2, panels.Count),
                230,
                [new("Posterior", Palette.PaleBlue), new("Prior", Palette.Orange, LineStyle.Solid)]
            )
        );
    }

    /// <summary>One prior over its posterior, small enough to stand beside a control.</summary>
    public static Drawing Thumbnail(double[] draws, Support support, Func<double, double> density, string axisTitle)
    {
        var build = Panel(
            draws,
            support == Support.Real ? double.MinValue : 0,
            support == Support.Share ? 1 : double.MaxValue,
            0.5,
            [density],
            axisTitle
        );
        return new(270, 112, canvas => canvas.Plot(build(), new OxyRect(0, 0, 270, 112)));
    }

    public static Figure MapPrior(MapResult history)
    {
        List<(string, Func<PlotModel>)> panels = [];
        void Add<T>(
            string title,
            IEnumerable<double> draws,
            IEnumerable<T> parts,
            Func<T, double, double> density,
            double low = double.MinValue,
            double high = double.MaxValue
        ) =>
            panels.Add(
                (title, Panel([.. draws], low, high, 0.1, [.. parts.Select<T, Func<double, double>>(part => x => density(part, x))], null))
            );

        foreach (
            var (name, title, map) in new[]
            {
                (PriorNames.Event, "Event", history.Prior.Event),
                (PriorNames.ControlDropout, "Drop-out", history.Prior.Dropout),
            }
        )
        {
            if (map is not null)
            {
                Add($"{title}: mean log hazard", history.Draws[name + ".mean"].ToArray(), map.Population, (part, x) =>
                    part.Weight * Normal.PDF(part.Mean, part.MeanSpread, x)
                );
                Add(
                    $"{title}: log of its sd",
                    history.Draws[name + ".sd"].ToArray().Select(sd => Math.Log(sd)),
                    map.Population,
                    (part, x) => part.Weight * Normal.PDF(part.LogSd, part.LogSdSpread, x)
                );
                Add($"{title}: a new trial's log hazard", history.NewTrialDraws[name], map.NewTrial, (part, x) => part.Density(x));
            }
        }

        if (history.Prior.Fatal is { } fatal)
        {
            Add("Fatal share", history.Draws[PriorNames.ControlFatal].ToArray(), fatal, (part, x) => part.Density(x), 0, 1);
        }

        return new Figure(
            "map-prior",
            $"The MAP mixtures over the draws of the historical fit{(history.Prior.TimeUnit is null ? "" : ", with hazards per year")}. "
                + "Non-stratified borrowing uses the joint mixture behind the first two columns; stratified borrowing uses the third.",
            Panels.Arrange(
                panels,
                3,
                170,
                [
                    new("Draws", Palette.PaleBlue),
                    new("Mixture", Palette.Orange, LineStyle.Solid),
                    new("Its components", Palette.Grey, LineStyle.Dash),
                ]
            )
        );
    }

    // The curve is the sum of the parts. The axis spans the central 99.4% of the draws, and a margin of that width.
    private static Func<PlotModel> Panel(
        double[] draws,
        double floor,
        double ceiling,
        double margin,
        Func<double, double>[] parts,
        string? axisTitle
    )
    {
        Array.Sort(draws);
        double from = draws[(int)(0.003 * draws.Length)],
            to = draws[(int)(0.997 * draws.Length)],
            range = Math.Max(to - from, 1e-9);
        double low = Math.Max(floor, from - margin * range),
            high = Math.Min(ceiling, to + margin * range),
            width = (high - low) / Bins;
        var heights = new double[Bins];
        foreach (double draw in draws)
        {
            if (draw >= low && draw < high)
            {
                heights[Math.Min(Bins - 1, (int)((draw - low) / width))] += 1 / (width * draws.Length);
            }
        }

        double[] grid = [.. Enumerable.Range(0, CurvePoints).Select(i => low + (high - low) * (i + 0.5) / CurvePoints)];
        double[] total = Array.ConvertAll(grid, x => parts.Sum(part => part(x)));
        double top = 1.05 * Math.Clamp(total.Max(), heights.Max(), 2 * heights.Max());
        DataPoint[] steps =
        [
            .. heights.SelectMany((height, i) => new DataPoint[] { new(low + i * width, height), new(low + (i + 1) * width, height) }),
        ];
        return () =>
        {
            var plot = Panels.Plot(
                Panels.Linear(AxisPosition.Bottom, low, high, axisTitle),
                new LinearAxis
                {
                    Position = AxisPosition.Left,
                    Minimum = 0,
                    Maximum = top,
                    IsAxisVisible = false,
                }
            );
            plot.Series.Add(Panels.Band(steps, [new(low, 0), new(high, 0)]));
            plot.Series.Add(Panels.Line(steps, Palette.Blue, thickness: 0.6));
            foreach (var part in parts.Length > 1 ? parts : [])
            {
                plot.Series.Add(Panels.Line(grid.Select(x => new DataPoint(x, Math.Min(top, part(x)))), Palette.Grey, LineStyle.Dash, 0.8));
            }

            plot.Series.Add(Panels.Line(grid.Zip(total, (x, y) => new DataPoint(x, Math.Min(top, y))), Palette.Orange, thickness: 2));
            return plot;
        };
    }
}
