using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Results;

namespace HazardMeta.Reports.Sections;

/// <summary>A methods paragraph from the settings that were actually used, with the references that it cites.</summary>
internal static class MethodsSection
{
    public static string Model(Citations cite) =>
        $"the Bayesian survival model for aggregate data of {cite.Holzhauer}, as extended to random effects by {cite.Roever}";

    private const string Within =
        "Each trial had its own overall event hazard, which the treatment effects only divided between its arms, so that only comparisons within trials informed them.";

    public static Block[] Of(Func<Citations, string> describe)
    {
        var cite = new Citations();
        return [new Heading("Methods"), new Paragraph(describe(cite)), new Heading("References"), new Bullets(cite.References)];
    }

    /// <param name="fit">The fit.</param>
    /// <param name="cite">Receives the sources.</param>
    /// <param name="splits">How many comparisons of a network were split.</param>
    public static string Describe(Fitted fit, Citations cite, int splits = 0)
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
        string?[] sentences =
        [
            $"We combined {Words.Count(model.Trials, "trial")} {(isNetwork ? $"of {Words.Count(fit.Plan.Treatments.Length, "treatment")} in a network meta-analysis, built on" : "with")} {Model(cite)}.",
            Selection(settings, fit.Assumptions),
            Times(fit.Model, settings),
            Forms(fit.Plan.Forms, cite),
            model.AllArms.Count(arm => arm.IsBounded) is > 0 and var bounded
                ? $"In {Words.Count(bounded, "arm")} the events were known only not to exceed a bound, and entered by the probability of that."
                : null,
            model is { IsWithin: false, Dropout: [_] }
                ? "As only one side reported early leavers, both shared one distribution of drop-out hazards."
                : null,
            model.Dropout is not [] && model.AllArms.All(arm => arm.Leavers is null)
                ? "As no main trial reported early leavers, their drop-out hazards followed the historical prior alone."
                : null,
            hasCounts && fit.Plan.Intake.HasNoTimes && !model.Timing.IsImmediate ? "Follow-up was taken as equal in all arms." : null,
            !hasCounts
                ? null
                : "Unreported counts were summed out of the likelihood, no continuity correction was made, and trials without events were kept.",
            isNetwork
                ? $"Direct and indirect evidence were assumed to be consistent, so that every comparison follows from the log hazard ratios to {control}."
                : null,
            fit.Heterogeneity is null
                ? $"{(isNetwork ? "Each" : "The log hazard ratio")} was common to all trials."
                : $"The trials' log hazard ratios were normally distributed{(isNetwork ? ", with one standard deviation for all comparisons and a correlation of one half within a trial" : "")}.",
            DoseSections.Method(fit),
            splits == 0
                ? null
                : $"Consistency was checked by splitting {Words.Count(splits, "comparison")} into direct and indirect evidence ({cite.Dias}).",
            moderators.Length > 0
                ? $"{(fit.Heterogeneity is null ? "It" : "Their mean")} depended {Words.List(moderators)}, {(isNetwork ? $"with one coefficient for every treatment against {control}, " : "")}{(Array.Exists(model.Moderators, column => column.At is not null) ? $"and we report the ratios {Words.AverageTrial(fit)}" : "centred so that the overall effect is that of the average trial")}."
                : null,
            !hasCounts ? null
            : fit.Model.IsWithin ? Within
            : settings.Borrow != BorrowingKind.Stratified
                ? $"Across trials, {FitSections.Exchangeable(settings.Anchor)} was normally distributed."
            : fit.Borrowing is null
                ? "Each trial's baseline log hazards had independent normal priors around the log crude rates of these data, with standard deviation log 10."
            : null,
            fit.Borrowing is not { } borrowing
                ? null
                : $"A meta-analytic-predictive (MAP) prior from {Words.Count(borrowing.Prior.HistoricalArms, "historical control arm")}, with weight {Words.Number(settings.MapWeight)} against a weakly informative component, was placed on "
                    + (
                        settings.Borrow == BorrowingKind.Stratified
                            ? "each trial's baseline log hazards (stratified borrowing)."
                            : "the mean and standard deviation of the baseline log hazards (non-stratified borrowing)."
                    ),
            fit.Borrowing?.History is { DataCentredPriors: [_, ..] centred }
                ? $"In the fit of the historical arms, the priors of {Words.List(centred)} were centred on those arms' crude rates."
                : null,
            $"The {(fit.Borrowing is null ? "" : "other ")}priors were {Priors(fit.Priors)}, with hazards {FitSections.PerTime(fit.TimeUnit, settings)}.",
            DataCentred(fit.DataCentredPriors) + Sampling(fit.Convergence, cite),
            fit.WithinTrial is null
                ? null
                : "As a check that rests on randomisation alone, we also fitted the model with a separate baseline hazard for each trial and no historical data.",
            TimingSections.Method(fit),
            PatientSections.Method(fit),
            RiskSections.Method(fit),
            $"We report posterior medians with equal-tailed {Words.Percent(settings.Level)} credible intervals, {(isNetwork ? $"ranked the treatments from the lowest hazard by SUCRA ({cite.Salanti}), " : "")}and assessed prior sensitivity by power-scaling ({cite.Kallioinen}).",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Describe(MapResult map, Citations cite) =>
        $"We fitted {Words.Count(map.Prior.HistoricalArms, "historical control arm")} with {Model(cite)}, taking event times as {map.Settings.EventTimes} and the log hazards as normally distributed across trials. "
        + (
            map.Settings.Frailty > 0
                ? $"A gamma frailty of variance {Words.Number(map.Settings.Frailty)} multiplied both of a patient's hazards. "
                : ""
        )
        + $"The priors were {Priors(map.Priors)}, with hazards {FitSections.PerTime(map.Data.TimeUnit, map.Settings)}. {DataCentred(map.DataCentredPriors)}{Sampling(map.Convergence, cite)} "
        + "The posterior was approximated by expectation-maximisation: five bivariate normals for each hazard's mean and log standard deviation, "
        + "three Student-t distributions with three degrees of freedom for a new trial's log hazard, and two betas for the fatal share where it was reported.";

    /// <summary>Which trials and arms were left out, set aside or pooled; null if none were.</summary>
    private static string? Selection(AnalysisSettings settings, IEnumerable<Notice> warnings)
    {
        string[] sentences =
        [
            .. settings.Include.Count > 0 ? [$"The analysis was restricted to {Spelling.List(settings.Include)}."] : Array.Empty<string>(),
            .. settings.Exclude.Count > 0 ? [$"We excluded {Spelling.List(settings.Exclude)}."] : Array.Empty<string>(),
            .. warnings.Where(warning => warning.IsOfSelection).Select(warning => warning.Message),
        ];
        return sentences is [] ? null : string.Join(' ', sentences);
    }

    private static string? Forms(IReadOnlyList<Evidence> forms, Citations cite) =>
        forms.All(form => form == Evidence.Counts)
            ? null
            : string.Join(
                ' ',
                forms
                    .CountBy(form => form)
                    .Where(pair => pair.Key != Evidence.Counts)
                    .Select(pair =>
                        pair.Key == Evidence.Patients
                            ? $"For {Words.Count(pair.Value, "trial")}, each patient's own time entered Cox's partial likelihood, with a baseline hazard of any shape for each trial and a correction for ties ({cite.Efron})."
                        : pair.Key == Evidence.TimeOnStudy
                            ? $"For {Words.Count(pair.Value, "trial")}, each arm's drop-out hazard was fixed by its reported mean or median time on study."
                        : pair.Key == Evidence.Exposure
                            ? $"For {Words.Count(pair.Value, "trial")}, the events were taken as Poisson counts over the reported person-time."
                        : $"For {Words.Count(pair.Value, "trial")}, the reported log hazard ratio was taken as normal, with its standard error as known."
                    )
            );

    private static string? Times(ModelSpec model, AnalysisSettings settings) =>
        model.AllArms.All(arm => arm is not { Exposure: null, Ratio: null }) ? null
        : model.Timing.IsImmediate
            ? "Every event was taken to come before any patient left, so each arm's events were binomial, whatever its follow-up and its early leavers."
        : settings.EventTimes.Shape switch
        {
            _ when settings.EventTimes.IsObserved =>
                $"In the trials with counts, the event hazard followed a piecewise constant pattern that was estimated from the patients' own times by Poisson maximum likelihood, and then taken as known (it {Words.Steps(settings.EventTimes)}),",
            _ when model.Timing.Pieces is not null =>
                $"The event hazard was taken as piecewise constant (it {Words.Steps(settings.EventTimes)}),",
            1 => model.Frailty > 0
                ? $"Given a gamma frailty of variance {Words.Number(model.Frailty)} that multiplied both of a patient's hazards, event times were exponential"
                : "Event times were exponential",
            null => "Event times were Weibull, with one estimated shape,",
            var shape => $"Event times were Weibull with shape {Words.Number(shape.Value)},",
        }
            + (
                model.Dropout.Length == 0 && model.AllArms.Any(arm => arm.NeedsLeavers)
                    ? $" and, for want of counts of early leavers, drop-out was taken as zero{(model.AllArms.Any(arm => arm.KnownDropout is not null) ? " in the trials without a time on study" : "")}."
                    : " and drop-out times were exponential and independent of them, with a hazard for each arm."
                        + (
                            model.IsWithin && model.AllArms.Any(arm => arm is { NeedsLeavers: true, Leavers: null })
                                ? " In a trial that did not report the early leavers of every arm, the arms were taken to leave alike."
                                : ""
                        )
            );

    private static string DataCentred(IReadOnlyList<string> names) =>
        names.Count == 0
            ? ""
            : $"For {Words.List(names)}, the centre of the prior was not chosen beforehand: it is the log of the crude rate in these data. ";

    private static string Priors(IReadOnlyDictionary<string, Prior> priors) =>
        string.Join(
            "; ",
            priors.GroupBy(pair => pair.Value, pair => pair.Key).Select(same => $"{Words.Prior(same.Key)} for {Words.List([.. same])}")
        );

    private static string Sampling(Convergence checks, Citations cite) =>
        Invariant(
            $"The posterior was sampled in HazardMeta {Words.Version} by {(checks.HasShortTrajectories ? "split Hamiltonian Monte Carlo (Shahbaba et al. 2014)" : $"the no-U-turn sampler ({cite.Hoffman}) with subdivided steps (Bou-Rabee et al. 2026)")}, with {Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws after warm-up; "
        )
        + $"the convergence checks (rank-normalised R-hat at most 1.01 and effective sample sizes of at least 400, after {cite.Vehtari}; at most 0.1% divergent transitions) {(checks.Converged ? "were met" : "were NOT met")}.";
}
