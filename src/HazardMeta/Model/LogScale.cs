namespace HazardMeta.Model;

/// <summary>A positive parameter whose log is Centre + Spread·θ, with both chosen so that θ is about standard normal.</summary>
internal sealed class LogScale(int coordinate, double typicalLog)
{
    private const int GridPoints = 9;

    private double centre = Math.Min(typicalLog, -0.5);
    private double spread = 1;

    public int Coordinate { get; } = coordinate;

    public double Spread => spread;

    public double LogSpread { get; private set; }

    [MethodImpl(Simd.Inline)]
    public double Read(ReadOnlySpan<double> position) => centre + spread * position[Coordinate];

    /// <summary>
    /// Centres and scales θ on the density along its axis, by a grid that closes in, and returns the log of the mass there.
    /// With all other coordinates at zero, that density is Laplace's approximation to the parameter's marginal.
    /// </summary>
    public double Calibrate(Func<double, double> logDensityAt)
    {
        Span<double> weights = stackalloc double[GridPoints];
        double logMass = 0;
        for (int round = 0; round < 5; round++)
        {
            for (int i = 0; i < GridPoints; i++)
            {
                double logDensity = logDensityAt(i - GridPoints / 2);
                weights[i] = double.IsFinite(logDensity) ? logDensity : -1e300;
            }

            logMass = LogSpace.Normalise(weights);
            double mean = 0, square = 0;
            for (int i = 0; i < GridPoints; i++)
            {
                mean += weights[i] * (i - GridPoints / 2);
                square += weights[i] * (i - GridPoints / 2) * (i - GridPoints / 2);
            }

            double sd = Math.Sqrt(Math.Max(square - mean * mean, 0));
            centre += spread * mean;
            spread = Math.Min(2, spread * (Math.Abs(mean) > 3 ? 1 : Math.Max(sd, 0.35)));
            LogSpread = Math.Log(spread);
            if (sd is > 0.6 and < 1.6 && Math.Abs(mean) < 1.5)
            {
                break;
            }
        }

        return logMass;
    }
}
