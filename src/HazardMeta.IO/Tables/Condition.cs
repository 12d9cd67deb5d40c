using System.Text.RegularExpressions;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>What a row must meet to be analysed, such as <c>AGE&gt;=65</c> or <c>AESEV=SEVERE;FATAL</c>.</summary>
/// <param name="Column">The header of its column.</param>
/// <param name="Sign">One of =, !=, &lt;, &lt;=, &gt; and &gt;=.</param>
/// <param name="Values">The values of which the cell must be one, or none; or the one number with which it is compared.</param>
internal sealed partial record Condition(string Column, string Sign, string[] Values)
{
    private static readonly Dictionary<string, string> SignsInWords = new()
    {
        ["="] = "is",
        ["!="] = "is not",
        ["<"] = "is below",
        ["<="] = "is at most",
        [">"] = "is above",
        [">="] = "is at least",
    };

    public bool IsOrdering => Sign is not ("=" or "!=");

    public bool HoldsIfMissing => Sign == "!=";

    /// <summary>As in "AGE is at least 65".</summary>
    public string InWords => $"{Column} {SignsInWords[Sign]} {string.Join(" or ", Values)}";

    /// <summary>The start of a message about it.</summary>
    public Phrase Option => Flag.Where.Quoting(this);

    /// <exception cref="InputException">It is no condition.</exception>
    public static Condition Parse(string text)
    {
        var parts = Parts().Match(text).Groups;
        var condition = new Condition(
            parts["column"].Value.Trim(),
            parts["sign"].Value == "==" ? "=" : parts["sign"].Value,
            Array.ConvertAll(parts["values"].Value.Split(';'), value => Cell.Of(value).Text)
        );
        return condition.Column == "" || condition.Values.Contains("")
                ? throw new InputException(
                    $"'{text}' is no condition. Write a column, one of = != < <= > >=, and a value, all in quotes: \"AGE>=65\"."
                )
            : condition.IsOrdering && (condition.Values is not [var limit] || Number(new(limit), null) is null)
                ? throw new InputException($"'{text}' compares by size, which needs one plain number, as in \"AGE>=65\".")
            : condition;
    }

    /// <summary>Null if the cell is no number, or one such as 1,250 whose decimal mark is not given.</summary>
    public static double? Number(Cell cell, DecimalMark? mark) =>
        cell.Number
        ?? mark switch
        {
            DecimalMark.Point => new Cell(cell.Text.Replace(",", "", StringComparison.Ordinal)).Ungrouped,
            DecimalMark.Comma => new Cell(cell.Text.Replace(".", "", StringComparison.Ordinal)).Ungrouped,
            _ => MayBeGrouped().IsMatch(cell.Text) ? null : cell.Ungrouped,
        };

    /// <summary>Whether a cell has a value: the same text in any letter case, or the same number.</summary>
    public static bool Has(Cell cell, string value, DecimalMark? mark) =>
        cell.Text.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (Number(cell, mark) is { } number && number == Number(new(value), null));

    /// <summary>Whether a cell meets it; null if the cell is missing. A value that is asked for, such as NA, is not missing.</summary>
    public bool? Judge(Cell cell, DecimalMark? mark)
    {
        if (!IsOrdering && Array.Exists(Values, value => Has(cell, value, mark)))
        {
            return Sign == "=";
        }

        double? excess = Number(cell, mark) - Number(new(Values[0]), null);
        return cell.IsUnknown
            ? null
            : Sign switch
            {
                "<" => excess < 0,
                "<=" => excess <= 0,
                ">" => excess > 0,
                ">=" => excess >= 0,
                _ => Sign == "!=",
            };
    }

    public override string ToString() => $"{Column}{Sign}{string.Join(';', Values)}";

    [GeneratedRegex("^(?<column>.*?)(?<sign>!=|<=|>=|==|=|<|>)(?<values>.*)$")]
    private static partial Regex Parts();

    [GeneratedRegex("^-?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex MayBeGrouped();
}
