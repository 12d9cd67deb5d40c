using System.Runtime.Intrinsics;
using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>
/// An arm with drop-outs as the chains of a within-trial model take it: by its <see cref="ArmCurve"/>, so that its drop-out hazard
/// and its fatal share need no coordinates. An estimated Weibull shape runs through the curves of a grid of shapes. Thread-safe.
/// </summary>
internal sealed class CurveForm : Form
{
    private readonly Form whole;
    private readonly ArmSetting setting;
    private readonly ArmCurves known;

    // The only curve; or else one for each shape, which is made when a chain first comes near that.
    private readonly IndexedCurve? only;
    private readonly IndexedCurve?[] byShape;

    private CurveForm(Form whole, ArmSetting setting, bool estimatesShape, ArmCurves known)
        : base(whole.Arms)
    {
        (this.whole, this.setting, this.known) = (whole, setting, known);
        only = estimatesShape ? null : new(known.Of(whole, setting));
        byShape = estimatesShape ? new IndexedCurve?[ShapeStencil.Count] : [];
    }

    /// <summary>A within-trial model with such a form for each arm that has a drop-out hazard to estimate. Any other model stays as it is.</summary>
    public static ModelSpec In(ModelSpec spec, ArmCurves known, int threads, CancellationToken cancellation)
    {
        if (!spec.IsWithin || spec.Dropout is [])
        {
            return spec;
        }

        var settings = new ArmSettings(spec);
        Form Replace(Form form) =>
            form.Arms is [{ Arm.Leavers: not null }] ? new CurveForm(form, settings.Of(form), spec.EstimatesShape, known) : form;
        return spec with { Forms = Work.Map(spec.Forms.Length, threads, i => Replace(spec.Forms[i]), null, cancellation), Dropout = [] };
    }

    /// <summary>The curve at the shape, or at the nearest of the grid.</summary>
    [MethodImpl(Simd.Inline)]
    public IndexedCurve Near(in ShapeStencil shape) => only ?? AtNode(shape.Nearest);

    /// <summary>A function that draws what was integrated out, given the log cumulative event hazard and the shape. It serves one thread.</summary>
    public Func<double, double, RandomStream, (double LogDropout, double? Fatal)> Drawer()
    {
        Dictionary<ArmCurve, Func<double, RandomStream, (double, double?)>> drawers = [];
        return (logEvent, shape, random) =>
        {
            var curve = Near(new(shape)).Curve;
            return (drawers[curve] = drawers.GetValueOrDefault(curve) ?? curve.Drawer(whole))(logEvent, random);
        };
    }

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var (logEvent, shape) = (Dual.Log(hazards[0].EventBy(Arms[0].Arm.FollowUp)), hazards[0].Shape);
        var (value, byEvent, byShape) = At(logEvent.Value, new(shape.Value));
        return value + byEvent * (logEvent - logEvent.Value) + byShape * (shape - shape.Value);
    }

    /// <summary>The log-likelihood at a log cumulative event hazard, with its derivatives by that and by the shape.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Value, double ByEvent, double ByShape) At(double logEvent, in ShapeStencil shape)
    {
        if (only is null)
        {
            return BetweenShapes(logEvent, shape);
        }

        var (value, slope) = only.At(logEvent);
        return (value, slope, 0);
    }

    // The four curves are first moved onto one another, since a shape mostly shifts a curve.
    [MethodImpl(Simd.Hot)]
    private (double Value, double ByEvent, double ByShape) BetweenShapes(double logEvent, in ShapeStencil shape)
    {
        var (a, b, c, d) = (AtNode(shape.First), AtNode(shape.First + 1), AtNode(shape.First + 2), AtNode(shape.First + 3));
        var centres = Vector256.Create(a.Centre, b.Centre, c.Centre, d.Centre);
        double gap = logEvent - Vector256.Dot(shape.Weights, centres);
        var (ofA, ofB, ofC, ofD) = (a.At(a.Centre + gap), b.At(b.Centre + gap), c.At(c.Centre + gap), d.At(d.Centre + gap));
        var values = Vector256.Create(ofA.Value, ofB.Value, ofC.Value, ofD.Value);
        double byEvent = Vector256.Dot(shape.Weights, Vector256.Create(ofA.Slope, ofB.Slope, ofC.Slope, ofD.Slope));
        return (Vector256.Dot(shape.Weights, values), byEvent, Vector256.Dot(shape.Slopes, values - centres * byEvent));
    }

    [MethodImpl(Simd.Inline)]
    private IndexedCurve AtNode(int node) => Volatile.Read(ref byShape[node]) ?? Make(node);

    private IndexedCurve Make(int node)
    {
        lock (byShape)
        {
            return byShape[node] ??= new(
                known.Of(whole, setting with { Timing = setting.Timing with { Shape = ShapeStencil.ShapeAt(node) } })
            );
        }
    }
}
