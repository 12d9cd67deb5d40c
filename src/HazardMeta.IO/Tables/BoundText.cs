using System.Text.RegularExpressions;

namespace HazardMeta.IO.Tables;

/// <summary>A count that a report only bounds: <c>&lt;5%</c>, <c>≤10</c> or <c>&lt;= 2.5 %</c>.</summary>
/// <param name="Number">What follows the sign.</param>
/// <param name="IsStrict">Whether the count is below it, and not equal.</param>
/// <param name="IsPercent">Whether it is a percentage of the patients.</param>
internal sealed partial record BoundText(Cell Number, bool IsStrict, bool IsPercent)
{
    /// <summary>Null if the cell has no such sign.</summary>
    public static BoundText? Of(Cell cell) =>
        cell.Text is ['<' or '≤' or '≦' or '⩽' or '＜' or '=', ..] && Pattern().Match(cell.Text) is { Success: true, Groups: var parts }
            ? new(Cell.Of(parts[2].Value), parts[1].Value is "<" or "＜", parts[3].Success)
            : null;

    /// <summary>The largest count that it allows, given the value of its <see cref="Number"/>.</summary>
    public int Most(double number, int patients)
    {
        double limit = Math.Clamp(IsPercent ? number * patients / 100 : number, -1, int.MaxValue);
        return (int)(IsStrict ? Math.Ceiling(limit - 1e-9) - 1 : Math.Floor(limit + 1e-9));
    }

    [GeneratedRegex(@"^(<=|=<|[<＜≤≦⩽])\s*(.*?)\s*([%％])?$")]
    private static partial Regex Pattern();
}
