using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Quadrature;

namespace HazardMeta.Analysis;

/// <summary>What any fit finds, of two treatments or of a network. <c>FitResult</c> and <c>NetworkResult</c> are views of it.</summary>
internal sealed record Fitted
{
    private readonly StrongBox<PosteriorDraws?> draws = new();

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

    /// <summary>The ratios between the levels of each subgroup of trials.</summary>
    public required IReadOnlyList<SubgroupContrast> Contrasts { get; init; }

    /// <summary>Those of the first effect.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups => Effects[0].Subgroups;

    public required Lazy<IReadOnlyList<PriorSensitivity>> Sensitivity { get; init; }

    public IReadOnlyList<PriorSensitivity> PriorSensitivity => Sensitivity.Value;

    public required Convergence Convergence { get; init; }

    public required BorrowingSummary? Borrowing { get; init; }

    public required WithinTrialEstimate? WithinTrial { get; init; }

    /// <summary>What the absolute effects follow from; null without any, and for one of many fits.</summary>
    public required AssumedRisk? Risk { get; init; }

    /// <summary>Null for one of many fits, which keeps only its summaries.</summary>
    public required Posterior? Posterior { get; init; }

    /// <summary>Whether the constant hazard stands for an unknown timing, since the others would move nothing.</summary>
    public required bool IsOneTimingForAll { get; init; }

    /// <summary>The paper's model, where that is sampled beside it.</summary>
    public Deferred<WithinTrialEstimate?>? Paper { get; init; }

    /// <summary>Whether subgroups of its patients stand beside it.</summary>
    public bool DividesPatients { get; init; }

    public required bool KeepsTrialDraws { get; init; }

    /// <summary>The arms' curves that its job has made so far.</summary>
    public required ArmCurves Curves { get; init; }

    /// <summary>The warnings that put the figures themselves in doubt.</summary>
    public IReadOnlyList<Notice> Doubts { get; init; } = [];

    /// <summary>The warnings on what was assumed.</summary>
    public IReadOnlyList<Notice> Assumptions { get; init; } = [];

    /// <summary>Those two kinds, with what only a comparison or only a network warns of.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    public AnalysisSettings Settings => Plan.Settings;

    public bool IsNetwork => Plan.IsNetwork;

    /// <summary>The control's or the reference's name.</summary>
    public string Control => Plan.Treatments[0];

    /// <summary>The parameters of the baselines, and any shape, by the names of their priors. A drop-out that both sides share has both names.</summary>
    public OrderedDictionary<string, Summary> Baselines
    {
        get
        {
            string Source(string name) =>
                Model.Dropout is [var shared] && name.StartsWith("dropout.", StringComparison.Ordinal)
                    ? shared.Name + name[name.LastIndexOf('.')..]
                    : name;
            return new(
                PriorNames
                    .All.Where(name => name is not (PriorNames.Effect or PriorNames.Heterogeneity) && Parameters.ContainsKey(Source(name)))
                    .Select(name => KeyValuePair.Create(name, Parameters[Source(name)]))
            );
        }
    }

    public TimeUnit? TimeUnit => Plan.Intake.TimeUnit;

    public EventTimes? ObservedEventTimes => Settings.EventTimes is { IsObserved: true, Steps: not [] } times ? times.Plain : null;

    public Summary? Heterogeneity => Parameters.GetValueOrDefault(PriorNames.Heterogeneity);

    /// <summary>The Weibull shape: the fixed one, or the posterior median.</summary>
    public double Shape => Parameters.GetValueOrDefault(PriorNames.Shape)?.Median ?? Model.Shape;

    public bool Warns(string code) => Warnings.Any(warning => warning.Code == code);

    /// <summary>The same with more warnings.</summary>
    public Fitted Warning(params IEnumerable<Notice> more) => this with { Warnings = [.. Warnings, .. more] };

    public PosteriorDraws GetDraws() => draws.Value ??= RequirePosterior().Draws(KeepsTrialDraws);

    public IReadOnlyList<PredictiveCheck> CheckPredictions() =>
        Replication.Check(
            [.. Plan.Intake.Trials.Select(trial => trial.Name)],
            IsNetwork ? Plan.Treatments : null,
            Model,
            Curves,
            RequirePosterior().DrawArms(),
            Settings
        );

    public Posterior RequirePosterior() =>
        Posterior
        ?? throw new InvalidOperationException(
            $"One of many fits keeps no draws. Fit it alone with {(IsNetwork ? "NetworkAnalysis" : "MetaAnalysis")}.Fit."
        );
}
