namespace HazardMeta.Diagnostics;

/// <summary>A posterior summary, with the diagnostics of Vehtari et al. (2021) as R's <c>posterior</c> package computes them.
/// Where it was computed by quadrature, the Monte Carlo errors are 0, and R-hat and the effective sample sizes are NaN.</summary>
/// <param name="Median">The posterior median.</param>
/// <param name="Lower">The lower end of the equal-tailed interval.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Sd">The posterior standard deviation.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean.</param>
/// <param name="EssBulk">The effective sample size of the rank-normalised draws.</param>
/// <param name="EssTail">The smaller effective sample size of the 5% and the 95% quantile.</param>
/// <param name="RHat">The rank-normalised split R-hat: the larger of the bulk's and the folded draws'.</param>
public sealed record Summary(
    double Median,
    double Lower,
    double Upper,
    double Mean,
    double Sd,
    double Mcse,
    double EssBulk,
    double EssTail,
    double RHat
)
{
    /// <summary>The Monte Carlo standard error of <see cref="Lower"/>.</summary>
    public double McseLower { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Upper"/>.</summary>
    public double McseUpper { get; init; }

    /// <summary>1 if the interval lies above 0, −1 if it lies below, and 0 if it holds it.</summary>
    internal int Side => SideOf(0);

    /// <summary>Whether an end is within three Monte Carlo errors of 0, so that another seed could change <see cref="Side"/>.</summary>
    internal bool IsBorderline => EndsNear(0);

    /// <summary>The quantiles of the exponential: a hazard ratio, from a summary of its log.</summary>
    public Estimate Exp() => Estimate.FromLog(Median, Lower, Upper);

    internal static Summary Exact(Func<double, double> quantile, double mean, double sd, double level) =>
        new(quantile(0.5), quantile((1 - level) / 2), quantile((1 + level) / 2), mean, sd, 0, double.NaN, double.NaN, double.NaN);

    /// <summary><see cref="IsBorderline"/> against another value than 0.</summary>
    internal bool EndsNear(double limit) => Math.Abs(Lower - limit) < 3 * McseLower || Math.Abs(Upper - limit) < 3 * McseUpper;

    /// <summary><see cref="Side"/> against another value than 0.</summary>
    internal int SideOf(double limit) =>
        Lower > limit ? 1
        : Upper < limit ? -1
        : 0;
}

/// <summary>A point estimate with its interval.</summary>
/// <param name="Median">The estimate: a posterior median, unless its source says otherwise.</param>
/// <param name="Lower">The lower end of the interval.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record Estimate(double Median, double Lower, double Upper)
{
    /// <summary>Whether the interval leaves out <paramref name="value"/>.</summary>
    public bool Excludes(double value) => value < Lower || value > Upper;

    /// <summary>As in <c>1.74 (1.07 to 2.76)</c>, in every locale.</summary>
    public override string ToString() => $"{Show(Median)} ({Show(Lower)} to {Show(Upper)})";

    /// <summary>Two decimals, or two significant digits where that says more, or powers of ten for the extremes.</summary>
    public static string Format(double value) =>
        double.IsPositiveInfinity(value)
            ? "∞"
            : value.ToString(
                Math.Abs(value) switch
                {
                    0 => "0",
                    < 1e-4 or >= 1e5 => "0.0e0",
                    < 0.1 => "G2",
                    < 100 => "F2",
                    _ => "F0",
                },
                CultureInfo.InvariantCulture
            );

    /// <summary>One of its three figures. In a positive interval that spans a hundredfold, the extremes are given only as bounds.</summary>
    internal string Show(double value) => Lower <= 0 || Upper < 100 * Lower ? Format(value) : FormatRatio(value);

    /// <summary>A ratio, as <c>&gt;1000</c> or <c>&lt;0.001</c> beyond those.</summary>
    internal static string FormatRatio(double value) =>
        value > 1000 && double.IsFinite(value) ? ">1000"
        : value < 0.001 && value > 0 ? "<0.001"
        : Format(value);

    /// <summary>A risk or a difference of risks per 1,000: whole numbers from 100, one decimal from 1, and else two significant digits.</summary>
    internal static string PerThousand(double risk) =>
        Math.Abs(risk) switch
        {
            >= 0.1 => Invariant($"{Math.Round(1000 * risk):F0}"),
            >= 0.001 => Invariant($"{Math.Round(1000 * risk, 1):F1}"),
            _ => Format(1000 * risk),
        };

    // The prior alone can put a log hazard ratio beyond what a double holds once exponentiated.
    internal static Estimate FromLog(double median, double lower, double upper) =>
        new(Math.Exp(Math.Clamp(median, -700, 700)), Math.Exp(Math.Clamp(lower, -700, 700)), Math.Exp(Math.Clamp(upper, -700, 700)));
}
