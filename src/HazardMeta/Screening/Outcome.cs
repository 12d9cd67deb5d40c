using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Screening;

/// <summary>One outcome's trials, or why it has none that can be analysed.</summary>
/// <param name="Name">The outcome's name.</param>
/// <param name="Data">Its trials; null if they could not be read.</param>
/// <param name="Problem">Why they could not be read.</param>
public sealed record Outcome(string Name, TrialSet? Data, string? Problem = null)
{
    /// <summary>Its class, such as an organ system. The outcomes of a class inform each other most; those without one form a class together.</summary>
    public string? Class { get; init; }

    /// <summary>The set of outcomes within which it is judged and flagged; null for that of the plain terms.</summary>
    public string? Family { get; init; }

    /// <summary>
    /// Whether it shares events with others of its family, as grouped terms do. They would count those events many times if they informed each other,
    /// so they have no second stage, and are flagged by Benjamini and Hochberg's rule on their own probabilities.
    /// </summary>
    public bool Overlaps { get; init; }

    /// <summary>The median time to its onset, if that is known. Its events are then taken as <see cref="EventTimes.Early"/>, whatever the settings say.</summary>
    public Duration? Onset { get; init; }

    /// <summary>The lines of <see cref="Problem"/>, each with its place.</summary>
    internal IReadOnlyList<Problem> Faults
    {
        get => field ?? (Problem is null ? [] : [Problem]);
        private init;
    }

    /// <summary>The <see cref="Problem"/> before it is worded for a front.</summary>
    internal Phrase Reason => HazardMeta.Data.Problem.Lines(Faults);

    internal Outcome Failed(IReadOnlyList<Problem> faults) =>
        this with
        {
            Data = null,
            Problem = string.Join('\n', faults),
            Faults = faults,
        };
}

/// <summary>The share of patients with an event, as a mean over the trials that weights each by its size, so that allocation cannot bias it.</summary>
/// <param name="Treatment">Under treatment.</param>
/// <param name="Control">Under control.</param>
public sealed record Incidence(double Treatment, double Control)
{
    /// <summary>The treatment's less the control's.</summary>
    public double Difference => Treatment - Control;

    /// <summary>From the trials that give n and y in both arms; null if none does.</summary>
    internal static Incidence? Of(TrialSet data)
    {
        var trials = data.Trials.Where(Checks.ClassicalEstimates.HasTable).ToList();
        static double Size(Trial trial) => (double)trial.Control.Patients + trial.Treatment.Patients;
        double Mean(Func<Trial, Arm> side) =>
            trials.Sum(trial => Size(trial) * side(trial).Events!.Value / side(trial).Patients) / trials.Sum(Size);
        return trials is [] ? null : new(Mean(trial => trial.Treatment), Mean(trial => trial.Control));
    }
}

/// <summary>One fitted outcome of a screen.</summary>
/// <param name="Name">The outcome's name.</param>
/// <param name="Fit">Its result on its own, without the draws.</param>
public sealed record ScreenedOutcome(string Name, FitResult Fit)
{
    /// <summary>
    /// Whether it has fewer than five events, and no reported ratio. Even if all five fall on one of two equal sides, an exact test does not
    /// reach the two-sided 5% level, so whatever the fit says comes largely from the prior.
    /// </summary>
    public bool TooSparse => Fit.Data.Events < 5 && !Fit.Forms.Contains(Evidence.Ratio);

    /// <inheritdoc cref="Outcome.Class"/>
    public string? Class { get; internal init; }

    /// <inheritdoc cref="Outcome.Family"/>
    public string? Family { get; internal init; }

    /// <summary>For one that <see cref="Outcome.Overlaps"/>: its own probability of a ratio below 1, under the timing that makes that largest.</summary>
    internal double? OwnTail { get; init; }

    /// <summary>Whether it is the whole of its <see cref="Class"/>, beside that class's own terms. It then has its ratio, but is not judged among them, and is never flagged.</summary>
    public bool IsWholeClass { get; internal init; }

    /// <summary>The probability that the treatment raises its hazard, given all outcomes. Null for a whole class, for one that <see cref="Outcome.Overlaps"/>, and if no trial reports it in both arms.</summary>
    public double? ProbabilityOfHarm => 1 - Harm?.NoHarm;

    /// <summary>Its hazard ratio given all outcomes. No effect has a probability of its own there, so the median and the ends are often exactly 1.</summary>
    public Estimate? ShrunkenHazardRatio => Harm?.Ratio;

    /// <summary>Whether it is flagged at the <see cref="Screen.FalseDiscoveryRate"/>. One that is not is not thereby safe.</summary>
    public bool Flagged { get; internal init; }

    /// <summary>Whether it is not flagged, and would be if its events were known to come at once, at a constant hazard or late.</summary>
    public bool DependsOnTiming { get; internal init; }

    /// <summary><see cref="ProbabilityOfHarm"/> if its events come at once, unless its timing is given.</summary>
    public double? ProbabilityOfHarmIfImmediate => 1 - Harm?.Under(0).NoHarm;

    /// <summary>Null if no trial gives n and y in both arms.</summary>
    public Incidence? Incidence => Incidence.Of(Fit.Data);

    /// <inheritdoc cref="Checks.ClassicalEstimates.AdjustedRiskDifference"/>
    public Estimate? AdjustedRiskDifference { get; internal init; }

    /// <inheritdoc cref="Checks.ClassicalEstimates.RateDifference"/>
    public Estimate? RateDifference { get; internal init; }

    /// <summary>The trials that do not list it, and list only what is more frequent than some threshold.</summary>
    public IReadOnlyList<string> HiddenTrials => Fit.Data.Origin.BelowThreshold;

    internal Harm? Harm { get; init; }
}
