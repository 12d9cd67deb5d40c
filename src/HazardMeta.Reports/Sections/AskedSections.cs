using HazardMeta.Analysis;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The margins, risks, covariates and subgroups that were asked for, in each of many fits.</summary>
internal static class AskedSections
{
    /// <param name="subject">What a row is.</param>
    /// <param name="rows">The fits, each with its name.</param>
    /// <param name="treatment">The place of the treatment among a fit's effects.</param>
    public static Block[] Of(string subject, IReadOnlyList<(string Name, Fitted Fit)> rows, int treatment = 0) =>
        rows is [var (_, first), ..]
            ?
            [
                .. Margins(subject, first.Settings, rows, treatment),
                .. Risks(subject, first.Settings, rows, treatment),
                .. Moderators(subject, rows, treatment),
            ]
            : [];

    /// <summary>A column for each margin, with the probability of a higher ratio.</summary>
    public static Grid<T> Margins<T>(this Grid<T> grid, AnalysisSettings settings, Func<T, IReadOnlyList<MarginProbability>> of) =>
        grid.Each(
            settings.Margins.Index(),
            margin => Invariant($"P(HR>{margin.Item})"),
            (row, margin) => of(row) is [_, ..] own ? Words.Probability(own[margin.Index].ProbabilityAbove) : null
        );

    private static Block[] Margins(string subject, AnalysisSettings settings, IEnumerable<(string Name, Fitted Fit)> rows, int treatment) =>
        settings.Margins is []
            ? []
            :
            [
                new Heading("Probability of a hazard ratio above each margin"),
                Grid.Of(rows).Left(subject, row => row.Name).Margins(settings, row => row.Fit.Effects[treatment].Margins),
            ];

    private static Block[] Risks(string subject, AnalysisSettings settings, IEnumerable<(string Name, Fitted Fit)> rows, int treatment) =>
        settings is { BaselineRisk: null, Horizon: null }
            ? []
            :
            [
                new Heading("Absolute effects per 1,000 patients"),
                Grid.Of(rows.Select(row => (row.Name, row.Fit.Effects[treatment].Absolute)))
                    .Left(subject, row => row.Name)
                    .Right("Control", row => Words.PerThousand(row.Absolute?.ControlRisk) ?? "–")
                    .Right("Treatment", row => Words.PerThousand(row.Absolute?.TreatmentRisk) ?? "–")
                    .Right("Difference", row => Words.PerThousand(row.Absolute?.RiskDifference) ?? "–")
                    .Left("", row => row.Absolute is null ? "no control risk" : RiskSections.Scope(row.Absolute)),
                new Paragraph($"The control risk is {RiskSections.Source(settings)}, and taken as known."),
            ];

    private static Block[] Moderators(string subject, IEnumerable<(string Name, Fitted Fit)> rows, int treatment)
    {
        var coefficients = Grid.Of(rows.SelectMany(row => row.Fit.Coefficients, (row, column) => (row.Name, column.Key, column.Value)))
            .Left(subject, row => row.Name)
            .Left("Covariate", row => row.Key)
            .Right("Log hazard ratio per unit", row => Words.Interval(row.Value));
        var levels = Grid.Of(
                from row in rows
                from column in row.Fit.Effects[treatment].Subgroups
                from level in column.Value
                select (row.Name, Column: column.Key, Level: level)
            )
            .Left(subject, row => row.Name)
            .Left("Column", row => row.Column)
            .Left("Level", row => row.Level.Name)
            .Right("Hazard ratio", row => row.Level.HazardRatio.ToString());
        return [.. coefficients.Under("Covariates"), .. levels.Under("Subgroups")];
    }
}
