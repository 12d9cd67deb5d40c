using HazardMeta.Data;

namespace HazardMeta.Model;

/// <summary>One arm as the likelihood sees it.</summary>
/// <param name="Arm">Its figures.</param>
/// <param name="Treatment">The index of its treatment, whose fatal share it takes.</param>
/// <param name="Slot">Where its log hazards and their slopes lie in the arrays that the likelihood is given.</param>
internal sealed record PlacedArm(ModelArm Arm, int Treatment, int Slot)
{
    /// <summary>A trial's second arm against its first, where it tells only how they compare; else null.</summary>
    public static ReportedRatio? Contrast(PlacedArm[] trial) =>
        trial is [{ Arm: ContrastArm first }, { Arm: ContrastArm second }, ..] ? second.Estimate.Against(first.Estimate) : null;
}
