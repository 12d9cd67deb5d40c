using HazardMeta.Data;

namespace HazardMeta.Model;

/// <summary>One arm as the likelihood sees it.</summary>
/// <param name="Arm">Its counts.</param>
/// <param name="Treatment">The index of its treatment, whose fatal share it takes.</param>
/// <param name="Slot">Where its log hazards and their slopes lie in the arrays that the likelihood is given.</param>
internal sealed record PlacedArm(Arm Arm, int Treatment, int Slot);
