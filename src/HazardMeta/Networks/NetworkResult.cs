using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Networks;

/// <summary>One pair of treatments, on the evidence of the whole network.</summary>
/// <param name="Treatment">One treatment.</param>
/// <param name="Control">The one that it is set against.</param>
/// <param name="DirectTrials">The trials that have both.</param>
/// <param name="LogHazardRatio">The posterior of the log of the first's hazard over the other's.</param>
/// <param name="RestsOnPrior">Whether the events leave that unbounded on at least one side.</param>
public sealed record NetworkComparison(string Treatment, string Control, int DirectTrials, Summary LogHazardRatio, bool RestsOnPrior)
{
    /// <summary>The hazard ratio.</summary>
    public Estimate HazardRatio => LogHazardRatio.Exp();
}

/// <summary>One comparison's direct evidence beside its indirect evidence, from a fit in which the two may differ.</summary>
public sealed record NetworkSplit
{
    internal NetworkSplit() { }

    /// <summary>One treatment.</summary>
    public string Treatment { get; internal init; } = "";

    /// <summary>The one that it is set against.</summary>
    public string Control { get; internal init; } = "";

    /// <summary>The trials that have both.</summary>
    public int DirectTrials { get; internal init; }

    /// <summary>The log hazard ratio in those trials.</summary>
    public Summary Direct { get; internal init; } = null!;

    /// <summary>The log hazard ratio by way of other treatments.</summary>
    public Summary Indirect { get; internal init; } = null!;

    /// <summary>The direct less the indirect (ω).</summary>
    public Summary Difference { get; internal init; } = null!;

    /// <summary>Twice the posterior probability that the difference has the less likely sign.</summary>
    public double TailProbability { get; internal init; }

    /// <summary>Whether the interval of the difference excludes 0.</summary>
    public bool Differs => Difference.Side != 0;

    /// <summary>Whether the events leave the direct or the indirect ratio unbounded on a side, so that the priors decide the difference.</summary>
    public bool RestsOnPrior { get; internal init; }

    /// <summary>Whether this fit passed its convergence checks.</summary>
    public bool Converged { get; internal init; }
}

/// <summary>One network meta-analysis. Immutable and safe to share between threads.</summary>
public sealed record NetworkResult
{
    internal NetworkResult(Fitted fitted, TreatmentResult reference) => (Fitted, Treatments) = (fitted, [reference, .. fitted.Effects]);

    /// <summary>The data that were analysed, after any subset was taken and any trials and arms were set aside.</summary>
    public TrialNetwork Data => Fitted.Plan.Intake.Network!;

    /// <summary>The settings, with the within-trial anchor and no borrowing.</summary>
    public AnalysisSettings Settings => Fitted.Settings;

    /// <summary>Every prior, by name.</summary>
    public IReadOnlyDictionary<string, Prior> Priors => Fitted.Priors;

    /// <summary>The treatment against which the others are reported.</summary>
    public string Reference => Treatments[0].Name;

    /// <summary>The reference, then the other treatments in alphabetical order.</summary>
    public IReadOnlyList<TreatmentResult> Treatments { get; }

    /// <summary>Every pair once, each later treatment against each earlier one.</summary>
    public IReadOnlyList<NetworkComparison> Comparisons { get; internal init; } = [];

    /// <summary>For each covariate, the change per unit in every log hazard ratio to the reference.</summary>
    public IReadOnlyDictionary<string, Summary> Coefficients => Fitted.Coefficients;

    /// <inheritdoc cref="FitResult.SubgroupContrasts"/>
    public IReadOnlyList<SubgroupContrast> SubgroupContrasts => Fitted.Contrasts;

    /// <summary>How alike the trials are: for each direct comparison, the reference's risk and each numeric characteristic. Empty for two treatments.</summary>
    public IReadOnlyList<TrialLikeness> Likeness { get; internal init; } = [];

    /// <summary>The splits that were asked for.</summary>
    public IReadOnlyList<NetworkSplit> Splits { get; internal init; } = [];

    /// <summary>How many of the splits differ, and how many would by chance; null without any.</summary>
    public string? SplitConclusion => NodeSplitting.Conclusion(Splits, Settings.Level);

    /// <summary>The standard deviation of the trials' log hazard ratios (η), which all comparisons share; null for a common effect.</summary>
    public Summary? Heterogeneity => Fitted.Heterogeneity;

    /// <summary>Every parameter on which convergence is judged, by its name in the draws.</summary>
    public IReadOnlyDictionary<string, Summary> Parameters => Fitted.Parameters;

    /// <summary>The form in which each trial entered, in the order of the data.</summary>
    public IReadOnlyList<Evidence> Forms => Fitted.Plan.Forms;

    /// <inheritdoc cref="FitResult.ObservedEventTimes"/>
    public EventTimes? ObservedEventTimes => Fitted.ObservedEventTimes;

    /// <summary>Power-scaling as in a fit. Each row's effect is that of the treatment that it moves most.</summary>
    public IReadOnlyList<PriorSensitivity> PriorSensitivity => Fitted.PriorSensitivity;

    /// <summary>The convergence checks of the consistent network.</summary>
    public Convergence Convergence => Fitted.Convergence;

    /// <summary>Whether those were passed, and no more than 5% of the splits failed theirs.</summary>
    public bool Converged => Convergence.Converged && !Convergence.TooManyFailed(Splits.Count(split => !split.Converged), Splits.Count);

    /// <summary>The assumptions that had to be made, and every reason for doubt.</summary>
    public IReadOnlyList<Notice> Warnings => Fitted.Warnings;

    internal Fitted Fitted { get; init; }

    internal ModelSpec Model => Fitted.Model;

    /// <inheritdoc cref="FitResult.GetDraws"/>
    public PosteriorDraws GetDraws() => Fitted.GetDraws();

    /// <inheritdoc cref="FitResult.CheckPredictions"/>
    public IReadOnlyList<PredictiveCheck> CheckPredictions() => Fitted.CheckPredictions();
}
