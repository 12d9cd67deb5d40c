using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// The dead are among the leavers, so an arm without m caps the fatal share at about z/y. With many events that is a wall, and the arm's b
/// is in proportion to the distance from it. This map of the logit closes in on the wall exponentially, so that its argument is like −log b,
/// and goes through it with a slope of the wall's own width.
/// </summary>
/// <remarks>Without it, some plausible data sets do not converge within seconds.</remarks>
internal sealed record FatalCeiling(double Logit, double Width) : IMap
{
    /// <summary>The lowest that the arms set; null if none is sharp, or sharper than what the arms with m say of the share.</summary>
    public static FatalCeiling? Of(ModelArm[] arms)
    {
        double precision = 10 + arms.Where(arm => arm.FatalEvents is not null).Sum(arm => arm.Events ?? 0.0) / 4;
        return arms.Where(arm => arm.FatalEvents is null && arm.Leavers > 0 && arm.Leavers < arm.Events)
            .Select(arm => (Left: (double)arm.Leavers!, Stayed: (double)(arm.Events - arm.Leavers)!))
            .Select(counts => new FatalCeiling(Math.Log(counts.Left / counts.Stayed), Math.Sqrt(1 / counts.Left + 1 / counts.Stayed)))
            .Where(ceiling => ceiling.Width * ceiling.Width * precision < 1)
            .MinBy(ceiling => ceiling.Logit + 2 * ceiling.Width);
    }

    [MethodImpl(Simd.Hot)]
    public Mapped At(double x)
    {
        double past = x - Logit,
            tail = Math.Exp(-Math.Abs(past)),
            open = (past < 0 ? 1 : tail) / (1 + tail),
            gap = Math.Max(0, -past) + Math.Log(1 + tail);
        return new(
            Logit + Width * (past + Math.Log(Width)) - (1 - Width) * gap,
            Width + (1 - Width) * open,
            -(1 - Width) * open * (1 - open)
        );
    }
}
