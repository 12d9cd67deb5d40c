using HazardMeta.Data;
using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Priors;

/// <summary>The values that a parameter can take.</summary>
internal enum Support
{
    Real,
    Positive,
    Share,
}

/// <summary>A prior distribution of one parameter, written as on the command line: <c>half-normal(0.5)</c>. Immutable.</summary>
public sealed record Prior
{
    private static readonly string[] Forms =
    [
        "normal(m,sd)",
        "cauchy(m,s)",
        "student-t(df,m,s)",
        "half-normal(s)",
        "half-cauchy(s)",
        "half-t(df,s)",
        "log-normal(m,sd)",
        "beta(a,b)",
    ];

    private readonly string text;
    private readonly bool onLogScale;
    private readonly double logConstant;
    private readonly double inverseScale;

    // Every family is a normal or a t: on the line, folded at zero, or on the log scale. A beta keeps (a, b) in
    // (Location, Scale), and is evaluated as a BetaMixture.
    private Prior(string family, double[] values)
    {
        text = $"{family}({string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)))})";
        (Support, Freedom, Location, Scale) = family switch
        {
            "normal" => (Support.Real, double.PositiveInfinity, values[0], values[1]),
            "cauchy" => (Support.Real, 1, values[0], values[1]),
            "student-t" => (Support.Real, values[0], values[1], values[2]),
            "half-normal" => (Support.Positive, double.PositiveInfinity, 0, values[0]),
            "half-cauchy" => (Support.Positive, 1, 0, values[0]),
            "half-t" => (Support.Positive, values[0], 0, values[1]),
            "log-normal" => (Support.Positive, double.PositiveInfinity, values[0], values[1]),
            _ => (Support.Share, double.PositiveInfinity, values[0], values[1]),
        };
        bool valid =
            Freedom > 0
            && Scale is >= 1e-8 and <= 1e8
            && (Support != Support.Share || Location >= 1e-8)
            && Array.TrueForAll(values, value => Math.Abs(value) <= 1e8);
        if (!valid)
        {
            throw new InputException(
                $"{text} is not a distribution. Scales, degrees of freedom and a beta's a and b must be above 0 (from 1e-8 to 1e8)."
            );
        }

        onLogScale = family == "log-normal";
        if (onLogScale && Math.Abs(Location) > 30)
        {
            throw new InputException(
                $"{text} is out of range. Its first number is the mean of the parameter's log, and must lie within ±30."
            );
        }

        inverseScale = 1 / Scale;
        logConstant =
            (Support == Support.Positive && !onLogScale ? Math.Log(2) : 0)
            - Math.Log(Scale)
            + (
                !HeavyTailed ? -LogSpace.LogRootTwoPi
                : Freedom == 1 ? -Math.Log(Math.PI)
                : SpecialFunctions.GammaLn((Freedom + 1) / 2) - SpecialFunctions.GammaLn(Freedom / 2) - 0.5 * Math.Log(Freedom * Math.PI)
            );
    }

    internal Support Support { get; }

    internal double Freedom { get; }

    internal double Location { get; }

    internal double Scale { get; }

    internal bool HeavyTailed => Freedom < double.PositiveInfinity;

    /// <summary>The precision of a normal that is about as wide. It shapes the sampler's coordinates, never the posterior.</summary>
    internal double GuidePrecision => inverseScale * inverseScale / (1 + 3 / Freedom);

    /// <summary>The log of a typical value of a positive parameter.</summary>
    internal double TypicalLog => onLogScale ? Location : Math.Log(Scale);

    /// <summary>A normal with this mean and standard deviation.</summary>
    public static Prior Normal(double mean, double sd) => new("normal", [mean, sd]);

    /// <summary>A Cauchy with this location and scale.</summary>
    public static Prior Cauchy(double location, double scale) => new("cauchy", [location, scale]);

    /// <summary>The positive half of a normal with mean 0 and this standard deviation.</summary>
    public static Prior HalfNormal(double scale) => new("half-normal", [scale]);

    /// <summary>A positive number whose log is normal with this mean and standard deviation.</summary>
    public static Prior LogNormal(double mean, double sd) => new("log-normal", [mean, sd]);

    /// <summary>A beta with these two shapes.</summary>
    public static Prior Beta(double a, double b) => new("beta", [a, b]);

    /// <summary>Reads any family: normal, cauchy, student-t, half-normal, half-cauchy, half-t, log-normal or beta; or a heterogeneity by name, as in <c>empirical(adverse-events)</c>.</summary>
    /// <exception cref="InputException">The family is unknown, or its numbers are wrong.</exception>
    public static Prior Parse(string text)
    {
        string[] parts = text.Trim().Split('(', 2, StringSplitOptions.TrimEntries);
        string family = parts[0].ToLowerInvariant();
        if (family == "empirical")
        {
            return EmpiricalPriors.Parse(parts.ElementAtOrDefault(1) ?? "");
        }

        string form = Array.Find(Forms, form => form.StartsWith(family + "(", StringComparison.Ordinal))
            ?? throw new InputException($"'{text}' is not a known distribution. Use one of: {string.Join(", ", Forms)}.");
        double[] values = parts is [_, [.. var inner, ')']]
            ? Array.ConvertAll(inner.Split(','), number =>
                double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
            )
            : [];
        return values.Length == form.Split(',').Length && Array.TrueForAll(values, double.IsFinite)
            ? new Prior(family, values)
            : throw new InputException($"'{text}' cannot be read. Write it as {form}, with a point for decimals.");
    }

    /// <summary>The normalised density at <paramref name="value"/>.</summary>
    public double Density(double value) =>
        Support switch
        {
            Support.Share => value is > 0 and < 1 ? Math.Exp(BetaMixture.Of(this).LogDensity(value)) : 0,
            Support.Positive when value < 0 || (value == 0 && onLogScale) => 0,
            _ => Math.Exp(LogDensity(value)),
        };

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => text;

    /// <summary>The probability of a value below this one, for any family but the beta.</summary>
    internal double Below(double value)
    {
        double z = ((onLogScale ? Math.Log(value) : value) - Location) * inverseScale;
        double below =
            !HeavyTailed ? SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2
            : Freedom == 1 ? 0.5 + Math.Atan(z) / Math.PI
            : MathNet.Numerics.Distributions.StudentT.CDF(0, 1, Freedom, z);
        return Support == Support.Positive && !onLogScale ? 2 * below - 1 : below;
    }

    /// <summary>The value below which this share of the prior lies, for any family but the beta.</summary>
    internal double Quantile(double share)
    {
        double below = Support == Support.Positive && !onLogScale ? (1 + share) / 2 : share;
        double value =
            Location
            + Scale
                * (
                    HeavyTailed
                        ? MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, Freedom, below)
                        : MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, below)
                );
        return onLogScale ? Math.Exp(value) : value;
    }

    [MethodImpl(Simd.Hot)]
    internal double LogDensity(double value)
    {
        double x = onLogScale ? Math.Log(value) : value,
            z = (x - Location) * inverseScale;
        return logConstant + (HeavyTailed ? -0.5 * (Freedom + 1) * Math.Log(1 + z * z / Freedom) : -0.5 * z * z) - (onLogScale ? x : 0);
    }

    /// <summary>The derivative of <see cref="LogDensity"/>.</summary>
    [MethodImpl(Simd.Inline)]
    internal double Slope(double value)
    {
        double z = ((onLogScale ? Math.Log(value) : value) - Location) * inverseScale,
            slope = HeavyTailed ? -z * inverseScale * (Freedom + 1) / (Freedom + z * z) : -z * inverseScale;
        return onLogScale ? (slope - 1) / value : slope;
    }
}
