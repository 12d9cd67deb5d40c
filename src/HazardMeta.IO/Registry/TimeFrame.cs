using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Reading;

namespace HazardMeta.IO.Registry;

/// <summary>Finds the follow-up in a record's free text, where that gives exactly one.</summary>
internal static partial class TimeFrame
{
    private static readonly string[] Numbers =
    [
        "one",
        "two",
        "three",
        "four",
        "five",
        "six",
        "seven",
        "eight",
        "nine",
        "ten",
        "eleven",
        "twelve",
    ];

    /// <summary>The time in weeks; or why none is taken.</summary>
    public static (double? Weeks, string Reason) Read(string text)
    {
        if (text.Length == 0 || text.Length > 5000 || Average().IsMatch(text))
        {
            return (
                null,
                text.Length == 0 ? "none is given"
                : text.Length > 5000 ? "it is too long to be plain"
                : "it speaks of an average"
            );
        }

        var times = Time()
            .Matches(text)
            .Where(match => !AfterTreatment().IsMatch(text.AsSpan(match.Index + match.Length)))
            .SelectMany(match =>
                match
                    .Groups["number"]
                    .Captures.Select(number =>
                        (
                            Length: Array.IndexOf(Numbers, number.Value.ToLowerInvariant()) is >= 0 and var place
                                ? place + 1
                                : double.Parse(number.Value.Replace(",", "", StringComparison.Ordinal), CultureInfo.InvariantCulture),
                            Unit: Vocabulary.Unit(match.Groups["unit"].Value),
                            IsDate: match.Groups["date"].Success
                        )
                    )
            )
            // Week 0 and day 1 are the start.
            .Where(time => time.Length > (time.IsDate ? 1 : 0))
            .Select(time => time.Unit is { } unit ? Math.Round(time.Length * unit.InYears() / TimeUnit.Weeks.InYears(), 2) : 0)
            .Distinct()
            .ToList();
        return times is [> 0 and < 5000 and var weeks]
            ? (weeks, "")
            : (null, times.Count > 1 ? "it gives several times" : "it gives no whole length of follow-up");
    }

    [GeneratedRegex(@"\b(?:average|mean|median)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Average();

    [GeneratedRegex(
        @"(?<![\w.,])(?:(?<number>[0-9]{1,4}(?:\.[0-9]{1,3})?) ?(?:to|or|and|[-–]) ?)?(?<number>[0-9],[0-9]{3}|[0-9]{1,4}(?:\.[0-9]{1,3})?|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)[ -]?(?:calendar )?(?<unit>hours?|days?|weeks?|wks?|months?|years?)\b"
            + @"|\b(?<date>(?<unit>days?|weeks?|months?|years?)) ?(?<number>-?[0-9]{1,4})(?: ?(?:to|through|or|and|[-–/]) ?(?<number>[0-9]{1,4}))?\b(?! (?:days|weeks|months|years))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Time();

    // As in "28 days after the last dose", which is a margin and not the follow-up.
    [GeneratedRegex(
        @"^\)?(?: \([^)]*\))? (?:(?:after|following|from|beyond|past|of) (?:\w+ ){0,3}?(?:last|final|end|stop\w*|discontinu\w*|completion|completing|cessation|interruption)\b|post[- ]?(?:treatment|last|study|therapy)|before|prior)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AfterTreatment();
}
