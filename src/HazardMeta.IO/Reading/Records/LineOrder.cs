using System.Text.RegularExpressions;

namespace HazardMeta.IO.Reading;

/// <summary>The order in which problems are listed.</summary>
internal static partial class LineOrder
{
    /// <summary>The problems of the options and of the whole table first, and then those of each line.</summary>
    public static string[] Sort(IEnumerable<string> problems) =>
        [.. problems.OrderBy(problem => FirstLine().Match(problem) is { Success: true } match ? long.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0)];

    [GeneratedRegex(@"^(?:Outcome '.*?': )?Lines? ([0-9]{1,10})")]
    private static partial Regex FirstLine();
}
