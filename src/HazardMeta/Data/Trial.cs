using System.Collections.ObjectModel;

namespace HazardMeta.Data;

/// <summary>A randomised comparison of two arms.</summary>
/// <param name="Name">The trial's name, unique in its <see cref="TrialSet"/>.</param>
/// <param name="Control">The control arm.</param>
/// <param name="Treatment">The treatment arm.</param>
public sealed record Trial(string Name, Arm Control, Arm Treatment)
{
    /// <summary>Whether it has a bound on its events, and no count or ratio.</summary>
    internal bool IsBounded => Arm.AreOnlyBounded([Control, Treatment]);

    /// <summary>What else is known of the trial, by column name: the source of covariates and subgroups.</summary>
    public IReadOnlyDictionary<string, Characteristic> Characteristics { get; init; } = ReadOnlyDictionary<string, Characteristic>.Empty;
}

/// <summary>The control arm of an earlier trial, to borrow from.</summary>
/// <param name="Name">The earlier trial's name.</param>
/// <param name="Arm">Its control arm.</param>
public sealed record HistoricalArm(string Name, Arm Arm);

/// <summary>A trial-level value, such as a dose or an indication.</summary>
/// <param name="Text">The value as written, or null where it is missing.</param>
/// <param name="Number">The value as a number, where it is one.</param>
/// <param name="DiffersBetweenArms">Whether the trial's arms disagree on it, so that it describes no trial.</param>
public sealed record Characteristic(string? Text, double? Number = null, bool DiffersBetweenArms = false)
{
    /// <summary>Whether its column only names or counts, so that trials are not unlike for differing in it.</summary>
    internal bool IsBookkeeping { get; init; }

    /// <summary>Whether its column has the role of the risk of bias.</summary>
    internal bool IsRiskOfBias { get; init; }
}
