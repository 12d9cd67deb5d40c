using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// Reads a table's numbers. Only a number like 1,250 or 1.250 can be read in two ways; the option, the table's other
/// numbers or its delimiter settle that, and otherwise it is an error.
/// </summary>
internal sealed class NumberReader
{
    public static readonly Phrase NoNumber = "is not a number.";
    public static readonly Phrase Ambiguous = Say(
        $"could have decimals or a thousands separator. Say which with {Flag.Decimal.Is("point")} or {Flag.Decimal.Is("comma")}."
    );

    private readonly DecimalMark? mark;
    private readonly bool markIsCertain,
        someCountIsPlain;

    public NumberReader(ColumnMap map, List<Row> rows, IReadOnlyCollection<int> countColumns, char? delimiter, DecimalMark? given)
    {
        bool point = false,
            comma = false;
        int[] others =
        [
            .. map
                .Roles.Where(role =>
                    Roles.Bare(role.Key) is "tau" or "exposure" or "mean-time" or "median-time" or "se" or "variance" or "o-e"
                )
                .Select(role => role.Value),
        ];
        foreach (var row in rows)
        {
            foreach (int column in countColumns.Concat(others))
            {
                if (row[column] is { Number: null, StartsAsNumber: true, Text: var text })
                {
                    bool isCount = Array.IndexOf(others, column) < 0,
                        marked = text.AsSpan().ContainsAny('.', ',');
                    someCountIsPlain |= isCount && !marked;
                    if (marked)
                    {
                        // A count has no fraction, so 1.234 there shows the mark as surely as 0,5 does.
                        text = text.TrimEnd(" abcdefghijklmnopqrstuvwxyz".ToCharArray());
                        bool Fits(DecimalMark as_) => Parse(text, as_) is { } value && (!isCount || double.IsInteger(value));
                        (point, comma) = (
                            point || (Fits(DecimalMark.Point) && !Fits(DecimalMark.Comma)),
                            comma || (Fits(DecimalMark.Comma) && !Fits(DecimalMark.Point))
                        );
                    }
                }
            }
        }

        markIsCertain = given is not null || point != comma;
        mark =
            given
            ?? (
                point != comma
                    ? point
                        ? DecimalMark.Point
                        : DecimalMark.Comma
                    : delimiter == ',' && !comma
                        ? DecimalMark.Point
                        : null
            );
    }

    /// <summary>A count, or null if it is unknown or wrong. <paramref name="problem"/> continues a sentence that starts with the cell's text.</summary>
    public int? Count(Cell cell, out Phrase? problem)
    {
        problem = null;
        if (cell.IsUnknown)
        {
            return null;
        }

        var (point, comma) = Readings(cell);
        double? value = point ?? comma;
        if (point is { } a && comma is { } b && a != b)
        {
            // Beside counts written 370, one written 2.000 is two thousand.
            value =
                !double.IsInteger(Math.Min(Math.Abs(a), Math.Abs(b))) || (someCountIsPlain && !markIsCertain)
                    ? Math.MaxMagnitude(a, b)
                    : mark switch
                    {
                        DecimalMark.Point => a,
                        DecimalMark.Comma => b,
                        _ => null,
                    };
            problem = value is null ? Ambiguous : null;
        }

        problem ??=
            cell.Fault is not null ? cell.Fault
            : cell.Text.Contains('%') ? "holds a percentage. Give the number of patients alone."
            : value is null ? "is not a number. Give one count, or NA if it is unknown."
            : Math.Abs(value.Value - Math.Round(value.Value)) > 1e-9
                ? "is not a whole number. If it is a percentage or a rate, give the number of patients instead."
            : Math.Abs(value.Value) > int.MaxValue / 2
                ? Invariant($"is far above the limit of {Limits.PatientsPerArm:N0} patients an arm. Check the column.")
            : null;
        return problem is null ? (int)Math.Round(value!.Value) : null;
    }

    /// <summary>Any number, or null if the cell holds none that can be read for certain.</summary>
    public double? Real(Cell cell, out Phrase? problem)
    {
        var (point, comma) = Readings(cell);
        double? value =
            point is null || comma is null || point == comma
                ? point ?? comma
                : mark switch
                {
                    DecimalMark.Point => point,
                    DecimalMark.Comma => comma,
                    _ => null,
                };
        problem =
            value is not null ? null
            : point is null ? NoNumber
            : Ambiguous;
        return value;
    }

    private static (double? Point, double? Comma) Readings(Cell cell) =>
        cell.Number is { } exact ? (exact, exact)
        : int.TryParse(cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int whole) ? (whole, whole)
        : !cell.Text.AsSpan().ContainsAnyInRange('0', '9') ? (null, null)
        : (Parse(cell.Text, DecimalMark.Point), Parse(cell.Text, DecimalMark.Comma));

    private static double? Parse(string text, DecimalMark mark)
    {
        var (decimals, thousands) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        text = text.Replace('−', '-');
        int end = text.IndexOf(decimals) is >= 0 and var at ? at : text.Length;
        if (text.AsSpan(0, end).ContainsAny([thousands, ' ', '\'', '’']))
        {
            string[] groups = text[..end].Split(thousands, ' ', '\'', '’');
            if (groups[0].TrimStart('-', '+') is not ([not '0', ..] and { Length: <= 3 }) || groups.Skip(1).Any(group => group.Length != 3))
            {
                return null;
            }

            text = string.Concat(groups) + text[end..];
        }

        return
            !text.Contains(thousands)
            && double.TryParse(text.Replace(decimals, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }
}
