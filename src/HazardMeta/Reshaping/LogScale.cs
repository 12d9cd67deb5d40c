using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// A positive parameter whose log is centre + spread·h(θ), with all three chosen so that θ is about standard normal.
/// The log of a standard deviation that may be zero has a long left tail, so most of h has the slope √(1 + κ²θ²) − κθ:
/// for κ near 0.6 that turns a half-normal into a normal, and κ = 0 is the plain log. The rest of h is straight, which
/// keeps the right tail within reach if the map was fitted too low.
/// </summary>
internal sealed class LogScale(int coordinate, double typicalLog, double mostBend = 0.65, double? knownSpread = null) : IMap
{
    private const int GridPoints = 9,
        MostRounds = 20;
    private const double Straight = 0.2;

    private double centre = knownSpread is null ? Math.Min(typicalLog, -0.5) : typicalLog;
    private double spread = Math.Min(knownSpread ?? 1, 1),
        bend;

    public int Coordinate { get; } = coordinate;

    /// <summary>The parameter's log at θ = 0.</summary>
    public double Typical => centre;

    /// <summary>The parameter's log at the latest <see cref="Read"/>.</summary>
    public Mapped Latest { get; private set; }

    /// <summary>Whether the map has been taken from draws, after which <see cref="Calibrate"/> is not to be trusted with it.</summary>
    public bool FollowsDraws { get; private set; }

    [MethodImpl(Simd.Hot)]
    public Mapped At(double theta)
    {
        if (bend < 1e-3)
        {
            return Mapped.Plain(theta).Scaled(centre, spread);
        }

        double u = bend * theta,
            root = Math.Sqrt(1 + u * u),
            g = 1 / (root + u),
            curved = 1 - Straight;
        return new Mapped(
            Straight * theta + curved / (2 * bend) * (u * g + Math.Log(root + u)),
            Straight + curved * g,
            -curved * bend * g / root
        ).Scaled(centre, spread);
    }

    /// <summary>The parameter's log.</summary>
    [MethodImpl(Simd.Inline)]
    public double Read(ReadOnlySpan<double> position) => (Latest = At(position[Coordinate])).Value;

    /// <summary>
    /// Fits the map to the density along θ's axis, by its moments on a grid that closes in, and finds the log of the
    /// mass there. With all other coordinates at zero, that density is Laplace's approximation to the parameter's marginal.
    /// </summary>
    public Fitted Calibrate(Func<double, double> logDensityAt)
    {
        Span<double> weights = stackalloc double[GridPoints];
        double logMass = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            for (int i = 0; i < GridPoints; i++)
            {
                double logDensity = logDensityAt(i - GridPoints / 2);
                weights[i] = double.IsFinite(logDensity) ? logDensity : -1e300;
            }

            logMass = LogSpace.Normalise(weights);
            double mean = Moment(weights, 0, 1),
                sd = Math.Sqrt(Moment(weights, mean, 2));

            // Bending θ by κ gives it a skewness of about −2.4κ, and moves its mean by −0.4κ standard deviations.
            double turn =
                sd > 0.5 && Math.Abs(mean) < 1.5
                    ? Math.Clamp(bend - Moment(weights, mean, 3) / (2.4 * sd * sd * sd), 0, mostBend) - bend
                    : 0;
            (centre, double slope, _) = At(mean + 0.4 * sd * turn);

            // While the mass lies beyond the grid's edge, the grid widens. A bend would else shorten each step to the right.
            spread = Math.Min(2, Math.Abs(mean) > 3 ? Math.Max(slope, 2 * spread) : slope * Math.Max(sd, 0.35));
            bend += turn;
            if (sd is > 0.75 and < 1.3 && Math.Abs(mean) < 0.6 && Math.Abs(turn) < 0.08)
            {
                break;
            }
        }

        return new(centre, spread, bend, logMass);
    }

    /// <summary>Takes over what <see cref="Calibrate"/> found, for this chain or another, and returns the log of the mass.</summary>
    public double Take(Fitted map)
    {
        (centre, spread, bend) = (map.Centre, map.Spread, map.Bend);
        return map.LogMass;
    }

    /// <summary>Gives the map the mean and the spread that θ had in some draws, without a bend. The parameter keeps its value at the position.</summary>
    public void Follow(double mean, double sd, Span<double> position)
    {
        double log = Read(position);
        (centre, double slope, _) = At(mean);
        spread = slope * sd;
        (bend, FollowsDraws) = (0, true);
        position[Coordinate] = (log - centre) / spread;
    }

    private static double Moment(ReadOnlySpan<double> weights, double about, int power)
    {
        double sum = 0;
        for (int i = 0; i < GridPoints; i++)
        {
            double gap = i - GridPoints / 2 - about;
            sum += weights[i] * gap * (power > 1 ? gap : 1) * (power > 2 ? gap : 1);
        }

        return sum;
    }

    /// <summary>What <see cref="Calibrate"/> found.</summary>
    internal readonly record struct Fitted(double Centre, double Spread, double Bend, double LogMass);
}
