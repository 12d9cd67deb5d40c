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

/// <summary>
/// Up to one vector of arms that report the same counts; spare lanes have no patients. The factor q^m (1−q)^(y−m) and
/// the constants are left to <see cref="ArmLikelihood"/>. It belongs to one chain.
/// </summary>
internal abstract class ArmBlock(PlacedArm[] arms)
{
    public PlacedArm[] Arms { get; } = arms;

    /// <param name="c">The arms' cells.</param>
    /// <param name="q">Each arm's fatal share.</param>
    /// <param name="survives">1 − q, without cancellation.</param>
    /// <param name="result">Receives the log-likelihood.</param>
    public abstract void Evaluate(in Cells c, Lanes q, Lanes survives, out BlockResult result);

    public Lanes Collect(Func<PlacedArm, double> value) => Simd.Pack([.. Arms.Select(value)])[0];
}
