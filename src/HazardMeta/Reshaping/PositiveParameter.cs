using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>A positive parameter with its prior, sampled on a <see cref="LogScale"/>.</summary>
internal sealed class PositiveParameter(Prior prior, Coordinates coordinates, double? knownSpread = null)
{
    public LogScale Scale { get; } = new(coordinates.Reserve(), prior.TypicalLog, knownSpread: knownSpread);

    public double Value { get; private set; } = 1;

    public double Log { get; private set; }

    [MethodImpl(Simd.Inline)]
    public void Forward(ReadOnlySpan<double> position) => Value = Math.Exp(Log = Scale.Read(position));

    /// <summary>After <see cref="Forward"/>: the log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Inline)]
    public double LogPrior() => prior.LogDensity(Value) + Log + Math.Log(Scale.Latest.Slope);

    /// <summary>Stores the gradient, from the derivative of all else by the parameter's log.</summary>
    [MethodImpl(Simd.Inline)]
    public void Reverse(double byLog, Span<double> gradient) =>
        gradient[Scale.Coordinate] = Scale.Latest.Reverse(byLog + prior.Slope(Value) * Value + 1);

    /// <summary>After <see cref="Reverse"/>: adds a further derivative by the parameter itself.</summary>
    [MethodImpl(Simd.Inline)]
    public void Add(double byValue, Span<double> gradient) => gradient[Scale.Coordinate] += byValue * Value * Scale.Latest.Slope;
}
