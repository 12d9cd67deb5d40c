using HazardMeta.Numerics;

namespace HazardMeta.Reshaping.Kernels;

/// <summary>Fills cells under one model of a patient's two times: exponential, Weibull or with a frailty. It holds working memory.</summary>
internal sealed class CellModel(bool isWeibull, double frailty, int blocks = 1)
{
    private readonly WeibullCells? weibull = isWeibull ? new() : null;
    private readonly Cells[] single = new Cells[1];

    /// <summary>Null where drop-out is independent of the event.</summary>
    public FrailtyCells? Frailty { get; } = frailty > 0 ? new(frailty, blocks) : null;

    /// <summary>Fills in the parts that follow from <see cref="Cells.SetHazards"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public void Fill(Span<Cells> cells, double shape)
    {
        if (weibull is not null)
        {
            weibull.Fill(cells, shape);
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
    public ref readonly Cells At(Lanes logA, Lanes logB, double shape)
    {
        single[0].SetHazards(logA, logB);
        Fill(single, shape);
        return ref single[0];
    }
}
