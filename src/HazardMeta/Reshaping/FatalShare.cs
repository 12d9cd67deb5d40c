using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// One treatment's fatal share q. Where it enters the likelihood only as q^m (1−q)^(y−m), it is independent of all else and is
/// drawn from its conjugate posterior. Otherwise it is a coordinate of the sampler, which a <see cref="LongTails"/> and any
/// <see cref="FatalCeiling"/> take to its logit.
/// </summary>
internal sealed class FatalShare
{
    private readonly BetaMixture posterior;
    private readonly FatalCeiling? ceiling;
    private readonly double[] weights,
        responsibilities;
    private readonly double fatal,
        survived;
    private Mapped logit;
    private double byLogit;

    public FatalShare(BetaMixture prior, ModelArm[] arms, Coordinates coordinates, bool isNeeded = false)
    {
        fatal = arms.Sum(arm => (double)ArmLikelihood.FatalPowers(arm).Fatal);
        survived = arms.Sum(arm => (double)ArmLikelihood.FatalPowers(arm).Survived);
        posterior = prior.Update(fatal, survived);
        weights = Array.ConvertAll(posterior.Components, component => component.Weight);
        responsibilities = [.. weights];
        ceiling = FatalCeiling.Of(arms);

        // The powers count an arm without m as if nobody had died, so the start is found without those arms.
        // It stays well under what their leavers allow.
        var guide = prior
            .Update(fatal, arms.Sum(arm => (double?)(arm.Events - arm.FatalEvents) ?? 0))
            .Components.MaxBy(component => component.Weight)!;
        double start = Math.Log(
            Math.Min(
                guide.A / guide.B,
                arms.Min(arm => arm.FatalEvents is null ? 0.25 * (arm.Leavers + 1) / (arm.Events + 1) : null) ?? double.MaxValue
            )
        );
        Value = FromLogit(start);
        bool isConjugate = !isNeeded && arms.All(ArmLikelihood.IsConjugate);
        Odds = isConjugate ? null : new LogScale(coordinates.Reserve(), LongTails.Inverse(start), mostBend: 0);
    }

    /// <summary>Its coordinate; null where q is conjugate.</summary>
    public LogScale? Odds { get; }

    public bool IsSampled => Odds is not null;

    public Share Value { get; private set; }

    /// <summary>The log of q^m (1−q)^(y−m).</summary>
    public double LogPowers => fatal * Math.Log(Value.Fatal) + survived * Math.Log(Value.Survives);

    /// <summary>Sets a sampled q.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position)
    {
        logit = Odds!.At(position[Odds.Coordinate]).Then(default(LongTails)).Then(ceiling);
        Value = FromLogit(logit.Value);
        if (responsibilities.Length > 1)
        {
            LogDensityOfLogit();
        }

        byLogit = 0;
        for (int i = 0; i < responsibilities.Length; i++)
        {
            byLogit += responsibilities[i] * (posterior.Components[i].A * Value.Survives - posterior.Components[i].B * Value.Fatal);
        }
    }

    /// <summary>After <see cref="Forward"/>: its log prior, <see cref="LogPowers"/> and Jacobian, up to a constant.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior() => LogDensityOfLogit() + Math.Log(logit.Slope);

    [MethodImpl(Simd.Inline)]
    public void Reverse(double likelihoodByShare, Span<double> gradient) =>
        gradient[Odds!.Coordinate] = logit.Reverse(byLogit + likelihoodByShare * Value.Fatal * Value.Survives);

    /// <summary>Draws a q that is not sampled. The rest of the posterior does not depend on it.</summary>
    public void DrawIfConjugate(RandomStream random)
    {
        if (!IsSampled)
        {
            var component = posterior.Components[random.Choose(weights)];
            double share = random.Beta(component.A, component.B);
            Value = new Share(share, 1 - share);
        }
    }

    // It leaves each component's share of the density in responsibilities.
    [MethodImpl(Simd.Inline)]
    private double LogDensityOfLogit()
    {
        double logSurvives = Math.Log(Value.Survives),
            logFatal = logit.Value + logSurvives;
        return posterior.LogDensity(logFatal, logSurvives, responsibilities) + logFatal + logSurvives;
    }

    private static Share FromLogit(double logit)
    {
        double odds = Math.Exp(Math.Clamp(logit, -300, 300)),
            survives = 1 / (1 + odds);
        return new Share(odds * survives, survives);
    }
}

/// <summary>u √(2.5² + u²), under which the long tails of the logit of a beta(½, ½) are a standard normal's.</summary>
internal readonly struct LongTails : IMap
{
    private const double Core = 2.5 * 2.5;

    public static double Inverse(double logit) => Math.Sign(logit) * Math.Sqrt(Math.Sqrt(Core * Core / 4 + logit * logit) - Core / 2);

    [MethodImpl(Simd.Inline)]
    public Mapped At(double u)
    {
        double root = Math.Sqrt(Core + u * u);
        return new(u * root, (Core + 2 * u * u) / root, u * (3 * Core + 2 * u * u) / (root * root * root));
    }
}
