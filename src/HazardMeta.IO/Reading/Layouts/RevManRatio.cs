using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// A study's hazard ratio in a RevMan analysis by inverse variance, or by O − E and variance. RevMan's formats differ in whether an estimate
/// is a log, and few state the interval's level. So the log is taken from the interval, which must fit the stated error at one of RevMan's levels.
/// </summary>
internal static class RevManRatio
{
    public const string Misfit =
        "the hazard ratio's interval is missing, or does not fit its standard error. Copy the analysis into a table with the columns trial, log-hr and se.";

    public static readonly string[] Headers = ["Log hazard ratio", "Its standard error"];

    /// <summary>The cells under <see cref="Headers"/> in a row without a ratio.</summary>
    public static readonly Cell[] None = [Cell.Empty, Cell.Empty];

    // The normal quantiles of 90%, 95% and 99% intervals.
    private static readonly double[] Quantiles = [1.645, 1.960, 2.576];

    public static bool IsMeasure(Cell measure) => new Heading(measure.Text).Key is "hazardratio" or "hr";

    /// <summary>The cells under <see cref="Headers"/>, which are empty if RevMan could not estimate the ratio; null if the figures do not fit.</summary>
    /// <param name="get">The row's cell under a header's key.</param>
    public static Cell[]? Read(Func<string, Cell> get)
    {
        double Number(string key) => get(key) is { IsUnknown: false } cell ? cell.Ungrouped ?? double.NaN : 0;
        double lower = Math.Log(Number("cistart")),
            upper = Math.Log(Number("ciend"));
        double[] stated = [Number("se"), Number("givse"), 1 / Math.Sqrt(Number("var")), 1 / Math.Sqrt(Number("variance"))];
        double error = Array.Find(stated, each => Array.Exists(Quantiles, z => Math.Abs((upper - lower) / (2 * z * each) - 1) < 0.01));
        return error > 0 ? [Cell.Of((lower + upper) / 2, ""), Cell.Of(error, "")]
            : Array.TrueForAll(stated, each => each is 0 or double.PositiveInfinity) ? None
            : null;
    }
}
