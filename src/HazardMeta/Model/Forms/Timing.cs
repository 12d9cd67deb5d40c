using HazardMeta.Data;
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

    /// <summary>An arm's log cumulative hazard less log λ: log R(τ), or the log exposure.</summary>
    public double LogTime(Arm arm) =>
        arm.Exposure is { } exposure ? Math.Log(exposure)
        : arm.Ratio is not null ? 0
        : Pieces is null ? Shape * Math.Log(arm.FollowUp)
        : Math.Log(Elapsed(arm.FollowUp));

    /// <summary>What a crude rate divides by: the exposure, or n R(τ), less what a known time on study takes off.</summary>
    public double CrudeTime(Arm arm) =>
        arm.KnownDropout is not null ? TimeAtRisk(arm) : arm.Exposure ?? arm.Patients * Elapsed(arm.FollowUp);

    /// <summary>b = μτ, as it is known, or as it gives the share p = (z − m)/(n + 1) of drop-outs.</summary>
    public double OwnDropout(Arm arm) => arm.KnownDropout * arm.FollowUp ?? GammaFrailty.Cumulative(Leaving(arm), Frailty);

    /// <summary>An arm's time at risk, were it not for the events: its exposure, or else n ∫ r(t) e^−μt dt. For a constant hazard that is n τ p/b.</summary>
    public double TimeAtRisk(Arm arm)
    {
        double b = OwnDropout(arm),
            whole = arm.Exposure ?? arm.Patients * Elapsed(arm.FollowUp);
        return b <= 0 ? whole
            : Pieces is not null ? arm.Patients * Pieces.Integral(arm.FollowUp, b / arm.FollowUp)
            : Shape != 1 ? whole * Shape * SpecialFunctions.GammaLowerIncomplete(Shape, b) / Math.Pow(b, Shape)
            : whole * ((arm.KnownDropout is null ? Leaving(arm) : -SpecialFunctions.Expm1(-b)) / b);
    }

    private static double Leaving(Arm arm) => (arm.DropOuts ?? 0) / (arm.Patients + 1.0);
}
