using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;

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
        bool Warned(string code) => fit.Warnings.Any(warning => warning.Code == code);
        string[] moderators =
        [
            .. fit.Coefficients.Keys.Select(name => $"linearly on {name}"),
            .. fit.Subgroups.Keys.Select(name => $"on the level of {name}"),
        ];
        string?[] sentences =
        [
            $"We combined {Words.Count(fit.Data.Trials.Count, "trial")} with {Model}.",
            settings.EventTimes.Shape switch
            {
                1 => "Event times were exponential",
                null => "Event times were Weibull, with one estimated shape,",
                var shape => $"Event times were Weibull with shape {Words.Number(shape.Value)},",
            }
                + (
                    FitSections.HasDropout(fit)
                        ? " and drop-out times were exponential and independent of them, with a hazard for each arm."
                        : " and, as no arm reported early leavers, drop-out was taken as zero."
                ),
            Warned("shared-dropout") ? "As only one side reported early leavers, both shared one distribution of drop-out hazards." : null,
            Warned("dropout-from-history")
                ? "As no main trial reported early leavers, their drop-out hazards followed the historical prior alone."
                : null,
            Warned("equal-follow-up") ? "Follow-up was taken as equal in all arms." : null,
            "Unreported counts were summed out of the likelihood, no continuity correction was made, and trials without events were kept.",
            fit.Heterogeneity is null
                ? "The log hazard ratio was common to all trials."
                : "The trials' log hazard ratios were normally distributed.",
            moderators.Length > 0
                ? $"{(fit.Heterogeneity is null ? "It" : "Their mean")} depended {Words.List(moderators)}, centred so that the overall effect is that of the average trial."
                : null,
            settings.Borrow != BorrowingKind.Stratified
                ? $"Across trials, {FitSections.Exchangeable(settings.Anchor)} was normally distributed."
            : fit.Borrowing is null
                ? "Each trial's baseline log hazards had independent normal priors around the log crude rates, with standard deviation log 10."
            : null,
            fit.Borrowing is not { } borrowing
                ? null
                : $"A meta-analytic-predictive (MAP) prior from {Words.Count(borrowing.Prior.HistoricalArms, "historical control arm")}, with weight {Words.Number(settings.MapWeight)} against a weakly informative component, was placed on "
                    + (
                        settings.Borrow == BorrowingKind.Stratified
                            ? "each trial's baseline log hazards (stratified borrowing)."
                            : "the mean and standard deviation of the baseline log hazards (non-stratified borrowing)."
                    ),
            $"The {(fit.Borrowing is null ? "" : "other ")}priors were {Priors(fit.Priors)}, with hazards {FitSections.PerTime(fit.Data)}.",
            Sampling(fit.Convergence),
            $"We report posterior medians with equal-tailed {Words.Percent(settings.Level)} credible intervals, and assessed prior sensitivity by power-scaling (Kallioinen et al. 2024).",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Describe(MapResult map) =>
        $"We fitted {Words.Count(map.Prior.HistoricalArms, "historical control arm")} with {Model}, taking event times as {map.Settings.EventTimes} and the log hazards as normally distributed across trials. "
        + $"The priors were {Priors(map.Priors)}, with hazards {FitSections.PerTime(map.Data)}. {Sampling(map.Convergence)} "
        + "The posterior was approximated by expectation-maximisation: five bivariate normals for each hazard's mean and log standard deviation, "
        + "three Student-t distributions with three degrees of freedom for a new trial's log hazard, and two betas for the fatal share where it was reported.";

    private static string Priors(IReadOnlyDictionary<string, Prior> priors) =>
        string.Join(
            "; ",
            priors.GroupBy(pair => pair.Value, pair => pair.Key).Select(same => $"{Words.Prior(same.Key)} for {Words.List([.. same])}")
        );

    private static string Sampling(Convergence checks) =>
        Invariant(
            $"The posterior was sampled in HazardMeta {Report.Version} by the no-U-turn sampler (Hoffman and Gelman 2014), with {Words.Count(checks.Chains, "chain")} of {checks.DrawsPerChain:N0} draws after warm-up; "
        )
        + $"the convergence checks (rank-normalised R-hat at most 1.01 and effective sample sizes of at least 400, after Vehtari et al. 2021; at most 0.1% divergent transitions) {(checks.Converged ? "were met" : "were NOT met")}.";
}
