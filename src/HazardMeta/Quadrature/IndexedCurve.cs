using System.Runtime.Intrinsics;
using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>An arm's curve as a chain reads it: at points that jump about, so that each is found from an index. Immutable.</summary>
internal sealed class IndexedCurve(ArmCurve curve)
{
    private readonly LogCurve log = curve.Log;
    private readonly PieceIndex index = new(curve.Log, curve.Centre, curve.Width);
    private readonly Vector256<double>[] scoreLines = curve.ScoreLines();

    public ArmCurve Curve => curve;

    /// <inheritdoc cref="ArmCurve.Centre"/>
    public double Centre { get; } = curve.Centre;

    /// <summary>The log-likelihood at a log cumulative event hazard, with its slope.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Value, double Slope) At(double logEvent)
    {
        int near = index.Near(logEvent);
        var (value, slope, _) = log.Expand(logEvent, ref near);
        return (value, slope);
    }

    /// <summary>The <see cref="ArmCurve.Scores"/> there.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Dropout, double Fatal) Scores(double logEvent)
    {
        ref readonly var line = ref scoreLines[log.PieceOf(logEvent, index.Near(logEvent))];
        return (line[0] + line[1] * logEvent, line[2] + line[3] * logEvent);
    }
}
