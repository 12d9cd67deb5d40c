using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>Arms whose y is only bounded: the kernel of <see cref="BoundedForm"/>.</summary>
internal sealed class BoundedBlock : ArmBlock
{
    private const double Negligible = 1e-14;

    private readonly Lanes leavers,
        completers;
    private readonly (int Bound, int Patients, double LogWays)[] bounds;

    public BoundedBlock(PlacedArm[] arms)
        : base(arms)
    {
        leavers = Collect(placed => placed.Arm.Leavers ?? 0);
        completers = Collect(placed => placed.Arm.Patients - placed.Arm.Leavers ?? 0);
        bounds = Array.ConvertAll(
            arms,
            placed =>
                (
                    placed.Arm.EventsAtMost!.Value,
                    placed.Arm.Patients,
                    SpecialFunctions.BinomialLn(placed.Arm.Patients, placed.Arm.EventsAtMost.Value)
                )
        );
    }

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        Lanes seen = c.A * c.Seen.Value,
            rest = c.EventFree * c.Stays + c.B * c.Left.Value,
            stays = Simd.Decay(c.B, out var gone);
        Span<double> logs = stackalloc double[Simd.Width],
            slopes = stackalloc double[Simd.Width];
        logs.Clear();
        slopes.Clear();
        for (int lane = 0; lane < bounds.Length; lane++)
        {
            (logs[lane], slopes[lane]) = AtMost(bounds[lane], seen[lane], Math.Max(rest[lane], 1e-300));
        }

        gone = Vector.MaxNative(gone, Simd.All(1e-300));
        result = default;
        result.Value = new Lanes(logs) + leavers * Simd.Log(gone) - completers * c.B;
        result.ByEvent = new(slopes);
        result.ByDropout = c.B * (leavers * stays / gone - completers);
        result.Add(result.ByEvent, c.Seen);
    }

    // log P(y ≤ c), and its derivative by log E. The terms fall away from the mean, so the tail on the other side of c is summed.
    [MethodImpl(Simd.Hot)]
    private static (double Log, double Slope) AtMost((int Bound, int Patients, double LogWays) arm, double risk, double rest)
    {
        var (bound, n, logWays) = arm;
        if (bound == n)
        {
            return default;
        }

        double odds = risk / rest,
            logAtBound = logWays + bound * Math.Log(risk) + (n - bound) * Math.Log(rest),
            sum = 1,
            term = 1;
        if (bound < n * risk)
        {
            for (int y = bound; y > 0 && term > Negligible; y--)
            {
                sum += term *= y / ((n - y + 1) * odds);
            }

            return (logAtBound + Math.Log(sum), -(n - bound) * odds / sum);
        }

        double atBound = term = Math.Exp(logAtBound);
        for (int y = bound; y < n && term > Negligible; y++)
        {
            sum -= term *= (n - y) * odds / (y + 1);
        }

        return (Math.Log(sum), -(n - bound) * odds * atBound / sum);
    }
}
