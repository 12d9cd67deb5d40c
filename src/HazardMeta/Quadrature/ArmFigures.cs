using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>
/// One arm's log-likelihood, up to a constant, at many values of its log cumulative drop-out hazard log b. It comes from the form's
/// vector kernel, or else from the form itself. An instance serves one thread.
/// </summary>
internal sealed class ArmFigures
{
    private readonly Form form;
    private readonly Timing timing;
    private readonly ArmBlock? block;
    private readonly CellModel model;
    private readonly Cells[] cells = new Cells[1];
    private readonly int survivors;

    public ArmFigures(Form form, Timing timing)
    {
        var placed = form.Arms[0];
        (this.form, this.timing) = (form, timing);
        block = ArmBlock.Computes(form) ? ArmBlock.Of([.. Enumerable.Repeat(placed, Simd.Width)], hasDropout: false, timing) : null;
        model = new CellModel(timing).For(Simd.All(placed.Arm.FollowUp));
        cells[0].IsFirstTimeOnly = block is NoSurvivorBlock && timing.Frailty == 0;

        // With m known, the powers of q and 1 − q are a constant of the curve.
        survivors = placed.Arm.FatalEvents is null ? ArmLikelihood.FatalPowers(placed.Arm).Survived : 0;
    }

    /// <param name="logEvent">The log cumulative event hazard, log a.</param>
    /// <param name="logDropout">The values of log b.</param>
    /// <param name="share">The fatal share.</param>
    [MethodImpl(Simd.Hot)]
    public Lanes At(double logEvent, Lanes logDropout, Share share)
    {
        if (block is null)
        {
            return FromForm(logEvent, logDropout, share);
        }

        cells[0].SetHazards(Simd.All(logEvent), logDropout);
        model.Fill(cells, timing.Shape);
        block.Evaluate(cells[0], Simd.All(share.Fatal), Simd.All(share.Survives), out var result);
        return survivors == 0 ? result.Value : result.Value + Simd.All(survivors * Math.Log(share.Survives));
    }

    private Lanes FromForm(double logEvent, Lanes logDropout, Share share)
    {
        var arm = form.Arms[0].Arm;
        Span<double> logs = stackalloc double[Simd.Width];
        for (int lane = 0; lane < logs.Length; lane++)
        {
            Hazards hazards = new(
                logEvent - arm.LogTime(timing),
                logDropout[lane] - Math.Log(arm.FollowUp),
                share.Fatal,
                timing.Shape,
                timing
            );
            logs[lane] = form.LogLikelihood([hazards]).Value;
        }

        return new(logs);
    }
}
