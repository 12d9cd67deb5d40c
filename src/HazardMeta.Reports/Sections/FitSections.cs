using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Settings;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of one fit. The terminal and the report each choose among these.</summary>
internal static class FitSections
{
    public static Grid Trials(FitResult fit) =>
        Grid.Of(fit.Data.Trials.Index())
            .Left("Trial", trial => trial.Item.Name)
            .Right("Treatment", trial => Words.Events([trial.Item.Treatment]))
            .Right("Control", trial => Words.Events([trial.Item.Control]))
            .Right(fit.Heterogeneity is null ? "Hazard ratio" : "Shrunken hazard ratio", trial => $"{fit.Trials[trial.Index].HazardRatio}")
            .Left("Entered as", trial => fit.Forms.All(form => form == Evidence.Counts) ? null : fit.Forms[trial.Index].Keyword());

    public static Facts Model(Fitted fit) =>
        new([
            (
                "Effect",
                (fit.Heterogeneity is null, fit.Plan.Treatments.Length > 2 || fit.Plan is { IsNetwork: true, Curved: [] }) switch
                {
                    (true, false) => "one hazard ratio common to all trials",
                    (true, true) => "one hazard ratio for each comparison, common to all trials",
                    (false, false) => "random effects: the trials' log hazard ratios are normal",
                    (false, true) => "random effects, with one heterogeneity for all comparisons",
                }
            ),
            .. fit.Plan.Curved is []
                ? []
                : new[]
                {
                    (
                        "Doses",
                        fit.Model.Emax is null
                            ? "the log hazard ratio is in proportion to the dose"
                            : "the log hazard ratio follows an Emax curve, from 0 at dose 0 towards a ceiling"
                    ),
                },
            .. EmpiricalPriors.Subject(fit.Priors) is { } subject
                ? [("Heterogeneity", $"the prior of Turner et al. (2015) for {subject}. It is for odds ratios, and suits rare events")]
                : Array.Empty<(string, string)>(),
            (
                "Baseline",
                fit.Plan.Forms.All(form => !form.HasBaseline())
                    ? $"none: every trial enters by {Words.List([.. fit.Plan.Forms.Distinct().Select(form => form == Evidence.Ratio ? "its reported ratio" : "its patients' own times")]).Replace(" and ", " or ", StringComparison.Ordinal)}, so all anchors are the same model"
                : fit.Model.IsWithin ? "within trials: each trial has its own, so only randomised comparisons inform the effect"
                : fit.Settings.Borrow == BorrowingKind.Stratified ? "stratified: each trial's control hazard has its own prior"
                : $"{fit.Settings.Anchor.Keyword()} anchor: {Exchangeable(fit.Settings.Anchor)} is exchangeable across trials"
            ),
            (
                "Event times",
                Apart(fit, "no assumption", EventTimes(fit.Settings, [.. fit.Plan.Forms.Where(form => form != Evidence.Patients)]))
            ),
            ("Drop-out", Apart(fit, "independent of the event, at any times", Dropout(fit.Model))),
            (
                "Borrowing",
                fit.Settings.Borrow == BorrowingKind.None ? "none"
                : fit.Borrowing is null ? "none of any kind: normal priors with sd log 10 around the log crude rates"
                : $"{fit.Settings.Borrow!.Keyword()}, with weight {Words.Number(fit.Settings.MapWeight)} on the MAP prior"
            ),
        ]);

    private static string Apart(Fitted fit, string ofOwn, string ofOthers) =>
        !fit.Plan.Forms.Contains(Evidence.Patients) ? ofOthers
        : fit.Plan.Forms.All(form => form == Evidence.Patients) ? $"{ofOwn}: each patient has a time of their own"
        : $"{ofOwn} where patients have their own times; elsewhere {ofOthers}";

    private static string EventTimes(AnalysisSettings settings, IReadOnlyList<Evidence> forms) =>
        settings.EventTimes.Shape switch
        {
            _ when forms.All(form => form == Evidence.Ratio) => "as each trial analysed them",
            _ when settings.EventTimes.IsUnknown => "unknown: equal weights on events that come at once, at a constant hazard, and late",
            _ when settings.EventTimes.IsImmediate => "immediate: every event comes before anybody leaves",
            _ when settings.EventTimes.IsObserved => forms.Any(form => form.IsCounted())
                ? $"observed: the hazard of those patients, in {Words.Count(settings.EventTimes.Steps.Length, "piece")}, taken as known"
                : "a constant hazard for person-time",
            _ when settings.EventTimes.Steps is not [] => $"{settings.EventTimes}: the hazard {Words.Steps(settings.EventTimes)}",
            1 when settings.Frailty > 0 =>
                $"each patient's hazard is constant, times a gamma frailty of variance {Words.Number(settings.Frailty)}; the hazard ratio is that of two equally frail patients",
            1 => "exponential: the hazard is constant over follow-up",
            null => "Weibull, with one estimated shape for all trials",
            var shape => $"Weibull, with the shape fixed at {Words.Number(shape.Value)}",
        };

    private static string Dropout(ModelSpec model) =>
        model.Timing.IsImmediate && model.AllArms.Any(arm => arm is CountedArm) ? "plays no part, and nor does the follow-up"
        : model.AllArms.All(arm => arm is TimedArm or PatientArm)
            ? "exponential, independent of the event, at the rate that gives each arm's time on study"
        : model.AllArms.All(arm => arm is not CountedArm)
            ? $"allowed for by the trials themselves, in their {(model.AllArms.Any(arm => arm is TimedArm) ? "times on study, " : "")}exposure or their ratios"
        : model.Dropout.Length == 0
            ? "taken as zero" + (model.AllArms.All(arm => arm is CountedArm) ? "" : " in the trials that enter by their counts")
        : (model.Frailty > 0 ? "with the same frailty as the event" : "exponential, independent of the event")
            + $", at its own rate in each arm{(model.IsWithin && model.AllArms.Any(arm => arm.Leavers is null) ? " of the trials that report z throughout" : "")}";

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
        // Where the event is death, its fatal share is no finding.
        bool isDeath = fit.Data.Events > 0 && fit.Data.Arms.All(arm => arm.FatalEvents == arm.Events);
        yield return Parameters(
            AllParameters(fit).FindAll(pair => !isDeath || !pair.Key.StartsWith("fatal", StringComparison.Ordinal)),
            name =>
                fit.Priors.TryGetValue(name.Split('[')[0], out var prior) ? Words.Prior(prior) + (name.Contains('[') ? " per sd" : "")
                : fit.Borrowing is null || fit.Borrowing.Weights.All(weight => !name.StartsWith(weight.Name, StringComparison.Ordinal))
                    ? "shared by both sides"
                : "robust MAP"
        );
        yield return new Paragraph(
            $"Medians and {Words.Percent(fit.Settings.Level)} intervals. The effect is the log hazard ratio"
                + (
                    fit.Parameters.Keys.Any(PriorNames.IsMean)
                        ? $"; a mean and an sd are of the log hazard {PerTime(fit.Data.TimeUnit, fit.Settings)} across trials."
                        : "."
                )
                + BaselinePriors(fit.Priors, fit.Fitted.DataCentredPriors, PerTime(fit.Data.TimeUnit, fit.Settings))
                + (
                    fit.Priors.TryGetValue(PriorNames.Subgroup, out var offsets)
                        ? $" Each subgroup's offset has the prior {Words.Prior(offsets)}."
                        : ""
                )
        );
    }

    /// <summary>Under a Weibull shape a hazard changes with time, and the model speaks of its mean over the first unit.</summary>
    public static string PerTime(TimeUnit? unit, AnalysisSettings settings) =>
        settings.EventTimes.IsImmediate ? "summed over all time"
        : settings.EventTimes.Steps is not [] ? $"{PerTime(unit, new())} (for events, the mean over the median follow-up)"
        : settings.EventTimes.Shape == 1
            ? unit is null ? "per unit of follow-up"
                : "per year"
        : unit is null ? "per unit of follow-up (for events, over the first unit)"
        : "per year (for events, over the first year)";

    /// <summary>Sentences, each after a space, on the within-trial model's baseline priors and on all that are centred on the data.</summary>
    public static string BaselinePriors(IReadOnlyDictionary<string, Prior> priors, IReadOnlyList<string> dataCentred, string perTime) =>
        (
            priors.TryGetValue(PriorNames.Event, out var events)
                ? $" Each trial's log event hazard {perTime} has the prior {Words.Prior(events)}"
                    + (
                        priors.TryGetValue(PriorNames.Dropout, out var dropout)
                            ? $", and each arm's log drop-out hazard {Words.Prior(dropout)}."
                            : "."
                    )
                : ""
        )
        + (
            dataCentred.Count > 0
                ? $" The {(dataCentred.Count == 1 ? "prior of " + dataCentred[0] + " is" : $"priors of {Words.List(dataCentred)} are")} centred on the crude rate in these data."
                : ""
        );

    public static Grid Parameters(IEnumerable<KeyValuePair<string, Summary>> parameters, Func<string, string> prior)
    {
        // An exact fit has no diagnostics of chains.
        static string? Known(double value, int decimals) => double.IsNaN(value) ? null : Words.Fixed(value, decimals);
        return Grid.Of(parameters)
            .Left("Parameter", pair => pair.Key)
            .Left("Prior", pair => prior(pair.Key))
            .Right("Posterior", pair => Words.Interval(pair.Value))
            .Right("R-hat", pair => Known(pair.Value.RHat, 3), "–")
            .Right("Bulk ESS", pair => Known(pair.Value.EssBulk, 0), "–")
            .Right("Tail ESS", pair => Known(pair.Value.EssTail, 0), "–");
    }

    public static IEnumerable<Block> Borrowing(FitResult fit)
    {
        if (fit.Borrowing is not { } borrowing)
        {
            yield break;
        }

        yield return new Heading("Borrowing");
        yield return new Paragraph(
            $"{Worth(borrowing.Prior)} A posterior weight says only whether the MAP prior predicted the current trials better than a very wide prior did. A low one shows a conflict; a high one does not rule out a difference large enough to bias the hazard ratio."
                + (
                    fit.Priors.TryGetValue(PriorNames.HistoryBias, out var bias)
                        ? $" The current log event hazard may differ from the historical one by a bias with the prior {Words.Prior(bias)}; the worth above is before that allowance."
                        : ""
                )
                + (fit.Settings.Borrow == BorrowingKind.Stratified ? " A hazard's weight is the mean over the trials." : "")
                + (
                    borrowing.History is { } history
                        ? $" The history was fitted under {string.Join(", ", history.Priors.Select(pair => $"{pair.Key} ~ {Words.Prior(pair.Value)}"))}."
                        : ""
                )
        );
        yield return Grid.Of(borrowing.Weights)
            .Left("MAP prior of", weight => weight.Name)
            .Right("Prior weight", weight => Words.Fixed(weight.PriorWeight, 2))
            .Right("Posterior weight", weight => Words.Fixed(weight.PosteriorWeight, 2));
    }

    public static string Worth(MapPrior prior) =>
        $"The MAP prior comes from {Words.Count(prior.HistoricalArms, "historical control arm")}. Its event prior is worth about "
        + $"{Words.Number(double.Parse(prior.PatientYears.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))} {(prior.EventTimes.IsImmediate ? "patients" : prior.TimeUnit is null ? "patients followed for one unit of time" : "patient-years")} to a new trial.";

    /// <summary>In brief, a baseline prior is listed only if it matters.</summary>
    public static IEnumerable<Block> PriorSensitivities(IReadOnlyList<PriorSensitivity> all, bool brief)
    {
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
    }

    /// <summary>How one fit was computed, and any model beside it.</summary>
    public static Block[] Convergence(FitResult fit) =>
        [
            .. Convergence(fit.Convergence, fit.Settings.Seed, fit.LogHazardRatio),
            .. fit.PaperModel?.Checks is { } checks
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

    public static IEnumerable<Block> LeaveOneOut(FitResult fit, LeaveOneOut? refits)
    {
        if (refits is null)
        {
            yield break;
        }

        yield return new Heading("Leaving out each trial");
        yield return Grid.Of(refits.Omissions)
            .Left("Without", each => each.Trial)
            .Right("Hazard ratio", each => each.Fit?.HazardRatio.ToString() ?? "–")
            .Right("P(HR > 1)", each => each.Fit is { } without ? Words.Probability(without.ProbabilityOfHigherHazard) : "–")
            .Right("Heterogeneity", each => Words.Spread(each.Fit?.Heterogeneity))
            .Left("Note", each => each.Fit is { } without ? Words.Unconverged(without.Convergence.Converged) : CommandLineWords.Of(each.Reason));
        var errors = refits
            .Omissions.Select(omission => omission.Fit?.LogHazardRatio)
            .OfType<Summary>()
            .Select(log => Math.Max(log.McseLower, log.McseUpper))
            .Where(error => error > 0)
            .ToList();
        yield return new Paragraph(
            refits.Conclusion(fit)
                + (
                    errors.Count > 0
                        ? $" The ends of the refits' intervals have Monte Carlo errors of up to {Estimate.Format(errors.Max())} on the log scale."
                        : ""
                )
        );
    }
}
