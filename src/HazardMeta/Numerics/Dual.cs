using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace HazardMeta.Numerics;

/// <summary>A number with its derivatives by up to four inputs. A formula that is written in these differentiates itself.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct Dual(double value, Vector256<double> slopes)
{
    public double Value { get; } = value;

    public Vector256<double> Slopes { get; } = slopes;

    /// <summary>The input of this number, from 0 to 3.</summary>
    public static Dual Input(int number, double value) => new(value, Vector256<double>.Zero.WithElement(number, 1));

    [MethodImpl(Simd.Inline)]
    public static implicit operator Dual(double constant) => new(constant, default);

    [MethodImpl(Simd.Inline)]
    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slopes + b.Slopes);

    [MethodImpl(Simd.Inline)]
    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slopes - b.Slopes);

    [MethodImpl(Simd.Inline)]
    public static Dual operator -(Dual a) => new(-a.Value, -a.Slopes);

    [MethodImpl(Simd.Inline)]
    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slopes * b.Value + b.Slopes * a.Value);

    [MethodImpl(Simd.Inline)]
    public static Dual operator /(Dual a, Dual b) => new(a.Value / b.Value, (a.Slopes - b.Slopes * (a.Value / b.Value)) / b.Value);

    public static Dual Exp(Dual x) => Math.Exp(x.Value) is var power ? new(power, x.Slopes * power) : default;

    public static Dual Log(Dual x) => new(Math.Log(x.Value), x.Slopes / x.Value);

    /// <summary>1 − e^−x, which keeps its digits near 0.</summary>
    public static Dual Risk(Dual x) => new(-SpecialFunctions.Expm1(-x.Value), x.Slopes * Math.Exp(-x.Value));

    /// <summary>log(1 + x), likewise.</summary>
    public static Dual LogOnePlus(Dual x) => new(SpecialFunctions.Log1p(x.Value), x.Slopes / (1 + x.Value));

    /// <summary>log(e^a + e^b).</summary>
    public static Dual LogSum(Dual a, Dual b) =>
        a.Value < b.Value ? LogSum(b, a)
        : double.IsNegativeInfinity(b.Value) ? a
        : a + LogOnePlus(Exp(b - a));
}
