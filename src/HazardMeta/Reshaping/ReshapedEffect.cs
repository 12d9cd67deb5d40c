using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// A vector of random effects x = mean + sd·u with u ~ N(0, 1), in coordinates ε that make their posterior nearly a
/// standard normal (Kleppe 2019; Tan 2021). Given a site −w x²/2 + r x for the likelihood,
/// P = 1 + w·sd² and u = sd·(r − w·mean)/P + ε/√P, and the log density gains −u²/2 − ½ log P.
/// The exact likelihood is still evaluated at x, so a poor site costs speed and never correctness.
/// </summary>
internal struct ReshapedEffect
{
    /// <summary>w, and 1/√P: both are set by <see cref="Prepare"/>.</summary>
    public Lanes Precision,
        Root;

    /// <summary>The standardised effect.</summary>
    public Lanes U;

    // (r − w·mean)/P, and ε/√P.
    private Lanes pull,
        noise;

    [MethodImpl(Simd.Inline)]
    public void Prepare(Lanes precision, Lanes variance)
    {
        Precision = precision;
        Root = Lanes.One / Vector.SquareRoot(Simd.MultiplyAdd(precision, variance, Lanes.One));
    }

    /// <summary>Gives x.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes Forward(Lanes shift, Lanes mean, Lanes sd, Lanes epsilon)
    {
        pull = (shift - Precision * mean) * Root * Root;
        noise = epsilon * Root;
        U = Simd.MultiplyAdd(sd, pull, noise);
        return Simd.MultiplyAdd(sd, U, mean);
    }

    /// <summary>From the derivative by x, gives those of the whole log density by ε, r, P and (holding r and w) the mean and the sd.</summary>
    [MethodImpl(Simd.Inline)]
    public readonly Lanes Reverse(Lanes byX, Lanes sd, out Lanes byShift, out Lanes byP, out Lanes byMean, out Lanes bySd)
    {
        Lanes byU = sd * byX - U,
            perP = Root * Root;
        byShift = byU * sd * perP;
        byP = -perP * Simd.MultiplyAdd(byU, U - noise * 0.5, Simd.All(0.5));
        byMean = byX - byShift * Precision;
        bySd = byX * U + byU * pull + byP * Precision * (sd + sd);
        return byU * Root;
    }
}

/// <summary>The sum of −u²/2 − ½ log P over reshaped effects.</summary>
internal struct NormalTerms()
{
    private Lanes squares;
    private LogOfProduct roots = new();

    public readonly double Value
    {
        [MethodImpl(Simd.Inline)]
        get => roots.Value - Vector.Sum(squares) / 2;
    }

    [MethodImpl(Simd.Inline)]
    public void Add(in ReshapedEffect effect)
    {
        squares = Simd.MultiplyAdd(effect.U, effect.U, squares);
        roots.Multiply(effect.Root);
    }
}
