namespace HazardMeta.Screening;

/// <summary>What speaks for one outcome's harm.</summary>
/// <param name="NoHarm">The probability of no harm, given all outcomes.</param>
/// <param name="Own">The probability of a ratio above 1, given this outcome alone.</param>
internal readonly record struct HarmSupport(double NoHarm, double Own);

/// <summary>The rule that turns probabilities of harm into flags.</summary>
internal static class Flags
{
    /// <summary>The probability of a ratio above 1 that an outcome's own fit must reach.</summary>
    public const double OwnEvidence = 0.9;

    /// <summary>The flags of one family.</summary>
    public static (bool Flagged, bool UnderOneTiming)[] Of(ScreenedOutcome[] family, double rate)
    {
        // Benjamini and Hochberg's rule keeps its rate among outcomes that rise and fall together.
        double[] tails = [.. family.Where(outcome => !outcome.TooSparse).Select(outcome => outcome.OwnTail).OfType<double>().Order()];
        double largest = tails.Where((tail, i) => tail <= Math.Min(1 - OwnEvidence, rate * (i + 1) / tails.Length)).LastOrDefault(-1);
        var flags = Of(Array.ConvertAll(family, outcome => outcome.TooSparse ? null : outcome.Harm), rate);
        return [.. flags.Zip(family, (flag, outcome) => !outcome.TooSparse && outcome.OwnTail <= largest ? (true, false) : flag)];
    }

    /// <summary>Which outcomes are flagged; and which of the others, whose timing is unknown, one timing alone would flag.</summary>
    /// <param name="outcomes">Each outcome's result; null for one that cannot be flagged.</param>
    /// <param name="rate">The false discovery rate.</param>
    public static (bool Flagged, bool UnderOneTiming)[] Of(IReadOnlyList<Harm?> outcomes, double rate)
    {
        // Many sure flags would leave room under the rate for outcomes that are more likely harmless than not.
        HashSet<int> Run(Func<Harm, HarmSupport> support)
        {
            var ranked = Enumerable
                .Range(0, outcomes.Count)
                .Where(i => outcomes[i] is { } harm && support(harm) is { Own: >= OwnEvidence, NoHarm: <= 0.5 })
                .OrderBy(i => support(outcomes[i]!).NoHarm)
                .ToList();
            return [.. ranked.Take(HarmModel.CountFlags(ranked.ConvertAll(i => support(outcomes[i]!).NoHarm), rate))];
        }

        // Under the mean over the timings, one that does not hold carries harmless terms: where none came at once, 15% of the flags were false.
        var flagged = Run(harm => harm.ByTiming.DefaultIfEmpty(harm.Support).MaxBy(timing => timing.NoHarm));
        HashSet<int> underOne = [.. Enumerable.Range(0, 3).SelectMany(timing => Run(harm => harm.Under(timing)))];
        bool IsUndecided(int i) => !flagged.Contains(i) && underOne.Contains(i) && outcomes[i]!.ByTiming is not [];
        return [.. Enumerable.Range(0, outcomes.Count).Select(i => (flagged.Contains(i), IsUndecided(i)))];
    }
}
