using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>Fills cells under one model of a patient's two times: exponential, Weibull, piecewise or with a frailty. It holds working memory.</summary>
internal sealed class CellModel(Timing timing, bool estimatesShape = false, int blocks = 1)
{
    private readonly WeibullCells? weibull = estimatesShape || timing.Shape != 1 ? new(!estimatesShape && timing.Shape == 2) : null;
    private readonly PiecewiseCells? piecewise = timing.Pieces is { IsImmediate: false } pieces ? new(pieces, blocks) : null;
    private readonly Cells[] single = new Cells[1];

    /// <summary>Null where drop-out is independent of the event.</summary>
    public FrailtyCells? Frailty { get; } = timing.Frailty > 0 ? new(timing.Frailty, blocks) : null;

    /// <summary>Says how long a block's arms were followed, which a piecewise hazard needs to know first.</summary>
    public CellModel For(Lanes followUp, int block = 0)
    {
        piecewise?.SetFollowUp(block, followUp);
        return this;
    }

    /// <summary>Fills in the parts that follow from <see cref="Cells.SetHazards"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public void Fill(Span<Cells> cells, double shape)
    {
        if (weibull is not null)
        {
            weibull.Fill(cells, shape);
        }
        else if (piecewise is not null)
        {
            piecewise.Fill(cells);
        }
        else if (Frailty is not null)
        {
            Frailty.Fill(cells);
        }
        else
        {
            Cells.FillExponential(cells);
        }
    }

    /// <summary>The cells of one vector of arms. The next call overwrites them.</summary>
    [MethodImpl(Simd.Hot)]
    public ref readonly Cells At(Lanes logA, Lanes logB, double shape)
    {
        single[0].SetHazards(logA, logB);
        Fill(single, shape);
        return ref single[0];
    }
}
