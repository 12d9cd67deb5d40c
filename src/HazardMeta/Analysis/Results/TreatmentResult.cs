using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>One treatment of a network, against its reference. The reference's own ratios are null.</summary>
public sealed record TreatmentResult
{
    internal TreatmentResult() { }

    /// <summary>The treatment's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The posterior of its mean log hazard ratio.</summary>
    public Summary? LogHazardRatio { get; internal init; }

    /// <summary>Its hazard ratio.</summary>
    public Estimate? HazardRatio => LogHazardRatio?.Exp();

    /// <summary>Its hazard ratio in a new trial. Under a common effect it is <see cref="HazardRatio"/>.</summary>
    public Estimate? PredictedHazardRatio => Outlook?.Value.Predicted;

    /// <summary>The posterior probability that its hazard ratio exceeds 1.</summary>
    public double? ProbabilityOfHigherHazard { get; internal init; }

    /// <summary>Its effect in risks. Null too if no risk was given and the reference's arms show none.</summary>
    public AbsoluteEffect? Absolute => Outlook?.Value.Absolute;

    /// <summary>One for each of <see cref="AnalysisSettings.Margins"/>.</summary>
    public IReadOnlyList<MarginProbability> Margins { get; internal init; } = [];

    /// <summary>Its ratio if events came at once, or late. Null in all but the first of many fits.</summary>
    public TimingComparison? Timing { get; internal init; }

    /// <summary>Its ratio early and late in the patients' own times. Null with fewer than ten events there, and in all but the first of many fits.</summary>
    public PeriodRatios? Periods { get; internal init; }

    /// <summary>Its within-trial hazard ratio of death from other causes. Null without <see cref="Data.Arm.CompetingEvents"/>.</summary>
    public WithinTrialEstimate? Competing { get; internal init; }

    /// <summary>For each subgroup column, its effect in each level.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>> Subgroups { get; internal init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, IReadOnlyList<EffectEstimate>>.Empty;

    /// <summary>The median of its arms' doses, at which its other figures hold; null without doses.</summary>
    public Dose? UsualDose { get; internal init; }

    /// <summary>How its ratio grows with its dose; null unless it has two doses or more.</summary>
    public DoseResponse? DoseResponse { get; internal init; }

    /// <summary>The probability of each rank, from the lowest hazard to the highest.</summary>
    public IReadOnlyList<double> RankProbabilities { get; internal init; } = [];

    /// <summary>The surface under the cumulative ranking curve: the expected share of the other treatments that have a higher hazard.</summary>
    public double Sucra =>
        RankProbabilities.Select((probability, rank) => probability * (1 - rank / (RankProbabilities.Count - 1.0))).Sum();

    /// <summary>Whether the events leave its ratio unbounded on at least one side, so that the prior decides it.</summary>
    public bool RestsOnPrior { get; internal init; }

    /// <summary>Null for the reference.</summary>
    internal Lazy<Outlook>? Outlook { get; init; }

    /// <summary>Whether it has an <see cref="Absolute"/> effect, which this does not work out.</summary>
    internal bool HasRisks { get; init; }
}

/// <summary>What a treatment's ratio means for a new trial, and in risks.</summary>
internal sealed record Outlook(Estimate Predicted, AbsoluteEffect? Absolute);
