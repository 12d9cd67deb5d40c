using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Roughly what is known of one log hazard x: of so many patients, so many had a time with the cumulative hazard exp(Sharpness·(x + LogTime)).
/// That is a complementary log-log binomial, which is near enough to the exact likelihood to choose coordinates by.
/// </summary>
internal readonly record struct HazardCount(double Count, double Patients, double LogTime, double Sharpness = 1)
{
    // A Poisson count is a binomial one among very many.
    private const double Countless = 1e15;

    /// <summary>Null if the arm does not report z.</summary>
    public static HazardCount? OfDropout(ModelArm arm) =>
        arm.DropOuts is { } dropOuts ? new(dropOuts, Math.Max(1, arm.Patients - (arm.FatalEvents ?? 0)), Math.Log(arm.FollowUp)) : null;

    /// <summary>The events of some arms together; null if none counts them.</summary>
    /// <param name="spec">The model.</param>
    /// <param name="arms">Each arm, with the power to which its likelihood is raised, and its hazard over exp(x).</param>
    public static HazardCount? OfEvents(ModelSpec spec, IEnumerable<(ModelArm Arm, double Power, double Ratio)> arms)
    {
        double count = 0,
            patients = 0,
            time = 0;
        foreach (var (arm, power, ratio) in arms.Where(each => each.Arm.Events is not null))
        {
            count += power * arm.Events!.Value;
            patients += arm is not ExposedArm ? power * arm.Patients : Countless;
            time += power * ratio * spec.TimeAtRisk(arm);
        }

        return time > 0 ? new(count, patients, Math.Log(time / patients)) : null;
    }

    /// <summary>The chance of at most c events falls away where about c are expected, within 1/√(c + 1) in x.</summary>
    public static HazardCount OfBound(ModelSpec spec, ModelArm arm)
    {
        double most = arm.EventsAtMost!.Value + 1.0,
            cumulative = -Math.Log(1 - most / (arm.Patients + 2.0));
        return new(0, 1, Math.Log(spec.TimeAtRisk(arm) / arm.Patients / cumulative), Math.Sqrt(most));
    }

    /// <summary>About where the likelihood peaks or, for a count of none or all, falls away; and its curvature there.</summary>
    public (double Centre, double Precision) Site()
    {
        double share = (Count + 0.5) / (Patients + 1),
            cumulative = share < 1e-6 ? share : -Math.Log(1 - share);
        return (Math.Log(cumulative) / Sharpness - LogTime, (Patients + 1) * Math.Pow(Sharpness * cumulative, 2) * (1 - share) / share);
    }

    [MethodImpl(Simd.Hot)]
    public Lanes LogLikelihood(Lanes x)
    {
        var cumulative = Simd.Exp(Simd.Clamp((x + Simd.All(LogTime)) * Sharpness, -300, 100));
        Simd.Decay(cumulative, out var risk);
        return Count * Simd.Log(risk) - (Patients - Count) * cumulative;
    }

    /// <summary>The map to x's posterior under a prior whose bulk has this centre and precision, and that ends within <paramref name="reach"/> of it.</summary>
    public Transport Posterior(Func<Lanes, Lanes> logPrior, double centre, double precision, double reach, int knots)
    {
        var (known, own) = (this, Site());
        double both = precision + own.Precision,
            middle = (centre * precision + own.Centre * own.Precision) / both;
        return new(x => logPrior(x) + known.LogLikelihood(x), middle, 1 / Math.Sqrt(both), reach + Math.Abs(own.Centre - centre), knots);
    }

    /// <summary>The same under a normal prior.</summary>
    public Transport Posterior(double mean, double precision, double reach)
    {
        [MethodImpl(Simd.Hot)]
        Lanes LogPrior(Lanes x) => (x - Simd.All(mean)) * (x - Simd.All(mean)) * (-0.5 * precision);
        return Posterior(LogPrior, mean, precision, reach, Transport.Coarse);
    }
}
