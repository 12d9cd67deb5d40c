using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>What any fit finds, of two treatments or of a network. <c>FitResult</c> and <c>NetworkResult</c> are views of it.</summary>
internal sealed record Fitted
{
    public required AnalysisPlan Plan { get; init; }

    public required ModelSpec Model { get; init; }

    /// <summary>Every prior that is a single distribution, by name.</summary>
    public required IReadOnlyDictionary<string, Prior> Priors { get; init; }

    /// <summary>The names of those that were centred on these data's crude rates.</summary>
    public required IReadOnlyList<string> DataCentredPriors { get; init; }

    /// <summary>Whether any prior, here or in the fit of the history, came from the set of baseline priors.</summary>
    public required bool UsesPriorSet { get; init; }

    /// <summary>The priors of the fit of the history, by name.</summary>
    public required IReadOnlyList<string> HistoryPriors { get; init; }

    /// <summary>Whether a trial or a historical arm entered in its form by <see cref="AnalysisSettings.Prefer"/>.</summary>
    public required bool UsesPreference { get; init; }

    /// <summary>Each treatment but the control, against it.</summary>
    public required IReadOnlyList<TreatmentResult> Effects { get; init; }

    /// <summary>Every parameter on which convergence is judged, by its name in the draws.</summary>
    public required IReadOnlyDictionary<string, Summary> Parameters { get; init; }

    public required IReadOnlyDictionary<string, Summary> Coefficients { get; init; }

    /// <summary>Those of the first effect.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups => Effects[0].Subgroups;

    public required IReadOnlyList<PriorSensitivity> PriorSensitivity { get; init; }

    public required Convergence Convergence { get; init; }

    public required BorrowingSummary? Borrowing { get; init; }

    public required WithinTrialEstimate? WithinTrial { get; init; }

    /// <summary>What the absolute effects follow from; null without any, and for one of many fits.</summary>
    public required AssumedRisk? Risk { get; init; }

    /// <summary>The draws, and the arms' hazards at some of them; null for one of many fits.</summary>
    public required (PosteriorDraws Draws, List<ArmSnapshot> Arms)? Detail { get; init; }

    /// <summary>The warnings that put the figures themselves in doubt.</summary>
    public IReadOnlyList<Notice> Doubts { get; init; } = [];

    /// <summary>The warnings on what was assumed.</summary>
    public IReadOnlyList<Notice> Assumptions { get; init; } = [];

    public AnalysisSettings Settings => Plan.Settings;

    public TimeUnit? TimeUnit => Plan.Intake.TimeUnit;

    public EventTimes? ObservedEventTimes => Settings.EventTimes is { IsObserved: true, Steps: not [] } times ? times.Plain : null;

    public Summary? Heterogeneity => Parameters.GetValueOrDefault(PriorNames.Heterogeneity);

    /// <summary>The Weibull shape: the fixed one, or the posterior median.</summary>
    public double Shape => Parameters.GetValueOrDefault(PriorNames.Shape)?.Median ?? Model.Shape;

    public PosteriorDraws GetDraws() => RequireDetail().Draws;

    public IReadOnlyList<PredictiveCheck> CheckPredictions() =>
        Replication.Check(
            [.. Plan.Intake.Trials.Select(trial => trial.Name)],
            Plan.IsNetwork ? Plan.Treatments : null,
            Model,
            RequireDetail().Arms,
            Settings
        );

    private (PosteriorDraws Draws, List<ArmSnapshot> Arms) RequireDetail() =>
        Detail
        ?? throw new InvalidOperationException(
            $"One of many fits keeps no draws. Fit it alone with {(Plan.IsNetwork ? "NetworkAnalysis" : "MetaAnalysis")}.Fit."
        );
}
