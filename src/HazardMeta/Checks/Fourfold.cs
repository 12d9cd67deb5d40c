namespace HazardMeta.Checks;

/// <summary>A trial's patients with (A) and without (B) the event under treatment, and with (C) and without (D) it under control.</summary>
internal readonly record struct Fourfold(double A, double B, double C, double D);
