namespace HazardMeta.Data;

/// <summary>The patients of one outcome, divided by one of their characteristics.</summary>
/// <param name="Levels">Each level in order, with what makes its trials. That gives null if none of them has both arms.</param>
/// <param name="Unassigned">The patients whose value is missing, or too rare to show.</param>
internal sealed record Division((string Name, Func<TrialSet?> Data)[] Levels, int Unassigned);
