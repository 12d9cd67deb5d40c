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

    private static Block[] Margins(string subject, AnalysisSettings settings, IEnumerable<(string Name, Fitted Fit)> rows, int treatment) =>
        settings.Margins is []
            ? []
            :
            [
                new Heading("Probability of a hazard ratio above each margin"),
                new Grid(
                    [subject, .. settings.Margins.Select(margin => Invariant($"P(HR>{margin})"))],
                    "lr",
                    [
                        .. rows.Select(row =>
                            (string[])
                                [
                                    row.Name,
                                    .. row.Fit.Effects[treatment].Margins.Select(margin => Words.Probability(margin.ProbabilityAbove)),
                                ]
                        ),
                    ]
                ),
            ];

    private static Block[] Risks(string subject, AnalysisSettings settings, IEnumerable<(string Name, Fitted Fit)> rows, int treatment)
    {
        static string[] Cells(AbsoluteEffect? absolute) =>
            absolute is null
                ? ["–", "–", "–", "no control risk"]
                :
                [
                    Words.PerThousand(absolute.ControlRisk),
                    Words.PerThousand(absolute.TreatmentRisk),
                    Words.PerThousand(absolute.RiskDifference),
                    RiskSections.Scope(absolute),
                ];
        return settings is { BaselineRisk: null, Horizon: null }
            ? []
            :
            [
                new Heading("Absolute effects per 1,000 patients"),
                new Grid(
                    [subject, "Control", "Treatment", "Difference", ""],
                    "lrrrl",
                    [.. rows.Select(row => (string[])[row.Name, .. Cells(row.Fit.Effects[treatment].Absolute)])]
                ),
                new Paragraph($"The control risk is {RiskSections.Source(settings)}, and taken as known."),
            ];
    }

    private static Block[] Moderators(string subject, IEnumerable<(string Name, Fitted Fit)> rows, int treatment)
    {
        string[][] coefficients =
            [.. from row in rows from column in row.Fit.Coefficients select new[] { row.Name, column.Key, Words.Interval(column.Value) }],
            levels =

            [
                .. from row in rows
                from column in row.Fit.Effects[treatment].Subgroups
                from level in column.Value
                select new[] { row.Name, column.Key, level.Name, level.HazardRatio.ToString() },
            ];
        return
        [
            .. coefficients is []
                ? []
                : new Block[]
                {
                    new Heading("Covariates"),
                    new Grid([subject, "Covariate", "Log hazard ratio per unit"], "llr", coefficients),
                },
            .. levels is []
                ? []
                : new Block[] { new Heading("Subgroups"), new Grid([subject, "Column", "Level", "Hazard ratio"], "lllr", levels) },
        ];
    }
}
