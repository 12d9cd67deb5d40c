namespace HazardMeta.Data;

/// <summary>How much of its treatment an arm had.</summary>
/// <param name="Amount">The amount.</param>
/// <param name="Unit">Its unit, which all arms of one treatment must share; null if none is stated.</param>
public sealed record Dose(double Amount, string? Unit = null)
{
    /// <summary>As in <c>50 mg</c>.</summary>
    public override string ToString() => Invariant($"{Amount:G10} {Unit}").TrimEnd();

    internal bool HasUnit(string? other) => Spelt(Unit) == Spelt(other);

    private static string Spelt(string? unit) =>
        (unit ?? "")
            .Replace(" ", "", StringComparison.Ordinal)
            .Replace('µ', 'u')
            .Replace('μ', 'u')
            .ToUpperInvariant()
            .Replace("MCG", "UG", StringComparison.Ordinal);
}
