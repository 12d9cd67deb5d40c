using System.Text.RegularExpressions;

namespace HazardMeta.IO.Registry;

/// <summary>A group's title as words, numbers and signs, in lower case and with one space between each two.</summary>
internal sealed partial class Title
{
    public Title(string text)
    {
        Text = text;
        Key = string.Join(
            ' ',
            Token().Matches(Numbering().Replace(text[..Math.Min(text.Length, 500)], "").ToLowerInvariant()).Select(token => token.Value)
        );
    }

    public string Text { get; }

    public string Key { get; }

    /// <summary>The first of its words that speaks of a time outside the randomised comparison; empty if none does.</summary>
    public string OtherTime =>
        Key.Contains("double blind", StringComparison.Ordinal) && !OpenLabel().IsMatch(Key) ? "" : OutsideComparison().Match(Key).Value;

    /// <summary>The first that speaks of a change of treatment.</summary>
    public string Switch => Change().Match(Key).Value;

    public bool IsTotal => Sum().IsMatch(Key);

    /// <summary>Whether it says that its patients are some of another group's.</summary>
    public bool IsPart => Subset().IsMatch(Key);

    public bool IsExtension => OpenLabel().IsMatch(Key);

    /// <summary>The period that it names, as in "period 2" or "week 0 24".</summary>
    public string Period => string.Join(' ', NamedPeriod().Matches(Key).Select(match => match.Value));

    /// <summary>How often a phrase stands in it. The last word may be the start of a longer one if it has four letters, as Dapa is of Dapagliflozin.</summary>
    public int Count(Title phrase)
    {
        string[] words = Key.Split(' '),
            wanted = phrase.Key.Split(' ');
        bool mayGoOn = wanted[^1].Length >= 4 && char.IsLetter(wanted[^1][0]);
        return Enumerable
            .Range(0, Math.Max(0, words.Length - wanted.Length + 1))
            .Count(at =>
                words.AsSpan(at, wanted.Length - 1).SequenceEqual(wanted.AsSpan(..^1))
                && (
                    mayGoOn
                        ? words[at + wanted.Length - 1].StartsWith(wanted[^1], StringComparison.Ordinal)
                        : words[at + wanted.Length - 1] == wanted[^1]
                )
            );
    }

    /// <summary>Whether it is a dummy of the phrase's drug, as in "placebo for X" or "X placebo", and not that drug.</summary>
    public bool IsDummyOf(Title phrase) => Parts().All(part => part.Count(phrase) == 0 || part.IsDummy);

    /// <summary>What stands between the signs and words that join two treatments.</summary>
    public IEnumerable<Title> Parts() => Joint().Split(Key).Select(part => new Title(part));

    /// <summary>Its words without doses, forms and periods: what names a drug, if anything does.</summary>
    public IEnumerable<string> Substance() =>
        NamedPeriod().Replace(Key, "").Split(' ').Where(word => word.Length > 1 && char.IsLetter(word[0]) && !Plain().IsMatch(word));

    // "X 5 mg placebo" is a dummy, but a bare "placebo X" may as well be placebo first and X later.
    private bool IsDummy =>
        Matching().IsMatch(Key) || (Substance().LastOrDefault() == "placebo" && !Key.Contains(" to ", StringComparison.Ordinal));

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]*|\d+(?:\.\d+)?|[-=]+>|[→>+&/]")]
    private static partial Regex Token();

    [GeneratedRegex(@"^\d[.)] ")]
    private static partial Regex Numbering();

    [GeneratedRegex(@"\b(?:open label|ol|ole|olt|extension|ext|lte)\b")]
    private static partial Regex OpenLabel();

    [GeneratedRegex(
        @"\b(?:open label|ol|ole|olt|extension|ext|lte|follow ?up|run in|lead in|screen(?:ing)?|wash ?out|post treatment|pre treatment|off treatment|untreated|never|not treated|non ?randomi[sz]ed|not randomi[sz]ed|drug free|no drug)\b"
    )]
    private static partial Regex OutsideComparison();

    [GeneratedRegex(
        @"[→>]|\b(?:then|than|followed|switch\w*|cross ?over|crossed|escape\w*|rescue\w*|re ?randomi[sz]ed|prior|previous\w*|former\w*|after)\b"
    )]
    private static partial Regex Change();

    [GeneratedRegex(@"\b(?:total|overall|all|any|pooled|combined)\b")]
    private static partial Regex Sum();

    [GeneratedRegex(
        @"\b(?:(?:period|phase|part|stage|year) (?:\d+|[a-d]|i{1,3}|iv)|(?:weeks?|wks?|months?|days?) \d+(?: to| through)? \d+|(?:through|to) (?:week|month|day) \d+|induction|maintenance)\b"
    )]
    private static partial Regex NamedPeriod();

    [GeneratedRegex(@"\bsub ?(?:study|studies|group|set|population)\b")]
    private static partial Regex Subset();

    [GeneratedRegex(@"[+&/]|\b(?:plus|and|with|add on to)\b")]
    private static partial Regex Joint();

    [GeneratedRegex(@"\bplacebos? (?:for|of|(?:to )?match\w*)\b|\bmatch\w* placebos?\b")]
    private static partial Regex Matching();

    [GeneratedRegex(
        @"^(?:mg|mcg|ug|µg|kg|ml|iu|day|days|daily|weeks?|weekly|months?|once|twice|qd|od|bid|tid|qw|prn|oral|tablets?|capsules?|injection|iv|sc|xr|er|ir|dose|doses|low|high|group|arm|cohort|double|blind|period|washout|treatment|to|of|the|alone|only)$"
    )]
    private static partial Regex Plain();
}
