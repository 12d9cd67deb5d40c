using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a sensitivity grid, of two treatments or of a network.</summary>
internal static class GridSections
{
    /// <summary>For each treatment: its table if that is wanted, a network's conclusion, and what else was asked for.</summary>
    public static IEnumerable<Block> Of(GridResult grid, bool withTables) =>
        grid
            .First.Effects.Index()
            .SelectMany(each =>
                (Block[])
                    [
                        .. withTables ? Table(grid, each.Index) : [],
                        .. AskedSections.Of("Analysis", [.. grid.Rows.Select(row => (row.Name, row.Fit))], each.Index),
                    ]
            );

    /// <summary>The analyses' ratios for one treatment, with a line that says how to read them.</summary>
    public static Block[] Table(GridResult grid, int effect)
    {
        var (first, treatment) = (grid.First, grid.First.Effects[effect]);
        static DoseEffect[] Asked(TreatmentResult each) => [.. each.DoseResponse?.Doses.Where(dose => dose.IsAsked) ?? []];
        var table = Grid.Of(grid.Rows.Select(row => (row.Name, row.Fit, Effect: row.Fit.Effects[effect])))
            .Left("Analysis", row => row.Name)
            .Right("Hazard ratio", row => $"{row.Effect.HazardRatio}")
            .Each([.. Asked(treatment).Select(dose => $"At {treatment.UsualDose! with { Amount = dose.Dose }}")], row =>
                [.. Asked(row.Effect).Select(dose => $"{dose.HazardRatio}")]
            )
            .Right("SUCRA", row => first.IsNetwork ? Words.Fixed(row.Effect.Sucra, 2) : null)
            .Right("Width", row =>
                first.IsNetwork ? null : Estimate.FormatRatio(row.Effect.HazardRatio!.Upper - row.Effect.HazardRatio.Lower)
            )
            .Right("Heterogeneity", row => Words.Spread(row.Fit.Heterogeneity))
            .Each(first.IsNetwork ? [] : ["D effect", "D het."], row => Words.OwnSensitivities(row.Fit))
            .Left("", row => Words.Unconverged(row.Fit.Convergence.Converged));
        if (first.IsNetwork)
        {
            string note = NetworkWords.Where(first) + (treatment.RestsOnPrior ? " " + NetworkWords.PriorNote : "");
            return
            [
                .. table.Under($"{NetworkWords.Name(treatment)} against {first.Control}"),
                new Paragraph(grid.ConclusionOf(effect) + note),
            ];
        }

        return
        [
            .. table.Under("Analyses"),
            new Paragraph(
                $"Medians with {Words.Percent(first.Settings.Level)} credible intervals; the width is on the hazard-ratio scale. "
                    + "D is D_CJS, the sensitivity of the effect and of the heterogeneity to its own prior; from 0.05 it counts as sensitive."
            ),
        ];
    }

    /// <summary>Each once. The analyses' control risks differ, and the first warning that one is overstated says it for all.</summary>
    public static IEnumerable<Notice> Warnings(GridResult grid)
    {
        var first = grid.Rows.FirstOrDefault(row => row.Fit.Warns(AssumedRisk.IsOverstated));
        IReadOnlyList<Notice> Own(GridRow row) =>
            [
                .. row.Fit.Warnings.Where(warning =>
                    warning.Code != Ranking.Overlap && (warning.Code != AssumedRisk.IsOverstated || row == first)
                ),
            ];
        return [.. grid.Skipped, .. WarningSections.Gather([.. grid.Rows.Select(row => (row.Name, Own(row)))])];
    }
}
