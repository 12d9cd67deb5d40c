using HazardMeta.Data;
using HazardMeta.Likelihood;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// Drop-out sites that follow the arms' fatal shares. Where m is unknown, z fixes e^−b (1 − qF), with F the risk of the
/// event: the more events are fatal, the fewer leavers are drop-outs. If events are common that is a narrow ridge
/// between q and every b, which these sites take out of the sampler's coordinates.
/// </summary>
internal sealed class MovingSites
{
    private readonly PlacedArm[] arms;
    private readonly Sites sites;
    private readonly Lanes[] fatal;

    // Given q, the data put b at about intercept + linear·q + quadratic·q², with this variance; 1/variance is 0 for an arm that does not move.
    private readonly Lanes[] intercept,
        linear,
        quadratic,
        variance,
        precision;

    private MovingSites(ModelSpec spec, PlacedArm[] arms, Sites sites)
    {
        (this.arms, this.sites) = (arms, sites);
        Lanes[] Empty() => new Lanes[spec.Arms.Vectors];
        (intercept, linear, quadratic, precision) = (Empty(), Empty(), Empty(), Empty());
        (fatal, PrecisionSlope, ShiftSlope, ByShare) = (Empty(), Empty(), Empty(), Empty());
        foreach (var (arm, _, slot) in arms)
        {
            (intercept.Scalars()[slot], linear.Scalars()[slot], quadratic.Scalars()[slot], precision.Scalars()[slot]) = Fit(
                arm,
                spec.Frailty
            );
            sites.Clear(slot);
        }

        variance = Array.ConvertAll(precision, lanes => Lanes.One / Vector.MaxNative(lanes, Simd.All(1e-3)));
    }

    /// <summary>The derivatives of the sites' w and r by q.</summary>
    public Lanes[] PrecisionSlope { get; }

    public Lanes[] ShiftSlope { get; }

    /// <summary>The log density's derivative by q through each arm's site; the layers set it.</summary>
    public Lanes[] ByShare { get; }

    /// <summary>Null where, under every treatment, too few of the leavers could be deaths for the ridge to matter.</summary>
    public static MovingSites? For(ModelSpec spec, Sites dropout) =>
        spec
            .Arms.All.Where(placed => Moves(placed.Arm))
            .GroupBy(placed => placed.Treatment)
            .Where(arms => arms.Sum(placed => Math.Pow(placed.Arm.Events!.Value, 2) / (1 + placed.Arm.Leavers!.Value)) > 2)
            .SelectMany(arms => arms)
            .ToArray()
            is [_, ..] moving
            ? new(spec, moving, dropout)
            : null;

    /// <summary>Adds <see cref="ByShare"/> to the derivative by each treatment's q.</summary>
    [MethodImpl(Simd.Hot)]
    public void Reverse(double[] byShare)
    {
        foreach (var placed in arms)
        {
            byShare[placed.Treatment] += ByShare.Scalars()[placed.Slot];
        }
    }

    [MethodImpl(Simd.Hot)]
    public void Update(Share[] shares)
    {
        foreach (var placed in arms)
        {
            fatal.Scalars()[placed.Slot] = shares[placed.Treatment].Fatal;
        }

        for (int i = 0; i < precision.Length; i++)
        {
            // The site is centred on that b, bent smoothly to stay above zero; in log b its precision is b²/variance.
            Lanes q = fatal[i],
                estimate = intercept[i] + q * (linear[i] + q * quadratic[i]),
                root = Vector.SquareRoot(Simd.MultiplyAdd(estimate, estimate, variance[i] * 4));
            Lanes b = Vector.MaxNative((estimate + root) * 0.5, Simd.All(1e-100)),
                centre = Simd.Log(b) - sites.Offset[i],
                w = b * b * precision[i];
            var centreSlope = (linear[i] + (q + q) * quadratic[i]) / root;
            (sites.MovingPrecision[i], sites.MovingShift[i]) = (w, w * centre);
            PrecisionSlope[i] = (w + w) * centreSlope;
            ShiftSlope[i] = PrecisionSlope[i] * centre + w * centreSlope;
        }
    }

    private static bool Moves(Arm arm) =>
        arm is { Events: > 0, Leavers: not null, FatalEvents: null } && arm.Events < arm.Patients && arm.Leavers < arm.Patients;

    // The parabola through q = 0, the q at which b reaches 0 (or 1, if that comes first), and halfway there.
    private static (double Intercept, double Linear, double Quadratic, double Precision) Fit(Arm arm, double frailty)
    {
        double n = arm.Patients,
            seen = arm.Events!.Value / n,
            leavers = arm.Leavers!.Value + 0.25,
            total = -Math.Log(1 - leavers / n),
            end = Math.Min(1, leavers / n / seen);
        double Solve(double q)
        {
            double a = seen,
                b = total;
            for (int step = 0; step < 20; step++)
            {
                a = Math.Min(30, seen * (a + b) / (1 - Math.Exp(-a - b)));
                b = Math.Max(0, total + Math.Log(1 - q * (1 - Math.Exp(-a))));
            }

            return FrailtyCells.Cumulative(1 - Math.Exp(-b), frailty);
        }

        double start = FrailtyCells.Cumulative(leavers / n, frailty),
            drop = Solve(end) - start,
            bow = Math.Min(0, 2 * drop - 4 * (Solve(end / 2) - start));
        return (start, (drop - bow) / end, bow / (end * end), n * (n - leavers) / leavers / Math.Pow(1 + frailty * start, 2));
    }
}
