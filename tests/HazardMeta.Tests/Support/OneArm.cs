using HazardMeta.Model;
using HazardMeta.Model.Kernels;

namespace HazardMeta.Tests.Support;

/// <summary>One arm's whole log-likelihood through the vector code, with its derivatives by log a, log b, q and the shape.</summary>
internal sealed record OneArm(double Value, double[] Gradient)
{
    public static OneArm At(
        Arm arm,
        double logA,
        double logB,
        double q,
        double? shape = null,
        double frailty = 0,
        Pieces? pieces = null,
        bool isFixed = false
    ) => Of(arm.InModel(), logA, logB, q, shape, frailty, pieces, isFixed);

    public static OneArm Of(
        ModelArm arm,
        double logA,
        double logB,
        double q,
        double? shape = null,
        double frailty = 0,
        Pieces? pieces = null,
        bool isFixed = false
    )
    {
        var likelihood = new ArmLikelihood(
            [new PlacedArm(arm, 0, 0)],
            Simd.Width,
            true,
            new(isFixed ? shape ?? 1 : 1, pieces, frailty),
            shape is not null && !isFixed
        );
        ArmHazards events = new(2),
            dropout = new(2);
        (events.Log.Scalars()[0], dropout.Log.Scalars()[0]) = (logA, logB);
        var (fatal, survived) = ArmLikelihood.FatalPowers(arm);
        double[] byShare = [0];
        double value =
            likelihood.Evaluate(events, dropout, [new(q, 1 - q)], byShare, shape ?? 1)
            + ArmLikelihood.LogConstant(arm)
            + fatal * Math.Log(q)
            + survived * Math.Log(1 - q);
        return new(
            value,
            [events.Slope.Scalars()[0], dropout.Slope.Scalars()[0], byShare[0] + fatal / q - survived / (1 - q), likelihood.ByShape]
        );
    }
}
