using System.Text.RegularExpressions;

namespace HazardMeta.IO.Tables;

/// <summary>A dose as people write it.</summary>
/// <param name="Name">What stands before it in an arm's name; or after it, where it comes first.</param>
/// <param name="Number">Its amount.</param>
/// <param name="Unit">Its unit with any schedule, as in "mg twice daily"; null if it has none.</param>
internal sealed partial record DoseText(string Name, Cell Number, string? Unit)
{
    private const string Amount = @"(?<![\w.,/–-])(?<number>[0-9]+(?:[.,][0-9]+)*)",
        Units = @"(?<unit>(?:[mµμunk]?g|mcg|m?IU|units?|U|m[lL]|mmol|%)(?:\s*/\s*\p{L}+[2²]?)*)(?![\p{L}0-9])";

    /// <summary>A cell of a column of doses; null unless it is one number, perhaps before a unit.</summary>
    public static DoseText? InCell(Cell cell) =>
        cell.Number is not null ? new("", cell, null)
        : Alone().Match(cell.Text) is { Success: true } match
            ? new("", new(match.Groups["number"].Value), match.Groups["unit"].Value is [_, ..] unit ? unit : null)
        : null;

    /// <summary>Null unless the name has exactly one amount with a unit, or else ends in its only bare number.</summary>
    public static DoseText? InName(string name)
    {
        if (WithUnit().Matches(name) is [var match] && !Range().IsMatch(name))
        {
            char[] joints = [' ', ',', '(', ')', '[', ']', ':', '-', '_'];
            string before = name[..match.Index].Trim(joints),
                after = name[(match.Index + match.Length)..].Trim(joints),
                unit = match.Groups["unit"].Value;
            return before == "" && !Schedule().IsMatch(after)
                ? new(after, new(match.Groups["number"].Value), unit)
                : new(before, new(match.Groups["number"].Value), $"{unit} {after}".TrimEnd());
        }

        return Last().Match(name) is { Success: true } bare
            ? new(bare.Groups["name"].Value.TrimEnd(), new(bare.Groups["number"].Value), null)
            : null;
    }

    /// <summary>The dose in a registry group's title, with any schedule and nothing else; null unless it is plain.</summary>
    public static string? InTitle(string title) =>
        WithUnit().Matches(title) is [var match] && !Range().IsMatch(title)
            ? $"{match.Groups["number"].Value} {match.Groups["unit"].Value} {Schedule().Match(title).Value.ToLowerInvariant()}".TrimEnd()
            : null;

    /// <summary>The unit in a header's brackets.</summary>
    public static string? InHeader(string header) =>
        Bracketed().Match(header) is { Success: true } match ? match.Groups["unit"].Value : null;

    [GeneratedRegex(@"^(?<number>[-−]?[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?) ?(?<unit>(?!to\b|or\b|x\b)[\p{L}%].*)?$")]
    private static partial Regex Alone();

    [GeneratedRegex(Amount + " ?" + Units, RegexOptions.IgnoreCase)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^(?<name>[^0-9]*?)(?:^| )(?<number>[0-9]+(?:[.,][0-9]+)*)$")]
    private static partial Regex Last();

    // Numbers that no unit follows are a drug's code, as in BAY94-8862, and no range.
    [GeneratedRegex(
        @"[0-9] ?(?:[-–/+x×]|to|or|and) ?[0-9][0-9.,]* ?" + Units + @"|\b(?:up to|titrat\w*|flex\w*)\b|[<>≤≥]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Range();

    [GeneratedRegex(
        @"\b(?:(?:(?:once|twice|three times) )?(?:daily|weekly|monthly|a day|a week)|qd|od|bid|tid|qid|qw|eow|q[0-9]+[whdm]|every \w+ \w+)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Schedule();

    [GeneratedRegex(@"[(\[](?<unit>[\p{L}%][^)\]]*)[)\]]")]
    private static partial Regex Bracketed();
}
