using System.Text.RegularExpressions;

namespace HazardMeta.IO.Registry;

/// <summary>Finds what a record's free text says against taking its counts as they stand.</summary>
internal static partial class Descriptions
{
    /// <param name="description">The text.</param>
    /// <param name="hasLaterGroups">Whether a later period's events have groups of their own.</param>
    public static IEnumerable<Doubt> Doubts(string description, bool hasLaterGroups)
    {
        string[] sentences = description.Length > 20_000 ? [] : SentenceEnd().Split(description);
        static string Quoted(string sentence) => $"'{(sentence.Length > 240 ? sentence[..240] + "…" : sentence)}'";
        if (!hasLaterGroups && Array.Find(sentences, OtherPeriod().IsMatch) is { } period)
        {
            yield return new($"Its events may include a time when the arms did not differ: {Quoted(period)}");
        }

        if (Array.Find(sentences, NotCounted().IsMatch) is { } uncounted)
        {
            yield return new($"Some events were not counted: {Quoted(uncounted)}", term => term.Kind != TermKind.Death);
        }
        else if (Array.Find(sentences, Chosen().IsMatch) is { } chosen)
        {
            yield return new($"Only chosen non-serious events were collected: {Quoted(chosen)}", term => term.Kind == TermKind.Other);
        }
    }

    [GeneratedRegex(@"(?<=[.!?]) (?=[A-Z0-9])")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(
        @"\b(?:(?:both|all|across) (?:the )?(?:\w+ )?(?:periods|phases)|open[- ]label|extension|cross(?:ed|ing) over|switch(?:ed|ing) (?:to|from))\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherPeriod();

    [GeneratedRegex(
        @"\bnot (?:to be )?(?:counted|reported|recorded|considered|included) as (?:an? )?(?:serious )?(?:adverse|S?AEs?\b)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotCounted();

    [GeneratedRegex(
        @"\b(?:(?:was|were|is|are) (?:limited|restricted) to|only (?:the )?(?:serious|S?AEs?|selected|adverse|non-?serious|grade)|not all (?:the )?(?:AEs|adverse|non-?serious)|not (?:\w+ )?collected|(?:collected|recorded|reported) only (?:if|when))\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Chosen();
}
