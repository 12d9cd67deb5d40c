namespace HazardMeta.Analysis;

/// <summary>The patients with one value of a characteristic.</summary>
/// <param name="Name">The value.</param>
/// <param name="Fit">The same analysis of these patients alone; null if no trial has them in both arms.</param>
public sealed record PatientLevel(string Name, FitResult? Fit);

/// <summary>The effect by one characteristic of the patients, such as their sex. It has no part in the overall effect.</summary>
/// <param name="Column">Its column.</param>
/// <param name="Levels">Its levels, in order.</param>
/// <param name="Contrasts">Each level against those before it, within the trials that have both.</param>
/// <param name="Unassigned">The patients whose value is missing, or one that fewer than five have.</param>
public sealed record PatientSubgroup(
    string Column,
    IReadOnlyList<PatientLevel> Levels,
    IReadOnlyList<SubgroupContrast> Contrasts,
    int Unassigned
);
