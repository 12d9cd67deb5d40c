using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>What a hazard ratio means in risks, for an assumed control risk that is taken as known.</summary>
/// <param name="Horizon">The time over which the risks hold; null for the trials' own follow-up, where the data do not give its length.</param>
/// <param name="ControlRisk">The share of control patients who would have the event by then, if nobody left.</param>
/// <param name="TreatmentRisk">That share under treatment.</param>
/// <param name="RiskDifference">The treatment's risk less the control's. Its reciprocal is the number needed to harm.</param>
public sealed record AbsoluteEffect(Duration? Horizon, double ControlRisk, Estimate TreatmentRisk, Estimate RiskDifference)
{
    internal bool HorizonIsMedian { get; init; }
}

/// <summary>The posterior probability that the hazard ratio exceeds a margin.</summary>
/// <param name="Margin">The margin, a hazard ratio.</param>
/// <param name="ProbabilityAbove">The share of the draws above it.</param>
public sealed record MarginProbability(double Margin, double ProbabilityAbove);
