using System.Text.RegularExpressions;

namespace HazardMeta.IO.Tables;

/// <summary>Two arms' names in one cell, as in <c>Drug vs placebo</c>.</summary>
internal sealed partial record ComparisonText(Cell Treatment, Cell Control)
{
    /// <summary>Null unless the cell names exactly two.</summary>
    public static ComparisonText? Of(Cell cell) =>
        Versus().Split(cell.Text) is [[_, ..] treatment, [_, ..] control] ? new(Cell.Of(treatment), Cell.Of(control)) : null;

    [GeneratedRegex(@" (?:vs?\.?|versus|against) ", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Versus();
}
