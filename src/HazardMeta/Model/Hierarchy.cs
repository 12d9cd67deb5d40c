using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>The log prior of all parameters: how the trials' own are spread, and the priors above those.</summary>
internal static class Hierarchy
{
    public static double LogDensity(ModelSpec spec, Parameters at) =>
        Effects(spec, at) + Baselines(spec, at) + Dropout(spec, at) + FatalShares(spec, at);

    // θ has its priors. δ_ik ~ N(its mean in θ, η²/2), of which only the differences within a trial matter; with two arms, φ_i ~ N(φ, η²).
    private static double Effects(ModelSpec spec, Parameters at)
    {
        var regression = new Regression(spec);
        double sum = regression.Priors.Zip(at.Coefficients, LogPrior).Sum() + at.Ed50s.Sum(ed50 => LogPrior(spec.Emax!.Prior, ed50));
        if (spec.Heterogeneity is null)
        {
            return sum;
        }

        double variance = at.Heterogeneity * at.Heterogeneity / 2;
        foreach (var (trial, arms) in spec.Arms.Trials.Index())
        {
            double[] e = [.. arms.Select((arm, k) => at.TrialEffects![trial][k] - regression.Mean(trial, arm, at))];
            sum -=
                e.Sum(own => Math.Pow(own - e.Average(), 2)) / (2 * variance)
                + ((e.Length - 1) * Math.Log(2 * Math.PI * variance) + Math.Log(e.Length)) / 2;
        }

        return sum + LogPrior(spec.Heterogeneity, at.Heterogeneity);
    }

    // A prior that is centred on the crude rate speaks of the typical follow-up, which an estimated shape sets apart from time 1.
    private static double Baselines(ModelSpec spec, Parameters at) =>
        spec.ShapePrior is null
            ? LogHazards(spec.Event, at.Baselines, at)
            : LogHazards(spec.Event, at.Baselines, at, spec.EventPriorAtTypicalTime ? (at.Shape - 1) * spec.TypicalLogTime : 0)
                + LogPrior(spec.ShapePrior, at.Shape);

    // One prior serves all arms; of two, each serves its side.
    private static double Dropout(ModelSpec spec, Parameters at) =>
        spec
            .Dropout.Index()
            .Sum(side =>
                LogHazards(
                    side.Item,
                    [.. at.LogDropout.SelectMany(arms => spec.Dropout.Length == 1 ? arms : [arms[side.Index]]).OfType<double>()],
                    at
                )
            );

    private static double FatalShares(ModelSpec spec, Parameters at) =>
        spec.Fatal.Zip(at.Fatal, (prior, q) => prior?.LogDensity(q) ?? 0).Sum();

    private static double LogHazards(HazardPrior prior, double[] logHazards, Parameters at, double meanOffset = 0)
    {
        if (prior is not ExchangeablePrior exchangeable)
        {
            return logHazards.Sum(x =>
                prior is StratifiedPrior stratified ? stratified.LogDensity(x) : LogPrior(((IndependentPrior)prior).Prior, x)
            );
        }

        // Each is N(ν, σ²). The prior above them is written for log σ.
        var (mean, sd) = at.Populations[prior.Name];
        return logHazards.Sum(x => MathNet.Numerics.Distributions.Normal.PDFLn(mean, sd, x))
            + exchangeable.LogDensity(mean + meanOffset, sd, new double[exchangeable.Components.Length])
            - Math.Log(sd);
    }

    private static double LogPrior(Prior prior, double value) => prior.LogDensity(value);
}
