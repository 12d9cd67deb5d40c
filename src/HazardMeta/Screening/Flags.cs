namespace HazardMeta.Screening;

/// <summary>What speaks for one outcome's harm under one timing.</summary>
/// <param name="NoHarm">The probability of no harm, given all outcomes.</param>
/// <param name="Own">The probability of a ratio above 1, given this outcome alone.</param>
internal readonly record struct HarmSupport(double NoHarm, double Own);

/// <summary>The rule that turns probabilities of harm into flags.</summary>
internal static class Flags
{
    /// <summary>The probability of a ratio above 1 that an outcome's own fit must reach.</summary>
    public const double OwnEvidence = 0.9;

    /// <param name="outcomes">Each outcome under its own timing and, unless that is given, under immediate events; null for one that is too sparse to be flagged.</param>
    /// <param name="rate">The false discovery rate.</param>
    public static (bool Flagged, bool UnderOneTiming)[] Of(IReadOnlyList<(HarmSupport Own, HarmSupport? Immediate)?> outcomes, double rate)
    {
        int[] places = [.. Enumerable.Range(0, outcomes.Count).Where(i => outcomes[i] is not null)];

        // Many sure flags would leave room under the rate for outcomes that are more likely harmless than not.
        HashSet<int> Run(IEnumerable<int> among, Func<int, HarmSupport> support)
        {
            var ranked = among.Where(i => support(i) is { Own: >= OwnEvidence, NoHarm: <= 0.5 }).OrderBy(i => support(i).NoHarm).ToList();
            return [.. ranked.Take(HarmModel.CountFlags(ranked.ConvertAll(i => support(i).NoHarm), rate))];
        }

        HashSet<int> own = Run(places, i => outcomes[i]!.Value.Own),
            immediate = Run(places, i => outcomes[i]!.Value.Immediate ?? outcomes[i]!.Value.Own);
        bool IsUndecided(int i) => outcomes[i]?.Immediate is not null && own.Contains(i) != immediate.Contains(i);

        // A weak flag may have been carried by strong ones that are now undecided, so the rate is applied once more to those that are left.
        var flagged = Run(own.Where(i => !IsUndecided(i)), i => outcomes[i]!.Value.Own);
        return [.. Enumerable.Range(0, outcomes.Count).Select(i => (flagged.Contains(i), IsUndecided(i)))];
    }
}
