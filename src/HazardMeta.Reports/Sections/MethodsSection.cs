using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Networks;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>A methods paragraph from the settings that were actually used, with the references that it cites.</summary>
internal static class MethodsSection
{
    private static readonly (string Citation, string Reference)[] Literature =
    [
        ("Holzhauer", "Holzhauer B. Meta-analysis of aggregate data on medical events. Statistics in Medicine 2017; 36: 723–737."),
        (
            "Röver",
            "Röver C, Wu Q, Loos A, Friede T. Bayesian random-effects meta-analysis of aggregate data on clinical events. 2025; arXiv:2504.12214."
        ),
        (
            "Dias",
            "Dias S, Welton NJ, Caldwell DM, Ades AE. Checking consistency in mixed treatment comparison meta-analysis. Statistics in Medicine 2010; 29: 932–944."
        ),
        (
            "Salanti",
            "Salanti G, Ades AE, Ioannidis JPA. Graphical methods and numerical summaries for presenting results from multiple-treatment meta-analysis: an overview and tutorial. Journal of Clinical Epidemiology 2011; 64: 163–171."
        ),
        (
            "Hoffman",
            "Hoffman MD, Gelman A. The No-U-Turn sampler: adaptively setting path lengths in Hamiltonian Monte Carlo. Journal of Machine Learning Research 2014; 15: 1593–1623."
        ),
        (
            "Vehtari",
            "Vehtari A, Gelman A, Simpson D, Carpenter B, Bürkner PC. Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 2021; 16: 667–718."
        ),
        (
            "Kallioinen",
            "Kallioinen N, Paananen T, Bürkner PC, Vehtari A. Detecting and diagnosing prior and likelihood sensitivity with power-scaling. Statistics and Computing 2024; 34: 57."
        ),
    ];

    public const string Model =
        "the Bayesian survival model for aggregate data of Holzhauer (2017), as extended to random effects by Röver, Wu, Loos and Friede (2025)";

    private const string Within =
        "Each trial had its own overall event hazard, which the treatment effects only divided between its arms, so that only comparisons within trials informed them.";

    public static Block[] Of(string text) =>
        [
            new Heading("Methods"),
            new Paragraph(text),
            new Heading("References"),
            new Bullets([
                .. Literature.Where(source => text.Contains(source.Citation, StringComparison.Ordinal)).Select(source => source.Reference),
            ]),
        ];

    public static string Describe(FitResult fit)
    {
        var settings = fit.Settings;

        string[] moderators =
        [
            .. fit.Coefficients.Keys.Select(name => $"linearly on {name}"),
            .. fit.Subgroups.Keys.Select(name => $"on the level of {name}"),
        ];
        string?[] sentences =
        [
            $"We combined {Words.Count(fit.Data.Trials.Count, "trial")} with {Model}.",
            Selection(settings, fit.Warnings),
            Times(fit.Model, settings),
            Forms(fit.Forms),
            fit.Warns("shared-dropout")
                ? "As only one side reported early leavers, both shared one distribution of drop-out hazards."
                : null,
            fit.Warns("dropout-from-history")
                ? "As no main trial reported early leavers, their drop-out hazards followed the historical prior alone."
                : null,
            fit.Warns("equal-follow-up") ? "Follow-up was taken as equal in all arms." : null,
            !fit.Forms.Any(form => form != Evidence.Ratio)
                ? null
                : "Unreported counts were summed out of the likelihood, no continuity correction was made, and trials without events were kept.",
            fit.Heterogeneity is null
                ? "The log hazard ratio was common to all trials."
                : "The trials' log hazard ratios were normally distributed.",
            moderators.Length > 0
                ? $"{(fit.Heterogeneity is null ? "It" : "Their mean")} depended {Words.List(moderators)}, centred so that the overall effect is that of the average trial."
                : null,
            fit.Forms.All(form => form == Evidence.Ratio) ? null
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
            $"The {(fit.Borrowing is null ? "" : "other ")}priors were {Priors(fit.Priors)}, with hazards {FitSections.PerTime(fit.Data.TimeUnit, settings)}.",
            DataCentred(fit.Fitted.DataCentredPriors) + Sampling(fit.Convergence),
            fit.WithinTrial is null
                ? null
                : "As a check that rests on randomisation alone, we also fitted the model with a separate baseline hazard for each trial and no historical data.",
            fit.Absolute is { } absolute
                ? $"Absolute effects assume a control risk of {Words.PerThousand(absolute.ControlRisk)} per 1,000 {Words.Over(absolute.Horizon)}{(settings.BaselineRisk is null ? ", taken from the control arms" : "")}."
                : null,
            $"We report posterior medians with equal-tailed {Words.Percent(settings.Level)} credible intervals, and assessed prior sensitivity by power-scaling (Kallioinen et al. 2024).",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Describe(NetworkResult network)
    {
        var settings = network.Settings;
        bool hasCounts = network.Forms.Any(form => form != Evidence.Ratio);
        string?[] sentences =
        [
            $"We combined {Words.Count(network.Data.Trials.Count, "trial")} of {Words.Count(network.Treatments.Count, "treatment")} in a network meta-analysis, built on {Model}.",
            Selection(settings, network.Warnings),
            Times(network.Model, settings),
            Forms(network.Forms),
            network.Warnings.Any(warning => warning.Code == "equal-follow-up") ? "Follow-up was taken as equal in all arms." : null,
            hasCounts ? $"No continuity correction was made. {Within}" : null,
            $"Direct and indirect evidence were assumed to be consistent, so that every comparison follows from the log hazard ratios to {network.Reference}.",
            network.Heterogeneity is null
                ? "Each was common to all trials."
                : "The trials' log hazard ratios were normally distributed, with one standard deviation for all comparisons and a correlation of one half within a trial.",
            network.Splits.Count == 0
                ? null
                : $"Consistency was checked by splitting {Words.Count(network.Splits.Count, "comparison")} into direct and indirect evidence (Dias et al. 2010).",
            $"The priors were {Priors(network.Priors)}, with hazards {FitSections.PerTime(network.Data.TimeUnit, settings)}.",
            DataCentred(network.Fitted.DataCentredPriors) + Sampling(network.Convergence),
            network.Treatments[1].Absolute is { } absolute
                ? $"Absolute effects assume a risk of {Words.PerThousand(absolute.ControlRisk)} per 1,000 {Words.Over(absolute.Horizon)} under {network.Reference}{(settings.BaselineRisk is null ? ", taken from its arms" : "")}."
                : null,
            $"We report posterior medians with equal-tailed {Words.Percent(settings.Level)} credible intervals, ranked the treatments from the lowest hazard by SUCRA (Salanti et al. 2011), and assessed prior sensitivity by power-scaling (Kallioinen et al. 2024).",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Describe(MapResult map) =>
        $"We fitted {Words.Count(map.Prior.HistoricalArms, "historical control arm")} with {Model}, taking event times as {map.Settings.EventTimes} and the log hazards as normally distributed across trials. "
        + (
            map.Settings.Frailty > 0
                ? $"A gamma frailty of variance {Words.Number(map.Settings.Frailty)} multiplied both of a patient's hazards. "
                : ""
        )
        + $"The priors were {Priors(map.Priors)}, with hazards {FitSections.PerTime(map.Data.TimeUnit, map.Settings)}. {DataCentred(map.DataCentredPriors)}{Sampling(map.Convergence)} "
        + "The posterior was approximated by expectation-maximisation: five bivariate normals for each hazard's mean and log standard deviation, "
        + "three Student-t distributions with three degrees of freedom for a new trial's log hazard, and two betas for the fatal share where it was reported.";

    /// <summary>Which trials and arms were left out, set aside or pooled; null if none were.</summary>
    private static string? Selection(AnalysisSettings settings, IEnumerable<Notice> warnings)
    {
        string[] sentences =
        [
            .. settings.Include.Count > 0 ? [$"The analysis was restricted to {Spelling.List(settings.Include)}."] : Array.Empty<string>(),
            .. settings.Exclude.Count > 0 ? [$"We excluded {Spelling.List(settings.Exclude)}."] : Array.Empty<string>(),
            .. warnings
                .Where(warning =>
                    warning.Code is "trials-set-aside" or "arms-set-aside" or "arms-pooled" or "follow-up-assumed" or "strata"
                )
                .Select(warning => warning.Message),
        ];
        return sentences is [] ? null : string.Join(' ', sentences);
    }

    private static string? Forms(IReadOnlyList<Evidence> forms) =>
        forms.All(form => form == Evidence.Counts)
            ? null
            : string.Join(
                ' ',
                forms
                    .CountBy(form => form)
                    .Where(pair => pair.Key != Evidence.Counts)
                    .Select(pair =>
                        pair.Key == Evidence.Exposure
                            ? $"For {Words.Count(pair.Value, "trial")}, the events were taken as Poisson counts over the reported person-time."
                            : $"For {Words.Count(pair.Value, "trial")}, the reported log hazard ratio was taken as normal, with its standard error as known."
                    )
            );

    private static string? Times(ModelSpec model, AnalysisSettings settings) =>
        !model.AllArms.Any(arm => arm is { Exposure: null, Ratio: null })
            ? null
            : settings.EventTimes.Shape switch
            {
                1 => model.Frailty > 0
                    ? $"Given a gamma frailty of variance {Words.Number(model.Frailty)} that multiplied both of a patient's hazards, event times were exponential"
                    : "Event times were exponential",
                null => "Event times were Weibull, with one estimated shape,",
                var shape => $"Event times were Weibull with shape {Words.Number(shape.Value)},",
            }
                + (
                    model.Dropout.Length == 0
                        ? " and, for want of counts of early leavers, drop-out was taken as zero."
                        : " and drop-out times were exponential and independent of them, with a hazard for each arm."
                            + (
                                model.IsWithin && model.AllArms.Any(arm => arm.Leavers is null)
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

    private static string Sampling(Convergence checks) =>
        Invariant(
            $"The posterior was sampled in HazardMeta {Words.Version} by {(checks.HasShortTrajectories ? "split Hamiltonian Monte Carlo (Shahbaba et al. 2014)" : "the no-U-turn sampler (Hoffman and Gelman 2014) with subdivided steps (Bou-Rabee et al. 2026)")}, with {Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws after warm-up; "
        )
        + $"the convergence checks (rank-normalised R-hat at most 1.01 and effective sample sizes of at least 400, after Vehtari et al. 2021; at most 0.1% divergent transitions) {(checks.Converged ? "were met" : "were NOT met")}.";
}
