using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// Arms with y and z in which there was no event, or every event was fatal. Cells 2 and 3 are then empty, so the sum of a
/// <see cref="FullBlock"/> has one term: (m, n − z, z − m) with (p1, p4, p5). With a rare event that is most arms.
/// </summary>
internal sealed class NoSurvivorBlock : ArmBlock
{
    private readonly Lanes fatal,
        dropOuts,
        completers;
    private readonly bool anyFatal;

    public NoSurvivorBlock(PlacedArm[] arms)
        : base(arms)
    {
        fatal = Collect(placed => placed.Arm.Events!.Value);
        dropOuts = Collect(placed => placed.Arm.DropOuts!.Value);
        completers = Collect(placed => placed.Arm.Patients) - fatal - dropOuts;
        anyFatal = fatal != Lanes.Zero;
    }

    public static bool Fits(ModelArm arm) => arm.Events == (arm.FatalEvents ?? 0);

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        result = default;
        if (!c.IsSlopeOnly)
        {
            result.Value = dropOuts * (c.LogB + Simd.Log(c.Left.Value)) - completers * (c.A + c.B);
            result.Value += anyFatal ? fatal * (c.LogA + Simd.Log(c.Seen.Value)) : default;
        }

        result.ByEvent = fatal - completers * c.A;
        result.ByDropout = dropOuts - completers * c.B;
        result.Add(fatal, c.Seen);
        result.Add(dropOuts, c.Left);
    }
}
