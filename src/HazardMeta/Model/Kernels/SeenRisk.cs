using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>The risk of an event that is seen before the patient leaves, and the event hazard that gives it.</summary>
internal static class SeenRisk
{
    /// <summary>An arm's own, kept off 0 and 1; a half where it has none.</summary>
    public static double Of(ModelArm arm) =>
        arm is not ExposedArm && arm.RoughEvents is { } count ? (count + 0.25) / (arm.Patients + 0.5) : 0.5;

    /// <summary>Finds log a by Newton's method, given the drop-out's cumulative hazard b, and returns it with the cells there.</summary>
    [MethodImpl(Simd.Hot)]
    public static (Lanes LogA, Cells Cells) Solve(CellModel model, Lanes risk, Lanes b, double shape)
    {
        // The log risk is concave in log a, so the steps rise to the root from this start below it.
        Lanes logB = Simd.Log(Vector.MaxNative(b, Simd.All(1e-12))),
            logA = Simd.Log(risk);
        for (int round = 1; ; round++)
        {
            ref readonly var cells = ref model.At(logA, logB, shape);
            var slopes = new BlockResult { ByEvent = Lanes.One + cells.Seen.ByEvent };
            model.Frailty?.ToOwnHazards(0, ref slopes);
            var step = Simd.Log(risk / (cells.A * cells.Seen.Value)) / Vector.MaxNative(slopes.ByEvent, Simd.All(1e-9));
            if (round == 40 || Vector.LessThanAll(Vector.Abs(step), Simd.All(1e-7)))
            {
                return (logA, cells);
            }

            logA += Simd.Clamp(step, -3, 3);
        }
    }
}
