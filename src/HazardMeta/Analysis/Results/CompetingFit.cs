using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>The within-trial fit of the deaths from other causes, as an outcome of their own.</summary>
/// <param name="Arms">Its arms, whose y and m are those deaths.</param>
/// <param name="Treatments">For each treatment but the control, by name: its estimate, and the <see cref="Quantity.Spread"/> of its log hazard ratio.</param>
internal sealed record CompetingFit(ArmTable Arms, IReadOnlyDictionary<string, (WithinTrialEstimate Estimate, double[] Draws)> Treatments);
