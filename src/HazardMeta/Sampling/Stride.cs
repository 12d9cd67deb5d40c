using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>One step of a trajectory: a kick by the gradient, a drift, and another kick, each for its own length of time.</summary>
internal readonly record struct Stride(double KickBefore, double Drift, double KickAfter)
{
    // The kicks of a split trajectory are a quadrature, and few nodes serve best when they crowd towards the ends
    // (Laskar and Robutel 2001). More crowding than this costs more in the long middle steps than it gains.
    private const double Crowding = 0.18;
    private const int MostCrowded = 8;

    private static readonly Stride[][] Crowded = Tabulate();

    /// <summary>A step of a trajectory. The steps read the same backwards, so the trajectory can be reversed.</summary>
    [MethodImpl(Simd.Inline)]
    public static Stride Of(int index, int steps, double length)
    {
        var share = steps <= MostCrowded ? Crowded[steps][index] : new(0.5 / steps, 1.0 / steps, 0.5 / steps);
        return new(share.KickBefore * length, share.Drift * length, share.KickAfter * length);
    }

    // The trapezoid rule in s, at the times s − Crowding·sin(2πs)/2π.
    private static Stride[][] Tabulate()
    {
        var table = new Stride[MostCrowded + 1][];
        table[1] = [new(0.5, 1, 0.5)];
        for (int steps = 2; steps <= MostCrowded; steps++)
        {
            double Time(int node) => (double)node / steps - Crowding * double.SinPi(2.0 * node / steps) / Math.Tau;
            double Kick(int node) => (1 - Crowding * double.CosPi(2.0 * node / steps)) / (2 * steps);
            table[steps] = new Stride[steps];
            for (int i = 0; i < steps; i++)
            {
                table[steps][i] = new(Kick(i), Time(i + 1) - Time(i), Kick(i + 1));
            }
        }

        return table;
    }
}
