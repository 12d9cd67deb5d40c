using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>
/// Hamiltonian dynamics under a diagonal metric. With <paramref name="isSplit"/>, a step follows the normal of the metric's centre
/// and scale exactly, as a rotation, and kicks only by what the target has beyond it (Shahbaba, Lan, Johnson and Neal 2014).
/// A target that is nearly that normal then allows long steps in any dimension. Otherwise it is the plain leapfrog.
/// </summary>
internal sealed class Dynamics(ILogDensity target, bool isSplit)
{
    private const double DivergentError = 1000;

    private readonly Lanes[] centre = new Lanes[Simd.VectorsFor(target.Dimension)],
        scale = Simd.Mask(target.Dimension);
    private double latestStep,
        cosine,
        sine;

    public int Dimension => target.Dimension;

    /// <summary>The reciprocal of each coordinate's posterior standard deviation.</summary>
    public Lanes[] InverseScale { get; } = Simd.Mask(target.Dimension);

    /// <summary>Whether so large a rise in energy, or one that is no number, is a divergence.</summary>
    [MethodImpl(Simd.Inline)]
    public static bool Diverges(double error) => !(error < DivergentError && double.IsFinite(error));

    public void TakeMetric(Dynamics other)
    {
        other.centre.CopyTo(centre, 0);
        other.scale.CopyTo(scale, 0);
        other.InverseScale.CopyTo(InverseScale, 0);
    }

    public void SetMetric(int coordinate, double mean, double sd) =>
        (centre.Scalars()[coordinate], scale.Scalars()[coordinate], InverseScale.Scalars()[coordinate]) = (mean, sd, 1 / sd);

    /// <summary>Sets a point's log density and gradient from its position.</summary>
    [MethodImpl(Simd.Inline)]
    public double Evaluate(PhasePoint point) => point.LogDensity = target.Evaluate(point.Position.Scalars(), point.Gradient.Scalars());

    /// <summary>Gives a point a new momentum, and returns its energy.</summary>
    [MethodImpl(Simd.Hot)]
    public double DrawMomentum(PhasePoint point, RandomStream random) =>
        (point.Kinetic = random.FillNormal(point.Momentum.Scalars()[..Dimension]) / 2) - point.LogDensity;

    /// <summary>One step from one point into another, or into itself; returns the energy there.</summary>
    [MethodImpl(Simd.Inline)]
    public double Step(PhasePoint from, PhasePoint to, double step) => Step(from, to, new(step / 2, step, step / 2), isOnTheWay: false);

    /// <summary>The same with kicks of any length. A point on the way gets no log density, and its energy is not a number.</summary>
    [MethodImpl(Simd.Hot)]
    public double Step(PhasePoint from, PhasePoint to, Stride stride, bool isOnTheWay)
    {
        if (stride.Drift != latestStep)
        {
            (sine, cosine) = isSplit ? Math.SinCos(stride.Drift) : (stride.Drift, 1);
            latestStep = stride.Drift;
        }

        // z is the whitened position, and the normal's own force on it is −z.
        Lanes before = Simd.All(stride.KickBefore),
            after = Simd.All(stride.KickAfter),
            spring = Simd.All(isSplit ? 1 : 0),
            cos = Simd.All(cosine),
            sin = Simd.All(sine);
        Lanes[] mean = centre,
            sd = scale,
            perSd = InverseScale,
            momentum = to.Momentum,
            position = to.Position,
            oldMomentum = from.Momentum,
            oldPosition = from.Position,
            oldGradient = from.Gradient;
        for (int i = 0; i < sd.Length; i++)
        {
            Lanes z = (oldPosition[i] - mean[i]) * perSd[i],
                p = Simd.MultiplyAdd(before, Simd.MultiplyAdd(sd[i], oldGradient[i], spring * z), oldMomentum[i]),
                moved = Simd.MultiplyAdd(cos, z, sin * p);
            momentum[i] = Simd.MultiplyAdd(spring, after * moved - sin * z, cos * p);
            position[i] = Simd.MultiplyAdd(sd[i], moved, mean[i]);
        }

        if (isOnTheWay)
        {
            target.EvaluateSlope(position.Scalars(), to.Gradient.Scalars());
            to.LogDensity = double.NaN;
        }
        else
        {
            Evaluate(to);
        }

        return (to.Kinetic = Kick(to, stride.KickAfter)) - to.LogDensity;
    }

    // The target's part of the second kick. Returns the kinetic energy. Inlined after a call, its sum would be kept in memory.
    [MethodImpl(MethodImplOptions.NoInlining | Simd.Hot)]
    private double Kick(PhasePoint point, double length)
    {
        Lanes[] sd = scale,
            momentum = point.Momentum,
            gradient = point.Gradient;
        Lanes after = Simd.All(length),
            twiceKinetic = Lanes.Zero;
        for (int i = 0; i < sd.Length; i++)
        {
            var p = momentum[i] = Simd.MultiplyAdd(after * sd[i], gradient[i], momentum[i]);
            twiceKinetic = Simd.MultiplyAdd(p, p, twiceKinetic);
        }

        return Vector.Sum(twiceKinetic) / 2;
    }
}
