using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>How a patient's event hazard runs over time, as far as that is fixed. The cumulative hazard is λ R(t).</summary>
/// <param name="Shape">The Weibull shape k, for R(t) = t^k.</param>
/// <param name="Pieces">A piecewise or immediate hazard in its place.</param>
/// <param name="Frailty">The variance θ of a frailty that a patient's two hazards share; 0 for none.</param>
internal sealed record Timing(double Shape = 1, Pieces? Pieces = null, double Frailty = 0)
{
    public bool IsImmediate => Pieces?.IsImmediate == true;

    /// <summary>R(t).</summary>
    public double Elapsed(double time) => Pieces?.Integral(time) ?? Math.Pow(time, Shape);

    /// <summary>n ∫ r(t) e^−μt dt over the follow-up τ. For a constant hazard that is n τ p/b.</summary>
    /// <param name="patients">n.</param>
    /// <param name="followUp">τ.</param>
    /// <param name="b">μτ.</param>
    /// <param name="leaving">p, the share who leave within τ.</param>
    public double TimeAtRisk(int patients, double followUp, double b, double leaving)
    {
        double whole = patients * Elapsed(followUp);
        return b <= 0 ? whole
            : Pieces is not null ? patients * Pieces.Integral(followUp, b / followUp)
            : Shape != 1 ? whole * Shape * SpecialFunctions.GammaLowerIncomplete(Shape, b) / Math.Pow(b, Shape)
            : whole * (leaving / b);
    }
}
