using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Queries two treatments whose names may be two spellings of one.</summary>
internal static class SimilarLabels
{
    // In a shorter word, one letter is what tells two drugs apart: SSRI and SNRI.
    private const int ShortestWord = 5;

    /// <summary>Two names in one trial are surely two treatments.</summary>
    public static IEnumerable<Notice> Find(IReadOnlyList<string> labels, Links links)
    {
        string[][] words = [.. labels.Select(Words)];
        return links
            .Pairs.Where(pair => links.Direct(pair.Treatment, pair.Against) == 0 && AreAlike(words[pair.Treatment], words[pair.Against]))
            .Take(20)
            .Select(pair => new Notice(
                "similar-labels",
                $"'{labels[pair.Against]}' and '{labels[pair.Treatment]}' differ only slightly, and are analysed as two treatments.",
                "If they are one, spell them alike."
            )
            {
                Treatments = [labels[pair.Against], labels[pair.Treatment]],
            });
    }

    // A point between digits stays, since 2.5 mg is not 25 mg.
    private static string[] Words(string label) =>
        string.Concat(
                label
                    .ToUpperInvariant()
                    .Select(
                        (letter, i) =>
                            char.IsLetterOrDigit(letter) || (letter is '.' or ',' && i + 1 < label.Length && char.IsDigit(label[i + 1]))
                                ? letter
                                : ' '
                    )
            )
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool AreAlike(string[] one, string[] other) =>
        string.Concat(one) == string.Concat(other)
        || one.Order(StringComparer.Ordinal).SequenceEqual(other.Order(StringComparer.Ordinal))
        || (one.Length == other.Length && one.Zip(other).Where(pair => pair.First != pair.Second).ToList() is [var (a, b)] && IsSlip(a, b));

    // One letter added, lost or changed, or two neighbours swapped.
    private static bool IsSlip(string one, string other) =>
        Math.Max(one.Length, other.Length) >= ShortestWord
        && one.Where(char.IsDigit).SequenceEqual(other.Where(char.IsDigit))
        && Spelling.Distance(one, other) is var distance
        && (distance == 1 || (distance == 2 && one.Order().SequenceEqual(other.Order())));
}
