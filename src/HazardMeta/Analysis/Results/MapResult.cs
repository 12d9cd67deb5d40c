using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The fit of the historical arms, and the MAP prior that approximates it. Immutable.</summary>
public sealed class MapResult
{
    /// <summary>The mixtures need so many draws, however few the main fit is given.</summary>
    internal const int FewestDraws = 4000;

    internal MapResult() { }

    /// <summary>The data whose historical arms were fitted.</summary>
    public TrialSet Data { get; internal init; } = null!;

    /// <summary>The settings of the fit.</summary>
    public AnalysisSettings Settings { get; internal init; } = null!;

    /// <summary>The priors under which the historical arms were fitted.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; internal init; } = null!;

    /// <summary>The names of the <see cref="Priors"/> that were centred on the history's crude rates.</summary>
    internal IReadOnlyList<string> DataCentredPriors { get; init; } = [];

    /// <summary>Whether any of them came from the set of baseline priors.</summary>
    internal bool UsesPriorSet { get; init; }

    /// <summary>The form in which each historical arm entered.</summary>
    internal FormedTrial[] Arms { get; init; } = [];

    /// <summary>The MAP prior, per year where the data's unit is known.</summary>
    public MapPrior Prior { get; internal init; } = null!;

    /// <summary>The posterior of the historical arms' baseline parameters.</summary>
    public IReadOnlyDictionary<string, Summary> Parameters { get; internal init; } = null!;

    /// <summary>The posterior draws.</summary>
    public PosteriorDraws Draws { get; internal init; } = null!;

    /// <summary>Draws of a new trial's log hazard, for <c>event</c> and any <c>dropout.control</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> NewTrialDraws { get; internal init; } = null!;

    /// <summary>The largest gap between the distribution function of a mixture's margin and that of its draws.</summary>
    public double Misfit { get; internal init; }

    /// <summary>The convergence checks.</summary>
    public Convergence Convergence { get; internal init; } = null!;

    /// <summary>The assumptions that had to be made, and every reason for doubt.</summary>
    public IReadOnlyList<Notice> Warnings { get; internal set; } = null!;

    internal ArmTable ArmTable => new(Arms.Select(trial => new[] { (0, trial.Arms[0].Arm) }));

    /// <summary>Whether the arms' time can be related to the horizon, so that a risk over it follows.</summary>
    internal bool HasRisk =>
        Settings.Horizon is not { } given || Data.TimeUnit is not null || (given.Unit is null && Horizons.HasTimes(ArmTable, null));

    /// <summary>The same with more warnings.</summary>
    internal MapResult With(IEnumerable<Notice> warnings)
    {
        var copy = (MapResult)MemberwiseClone();
        copy.Warnings = [.. Warnings, .. warnings];
        return copy;
    }
}
