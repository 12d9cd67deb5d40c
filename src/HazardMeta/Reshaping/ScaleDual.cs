using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>A number with its derivatives with respect to the two log standard deviations, log σ and log η.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct ScaleDual(double value, double bySd = 0, double byHeterogeneity = 0)
{
    public readonly double Value = value;
    public readonly double BySd = bySd;
    public readonly double ByHeterogeneity = byHeterogeneity;

    [MethodImpl(Simd.Inline)]
    public static ScaleDual operator +(ScaleDual a, ScaleDual b) =>
        new(a.Value + b.Value, a.BySd + b.BySd, a.ByHeterogeneity + b.ByHeterogeneity);

    [MethodImpl(Simd.Inline)]
    public static ScaleDual operator +(ScaleDual a, double b) => new(a.Value + b, a.BySd, a.ByHeterogeneity);

    [MethodImpl(Simd.Inline)]
    public static ScaleDual operator -(ScaleDual a, ScaleDual b) =>
        new(a.Value - b.Value, a.BySd - b.BySd, a.ByHeterogeneity - b.ByHeterogeneity);

    [MethodImpl(Simd.Inline)]
    public static ScaleDual operator *(ScaleDual a, double b) => new(a.Value * b, a.BySd * b, a.ByHeterogeneity * b);

    [MethodImpl(Simd.Inline)]
    public static ScaleDual operator *(ScaleDual a, ScaleDual b) =>
        new(a.Value * b.Value, a.BySd * b.Value + a.Value * b.BySd, a.ByHeterogeneity * b.Value + a.Value * b.ByHeterogeneity);

    /// <summary>1/√x, and its logarithm's derivatives with a value of zero: the caller takes one log for many factors.</summary>
    [MethodImpl(Simd.Inline)]
    public ScaleDual InverseRoot(out ScaleDual logSlopes)
    {
        double root = 1 / Math.Sqrt(Value);
        double factor = -0.5 * root * root;
        logSlopes = new(0, factor * BySd, factor * ByHeterogeneity);
        return new(root, root * logSlopes.BySd, root * logSlopes.ByHeterogeneity);
    }
}
