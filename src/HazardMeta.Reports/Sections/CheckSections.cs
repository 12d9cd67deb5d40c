using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the checks of any fit: of its priors, its predictions and its chains.</summary>
internal static class CheckSections
{
    /// <summary>The model and all its checks, for an appendix.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="checks">Its predictive checks.</param>
    /// <param name="figures">What stands below its parameters.</param>
    public static Block[] Appendix(Fitted fit, IReadOnlyList<PredictiveCheck> checks, params Block[] figures) =>
        [
            new Heading("Model, priors and assumptions"),
            ModelSections.Assumptions(fit),
            .. ModelSections.Parameters(fit),
            .. figures,
            .. ModelSections.Borrowing(fit),
            .. fit.Borrowing?.History is { } history ? [new Picture(DensityFigures.MapPrior(history))] : Array.Empty<Block>(),
            .. PriorSensitivities(fit, brief: false),
            .. Predictions(checks, fit.Settings.Level),
            .. Convergence(fit),
            .. fit.Convergence.IsExact ? [] : Chains(fit.GetDraws()),
        ];

    /// <summary>In brief, a baseline prior is listed only if it matters.</summary>
    public static IEnumerable<Block> PriorSensitivities(Fitted fit, bool brief)
    {
        var all = fit.PriorSensitivity;
        var rows = all.Where(row =>
                !brief
                || !row.Reliable
                || row.Name is PriorNames.Effect or PriorNames.Heterogeneity or PriorSensitivity.All or PriorSensitivity.Likelihood
                || row.Effect >= PriorSensitivity.Threshold
                || row.Heterogeneity >= PriorSensitivity.Threshold
            )
            .ToList();
        yield return new Heading("Prior sensitivity");
        yield return Grid.Of(rows)
            .Left("Scaled", row => row.Name)
            .Right("Effect", row => Words.Fixed(row.Effect, 3))
            .Right("Heterogeneity", row => row.Heterogeneity is { } value ? Words.Fixed(value, 3) : "–")
            .Left("Reading", row => row.Reading);
        yield return new Paragraph(
            "D_CJS: how far the posterior moves when a prior or the likelihood is raised to a power near 1. From 0.05 it counts as sensitive."
                + (rows.Count < all.Count ? " The other priors are below that." : "")
                + (
                    brief
                        ? ""
                        : " Sensitivity to both suggests that they pull in different directions. A quantity is called little informed where the middle half of its posterior also holds 40% to 60% of its prior."
                )
        );
        if (fit.Effects.Count > 1)
        {
            yield return new Paragraph("Each figure for the effect is that of the treatment that moves most.");
        }
    }

    /// <summary>How one fit was computed, and any model beside it.</summary>
    public static Block[] Convergence(Fitted fit) =>
        [
            .. Convergence(fit.Convergence, fit.Settings.Seed, fit.IsNetwork ? null : fit.Effects[0].LogHazardRatio),
            .. fit.Paper?.Get(default)?.Checks is { } checks
                ?
                [
                    new Paragraph(
                        Invariant(
                            $"The paper's model beside it was sampled, with {Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws and seed {fit.Settings.Seed}."
                        )
                    ),
                ]
                : Array.Empty<Block>(),
        ];

    public static Block[] Convergence(Convergence checks, long seed, Summary? effect = null) =>
        checks.IsExact
            ?
            [
                new Heading("Computation"),
                new Paragraph(
                    "The posterior was computed by numerical integration, so it has no Monte Carlo error and depends on no seed."
                ),
            ]
            :
            [
                new Heading("Convergence"),
                new Paragraph(
                    Invariant(
                        $"{(checks.Converged ? "Converged" : "NOT CONVERGED")}: largest R-hat {checks.LargestRHat:F3} (limit 1.01), smallest effective sample size {checks.SmallestEss:N0} (400 needed), "
                    )
                        + $"{Words.Count(checks.Divergences, "divergent transition")}{(checks.HasShortTrajectories ? "" : ", " + Words.Count(checks.TreeDepthHits, "tree-depth hit"))}. "
                        + Invariant(
                            $"{Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws after {checks.WarmUp:N0} of warm-up, target acceptance {checks.TargetAcceptance}, seed {seed}."
                        )
                        + (
                            effect is null
                                ? ""
                                : $" The ends of the hazard ratio's interval have Monte Carlo errors of {Words.EndErrors(effect)}."
                        )
                ),
            ];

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

    public static Block[] Chains(PosteriorDraws draws) => [new Picture(ChainFigures.Trace(draws)), new Picture(ChainFigures.Rank(draws))];
}
