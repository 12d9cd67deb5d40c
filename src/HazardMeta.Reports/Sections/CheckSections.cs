using HazardMeta.Analysis;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The checks of a model and of its chains, with their figures.</summary>
internal static class CheckSections
{
    // Reported ratios have no counts to replicate.
    public static Block[] Predictions(IReadOnlyList<PredictiveCheck> checks, double level)
    {
        var standingOut = checks.Where(check => check.StandsOut).ToList();
        return checks.Count == 0
            ? []
            :
            [
                new Heading("Does the model fit?"),
                new Paragraph(
                    $"Of {Words.Count(checks.Count, "reported count")}, {Words.Known(standingOut.Count)} {(standingOut.Count == 1 ? "lies" : "lie")} in the outer 5% of what the fitted model replicates for the same arm. "
                        + "Each arm's own counts have shaped its fitted hazards, so this check is lenient: one that stands out deserves a look at the trial's report."
                ),
                new Bullets([.. standingOut.Select(check => Words.Describe(check))]),
                new Picture(ScatterFigures.Predictions(checks, level)),
            ];
    }

    /// <summary>Nothing for an exact fit, which has no chains.</summary>
    public static Block[] Chains(Fitted fit) => fit.Convergence.IsExact ? [] : Chains(fit.GetDraws());

    public static Block[] Chains(PosteriorDraws draws) => [new Picture(ChainFigures.Trace(draws)), new Picture(ChainFigures.Rank(draws))];
}
