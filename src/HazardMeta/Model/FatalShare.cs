using HazardMeta.Data;
using HazardMeta.Likelihood;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>
/// One treatment's fatal share q. Where it enters the likelihood only as q^m (1−q)^(y−m), it is independent of all else and is
/// drawn from its conjugate posterior. Otherwise its logit is a coordinate of the sampler.
/// </summary>
internal sealed class FatalShare
{
    private readonly BetaMixture posterior;
    private readonly double[] weights,
        responsibilities;
    private readonly double fatal,
        survived;
    private double byLogit;

    public FatalShare(BetaMixture prior, Arm[] arms, Coordinates coordinates)
    {
        fatal = arms.Sum(arm => (double)ArmLikelihood.FatalPowers(arm).Fatal);
        survived = arms.Sum(arm => (double)ArmLikelihood.FatalPowers(arm).Survived);
        posterior = prior.Update(fatal, survived);
        weights = Array.ConvertAll(posterior.Components, component => component.Weight);
        responsibilities = new double[weights.Length];

        // The powers count an arm without m as if nobody had died, so the start is found without those arms.
        // It stays well under what their leavers allow.
        var guide = prior
            .Update(fatal, arms.Sum(arm => (double?)(arm.Events - arm.FatalEvents) ?? 0))
            .Components.MaxBy(component => component.Weight)!;
        double logit = Math.Log(
            Math.Min(
                guide.A / guide.B,
                arms.Min(arm => arm.FatalEvents is null ? 0.25 * (arm.Leavers + 1) / (arm.Events + 1) : null) ?? double.MaxValue
            )
        );
        Value = FromLogit(logit);
        Odds = arms.All(ArmLikelihood.IsConjugate) ? null : new LogScale(coordinates.Reserve(), logit, mostBend: 0);
    }

    /// <summary>The coordinate of q/(1 − q); null where q is conjugate.</summary>
    public LogScale? Odds { get; }

    public bool IsSampled => Odds is not null;

    public Share Value { get; private set; }

    /// <summary>The log of q^m (1−q)^(y−m).</summary>
    public double LogPowers => fatal * Math.Log(Value.Fatal) + survived * Math.Log(Value.Survives);

    /// <summary>For a sampled q: its log prior, <see cref="LogPowers"/> and Jacobian, up to a constant.</summary>
    [MethodImpl(Simd.Hot)]
    public double Forward(ReadOnlySpan<double> position)
    {
        double logit = Odds!.Read(position);
        Value = FromLogit(logit);
        double logSurvives = Math.Log(Value.Survives),
            logFatal = logit + logSurvives;
        double logDensity = posterior.LogDensity(logFatal, logSurvives, responsibilities) + logFatal + logSurvives + Odds.LogJacobian;
        byLogit = 0;
        for (int i = 0; i < responsibilities.Length; i++)
        {
            byLogit += responsibilities[i] * (posterior.Components[i].A * Value.Survives - posterior.Components[i].B * Value.Fatal);
        }

        return logDensity;
    }

    [MethodImpl(Simd.Inline)]
    public void Reverse(double likelihoodByShare, Span<double> gradient) =>
        Odds!.Reverse(byLogit + likelihoodByShare * Value.Fatal * Value.Survives, gradient);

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

    private static Share FromLogit(double logit)
    {
        double odds = Math.Exp(logit),
            survives = 1 / (1 + odds);
        return new Share(odds * survives, survives);
    }
}
