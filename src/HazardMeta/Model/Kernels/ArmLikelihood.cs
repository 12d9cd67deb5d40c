using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>A fatal share q with 1 − q, each accurate near its own zero.</summary>
internal readonly record struct Share(double Fatal, double Survives);

/// <summary>
/// The log-likelihood of a set of arms and its gradient, in their log cumulative hazards log a = log λτ and
/// log b = log μτ. It holds working memory, so an instance belongs to one chain; evaluating allocates nothing.
/// </summary>
internal sealed class ArmLikelihood
{
    private readonly ArmBlock[] blocks;
    private readonly int[] slots;

    // The arms whose blocks depend on q, by their lanes; then q, 1 − q and the derivative by q in every lane.
    private readonly (int Lane, int Treatment)[] needShare;
    private readonly Lanes[] fatal,
        survives,
        byFatal;

    // The lanes whose drop-out a time on study fixes, each with its log b.
    private readonly (int Lane, double LogB)[] known;
    private readonly int blocksWithCells;
    private readonly Cells[] cells;
    private readonly Lanes[] logA,
        logB;
    private readonly CellModel model;

    /// <param name="arms">The arms. One that reports nothing is left out.</param>
    /// <param name="spareSlot">A slot that no arm has, for the spare lanes.</param>
    /// <param name="hasDropout">Whether an arm without z has drop-out all the same; if not, it has μ = 0.</param>
    /// <param name="timing">When events happen.</param>
    /// <param name="estimatesShape">Whether the shape may differ from that of the timing.</param>
    public ArmLikelihood(IEnumerable<PlacedArm> arms, int spareSlot, bool hasDropout, Timing timing, bool estimatesShape)
    {
        double frailty = timing.Frailty;

        // Arms with sums of like length share a vector, so that short sums do not wait for long ones.
        static int Length(ModelArm arm) => NoSurvivorBlock.Fits(arm) ? -1 : Math.Min(arm.Events!.Value, arm.Leavers!.Value);
        blocks =
        [
            .. arms.Where(placed => placed.Arm.ReportsAnything)
                .GroupBy(placed => ArmBlock.KernelOf(placed.Arm, hasDropout))
                .OrderBy(kind => kind.Key)
                .SelectMany(kind => kind.OrderBy(placed => kind.Key == Kernel.Full ? Length(placed.Arm) : 0).Chunk(Simd.Width))
                .Select(chunk => ArmBlock.Of(chunk, hasDropout, timing)),
        ];
        blocksWithCells = blocks.Count(block => block is not (NoDropoutBlock or ExposureBlock) || frailty > 0);
        PlacedArm?[] lanes = [.. blocks.SelectMany(block => Enumerable.Range(0, Simd.Width).Select(block.Arms.ElementAtOrDefault))];
        slots = Array.ConvertAll(lanes, placed => placed?.Slot ?? spareSlot);
        needShare =
        [
            .. Enumerable
                .Range(0, lanes.Length)
                .Where(i => lanes[i] is { } placed && !IsConjugate(placed.Arm))
                .Select(i => (i, lanes[i]!.Treatment)),
        ];
        (fatal, survives, byFatal) = (new Lanes[blocks.Length], new Lanes[blocks.Length], new Lanes[blocks.Length]);
        fatal.Scalars().Fill(0.5);
        survives.Scalars().Fill(0.5);
        cells = new Cells[blocks.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i].IsFirstTimeOnly = blocks[i] is NoSurvivorBlock && frailty == 0;
        }

        logA = new Lanes[blocks.Length];
        logB = new Lanes[blocks.Length];
        model = new CellModel(timing, estimatesShape, blocks.Length);
        for (int i = 0; i < blocksWithCells && timing.Pieces is not null; i++)
        {
            model.For(blocks[i].Collect(placed => placed.Arm.FollowUp), i);
        }

        known =
        [
            .. Enumerable
                .Range(0, lanes.Length)
                .Where(i => lanes[i]?.Arm is TimedArm)
                .Select(i => (i, Math.Log(lanes[i]!.Arm.OwnDropout(timing)))),
        ];
    }

    /// <summary>After <see cref="Evaluate"/>: the derivative by the shape at fixed log a.</summary>
    public double ByShape { get; private set; }

    /// <summary>The powers of q and 1 − q that the arm's likelihood has as a plain factor, and that the blocks leave out.</summary>
    public static (int Fatal, int Survived) FatalPowers(ModelArm arm) =>
        (arm.FatalEvents ?? 0, arm.FatalEvents is null && arm.Leavers is null ? 0 : (arm.Events - (arm.FatalEvents ?? 0)) ?? 0);

    /// <summary>Whether q enters the arm's likelihood through <see cref="FatalPowers"/> alone, so that a beta prior is conjugate.</summary>
    public static bool IsConjugate(ModelArm arm) =>
        arm.Events is null ? arm.EventsAtMost is not null || !arm.ReportsAnything : arm.FatalEvents is not null || arm.Leavers is null;

    /// <summary>The log of the multinomial coefficient, which the blocks leave out.</summary>
    public static double LogConstant(ModelArm arm)
    {
        if (arm is ExposedArm)
        {
            return -SpecialFunctions.FactorialLn(arm.Events ?? 0);
        }

        if (arm.EventsAtMost is not null)
        {
            return SpecialFunctions.BinomialLn(arm.Patients, arm.Leavers ?? 0);
        }

        int fatal = arm.FatalEvents ?? 0,
            larger = arm.Events ?? arm.Leavers ?? fatal;
        double shared = SpecialFunctions.FactorialLn(arm.Patients) - SpecialFunctions.FactorialLn(fatal);
        return arm is { Events: not null, Leavers: not null }
            ? shared + FullBlock.SumOf(arm).LogFirstCoefficient()
            : shared - SpecialFunctions.FactorialLn(larger - fatal) - SpecialFunctions.FactorialLn(arm.Patients - larger);
    }

    /// <summary>The log-likelihood without <see cref="FatalPowers"/> and <see cref="LogConstant"/>. It sets the slopes of every arm that reports anything.</summary>
    /// <param name="events">The event hazards.</param>
    /// <param name="dropout">The drop-out hazards.</param>
    /// <param name="shares">Each treatment's q.</param>
    /// <param name="byShare">Receives the derivative by each q.</param>
    /// <param name="shape">The Weibull shape.</param>
    /// <param name="wantsValue">False if only the slopes will be read.</param>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ArmHazards events, ArmHazards dropout, Share[] shares, double[] byShare, double shape, bool wantsValue = true)
    {
        foreach (var (lane, treatment) in needShare)
        {
            (fatal.Scalars()[lane], survives.Scalars()[lane]) = shares[treatment];
            byShare[treatment] = 0;
        }

        Gather(events.Log.Scalars(), dropout.Log.Scalars());
        foreach (var (lane, log) in known)
        {
            logB.Scalars()[lane] = log;
        }

        for (int i = 0; i < cells.Length; i++)
        {
            cells[i].SetHazards(logA[i], logB[i]);
            cells[i].IsSlopeOnly = !wantsValue;
        }

        model.Fill(cells.AsSpan(0, blocksWithCells), shape);
        Lanes value = default,
            byShape = default;
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i].Evaluate(cells[i], fatal[i], survives[i], out var result);
            model.Frailty?.ToOwnHazards(i, ref result);
            value += result.Value;
            byShape += result.ByShape;
            byFatal[i] = result.ByFatal;
            logA[i] = result.ByEvent;
            logB[i] = result.ByDropout;
        }

        foreach (var (lane, _) in known)
        {
            logB.Scalars()[lane] = 0;
        }

        Scatter(events.Slope.Scalars(), dropout.Slope.Scalars());
        foreach (var (lane, treatment) in needShare)
        {
            byShare[treatment] += byFatal.Scalars()[lane];
        }

        ByShape = Vector.Sum(byShape);
        return Vector.Sum(value);
    }

    [MethodImpl(Simd.Hot)]
    private void Gather(ReadOnlySpan<double> events, ReadOnlySpan<double> dropout)
    {
        Span<double> a = logA.Scalars(),
            b = logB.Scalars();
        int[] from = slots;
        for (int i = 0; i < from.Length; i++)
        {
            a[i] = events[from[i]];
            b[i] = dropout[from[i]];
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Scatter(Span<double> events, Span<double> dropout)
    {
        Span<double> a = logA.Scalars(),
            b = logB.Scalars();
        int[] to = slots;
        for (int i = 0; i < to.Length; i++)
        {
            events[to[i]] = a[i];
            dropout[to[i]] = b[i];
        }
    }
}
