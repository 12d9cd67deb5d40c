using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Reads a row's hazard ratio: with its interval in one, two or three columns, as a log with its standard error or variance, or as a log-rank O − E with its variance.</summary>
internal sealed partial class RatioReader(ColumnMap map, NumberReader numbers)
{
    // An estimate this far from its interval's middle, in half-widths and beyond rounding, is queried.
    private const double MostSkew = 0.15;

    /// <summary>The ratio; null if there is none, or a <paramref name="problem"/>. A <paramref name="doubt"/> leaves it usable.</summary>
    public ReportedRatio? Read(Row row, out Phrase? problem, out Notice? doubt)
    {
        (problem, doubt) = (null, null);
        if (!map.HasEstimate(row))
        {
            return null;
        }

        if (map.RatioRole == "o-e")
        {
            return FromLogRank(row, out problem);
        }

        bool isLog = !map.Has("hr");
        var cells = Array
            .ConvertAll([map.RatioRole!, "interval", "lower", "upper"], role => row[map[role]])
            .Where(cell => !cell.IsUnknown)
            .ToList();
        string written = string.Join(", ", cells.Select(cell => cell.Text)),
            stated = string.Join(' ', Roles.OfRatio.Where(map.Has).Select(map.HeaderOf).Prepend(written));
        var parts = cells.SelectMany(Parts).ToList();
        double?[] values =
        [
            .. parts.Select(part =>
                part.Number
                ?? (
                    double.TryParse(
                        part.Text.Replace(',', '.').Replace('·', '.').Replace('−', '-'),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double value
                    ) && double.IsFinite(value)
                        ? value
                        : (double?)null
                )
            ),
        ];
        string subject = $"the {(isLog ? "log " : "")}hazard ratio '{written}'";
        if (Array.Exists(values, value => value is null) || values.Length is not (1 or 3))
        {
            problem = $"{subject} cannot be read. Write it as one number, or with its interval as in 0.80 (0.64 to 1.00), or NA.";
            return null;
        }

        double[] logs = Array.ConvertAll(values, value => isLog ? value!.Value : Math.Log(value!.Value));
        if (!Array.TrueForAll(logs, double.IsFinite))
        {
            problem = Say(
                $"{subject} has a figure that is not above 0. If these are logarithms, name the column with {ColumnMap.Option("log-hr", map.HeaderOf("hr"))}; if an end was rounded to 0, give more digits."
            );
            return null;
        }

        if (logs is not [var log, var lower, var upper])
        {
            double error = numbers.Real(row[map["se"]], out _) ?? Math.Sqrt(numbers.Real(row[map["variance"]], out _) ?? 0);
            problem =
                error > 0
                    ? null
                    : Say(
                        $"{subject} has no interval and no standard error above 0. Give the interval's ends in columns lower and upper, or name the standard error of its log with {Flag.Column.Is("se=HEADER")}, or its variance with {Flag.Column.Is("variance=HEADER")}."
                    );
            return error > 0 ? new(logs[0], error) : null;
        }

        if (!(lower < upper && log >= lower && log <= upper))
        {
            problem =
                $"{subject} does not lie within its interval, or that has no width. Check the figures, and that all three are {(isLog ? "logarithms" : "ratios")}.";
            return null;
        }

        // A spreadsheet drops the last zero of 0.80, so the figure with most decimals tells how all were rounded.
        int decimals = parts.Max(part => part.Text.IndexOfAny(['.', ',', '·']) is >= 0 and var mark ? part.Text.Length - mark - 1 : 1);
        double Rounding(int i) => 0.5 * Math.Pow(10, -decimals) / (isLog ? 1 : values[i]!.Value);
        if (Math.Abs(log - (lower + upper) / 2) - Rounding(0) - (Rounding(1) + Rounding(2)) / 2 > MostSkew * (upper - lower) / 2)
        {
            string middle = Estimate.Format(isLog ? (lower + upper) / 2 : Math.Exp((lower + upper) / 2));
            doubt = new(
                "ratio-interval",
                $"{subject} does not fit its interval, whose middle on the log scale is {middle}. It is used with the standard error that the interval's width gives.",
                "Check the figures."
            );
        }

        double level =
            Level().Match(stated) is { Success: true } match
            && double.TryParse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture, out double percent)
                ? percent / 100
                : 0.95;
        return ReportedRatio.FromInterval(1, 1, Math.Exp(Math.Min(upper - lower, 700)), level) with { Log = log };
    }

    // The one-step estimate (O − E)/V, whose variance is 1/V (Yusuf, Peto, Lewis, Collins and Sleight 1985).
    private ReportedRatio? FromLogRank(Row row, out Phrase? problem)
    {
        var (excess, variance) = (numbers.Real(row[map["o-e"]], out var fault), numbers.Real(row[map["variance"]], out _));
        fault ??=
            variance > 0
                ? null
                : Say(
                    $"has no variance above 0 that can be read. Correct it, or name its column with {Flag.Column.Is("variance=HEADER")}."
                );
        problem = fault is null ? null : Say($"the log-rank O − E '{row[map["o-e"]].Text}' {fault}");
        return problem is null ? new(excess!.Value / variance!.Value, 1 / Math.Sqrt(variance.Value)) : null;
    }

    // A comma between digits is a decimal mark unless the cell has points, and a hyphen after a digit is a dash.
    private static IEnumerable<Cell> Parts(Cell cell)
    {
        if (cell.Number is not null)
        {
            return [cell];
        }

        string text = Dash().Replace(Label().Replace(cell.Text, " "), "$1 ");
        text = text.AsSpan().ContainsAny('.', '·') ? text.Replace(',', ' ') : text.Replace(", ", " ", StringComparison.Ordinal);
        return text.Split([' ', '(', ')', '[', ']', ';', ':', '='], StringSplitOptions.RemoveEmptyEntries).Select(part => new Cell(part));
    }

    [GeneratedRegex(@"\d\d(?:[.,]\d+)? ?% ?(?:CI|CrI)?|\b(?:HR|CI|to|bis)\b", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Label();

    [GeneratedRegex(@"(\d)(?:[-–—−~]| [-–—~] )", RegexOptions.NonBacktracking)]
    private static partial Regex Dash();

    // A level in a cell has a percent sign; in a header it may follow a word, as in lower90.
    [GeneratedRegex(
        @"(?<![\d.,])([5-9]\d(?:[.,]\d{1,2})?) ?(?:%|CI)|(?<=(?:lower|upper|lcl|ucl|ci)[ ._]?)(?<1>80|90|95|99)(?![\d.,])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Level();
}
