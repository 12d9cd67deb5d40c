using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>A positive parameter with its prior, sampled on a <see cref="LogScale"/>.</summary>
internal sealed class PositiveParameter(Prior prior, Coordinates coordinates)
{
    private double priorByLog;

    public LogScale Scale { get; } = new(coordinates.Reserve(), prior.TypicalLog);

    public double Value { get; private set; } = 1;

    public double Log { get; private set; }

    /// <summary>Sets the value, and returns its log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double Forward(ReadOnlySpan<double> position)
    {
        Value = Math.Exp(Log = Scale.Read(position));
        double logDensity = prior.LogDensity(Value, out double slope) + Log + Scale.LogJacobian;
        priorByLog = slope * Value + 1;
        return logDensity;
    }

    /// <summary>Stores the gradient, from the derivative of all else by the parameter's log.</summary>
    [MethodImpl(Simd.Inline)]
    public void Reverse(double byLog, Span<double> gradient) => Scale.Reverse(byLog + priorByLog, gradient);

    /// <summary>After <see cref="Reverse"/>: adds a further derivative by the parameter itself.</summary>
    [MethodImpl(Simd.Inline)]
    public void Add(double byValue, Span<double> gradient) => Scale.Add(byValue * Value, gradient);
}
