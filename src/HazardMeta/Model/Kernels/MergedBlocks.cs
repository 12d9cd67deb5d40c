using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>Arms without z: a binomial in y with probability E or, where only m is known, in m with probability q·E.</summary>
internal sealed class EventsOnlyBlock : ArmBlock
{
    private readonly Lanes count,
        others,
        thinned;

    public EventsOnlyBlock(PlacedArm[] arms)
        : base(arms)
    {
        count = Collect(placed => placed.Arm.Events ?? placed.Arm.FatalEvents!.Value);
        others = Collect(placed => placed.Arm.Patients) - count;
        thinned = Collect(placed => placed.Arm.Events is null ? 1 : 0);
    }

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        // The complement is summed from its cells, because 1 − E cancels where nearly everybody has the event.
        Lanes seen = c.A * c.Seen.Value,
            uncounted = thinned * survives * seen,
            completed = c.EventFree * c.Stays,
            left = c.B * c.Left.Value;
        var rest = uncounted + completed + left;
        var perRest = others / rest;
        result.Value = count * (c.LogA + Simd.Log(c.Seen.Value)) + others * Simd.Log(rest);
        result.ByEvent = count + perRest * (uncounted - completed * c.A);
        result.ByDropout = perRest * (left - completed * c.B);
        result.ByFatal = -perRest * thinned * seen;
        result.ByShape = Lanes.Zero;
        result.Add(count + perRest * uncounted, c.Seen);
        result.Add(perRest * left, c.Left);
    }
}

/// <summary>Arms with z but without y: (m, z − m, n − z) with (p1, p3 + p5, p2 + p4). Where m is unknown too, p1 joins the second cell.</summary>
internal sealed class LeaversOnlyBlock : ArmBlock
{
    private readonly Lanes fatal,
        fatalUnknown,
        leavers,
        completers;

    public LeaversOnlyBlock(PlacedArm[] arms)
        : base(arms)
    {
        fatal = Collect(placed => placed.Arm.FatalEvents ?? 0);
        fatalUnknown = Collect(placed => placed.Arm.FatalEvents is null ? 1 : 0);
        leavers = Collect(placed => placed.Arm.DropOuts!.Value);
        completers = Collect(placed => placed.Arm.Patients - placed.Arm.Leavers!.Value);
    }

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        Lanes seen = fatalUnknown * c.A * c.Seen.Value,
            both = c.A * c.B * c.Both.Value;
        Lanes p1 = q * seen,
            p3 = survives * both,
            p5 = c.B * c.Left.Value,
            leaving = p1 + p3 + p5;
        Lanes struck = c.A * c.Ever,
            alive = survives * struck + c.EventFree; // p2 + p4 = alive·e^−b
        Lanes perLeaving = leavers / leaving,
            perAlive = completers / alive;
        result.Value = fatal * (c.LogA + Simd.Log(c.Seen.Value)) + leavers * Simd.Log(leaving) + completers * (Simd.Log(alive) - c.B);
        result.ByEvent = fatal + perLeaving * (p1 + p3) - perAlive * q * c.A * c.EventFree;
        result.ByDropout = perLeaving * (p3 + p5) - completers * c.B;
        result.ByFatal = perLeaving * (seen - both) - perAlive * struck;
        result.ByShape = Lanes.Zero;
        result.Add(fatal + perLeaving * p1, c.Seen);
        result.Add(perLeaving * p3, c.Both);
        result.Add(perLeaving * p5, c.Left);
    }
}

/// <summary>Arms with y in a model without drop-out: the complementary log-log binomial. It needs only the hazards of its cells.</summary>
internal sealed class NoDropoutBlock : ArmBlock
{
    private readonly Lanes events,
        others;

    public NoDropoutBlock(PlacedArm[] arms)
        : base(arms)
    {
        events = Collect(placed => placed.Arm.Events!.Value);
        others = Collect(placed => placed.Arm.Patients) - events;
    }

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        var eventFree = Simd.Decay(c.A, out var struck);
        result = default;
        result.Value = events * Simd.Log(struck) - others * c.A;
        result.ByEvent = c.A * (events * eventFree / struck - others);
    }
}

/// <summary>Arms with y and an exposure: a Poisson count, whose mean is here the cumulative hazard. It needs only the hazards of its cells.</summary>
internal sealed class ExposureBlock : ArmBlock
{
    private readonly Lanes events,
        present;

    public ExposureBlock(PlacedArm[] arms)
        : base(arms) => (events, present) = (Collect(placed => placed.Arm.Events!.Value), Collect(_ => 1));

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        result = default;
        result.Value = events * c.LogA - present * c.A;
        result.ByEvent = events - present * c.A;
    }
}
