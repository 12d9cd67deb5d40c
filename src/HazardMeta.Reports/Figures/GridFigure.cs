using HazardMeta.Reports.Wording;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Figures;

/// <summary>The hazard ratios of a sensitivity grid: by the kind of change or, in a network, by treatment.</summary>
internal static class GridFigure
{
    public static Figure Of(GridResult grid, Names names)
    {
        var first = grid.First;
        string[] headers = ["Analysis", $"Hazard ratio\n({Words.Percent(first.Settings.Level)} CrI)"];
        if (first.IsNetwork)
        {
            var byTreatment = first.Effects.SelectMany(
                (effect, i) => grid.Rows.Select(row => Row(row.Name, row, i, [])).Prepend(IntervalRow.Heading(NetworkWords.Name(effect)))
            );
            var plot = new IntervalPlot(headers, 0, [.. byTreatment])
            {
                Sides = ("treatment", "reference"),
                RowsTogether = grid.Rows.Count + 1,
            };
            return plot.ToFigure("comparison", $"Each treatment's hazard ratio against {first.Control}, under each analysis.");
        }

        var byGroup = grid
            .Rows.GroupBy(row => row.Group)
            .SelectMany(group =>
                group.Select(row => Row(row.Label, row, 0, Words.OwnSensitivities(row.Fit))).Prepend(IntervalRow.Heading(group.Key))
            );
        string caption = Words.Sentences(
            "The pooled hazard ratio under each analysis; the dashed line is the first one's.",
            "D_CJS is the sensitivity of the effect, and of the heterogeneity, to its own prior; from 0.05 it counts as sensitive.",
            grid.Rows.DistinctBy(row => row.Fit.Settings.Anchor).Count() > 1
                ? "The anchor is the arm whose hazard is taken as exchangeable across trials: symmetric takes the mean of both, and within takes neither."
                : null
        );
        return new IntervalPlot([.. headers, "D_CJS\neffect", "D_CJS\nheterogeneity"], 0, [.. byGroup])
        {
            Reference = first.Effects[0].HazardRatio!.Median,
            Sides = names.Sides,
        }.ToFigure("comparison", caption);
    }

    private static IntervalRow Row(string name, GridRow row, int effect, string[] more)
    {
        var ratio = row.Fit.Effects[effect].HazardRatio!;
        return new(name + (row.Fit.Convergence.Converged ? "" : " (not converged)"), [$"{ratio}", .. more], new Mark(ratio, Glyph.Square));
    }
}
