using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>An axis of ratios, with ticks at the round values that readers of forest plots expect.</summary>
internal sealed class LogAxis : LogarithmicAxis
{
    private static readonly double[] Ends = [1.25, 1.5, 2, 5, 10, 20, 50, 100];

    /// <summary>An axis that holds 1 and the values, but reaches no further than a hundredfold unless all lie beyond.</summary>
    public LogAxis(AxisPosition position, IReadOnlyCollection<double> values)
    {
        static double Round(double ratio) => Ends.FirstOrDefault(end => end >= ratio, Ends[^1]);
        static double Beyond(double nearest) => nearest > 20 ? Math.Pow(10, Math.Min(12, Math.Ceiling(Math.Log10(nearest)) + 1)) : 0;
        Position = position;
        Minimum = 1 / Math.Max(Round(1 / values.Min()), Beyond(1 / values.Max()));
        Maximum = Math.Max(Round(values.Max()), Beyond(values.Min()));
        if (Maximum / Minimum > 4)
        {
            (Minimum, Maximum) = (Math.Min(Minimum, 0.5), Math.Max(Maximum, 2));
        }

        LabelFormatter = value => value.ToString(value is < 1e-3 or > 1e4 ? "0e0" : "0.###", CultureInfo.InvariantCulture);
        Panels.Style(this);
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        double range = Maximum / Minimum;
        IEnumerable<double> ticks =
            range <= 4 ? [0.5, 0.67, 0.8, 1, 1.25, 1.5, 2]
            : range <= 250 ? [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]
            : Enumerable.Range(-12, 25).Where(power => range < 1e7 || power % 3 == 0).Select(power => Math.Pow(10, power));
        majorLabelValues = majorTickValues = [.. ticks.Where(tick => tick >= Minimum * 0.999 && tick <= Maximum * 1.001)];
        minorTickValues = [];
    }
}
