using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>Arms that report y and z. Where m is unknown it counts as 0, and the fatal cell p1 joins p3.</summary>
internal sealed class FullBlock : ArmBlock
{
    private readonly OverlapTable[] tables;
    private readonly Lanes[] polynomial;
    private readonly Lanes events,
        fatal,
        fatalUnknown,
        lowest,
        completers,
        dropOuts,
        eventFreeCompleters;
    private readonly Vector<long> tooLong;
    private readonly bool anyLowest,
        anyFatal,
        anyFatalUnknown;

    public FullBlock(PlacedArm[] arms, bool isIndependent)
        : base(arms)
    {
        var sums = Array.ConvertAll(arms, placed => SumOf(placed.Arm));
        tables = new OverlapTable[arms.Length];
        for (int lane = 0; lane < arms.Length; lane++)
        {
            tables[lane] = lane > 0 && ReferenceEquals(arms[lane], arms[0]) ? tables[0] : new(sums[lane]);
        }

        events = Collect(placed => placed.Arm.Events!.Value);
        fatal = Collect(placed => placed.Arm.FatalEvents ?? 0);
        fatalUnknown = Collect(placed => placed.Arm.FatalEvents is null ? 1 : 0);
        lowest = Simd.Pack([.. sums.Select(sum => (double)sum.Lowest)])[0];

        // The counts of cells 2, 5 and 4 at the lowest r.
        completers = events - fatal - lowest;
        dropOuts = Collect(placed => placed.Arm.DropOuts!.Value) - lowest;
        eventFreeCompleters = Collect(placed => placed.Arm.Patients) - events - dropOuts;
        anyLowest = lowest != Lanes.Zero;
        anyFatal = fatal != Lanes.Zero;
        anyFatalUnknown = fatalUnknown != Lanes.Zero;

        var coefficients = sums.Select((sum, lane) => sum.Coefficients(isIndependent && arms[lane].Arm.FatalEvents is not null)).ToArray();
        polynomial = new Lanes[(coefficients.Max(list => list?.Count ?? 1) + 1) / 2 * 2];
        polynomial[0] = Lanes.One;
        for (int lane = 0; lane < arms.Length; lane++)
        {
            tooLong = tooLong.WithElement(lane, coefficients[lane] is null ? -1 : 0);
            for (int power = 1; power < coefficients[lane]?.Count; power++)
            {
                polynomial.Scalars()[power * Simd.Width + lane] = coefficients[lane]![power];
            }
        }
    }

    public static OverlapSum SumOf(ModelArm arm) =>
        new(arm.Patients - (arm.FatalEvents ?? 0), arm.Events!.Value - (arm.FatalEvents ?? 0), arm.DropOuts!.Value);

    [MethodImpl(Simd.Hot)]
    public override void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result)
    {
        // t = p3·p4/(p2·p5) = odds·e^−a. With m unknown, (p1 + p3)/((1−q)·a·b) replaces Both.
        Lanes both = c.Both.Value,
            deadPart = default,
            perSurvives = default,
            died = default;
        if (anyFatalUnknown)
        {
            died = fatalUnknown * c.Ever * c.Stays / c.B;
            var total = Simd.MultiplyAdd(q, died, both);
            died /= total;
            deadPart = q * died;
            perSurvives = fatalUnknown / survives;
            both = total * (perSurvives + (Lanes.One - fatalUnknown));
        }

        var odds = both / (c.Ever * c.Left.Value);
        var t = odds * c.EventFree;

        // Horner's rule for the sum and its derivative, with the even and the odd powers side by side.
        Lanes square = t * t,
            even = polynomial[^2],
            odd = polynomial[^1],
            evenSlope = default,
            oddSlope = default;
        for (int power = polynomial.Length - 4; power >= 0; power -= 2)
        {
            (evenSlope, oddSlope) = (Simd.MultiplyAdd(evenSlope, square, even), Simd.MultiplyAdd(oddSlope, square, odd));
            (even, odd) = (Simd.MultiplyAdd(even, square, polynomial[power]), Simd.MultiplyAdd(odd, square, polynomial[power + 1]));
        }

        Lanes sum = Simd.MultiplyAdd(odd, t, even),
            slope = Simd.MultiplyAdd(Simd.MultiplyAdd(oddSlope, t, evenSlope), t + t, odd);

        // extra is the mean of r − lowest: the expected counts are the derivatives by the log cells.
        Lanes logSum = c.IsSlopeOnly ? default : Simd.Log(sum),
            extra = t * slope / sum;
        var failed = tooLong | ~Vector.LessThan(sum + extra, Simd.All(1e300));
        if (failed != Vector<long>.Zero)
        {
            (logSum, extra) = LookUp(failed, Simd.Log(odds) - c.A, logSum, extra);
        }

        var value = logSum;
        if (!c.IsSlopeOnly)
        {
            value +=
                events * c.LogA
                + (dropOuts + lowest) * c.LogB
                - completers * c.B
                - eventFreeCompleters * (c.A + c.B)
                + completers * Simd.Log(c.Ever)
                + dropOuts * Simd.Log(c.Left.Value);
            value += anyFatal ? fatal * Simd.Log(c.Seen.Value) : default;
            value += anyLowest ? lowest * Simd.Log(both) : default;
        }

        Lanes overlap = lowest + extra,
            dead = overlap * deadPart;
        result.Value = value;
        result.ByEvent = events - (eventFreeCompleters + extra) * c.A + (completers - extra + dead) * c.EverByEvent;
        result.ByDropout = dropOuts + lowest - dead - (completers + eventFreeCompleters + dead) * c.B;
        result.ByFatal = overlap * (died + perSurvives);
        result.ByShape = Lanes.Zero;
        result.Add(fatal, c.Seen);
        result.Add(overlap - dead, c.Both);
        result.Add(dropOuts - extra, c.Left);
    }

    [MethodImpl(MethodImplOptions.NoInlining | Simd.Hot)]
    private (Lanes LogSum, Lanes Extra) LookUp(Vector<long> lanes, Lanes logT, Lanes logSum, Lanes extra)
    {
        Span<double> values = stackalloc double[Simd.Width],
            means = stackalloc double[Simd.Width];
        for (int lane = 0; lane < tables.Length; lane++)
        {
            if (lanes[lane] != 0)
            {
                values[lane] = tables[lane].Evaluate(logT[lane], out means[lane]);
            }
        }

        return (Vector.ConditionalSelect(lanes, new Lanes(values), logSum), Vector.ConditionalSelect(lanes, new Lanes(means), extra));
    }
}
