using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reshaping;
using HazardMeta.Results;
using HazardMeta.Sensitivity;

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
public sealed record SubgroupContrast(string Column, string Level, string Against, Summary LogRatio);

/// <summary>One meta-analysis. Immutable and safe to share between threads. Hazards are per year where the data's unit is known.</summary>
public sealed record FitResult
{
    internal FitResult() { }

    /// <summary>The data that were analysed, after any subset was taken and any trials were set aside.</summary>
    public TrialSet Data { get; internal init; } = null!;

    /// <summary>The settings, with <see cref="AnalysisSettings.Anchor"/> and <see cref="AnalysisSettings.Borrow"/> decided.</summary>
    public AnalysisSettings Settings { get; internal init; } = null!;

    /// <summary>Every prior that is a single distribution, by name. Borrowed priors are in <see cref="Borrowing"/>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; internal init; } = null!;

    /// <summary>The mean log hazard ratio (φ): the effect in the average trial.</summary>
    public Summary LogHazardRatio { get; internal init; } = null!;

    /// <summary>The hazard ratio, treatment over control.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();

    /// <summary>Whether an end of the interval is within three Monte Carlo errors of 1, so that another seed could put it on the other side.</summary>
    public bool IsBorderline => LogHazardRatio.IsBorderline;

    /// <summary>The hazard ratio of a new trial with average characteristics. Under a common effect it is <see cref="HazardRatio"/>.</summary>
    public Estimate PredictedHazardRatio { get; internal init; } = null!;

    /// <summary>The standard deviation of the trials' log hazard ratios (η); null for a common effect.</summary>
    public Summary? Heterogeneity { get; internal init; }

    /// <summary>The posterior probability that the hazard ratio exceeds 1.</summary>
    public double ProbabilityOfHigherHazard { get; internal init; }

    /// <summary>The baseline parameters and any estimated shape, by the names of their priors.</summary>
    public IReadOnlyDictionary<string, Summary> Parameters { get; internal init; } = null!;

    /// <summary>Each trial's own effect, in the order of the data.</summary>
    public IReadOnlyList<EffectEstimate> Trials { get; internal init; } = [];

    /// <summary>The form in which each trial entered, in the order of the data.</summary>
    public IReadOnlyList<Evidence> Forms { get; internal init; } = [];

    /// <summary>For each covariate, the change in the log hazard ratio per unit.</summary>
    public IReadOnlyDictionary<string, Summary> Coefficients { get; internal init; } = null!;

    /// <summary>For each covariate, the expected hazard ratio across its range.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<TrendPoint>> Trends { get; internal init; } = null!;

    /// <summary>For each subgroup column, the effect in each of its levels.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups { get; internal init; } = null!;

    /// <summary>The ratios between the levels of each subgroup: every pair of up to six levels, and else each against the first.</summary>
    public IReadOnlyList<SubgroupContrast> SubgroupContrasts { get; internal init; } = [];

    /// <summary>The within-trial model on the same trials and priors. Null if this is that model, if no trial has y in both arms, and in a refit without one trial.</summary>
    public WithinTrialEstimate? WithinTrial { get; internal init; }

    /// <summary>The effect in risks. Null if no control risk was given and the control arms show none.</summary>
    public AbsoluteEffect? Absolute { get; internal init; }

    /// <summary>One for each of <see cref="AnalysisSettings.Margins"/>.</summary>
    public IReadOnlyList<MarginProbability> Margins { get; internal init; } = [];

    /// <summary>Power-scaling of each prior, then of <c>all</c> priors and of the <c>likelihood</c>.</summary>
    public IReadOnlyList<PriorSensitivity> PriorSensitivity { get; internal init; } = [];

    /// <summary>What was taken from historical controls; null if nothing was.</summary>
    public BorrowingSummary? Borrowing { get; internal init; }

    /// <summary>The convergence checks. They also fail if those of the historical fit did.</summary>
    public Convergence Convergence { get; internal init; } = null!;

    /// <summary>The assumptions that had to be made, and every reason for doubt.</summary>
    public IReadOnlyList<Notice> Warnings { get; internal init; } = [];

    internal ModelSpec Model { get; init; } = null!;

    /// <summary>The names of the <see cref="Priors"/> that were centred on these data's crude rates.</summary>
    internal IReadOnlyList<string> DataCentredPriors { get; init; } = [];

    /// <summary>The Weibull shape: the fixed one, or the posterior median.</summary>
    internal double Shape { get; init; }

    internal Kept? Detail { get; init; }

    /// <summary>The posterior draws.</summary>
    /// <exception cref="InvalidOperationException">This is one of many fits, which keep only their summaries.</exception>
    public PosteriorDraws GetDraws() => RequireDetail().Draws;

    /// <summary>Sets each arm's reported counts beside those that the fitted model predicts for it.</summary>
    /// <exception cref="InvalidOperationException">This is one of many fits, which keep only their summaries.</exception>
    public IReadOnlyList<PredictiveCheck> CheckPredictions() =>
        Replication.Check([.. Data.Trials.Select(trial => trial.Name)], null, Model, RequireDetail().Arms, Settings);

    internal bool Warns(string code) => Warnings.Any(warning => warning.Code == code);

    private Kept RequireDetail() =>
        Detail ?? throw new InvalidOperationException("One of many fits keeps no draws. Fit it alone with MetaAnalysis.Fit.");

    internal sealed record Kept(PosteriorDraws Draws, List<ArmSnapshot> Arms);
}
