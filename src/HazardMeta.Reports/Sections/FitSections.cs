using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of one fit. The terminal and the report each choose among these.</summary>
internal static class FitSections
{
    public static string Finding(FitResult fit)
    {
        var ratio = fit.HazardRatio;
        string reading =
            !fit.Convergence.Converged ? "The sampler did not converge, so these figures must not be relied on."
            : fit.Warnings.Any(warning => warning.Code is "no-events" or "one-sided-events")
                ? "At least one side had no events, so these figures rest largely on the prior."
            : fit.IsBorderline
                ? "One end of the interval is at 1, within Monte Carlo error: the evidence of a difference in hazard is borderline."
            : ratio.Excludes(1)
                ? $"The interval excludes 1: under the model and priors stated below, the data point to a {(ratio.Lower > 1 ? "higher" : "lower")} hazard with treatment."
            : "The interval includes 1: the data neither show a difference in hazard nor rule one out.";
        return $"Across {Words.Count(fit.Data.Trials.Count, "trial")} with {Words.Count(fit.Data.Events, "event")}, the hazard ratio of treatment to control is estimated at {Estimate.Format(ratio.Median)} "
            + $"({Words.Percent(fit.Settings.Level)} credible interval {Estimate.Format(ratio.Lower)} to {Estimate.Format(ratio.Upper)}). {reading}";
    }

    public static Facts Headline(FitResult fit) =>
        new([
            ("Probability that it exceeds 1", Words.Probability(fit.ProbabilityOfHigherHazard)),
            .. fit.Heterogeneity is null
                ? []
                : new[]
                {
                    (
                        "Heterogeneity (sd of the log)" + (fit.Coefficients.Count + fit.Subgroups.Count > 0 ? ", remaining" : ""),
                        Words.Interval(fit.Heterogeneity)
                    ),
                    ("Hazard ratio in a new trial", fit.PredictedHazardRatio.ToString()),
                },
        ]);

    public static IEnumerable<Block> Moderators(FitResult fit)
    {
        if (fit.Coefficients.Count > 0)
        {
            yield return new Heading("Covariates");
            yield return new Grid(
                ["Covariate", "Log hazard ratio per unit"],
                "lr",
                [.. fit.Coefficients.Select(pair => new[] { pair.Key, Words.Interval(pair.Value) })]
            );
        }

        if (fit.Subgroups.Count > 0)
        {
            yield return new Heading("Subgroups");
            yield return new Grid(
                ["Column", "Level", "Hazard ratio"],
                "llr",
                [
                    .. fit.Subgroups.SelectMany(column =>
                        column.Value.Select(level => new[] { column.Key, level.Name, level.HazardRatio.ToString() })
                    ),
                ]
            );
        }

        if (fit.Coefficients.Count + fit.Subgroups.Count > 0)
        {
            yield return new Paragraph(
                "The overall hazard ratio is that of the average trial. Trials were not randomised to their characteristics, so differences between them are observational."
            );
        }
    }

    public static Grid Trials(FitResult fit) =>
        new(
            ["Trial", "Treatment", "Control", fit.Heterogeneity is null ? "Hazard ratio" : "Shrunken hazard ratio"],
            "lr",
            [
                .. fit.Data.Trials.Zip(fit.Trials, (trial, effect) =>
                    new[] { trial.Name, Words.Events([trial.Treatment]), Words.Events([trial.Control]), effect.HazardRatio.ToString() }
                ),
            ]
        );

    public static Facts Model(FitResult fit) =>
        new([
            (
                "Effect",
                fit.Heterogeneity is null
                    ? "one hazard ratio common to all trials"
                    : "random effects: the trials' log hazard ratios are normal"
            ),
            (
                "Baseline",
                fit.Settings.Borrow == BorrowingKind.Stratified
                    ? "stratified: each trial's control hazard has its own prior"
                    : $"{fit.Settings.Anchor.Keyword()} anchor: {Exchangeable(fit.Settings.Anchor)} is exchangeable across trials"
            ),
            (
                "Event times",
                fit.Settings.EventTimes.Shape switch
                {
                    1 => "exponential: the hazard is constant over follow-up",
                    null => "Weibull, with one estimated shape for all trials",
                    var shape => $"Weibull, with the shape fixed at {Words.Number(shape.Value)}",
                }
            ),
            ("Drop-out", HasDropout(fit) ? "exponential, independent of the event, at its own rate in each arm" : "taken as zero"),
            (
                "Borrowing",
                fit.Settings.Borrow == BorrowingKind.None ? "none"
                : fit.Borrowing is null ? "none of any kind: normal priors with sd log 10 around the log crude rates"
                : $"{fit.Settings.Borrow!.Keyword()}, with weight {Words.Number(fit.Settings.MapWeight)} on the MAP prior"
            ),
        ]);

    public static bool HasDropout(FitResult fit) => fit.Warnings.All(warning => warning.Code != "no-dropout");

    public static string Exchangeable(Anchor anchor) =>
        anchor == Anchor.Symmetric ? "the mean of the two arms' log hazards" : $"the {anchor.Keyword()} arm's log hazard";

    public static List<KeyValuePair<string, Summary>> AllParameters(FitResult fit) =>
        [
            new(PriorNames.Effect, fit.LogHazardRatio),
            .. fit.Heterogeneity is null ? [] : new KeyValuePair<string, Summary>[] { new(PriorNames.Heterogeneity, fit.Heterogeneity) },
            .. fit.Coefficients.Select(pair => KeyValuePair.Create($"{PriorNames.Coefficient}[{pair.Key}]", pair.Value)),
            .. fit.Parameters,
        ];

    public static IEnumerable<Block> Parameters(FitResult fit)
    {
        yield return Parameters(AllParameters(fit), name => fit.Priors.TryGetValue(name.Split('[')[0], out var prior)
                ? Words.Prior(prior) + (name.Contains('[') ? " per sd" : "")
            : fit.Borrowing is null || fit.Borrowing.Weights.All(weight => !name.StartsWith(weight.Name, StringComparison.Ordinal))
                ? "shared by both sides"
            : "robust MAP");
        yield return new Paragraph(
            $"Medians and {Words.Percent(fit.Settings.Level)} intervals. The effect is the log hazard ratio; a mean and an sd are of the log hazard {PerTime(fit.Data)} across trials."
                + (
                    fit.Priors.TryGetValue(PriorNames.Subgroup, out var offsets)
                        ? $" Each subgroup's offset has the prior {Words.Prior(offsets)}."
                        : ""
                )
        );
    }

    public static string PerTime(TrialSet data) => data.TimeUnit is null ? "per unit of follow-up" : "per year";

    public static Grid Parameters(IEnumerable<KeyValuePair<string, Summary>> parameters, Func<string, string> prior) =>
        new(
            ["Parameter", "Prior", "Posterior", "R-hat", "Bulk ESS", "Tail ESS"],
            "llr",
            [
                .. parameters.Select(pair =>
                    new[]
                    {
                        pair.Key,
                        prior(pair.Key),
                        Words.Interval(pair.Value),
                        Words.Fixed(pair.Value.RHat, 3),
                        Words.Fixed(pair.Value.EssBulk, 0),
                        Words.Fixed(pair.Value.EssTail, 0),
                    }
                ),
            ]
        );

    public static IEnumerable<Block> Borrowing(FitResult fit)
    {
        if (fit.Borrowing is not { } borrowing)
        {
            yield break;
        }

        yield return new Heading("Borrowing");
        yield return new Paragraph(
            $"{Worth(borrowing.Prior)} A posterior weight above the prior one means that the current trials agree with history; one far below it, that they conflict."
                + (fit.Settings.Borrow == BorrowingKind.Stratified ? " A hazard's weight is the mean over the trials." : "")
                + (
                    borrowing.History is { } history
                        ? $" The history was fitted under {string.Join(", ", history.Priors.Select(pair => $"{pair.Key} ~ {Words.Prior(pair.Value)}"))}."
                        : ""
                )
        );
        yield return new Grid(
            ["MAP prior of", "Prior weight", "Posterior weight"],
            "lr",
            [
                .. borrowing.Weights.Select(weight =>
                    new[] { weight.Name, Words.Fixed(weight.PriorWeight, 2), Words.Fixed(weight.PosteriorWeight, 2) }
                ),
            ]
        );
    }

    public static string Worth(MapPrior prior) =>
        $"The MAP prior comes from {Words.Count(prior.HistoricalArms, "historical control arm")}. Its event prior is worth about "
        + $"{Words.Number(double.Parse(prior.PatientYears.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))} {(prior.TimeUnit is null ? "patients followed for one unit of time" : "patient-years")} to a new trial.";

    /// <summary>In brief, a baseline prior is listed only if it matters.</summary>
    public static IEnumerable<Block> PriorSensitivities(FitResult fit, bool brief)
    {
        var rows = fit
            .PriorSensitivity.Where(row =>
                !brief
                || !row.Reliable
                || row.Name is PriorNames.Effect or PriorNames.Heterogeneity or PriorSensitivity.All or PriorSensitivity.Likelihood
                || row.Effect >= PriorSensitivity.Threshold
                || row.Heterogeneity >= PriorSensitivity.Threshold
            )
            .ToList();
        yield return new Heading("Prior sensitivity");
        yield return new Grid(
            ["Scaled", "Effect", "Heterogeneity", "Reading"],
            "lrrl",
            [
                .. rows.Select(row =>
                    new[]
                    {
                        row.Name,
                        Words.Fixed(row.Effect, 3),
                        row.Heterogeneity is { } value ? Words.Fixed(value, 3) : "–",
                        row.Reading,
                    }
                ),
            ]
        );
        yield return new Paragraph(
            "D_CJS: how far the posterior moves when a prior or the likelihood is raised to a power near 1. From 0.05 it counts as sensitive."
                + (rows.Count < fit.PriorSensitivity.Count ? " The other priors are below that." : "")
                + (
                    brief
                        ? ""
                        : " Sensitivity to both suggests that they pull in different directions; to the prior alone, that the data are weak."
                )
        );
    }

    public static Block[] Convergence(Convergence checks, long seed) =>
        [
            new Heading("Convergence"),
            new Paragraph(
                Invariant(
                    $"{(checks.Converged ? "Converged" : "NOT CONVERGED")}: largest R-hat {checks.LargestRHat:F3} (limit 1.01), smallest effective sample size {checks.SmallestEss:N0} (400 needed), "
                )
                    + $"{Words.Count(checks.Divergences, "divergent transition")}, {Words.Count(checks.TreeDepthHits, "tree-depth hit")}. "
                    + Invariant(
                        $"{Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws after {checks.WarmUp:N0} of warm-up, target acceptance {checks.TargetAcceptance}, seed {seed}."
                    )
            ),
        ];

    public static IEnumerable<Block> LeaveOneOut(FitResult fit, LeaveOneOut? refits)
    {
        if (refits is null)
        {
            yield break;
        }

        static int Side(Estimate ratio) =>
            ratio.Lower > 1 ? 1
            : ratio.Upper < 1 ? -1
            : 0;
        var changing = refits
            .Omissions.Where(omission => omission.Fit is { } without && Side(without.HazardRatio) != Side(fit.HazardRatio))
            .Select(omission => omission.Trial)
            .ToList();
        yield return new Heading("Leaving out each trial");
        yield return new Grid(
            ["Without", "Hazard ratio", "P(HR > 1)", "Heterogeneity", "Note"],
            "lrrrl",
            [
                .. refits.Omissions.Select(omission =>
                    omission.Fit is { } without
                        ? new[]
                        {
                            omission.Trial,
                            without.HazardRatio.ToString(),
                            Words.Probability(without.ProbabilityOfHigherHazard),
                            without.Heterogeneity is { } spread ? Words.Fixed(spread.Median, 2) : "–",
                            without.Convergence.Converged ? "" : "not converged",
                        }
                        : [omission.Trial, "–", "–", "–", omission.Problem!]
                ),
            ]
        );
        yield return new Paragraph(
            (
                changing.Count == 0
                    ? "No single trial decides whether the interval includes 1."
                    : $"Whether the interval includes 1 changes without any one of: {Spelling.List(changing)}."
            )
                + (
                    fit.Settings.Draws is null
                        ? " The refits are short, so an interval's ends carry a Monte Carlo error of about 2% of its log width; --draws lengthens them."
                        : ""
                )
        );
    }

    public static IEnumerable<Block> OddsRatios(FitResult fit)
    {
        double level = fit.Settings.Level;
        yield return new Heading("Beside the usual odds ratios");
        yield return new Grid(
            ["Method", $"Estimate ({Words.Percent(level)} interval)"],
            "lr",
            [
                ["Hazard ratio, this model", fit.HazardRatio.ToString()],
                ["Odds ratio, Mantel-Haenszel", ClassicalEstimates.MantelHaenszel(fit.Data, level)?.ToString() ?? "does not exist"],
                ["Odds ratio, Peto", ClassicalEstimates.Peto(fit.Data, level)?.ToString() ?? "does not exist"],
            ]
        );
        yield return new Paragraph(
            "These are for orientation. Both odds ratios compare shares of patients, whatever time each arm was at risk, so an arm that is followed for longer or leaves less looks worse. "
                + "They assume one common effect, take nothing from trials without events, and use no prior or history. An odds ratio also lies further from 1 than a hazard ratio when events are common, "
                + "and Peto's is biased when the arms differ much in size or the effect is large."
        );
    }
}
