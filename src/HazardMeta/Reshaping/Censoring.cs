using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Event sites that follow their arms' drop-out. An arm's y fixes the risk that is seen, so the more of its time drop-out hides, the higher
/// its hazard must be. Where the data leave b or the shape open, that is a narrow, bent ridge, and these sites take it out of the sampler's
/// coordinates. For rare, exponential events log a rises by log G(b), with G(b) = b/(1 − e^−b); the exact rise is tabulated against that.
/// Where events come early, b stands for the drop-out of the span in which they come.
/// </summary>
/// <remarks>Without it, some plausible data sets do not converge within seconds.</remarks>
internal sealed class Censoring
{
    // From this cumulative drop-out hazard on, the curves are all but straight.
    private const double Furthest = 8;

    private readonly Sites events,
        dropout;
    private readonly ShapeGrid grid;

    // By vector of arms, and by shape.
    private readonly Curve[][] curves;
    private readonly Lanes[] spans,
        origin,
        byDropout,
        byShape;
    private readonly double frailty;

    public Censoring(ModelSpec spec, Sites events, Sites dropout)
    {
        (this.events, this.dropout, frailty, grid) = (events, dropout, spec.Frailty, new(spec));
        var model = new CellModel(spec.Timing, spec.EstimatesShape);
        spans = spec.Arms.Collect(placed => Span(spec.Timing, placed.Arm), spare: 1);
        Lanes[] risks = spec.Arms.Collect(placed => SeenRisk.Of(placed.Arm), spare: 0.5),
            reaches = spec.Arms.Collect(placed => Math.Log(1 + Reach(placed.Arm, Span(spec.Timing, placed.Arm))), spare: 1),
            times = spec.Arms.Collect(placed => placed.Arm.FollowUp),
            follows = spec.Arms.Collect(placed => Follows(placed.Arm) ? 1 : 0);
        Curve Tabulate(int vector, double shape)
        {
            model.For(times[vector]);
            var hazards = Array.ConvertAll(Curve.Spacing(7), t => Simd.Exp(reaches[vector] * t) - Lanes.One);
            return new(
                Array.ConvertAll(hazards, b => LogG(b, out _)),
                Array.ConvertAll(hazards, b => SeenRisk.Solve(model, risks[vector], b / spans[vector], shape).LogA * follows[vector])
            );
        }

        curves = [.. Enumerable.Range(0, risks.Length).Select(vector => Array.ConvertAll(grid.Shapes, shape => Tabulate(vector, shape)))];
        (origin, byDropout, byShape) = (new Lanes[risks.Length], new Lanes[risks.Length], new Lanes[risks.Length]);

        // The sites are where they belong at the drop-out hazards as these stand.
        Update(spec.Shape);
        origin = events.Displacement[..risks.Length];
        Array.Clear(events.Displacement);
    }

    /// <summary>Whether the data leave the drop-out of arms with many events so open that the ridge matters from the start.</summary>
    public static bool IsNeeded(ModelSpec spec) =>
        spec.AllArms.Where(Follows).Sum(arm => (double)arm.Events! * Variance(spec, arm)) > 3 * Math.Sqrt(spec.Trials);

    /// <summary>Sets each event site's displacement from the drop-out hazards as they are placed.</summary>
    [MethodImpl(Simd.Hot)]
    public void Update(double shape)
    {
        grid.MoveTo(shape);
        for (int i = 0; i < curves.Length; i++)
        {
            var b = Simd.Exp(Simd.Clamp(dropout.Hazards.Log[i], -100, 100)) * spans[i];
            var logA = grid.At(curves[i], LogG(b, out var elasticity));
            (events.Displacement[i], byDropout[i], byShape[i]) = (logA.Value - origin[i], logA.Slope * elasticity, logA.ByShape);
        }
    }

    /// <summary>After the event layer's reverse pass: adds to the drop-out hazards' slopes, and returns the derivative by the shape.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse()
    {
        for (int i = 0; i < curves.Length; i++)
        {
            dropout.Hazards.Slope[i] += events.ByDisplacement[i] * byDropout[i];
        }

        return Simd.Dot(byShape, events.ByDisplacement);
    }

    private static bool Follows(ModelArm arm) => arm is CountedArm { Events: not null };

    // Roughly that of an arm's displacement.
    private static double Variance(ModelSpec spec, ModelArm arm) =>
        arm.Leavers is not { } leavers ? 0.05
        : leavers == arm.Patients ? 0.5
        : (arm.FatalEvents is null ? Math.Pow(Math.Min(leavers, arm.Events!.Value) / (double)arm.Patients, 2) / 8 : 0)
            + (spec.EstimatesShape ? Math.Pow(leavers / (double)arm.Patients, 2) / 100 : 0);

    // The share of an arm's follow-up in which events come: that of an even hazard with the same mean time.
    private static double Span(Timing timing, ModelArm arm) =>
        timing.Pieces is { IsImmediate: false } pieces && Follows(arm) ? Math.Min(1, 2 * pieces.MeanTime(arm.FollowUp) / arm.FollowUp) : 1;

    // The largest b within that span that an arm's z leaves likely.
    private double Reach(ModelArm arm, double span) =>
        arm.Leavers is { } leavers && (leavers + 4 * Math.Sqrt(leavers + 1.0)) / arm.Patients is < 1 and var most
            ? Math.Clamp(GammaFrailty.Cumulative(most, frailty), 0.2, Furthest) * span
            : Furthest;

    // Under a frailty, the marginal hazard log(1 + θb)/θ takes the place of b in the exponent.
    [MethodImpl(Simd.Inline)]
    private Lanes LogG(Lanes b, out Lanes elasticity)
    {
        Lanes x = b + Simd.All(1e-5),
            marginal = frailty > 0 ? Simd.Log(Lanes.One + frailty * x) / frailty : x,
            stays = Simd.Decay(marginal, out var leaves);
        elasticity = b / x - b * stays / (leaves * (Lanes.One + frailty * x));
        return Simd.Log(x / leaves);
    }
}
