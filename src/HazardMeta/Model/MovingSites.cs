using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// Drop-out sites that follow one side's fatal share. Where m is unknown, z fixes e^−b (1 − qF), with F the risk of the
/// event: the more events are fatal, the fewer leavers are drop-outs. If events are common that is a narrow ridge
/// between q and every b, which these sites take out of the sampler's coordinates.
/// </summary>
internal sealed class MovingSites
{
    private readonly FatalShare share;
    private readonly Sites sites;
    private readonly int firstVector;

    // Given q, the data put b at about intercept + linear·q + quadratic·q², with this variance; 1/variance is 0 for an arm that does not move.
    private readonly Lanes[] intercept,
        linear,
        quadratic,
        variance,
        precision;

    private MovingSites(ModelSpec spec, int side, FatalShare share, Sites sites)
    {
        (this.share, this.sites, Side, firstVector) = (share, sites, side, side * spec.Vectors);
        Arm[] arms = spec.Side(side);
        var curves = Array.ConvertAll(arms, arm => Moves(arm) ? Fit(arm) : default);
        intercept = Simd.Pack([.. curves.Select(curve => curve.Intercept)]);
        linear = Simd.Pack([.. curves.Select(curve => curve.Linear)]);
        quadratic = Simd.Pack([.. curves.Select(curve => curve.Quadratic)]);
        precision = Simd.Pack([.. curves.Select(curve => curve.Precision)]);
        variance = Array.ConvertAll(precision, lanes => Lanes.One / Vector.MaxNative(lanes, Simd.All(1e-3)));
        (PrecisionSlope, ShiftSlope) = (new Lanes[precision.Length], new Lanes[precision.Length]);
        foreach (int trial in Enumerable.Range(0, arms.Length).Where(trial => Moves(arms[trial])))
        {
            sites.Clear(spec.Slot(side, trial));
        }
    }

    public int Side { get; }

    /// <summary>The derivatives of the sites' w and r by q.</summary>
    public Lanes[] PrecisionSlope { get; }

    public Lanes[] ShiftSlope { get; }

    /// <summary>The log density's derivative by q through the sites; the layer sets it.</summary>
    public double ByShare { get; set; }

    /// <summary>Null where too few of the side's leavers could be deaths for the ridge to matter.</summary>
    public static MovingSites? For(ModelSpec spec, int side, FatalShare? share, Sites dropout) =>
        share is not null && spec.Side(side).Where(Moves).Sum(arm => Math.Pow(arm.Events!.Value, 2) / (1 + arm.Leavers!.Value)) > 2
            ? new(spec, side, share, dropout)
            : null;

    [MethodImpl(Simd.Hot)]
    public void Update()
    {
        var q = Simd.All(share.Value.Fatal);
        for (int i = 0; i < precision.Length; i++)
        {
            // The site is centred on that b, bent smoothly to stay above zero; in log b its precision is b²/variance.
            Lanes estimate = intercept[i] + q * (linear[i] + q * quadratic[i]),
                root = Vector.SquareRoot(Simd.MultiplyAdd(estimate, estimate, variance[i] * 4));
            Lanes b = Vector.MaxNative((estimate + root) * 0.5, Simd.All(1e-100)),
                centre = Simd.Log(b) - sites.Offset[firstVector + i],
                w = b * b * precision[i];
            var centreSlope = (linear[i] + (q + q) * quadratic[i]) / root;
            (sites.MovingPrecision[firstVector + i], sites.MovingShift[firstVector + i]) = (w, w * centre);
            PrecisionSlope[i] = (w + w) * centreSlope;
            ShiftSlope[i] = PrecisionSlope[i] * centre + w * centreSlope;
        }
    }

    private static bool Moves(Arm arm) =>
        arm is { Events: > 0, Leavers: not null, FatalEvents: null } && arm.Events < arm.Patients && arm.Leavers < arm.Patients;

    // The parabola through q = 0, the q at which b reaches 0 (or 1, if that comes first), and halfway there.
    private static (double Intercept, double Linear, double Quadratic, double Precision) Fit(Arm arm)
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

            return b;
        }

        double drop = Solve(end) - total,
            bow = Math.Min(0, 2 * drop - 4 * (Solve(end / 2) - total));
        return (total, (drop - bow) / end, bow / (end * end), n * (n - leavers) / leavers);
    }
}
