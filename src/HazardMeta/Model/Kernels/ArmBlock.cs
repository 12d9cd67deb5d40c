using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>A block's log-likelihood, lane by lane, with its derivatives by log a, log b, q and the Weibull shape.</summary>
internal struct BlockResult
{
    public Lanes Value,
        ByEvent,
        ByDropout,
        ByFatal,
        ByShape;

    /// <summary>Adds the derivatives of weight·log(part).</summary>
    [MethodImpl(Simd.Inline)]
    public void Add(Lanes weight, in Elastic part)
    {
        ByEvent = Simd.MultiplyAdd(weight, part.ByEvent, ByEvent);
        ByDropout = Simd.MultiplyAdd(weight, part.ByDropout, ByDropout);
        ByShape = Simd.MultiplyAdd(weight, part.ByShape, ByShape);
    }
}

/// <summary>The kinds of <see cref="ArmBlock"/>.</summary>
internal enum Kernel
{
    Full,
    LeaversOnly,
    EventsOnly,
    Bounded,
    NoDropout,
    Exposure,
}

/// <summary>
/// Up to one vector of arms that report the same counts; spare lanes have no patients. The factor q^m (1−q)^(y−m) and
/// the constants are left to <see cref="ArmLikelihood"/>. It belongs to one chain.
/// </summary>
internal abstract class ArmBlock(PlacedArm[] arms)
{
    public PlacedArm[] Arms { get; } = arms;

    /// <summary>Whether a form has a kernel. Any other is evaluated by its own formula.</summary>
    public static bool Computes(Form form) => form is CountsForm or ExposureForm or TimeOnStudyForm or BoundedForm;

    /// <summary>The kernel that an arm needs. Those that need its cells come first.</summary>
    /// <param name="arm">The arm.</param>
    /// <param name="hasDropout">Whether it has drop-out even without z; if not, it then has μ = 0.</param>
    public static Kernel KernelOf(ModelArm arm, bool hasDropout) =>
        arm switch
        {
            ExposedArm => Kernel.Exposure,
            { EventsAtMost: not null } => Kernel.Bounded,
            { Events: not null, Leavers: not null } => Kernel.Full,
            { Leavers: not null } => Kernel.LeaversOnly,
            CountedArm { Events: not null } when !hasDropout => Kernel.NoDropout,
            _ => Kernel.EventsOnly,
        };

    /// <summary>The block of up to one vector of arms that need the same kernel. Any without survivors of the event come first.</summary>
    public static ArmBlock Of(PlacedArm[] arms, bool hasDropout, Timing timing) =>
        KernelOf(arms[0].Arm, hasDropout) switch
        {
            Kernel.Full when NoSurvivorBlock.Fits(arms[^1].Arm) => new NoSurvivorBlock(arms),
            Kernel.Full => new FullBlock(arms, isIndependent: timing.Frailty == 0),
            Kernel.LeaversOnly => new LeaversOnlyBlock(arms),
            Kernel.EventsOnly => new EventsOnlyBlock(arms),
            Kernel.Bounded => new BoundedBlock(arms),
            Kernel.NoDropout => new NoDropoutBlock(arms),
            _ => new ExposureBlock(arms),
        };

    /// <param name="c">The arms' cells.</param>
    /// <param name="q">Each arm's fatal share.</param>
    /// <param name="survives">1 − q, without cancellation.</param>
    /// <param name="result">Receives the log-likelihood.</param>
    public abstract void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result);

    public Lanes Collect(Func<PlacedArm, double> value) => Simd.Pack([.. Arms.Select(value)])[0];
}
