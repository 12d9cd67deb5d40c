using HazardMeta.Numerics;
using MathNet.Numerics.Integration;

namespace HazardMeta.Model;

/// <summary>What becomes of a patient within the follow-up τ. Seen, Neither and Left sum to 1.</summary>
/// <param name="Seen">E: the event is seen, before the patient leaves.</param>
/// <param name="SeenAndStayed">S: it is seen, and no drop-out time falls within τ.</param>
/// <param name="Neither">p4: no event, and the patient stays.</param>
/// <param name="Left">p5: the patient leaves before any event.</param>
internal readonly record struct Fates(Dual Seen, Dual SeenAndStayed, Dual Neither, Dual Left)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 128);

    public static Fates Of(in Hazards arm, double followUp) =>
        arm.Timing.Pieces is { IsImmediate: false } pieces ? OfPieces(arm, pieces, followUp)
        : arm.Shape is { Value: 1, Slopes: var slopes } && slopes == default ? OfConstantHazards(arm, followUp)
        : OfWeibull(arm, followUp);

    // With a = λτ, b = μτ and s = a + b. L(x) is e^−x, or (1 + θx)^(−1/θ) under a frailty, and S = L(b) − L(s) is written as a product.
    // Immediate events have no drop-out, and a = λ.
    [MethodImpl(Simd.Hot)]
    private static Fates OfConstantHazards(in Hazards arm, double followUp)
    {
        double theta = arm.Timing.Frailty;
        Dual Marginal(Dual x) => theta > 0 ? Dual.LogOnePlus(theta * x) / theta : x;
        Dual L(Dual x) => Dual.Exp(-Marginal(x));

        Dual a = arm.EventBy(followUp),
            b = arm.DropoutBy(followUp),
            s = a + b,
            either = Dual.Risk(Marginal(s));
        return new(
            Seen: a / s * either,
            SeenAndStayed: L(b) * Dual.Risk(Marginal(a / (1 + theta * b))),
            Neither: L(s),
            Left: b / s * either
        );
    }

    // Of those still there at the start of a piece, G(t_j) = exp(−λR(t_j) − μt_j), its two hazards share out those who go within it.
    private static Fates OfPieces(in Hazards arm, Pieces pieces, double followUp)
    {
        Dual seen = 0,
            left = 0,
            dropout = Dual.Exp(arm.LogDropout);
        for (int j = 0; j < pieces.Count; j++)
        {
            if (pieces.Before(j, followUp) is (var level, var from, > 0 and var width) && (level > 0 || dropout.Value > 0))
            {
                Dual hazard = Dual.Exp(arm.LogEvent) * level,
                    gone = Dual.Exp(-arm.EventBy(from) - arm.DropoutBy(from)) * Dual.Risk((hazard + dropout) * width);
                (seen, left) = (seen + hazard / (hazard + dropout) * gone, left + dropout / (hazard + dropout) * gone);
            }
        }

        Dual a = arm.EventBy(followUp),
            b = arm.DropoutBy(followUp);
        return new(seen, SeenAndStayed: Dual.Risk(a) * Dual.Exp(-b), Neither: Dual.Exp(-a - b), left);
    }

    // With F the distribution of event times, D = ∫ μ e^−μt F(t) dt is the chance of the event and then a drop-out.
    private static Fates OfWeibull(in Hazards arm, double followUp)
    {
        Dual seenThenLeft = 0;
        for (int i = 0; i < Rule.Order; i++)
        {
            // t = τ v⁵ smooths the start of t^k.
            double v = Rule.GetAbscissa(i),
                time = followUp * Math.Pow(v, 5),
                width = followUp * 5 * Math.Pow(v, 4) * Rule.GetWeight(i);
            seenThenLeft += Dual.Exp(arm.LogDropout - arm.DropoutBy(time)) * Dual.Risk(arm.EventBy(time)) * width;
        }

        Dual a = arm.EventBy(followUp),
            b = arm.DropoutBy(followUp),
            seenAndStayed = Dual.Risk(a) * Dual.Exp(-b);
        return new(Seen: seenAndStayed + seenThenLeft, seenAndStayed, Neither: Dual.Exp(-a - b), Left: Dual.Risk(b) - seenThenLeft);
    }
}
