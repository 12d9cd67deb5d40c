namespace HazardMeta.Data;

/// <summary>One patient's part in an outcome. See <see cref="Arm.FromPatients"/>.</summary>
/// <param name="Time">The time at risk: until the event, or else until the patient was last seen. It is in the unit of the <see cref="TrialSet"/>.</param>
/// <param name="HadEvent">Whether that time ended in the event.</param>
/// <param name="DiedOfOtherCause">Whether it ended in a death that made the event impossible; null if that is not known.</param>
public readonly record struct Patient(double Time, bool HadEvent, bool? DiedOfOtherCause = null);
