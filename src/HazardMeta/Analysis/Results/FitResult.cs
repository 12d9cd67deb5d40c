using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The effect in one trial, shrunken towards the others, or in one subgroup of trials.</summary>
/// <param name="Name">The trial's name, or the subgroup's level.</param>
/// <param name="LogHazardRatio">The posterior of its log hazard ratio.</param>
public sealed record EffectEstimate(string Name, Summary LogHazardRatio)
{
    /// <summary>The hazard ratio, treatment over control.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();
}

/// <summary>The hazard ratio that the regression expects at one value of a covariate, with all else at its mean.</summary>
/// <param name="Value">The covariate's value.</param>
/// <param name="HazardRatio">The expected hazard ratio there.</param>
public sealed record TrendPoint(double Value, Estimate HazardRatio);

/// <summary>How the hazard ratio differs between two levels of a subgroup.</summary>
/// <param name="Column">The subgroup's column.</param>
/// <param name="Level">One level.</param>
/// <param name="Against">The other.</param>
/// <param name="LogRatio">The first's log hazard ratio less the other's.</param>
public sealed record SubgroupContrast(string Column, string Level, string Against, Summary LogRatio)
{
    /// <summary>For subgroups of patients: twice the posterior probability of the less likely sign.</summary>
    public double? TailProbability { get; internal init; }
}

/// <summary>One meta-analysis. Immutable and safe to share between threads. Hazards are per year where the data's unit is known.</summary>
public sealed record FitResult
{
    internal FitResult(Fitted fitted) => Fitted = fitted;

    /// <summary>The data that were analysed, after any subset was taken and any trials were set aside.</summary>
    public TrialSet Data => Fitted.Plan.Data;

    /// <summary>The settings, with the model, the anchor and the borrowing decided.</summary>
    public AnalysisSettings Settings => Fitted.Settings;

    /// <summary>Every prior that is a single distribution, by name. Borrowed priors are in <see cref="Borrowing"/>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors => Fitted.Priors;

    /// <summary>The mean log hazard ratio (φ): the effect in the average trial.</summary>
    public Summary LogHazardRatio => Effect.LogHazardRatio!;

    /// <summary>The hazard ratio, treatment over control.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();

    /// <summary>Whether an end of the interval is within three Monte Carlo errors of 1, so that another seed could put it on the other side.</summary>
    public bool IsBorderline => LogHazardRatio.IsBorderline;

    /// <summary>The hazard ratio of a new trial with average characteristics. Under a common effect it is <see cref="HazardRatio"/>.</summary>
    public Estimate PredictedHazardRatio => Effect.PredictedHazardRatio!;

    /// <summary>The standard deviation of the trials' log hazard ratios (η); null for a common effect.</summary>
    public Summary? Heterogeneity => Fitted.Heterogeneity;

    /// <summary>The posterior probability that the hazard ratio exceeds 1.</summary>
    public double ProbabilityOfHigherHazard => Effect.ProbabilityOfHigherHazard!.Value;

    /// <summary>The baseline parameters and any estimated shape, by the names of their priors.</summary>
    public IReadOnlyDictionary<string, Summary> Parameters => Fitted.Baselines;

    /// <summary>Each trial's own effect, in the order of the data.</summary>
    public IReadOnlyList<EffectEstimate> Trials => InTrials.Value;

    /// <summary>The form in which each trial entered, in the order of the data.</summary>
    public IReadOnlyList<Evidence> Forms => Fitted.Plan.Forms;

    /// <summary>For each covariate, the change in the log hazard ratio per unit.</summary>
    public IReadOnlyDictionary<string, Summary> Coefficients => Fitted.Coefficients;

    /// <summary>For each covariate, the expected hazard ratio across its range.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<TrendPoint>> Trends { get; internal init; } = null!;

    /// <summary>For each subgroup column, the effect in each of its levels.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups => Fitted.Subgroups;

    /// <summary>The ratios between the levels of each subgroup: every pair of up to six levels, and else each against the first.</summary>
    public IReadOnlyList<SubgroupContrast> SubgroupContrasts => Fitted.Contrasts;

    /// <summary>Those of the subgroups that divide patients and not trials. They are fitted when this is first read.</summary>
    public IReadOnlyList<PatientSubgroup> PatientSubgroups => Divided?.Get(CancellationToken.None) ?? [];

    /// <summary>The within-trial model on the same trials and priors, under the stated timing or else the unknown one. Null if this is that model, if no trial has y in both arms, and in a refit without one trial.</summary>
    public WithinTrialEstimate? WithinTrial => Fitted.WithinTrial;

    /// <summary>
    /// The paper's model on the same data, as <see cref="Anchor.Control"/> gives it. Its chains run when this is first read.
    /// Null if this is that model or that cannot take the data, with over 500 trials, and in one of many fits.
    /// </summary>
    public WithinTrialEstimate? PaperModel => Fitted.Paper?.Get(CancellationToken.None);

    /// <summary>The ratio if events came at once, at a constant hazard, or late. Null if no trial has y in both arms, where the timing was observed, in a screen or a refit, and in all but the first analysis of a grid.</summary>
    public TimingComparison? Timing => Effect.Timing;

    /// <summary>The ratio early and late in the patients' own times. Null with fewer than ten events there, in a screen or a refit, and in all but the first analysis of a grid.</summary>
    public PeriodRatios? Periods => Effect.Periods;

    /// <summary>The piecewise hazard that <see cref="EventTimes.Observed"/> took; null under any other timing.</summary>
    public EventTimes? ObservedEventTimes => Fitted.ObservedEventTimes;

    /// <summary>The within-trial hazard ratio of death from other causes. Null without <see cref="Arm.CompetingEvents"/>, and in a refit without one trial.</summary>
    public WithinTrialEstimate? Competing => Effect.Competing;

    /// <summary>The effect in risks. Null if no control risk was given and the control arms show none.</summary>
    public AbsoluteEffect? Absolute => Effect.Absolute;

    /// <summary>One for each of <see cref="AnalysisSettings.Margins"/>.</summary>
    public IReadOnlyList<MarginProbability> Margins => Effect.Margins;

    /// <summary>Power-scaling of each prior, then of <c>all</c> priors and of the <c>likelihood</c>.</summary>
    public IReadOnlyList<PriorSensitivity> PriorSensitivity => Fitted.PriorSensitivity;

    /// <summary>What was taken from historical controls; null if nothing was.</summary>
    public BorrowingSummary? Borrowing => Fitted.Borrowing;

    /// <summary>The convergence checks. They also fail if those of the historical fit did.</summary>
    public Convergence Convergence => Fitted.Convergence;

    /// <summary>The assumptions that had to be made, and every reason for doubt.</summary>
    public IReadOnlyList<Notice> Warnings => Fitted.Warnings;

    /// <summary>The refits as the trials accrue; null unless <c>CumulativeAnalysis.AddTo</c> made them.</summary>
    public Cumulative? Cumulative { get; internal init; }

    internal Fitted Fitted { get; init; }

    internal Deferred<PatientSubgroup[]>? Divided { get; init; }

    /// <summary>The levels of the subgroups of trials, and of patients.</summary>
    internal OrderedDictionary<string, IReadOnlyList<EffectEstimate>> AllSubgroups =>
        new(
            Subgroups.Concat(
                PatientSubgroups.Select(subgroup =>
                    KeyValuePair.Create<string, IReadOnlyList<EffectEstimate>>(
                        subgroup.Column,
                        [
                            .. subgroup
                                .Levels.Where(level => level.Fit is not null)
                                .Select(level => new EffectEstimate(level.Name, level.Fit!.LogHazardRatio)),
                        ]
                    )
                )
            )
        );

    internal SubgroupContrast[] AllContrasts => [.. SubgroupContrasts, .. PatientSubgroups.SelectMany(subgroup => subgroup.Contrasts)];

    internal Lazy<EffectEstimate[]> InTrials { get; init; } = null!;

    internal TreatmentResult Effect => Fitted.Effects[0];

    internal ModelSpec Model => Fitted.Model;

    /// <summary>The posterior draws.</summary>
    /// <exception cref="InvalidOperationException">This is one of many fits, which keep only their summaries.</exception>
    public PosteriorDraws GetDraws() => Fitted.GetDraws();

    /// <summary>Sets each arm's reported counts beside those that the fitted model predicts for it.</summary>
    /// <exception cref="InvalidOperationException">This is one of many fits, which keep only their summaries.</exception>
    public IReadOnlyList<PredictiveCheck> CheckPredictions() => Fitted.CheckPredictions();

    internal bool Warns(string code) => Fitted.Warns(code);

    /// <summary>The same for a fit that stands alone, with a warning of each given setting that changed nothing.</summary>
    internal FitResult SayingUnused(AnalysisSettings given) => Warning(UnusedSettings.Warnings(given, [Fitted]));

    /// <summary>The same with more warnings.</summary>
    internal FitResult Warning(params IEnumerable<Notice> more) => this with { Fitted = Fitted.Warning(more) };
}
