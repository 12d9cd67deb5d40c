using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The methods of a fit, from the settings that were actually used.</summary>
internal static class MethodsSection
{
    public static string Model(Citations cite) =>
        $"the Bayesian survival model for aggregate data of {cite.Holzhauer}, as extended to random effects by {cite.Roever}";

    private const string Within =
        "Each trial had its own overall event hazard, which the treatment effects only divided between its arms, so that only comparisons within trials informed them.";

    private static string Exact =>
        $"The posterior was computed by numerical integration of the exact likelihood, in HazardMeta {Words.Version}.";

    /// <param name="fit">The fit.</param>
    /// <param name="cite">Receives the sources.</param>
    public static IEnumerable<Method> Of(Fitted fit, Citations cite) =>
        [
            .. Method.Of(Topic.Data, [.. Selection(fit.Settings, fit.Assumptions), .. Evidences(fit, cite)]),
            .. Method.Of(Topic.Model, Structure(fit, cite)),
            .. Method.Of(Topic.Priors, Priors(fit, cite)),
            .. Method.Of(
                Topic.Reporting,
                $"We report posterior medians with equal-tailed {Words.Percent(fit.Settings.Level)} credible intervals."
            ),
            .. Method.Of(Topic.Computation, fit.Convergence.IsExact ? [Exact] : Sampling(fit.Convergence, cite)),
        ];

    /// <summary>What was done beside a fit that a report shows in full.</summary>
    public static IEnumerable<Method> Beside(Fitted fit, Citations cite) =>
        [
            .. Method.Of(Topic.Reporting, RiskSections.Method(fit)),
            .. Method.Of(
                Topic.Checks,
                $"We assessed the sensitivity to the priors by power-scaling ({cite.Kallioinen}).",
                fit.WithinTrial is null
                    ? null
                    : $"As a check that rests on randomisation alone, we also fitted the model with a separate baseline hazard for each trial{(fit.Borrowing is null ? "" : " and no historical data")}.",
                TimingSections.Method(fit),
                PatientSections.Method(fit)
            ),
        ];

    private static string?[] Evidences(Fitted fit, Citations cite)
    {
        var (arms, forms) = (fit.Model.AllArms, fit.Plan.Forms);
        var counted = arms.Where(arm => arm is CountedArm or TimedArm).ToList();
        string?[] used =
        [
            "the number of patients",
            "the number with the event",
            counted.Exists(arm => arm.Leavers is not null) && !fit.Model.Timing.IsImmediate ? "the number who left early" : null,
            counted.Exists(arm => arm is { Leavers: not null, FatalEvents: not null }) && !fit.Model.Timing.IsImmediate
                ? "the number of fatal events"
                : null,
            fit.Plan.Intake.HasNoTimes || fit.Model.Timing.IsImmediate ? null : "the length of follow-up",
        ];
        return
        [
            forms.Contains(Evidence.Counts)
                ? $"From each arm{(forms.All(form => form == Evidence.Counts) ? "" : " of a trial with counts")} we took, as far as reported, {Words.List([.. used.OfType<string>()])}."
                : null,
            .. Forms(forms, cite),
            arms.Any(arm => arm.IsBounded)
                ? "Where an arm's events were known only not to exceed a bound, they entered by the probability of that."
                : null,
            forms.Any(form => form.HasBaseline()) ? "Trials without events were kept, and no continuity correction was made." : null,
            counted.Exists(arm => arm.Events is null && !arm.IsBounded)
                ? "An unreported count of events was summed out of the likelihood."
                : null,
        ];
    }

    private static string?[] Structure(Fitted fit, Citations cite)
    {
        var (settings, model, isNetwork, control) = (
            fit.Settings,
            fit.Model,
            fit.Plan.Intake.Network is { IsOneDrug: false },
            fit.Plan.Treatments[0]
        );
        bool hasCounts = fit.Plan.Forms.Any(form => form.HasBaseline());
        string[] moderators =
        [
            .. fit.Coefficients.Keys.Select(name => $"linearly on {name}"),
            .. fit.Subgroups.Keys.Select(name => $"on the level of {name}"),
        ];
        return
        [
            model.Trials == 1 && !isNetwork
                ? $"We analysed the one trial with {(hasCounts ? Model(cite) : "a Bayesian model of its log hazard ratio")}."
            : hasCounts ? $"We combined the trials {(isNetwork ? "in a network meta-analysis, built on" : "with")} {Model(cite)}."
            : $"We combined the trials in a Bayesian {(isNetwork ? "network " : "")}meta-analysis of their log hazard ratios.",
            fit.Settings.EventTimes.IsUnknown ? UnknownTimes(fit) : Times(model, settings),
            model is { IsWithin: false, Dropout: [_] }
                ? "As only one side reported drop-outs, both shared one distribution of drop-out hazards."
                : null,
            model.Dropout is not [] && model.AllArms.All(arm => arm.Leavers is null)
                ? "As no main trial reported drop-outs, their drop-out hazards followed the historical prior alone."
                : null,
            hasCounts && fit.Plan.Intake.HasNoTimes && !model.Timing.IsImmediate ? "Follow-up was taken as equal in all arms." : null,
            isNetwork
                ? $"Direct and indirect evidence were assumed to be consistent, so that every comparison follows from the log hazard ratios to {control}."
                : null,
            model.Trials == 1
                ? (
                    fit.Heterogeneity is null
                        ? null
                        : "Its log hazard ratio was taken as one draw from a normal distribution over trials, whose mean we report."
                )
            : fit.Heterogeneity is null ? $"{(isNetwork ? "Each" : "The")} log hazard ratio was common to all trials."
            : $"The trials' log hazard ratios were normally distributed{(isNetwork ? ", with one standard deviation for all comparisons and a correlation of one half within a trial" : "")}.",
            DoseSections.Method(fit),
            moderators is []
                ? null
                : $"The {(fit.Heterogeneity is null ? "" : "mean ")}log hazard ratio depended {Words.List(moderators)}, {(isNetwork ? $"with one coefficient for every treatment against {control}, " : "")}{(Array.Exists(model.Moderators, column => column.At is not null) ? $"and we report the ratios {Words.AverageTrial(fit)}" : "centred so that the overall effect is that of the average trial")}.",
            !hasCounts ? null
            : model.IsWithin ? Within
            : settings.Borrow != BorrowingKind.Stratified
                ? $"Across trials, {ModelSections.Exchangeable(settings.Anchor)} was normally distributed."
            : fit.Borrowing is null
                ? "Each trial's baseline log hazards had independent normal priors around the log crude rates of these data, with standard deviation log 10."
            : null,
        ];
    }

    private static string?[] Priors(Fitted fit, Citations cite)
    {
        var priors = fit.Priors.ToLookup(pair => PriorWords.IsOfEffect(pair.Key));
        string Listed(bool ofEffect) => PriorWords.Of(priors[ofEffect], fit.DataCentredPriors, fit.Plan.Treatments.Length > 2);
        return
        [
            $"The {(priors[true].Count() == 1 ? "prior was" : "priors were")} {Listed(true)}.",
            EmpiricalPriors.Subject(fit.Priors) is { } subject
                ? $"The prior of that standard deviation is the one that {cite.Turner} derived for {subject}; it is for log odds ratios, and suits hazard ratios where events are rare."
                : null,
            priors[false].Any(pair => !pair.Key.StartsWith("fatal", StringComparison.Ordinal))
                ? $"The priors of the baseline hazards{(fit.DataCentredPriors is [] ? "" : ", of which some were centred on the crude rates in these data,")} are in the appendix."
                : null,
            fit.Borrowing is not { } borrowing
                ? null
                : $"A meta-analytic-predictive (MAP) prior from {Words.Count(borrowing.Prior.HistoricalArms, "historical control arm")}, with weight {Words.Number(fit.Settings.MapWeight)} against a weakly informative component, was placed on "
                    + (
                        fit.Settings.Borrow == BorrowingKind.Stratified
                            ? "each trial's baseline log hazards (stratified borrowing)."
                            : "the mean and standard deviation of the baseline log hazards (non-stratified borrowing)."
                    ),
            fit.Borrowing?.History is { DataCentredPriors: [_, ..] }
                ? "In the fit of the historical arms, the prior of a mean log hazard that few arms informed was centred on those arms' crude rate."
                : null,
        ];
    }

    public static IEnumerable<Method> Of(MapResult map, Citations cite) =>
        [
            .. Method.Of(
                Topic.Model,
                $"We fitted {Words.Count(map.Prior.HistoricalArms, "historical control arm")} with {Model(cite)}, taking event times as {map.Settings.EventTimes} and the log hazards as normally distributed across trials.",
                map.Settings.Frailty > 0
                    ? $"A gamma frailty of variance {Words.Number(map.Settings.Frailty)} multiplied both of a patient's hazards."
                    : null
            ),
            .. Method.Of(
                Topic.Priors,
                $"With hazards {ModelSections.PerTime(map.Data.TimeUnit, map.Settings)}, the priors were {PriorWords.Of(map.Priors, map.DataCentredPriors, isNetwork: false)}."
            ),
            .. Method.Of(
                Topic.Computation,
                [
                    .. Sampling(map.Convergence, cite),
                    "The posterior was approximated by expectation-maximisation: five bivariate normals for each hazard's mean and log standard deviation, three Student-t distributions with three degrees of freedom for a new trial's log hazard, and two betas for the fatal share where it was reported.",
                ]
            ),
        ];

    // Which trials and arms were left out, set aside or pooled.
    private static string?[] Selection(AnalysisSettings settings, IEnumerable<Notice> warnings) =>
        [
            settings.Include.Count > 0 ? $"The analysis was restricted to {Spelling.List(settings.Include)}." : null,
            settings.Exclude.Count > 0 ? $"We excluded {Spelling.List(settings.Exclude)}." : null,
            .. warnings.Where(warning => warning.IsOfSelection).Select(ReaderWords.Of),
        ];

    private static IEnumerable<string> Forms(Evidence[] forms, Citations cite) =>
        forms
            .CountBy(form => form)
            .Where(pair => pair.Key != Evidence.Counts)
            .Select(pair =>
                Words.Capital(
                    (pair.Value == forms.Length ? "" : $"for {Words.Count(pair.Value, "trial")}, ")
                        + pair.Key switch
                        {
                            Evidence.Patients =>
                                $"each patient's own time entered Cox's partial likelihood, with a baseline hazard of any shape for each trial and a correction for ties ({cite.Efron}).",
                            Evidence.TimeOnStudy => "each arm's drop-out hazard was fixed by its reported time on study or at risk.",
                            Evidence.Exposure => "the events were taken as Poisson counts over the reported person-time.",
                            _ => "each reported log hazard ratio was taken as normal, with its standard error as known.",
                        }
                )
            );

    private static string? Times(ModelSpec model, AnalysisSettings settings) =>
        model.AllArms.All(arm => arm is ExposedArm or ContrastArm) ? null
        : model.Timing.IsImmediate
            ? "Every event was taken to come before any patient left, so each arm's events were binomial, whatever its follow-up and its drop-outs."
        : settings.EventTimes.Shape switch
        {
            _ when settings.EventTimes.IsObserved =>
                $"In the trials with counts, the event hazard followed a piecewise constant pattern that was estimated from the patients' own times by Poisson maximum likelihood, and then taken as known (it {Words.Steps(settings.EventTimes)}),",
            _ when model.Timing.Pieces is not null =>
                $"The event hazard was taken as piecewise constant (it {Words.Steps(settings.EventTimes)}),",
            1 => model.Frailty > 0
                ? $"Given a gamma frailty of variance {Words.Number(model.Frailty)} that multiplied both of a patient's hazards, event times were exponential,"
                : "Event times were exponential,",
            null => "Event times were Weibull, with one estimated shape,",
            var shape => $"Event times were Weibull with shape {Words.Number(shape.Value)},",
        } + $" and{(model.Dropout is [] && model.AllArms.Any(arm => arm is CountedArm) ? "," : "")} {Dropout(model)}";

    private static string Dropout(ModelSpec model)
    {
        if (model.Dropout is [] && model.AllArms.Any(arm => arm is CountedArm))
        {
            string where = model.AllArms.Any(arm => arm is TimedArm) ? " in the trials without a time on study" : "";
            return $"for want of counts of drop-outs, drop-out was taken as zero{where}.";
        }

        return "drop-out times were exponential and independent of the event times, with a hazard for each arm."
            + (
                model.IsWithin && model.AllArms.Any(arm => arm is CountedArm { Leavers: null })
                    ? " In a trial that did not report the drop-outs of every arm, the arms were taken to leave alike."
                    : ""
            );
    }

    private static string? UnknownTimes(Fitted fit)
    {
        if (!fit.Plan.IsMixture)
        {
            return fit.Model.AllArms.Any(arm => arm is CountedArm)
                ? "For want of counts of drop-outs, the arms of a trial were taken as at risk equally long, so that it did not matter when events happened."
                : null;
        }

        bool isConverted = fit.Plan.Intake.Trials.Any(TrialForms.CanBeCounted);
        return Words.Sentences(
            "As the trials' totals do not show when events happen, we averaged the posteriors under three assumptions, with equal weights: "
                + "every event before any patient left, a constant hazard, and a hazard that rises in proportion to time (Weibull with shape 2).",
            fit.IsOneTimingForAll
                ? "The first and the last would have moved no estimate by a quarter of its standard deviation, so only the constant hazard was fitted."
                : null,
            isConverted
                ? "For early and late events, person-time entered through the number of patients and the rate of leaving that it implies."
                : null,
            fit.Model.AllArms.All(arm => arm is ExposedArm or ContrastArm) ? null : Words.Capital(Dropout(fit.Model))
        );
    }

    private static string[] Sampling(Convergence checks, Citations cite) =>
        [
            $"The posterior was sampled in HazardMeta {Words.Version}, with {Words.Count(checks.Chains, "chain")} of {(checks.HasShortTrajectories ? $"split Hamiltonian Monte Carlo ({cite.Shahbaba})" : $"the no-U-turn sampler ({cite.Hoffman}) with subdivided steps ({cite.BouRabee})")}.",
            $"The convergence checks (rank-normalised R-hat at most 1.01 and effective sample sizes of at least 400, after {cite.Vehtari}; at most 0.1% divergent transitions) {(checks.Converged ? "were met" : "were NOT met")}.",
        ];
}
