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
    // The grid of shapes has this step in log k, and so many nodes on each side of 1.
    private const double Step = 0.125;
    private const int Side = 32;

    private readonly Form whole;
    private readonly ArmCurve? fixedCurve;
    private readonly LogCurve? fixedLog;
    private readonly PieceIndex index;
    private readonly Vector256<double>[] scoreLines = [];
    private readonly Lazy<ArmCurve>[] byShape = [];

    private CurveForm(Form whole, ArmSetting setting, bool estimatesShape, ArmCurves known)
        : base(whole.Arms)
    {
        this.whole = whole;
        if (!estimatesShape)
        {
            fixedCurve = known.Of(whole, setting);
            (fixedLog, index) = (fixedCurve.Log, new(fixedCurve.Log, fixedCurve.Centre, fixedCurve.Width));
            scoreLines = fixedCurve.ScoreLines();
            return;
        }

        ArmCurve At(int node) => known.Of(whole, setting with { Timing = setting.Timing with { Shape = Math.Exp((node - Side) * Step) } });
        byShape = [.. Enumerable.Range(0, 2 * Side + 1).Select(node => new Lazy<ArmCurve>(() => At(node)))];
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
    public ArmCurve Curve(double shape) =>
        fixedCurve ?? byShape[(int)Math.Round(Math.Clamp(Math.Log(shape) / Step + Side, 0, 2 * Side))].Value;

    /// <summary>The <see cref="ArmCurve.Scores"/> at a log cumulative event hazard.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Dropout, double Fatal) Scores(double logEvent, double shape)
    {
        if (fixedLog is null)
        {
            return Curve(shape).Scores(logEvent, 0);
        }

        ref readonly var line = ref scoreLines[fixedLog.PieceOf(logEvent, index.Near(logEvent))];
        return (line[0] + line[1] * logEvent, line[2] + line[3] * logEvent);
    }

    /// <summary>A function that draws what was integrated out, given the log cumulative event hazard and the shape. It serves one thread.</summary>
    public Func<double, double, RandomStream, (double LogDropout, double? Fatal)> Drawer()
    {
        Dictionary<ArmCurve, Func<double, RandomStream, (double, double?)>> drawers = [];
        return (logEvent, shape, random) =>
        {
            var curve = Curve(shape);
            return (drawers[curve] = drawers.GetValueOrDefault(curve) ?? curve.Drawer(whole))(logEvent, random);
        };
    }

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        var (logEvent, shape) = (Dual.Log(hazards[0].EventBy(Arms[0].Arm.FollowUp)), hazards[0].Shape);
        var (value, byEvent, byShape) = At(logEvent.Value, shape.Value);
        return value + byEvent * (logEvent - logEvent.Value) + byShape * (shape - shape.Value);
    }

    /// <summary>The log-likelihood at a log cumulative event hazard, with its derivatives by that and by the shape.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Value, double ByEvent, double ByShape) At(double logEvent, double shape)
    {
        if (fixedLog is null)
        {
            return BetweenShapes(logEvent, shape);
        }

        int near = index.Near(logEvent);
        var (value, slope, _) = fixedLog.Expand(logEvent, ref near);
        return (value, slope, 0);
    }

    // Catmull and Rom's cubic through four shapes. Their curves are first moved onto one another, since a shape mostly shifts a curve.
    [MethodImpl(Simd.Hot)]
    private (double Value, double ByEvent, double ByShape) BetweenShapes(double logEvent, double shape)
    {
        double free = Math.Log(shape) / Step + Side,
            place = free > 1 ? Math.Min(free, 2 * Side - 1 - 1e-9) : 1,
            t = place - (int)place;
        ReadOnlySpan<double> weights =
            [t * (-0.5 + t * (1 - 0.5 * t)), 1 + t * t * (1.5 * t - 2.5), t * (0.5 + t * (2 - 1.5 * t)), t * t * (0.5 * t - 0.5)],
            rates = [-0.5 + t * (2 - 1.5 * t), t * (4.5 * t - 5), 0.5 + t * (4 - 4.5 * t), t * (1.5 * t - 1)];
        var four = byShape.AsSpan((int)place - 1, 4);
        double shift = 0,
            shiftRate = 0,
            value = 0,
            byEvent = 0,
            byPlace = 0;
        for (int i = 0; i < four.Length; i++)
        {
            (shift, shiftRate) = (shift + weights[i] * four[i].Value.Centre, shiftRate + rates[i] * four[i].Value.Centre);
        }

        for (int i = 0; i < four.Length; i++)
        {
            int near = four[i].Value.Log.Peak;
            var own = four[i].Value.Log.Expand(logEvent - shift + four[i].Value.Centre, ref near);
            (value, byEvent, byPlace) = (value + weights[i] * own.Value, byEvent + weights[i] * own.Slope, byPlace + rates[i] * own.Value);
        }

        return (value, byEvent, place == free ? (byPlace - byEvent * shiftRate) / (Step * shape) : 0);
    }
}
