using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// One treatment's fatal share q. Where it enters the likelihood only as q^m (1−q)^(y−m), it is independent of all else and is
/// drawn from its conjugate posterior. Otherwise it is a coordinate u of the sampler, with logit q = u √(2.5² + u²), under
/// which the long tails of a beta(½, ½) are a standard normal's. A <see cref="FatalCeiling"/> may bend that logit further.
/// </summary>
internal sealed class FatalShare
{
    private const double Core = 2.5 * 2.5;

    private readonly BetaMixture posterior;
    private readonly FatalCeiling? ceiling;
    private readonly double[] weights,
        responsibilities;
    private readonly double fatal,
        survived;
    private double logit,
        byLogit,
        stretch,
        stretchSlope;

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
        logit = Math.Log(
            Math.Min(
                guide.A / guide.B,
                arms.Min(arm => arm.FatalEvents is null ? 0.25 * (arm.Leavers + 1) / (arm.Events + 1) : null) ?? double.MaxValue
            )
        );
        Value = FromLogit(logit);
        Odds =
            !isNeeded && arms.All(ArmLikelihood.IsConjugate)
                ? null
                : new LogScale(
                    coordinates.Reserve(),
                    Math.Sign(logit) * Math.Sqrt(Math.Sqrt(Core * Core / 4 + logit * logit) - Core / 2),
                    mostBend: 0
                );
    }

    /// <summary>The coordinate of u; null where q is conjugate.</summary>
    public LogScale? Odds { get; }

    public bool IsSampled => Odds is not null;

    public Share Value { get; private set; }

    /// <summary>The log of q^m (1−q)^(y−m).</summary>
    public double LogPowers => fatal * Math.Log(Value.Fatal) + survived * Math.Log(Value.Survives);

    /// <summary>Sets a sampled q.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position)
    {
        double u = Odds!.Read(position),
            root = Math.Sqrt(Core + u * u);
        logit = u * root;
        stretch = (Core + 2 * u * u) / root;
        stretchSlope = u * (4 / (Core + 2 * u * u) - 1 / (Core + u * u));
        if (ceiling is not null)
        {
            (logit, double slope, double curvature) = ceiling.At(logit);
            (stretch, stretchSlope) = (stretch * slope, stretchSlope + curvature / slope * stretch);
        }

        Value = FromLogit(logit);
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
    public double LogPrior() => LogDensityOfLogit() + Math.Log(Odds!.Jacobian * stretch);

    [MethodImpl(Simd.Inline)]
    public void Reverse(double likelihoodByShare, Span<double> gradient) =>
        Odds!.Reverse((byLogit + likelihoodByShare * Value.Fatal * Value.Survives) * stretch + stretchSlope, gradient);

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
            logFatal = logit + logSurvives;
        return posterior.LogDensity(logFatal, logSurvives, responsibilities) + logFatal + logSurvives;
    }

    private static Share FromLogit(double logit)
    {
        double odds = Math.Exp(Math.Clamp(logit, -300, 300)),
            survives = 1 / (1 + odds);
        return new Share(odds * survives, survives);
    }
}
