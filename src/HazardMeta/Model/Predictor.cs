namespace HazardMeta.Model;

/// <summary>Each arm's event hazard, from its trial's baseline β_i and its own δ_ik.</summary>
internal static class Predictor
{
    /// <summary>log λ_ik for the arms of one trial.</summary>
    public static double[] LogHazards(ModelSpec spec, int trial, Parameters at)
    {
        var (arms, regression) = (spec.Arms.Trials[trial], new Regression(spec));
        double[] delta = at.TrialEffects?[trial] ?? Array.ConvertAll(arms, arm => regression.Mean(trial, arm, at));

        // Within trials, log λ_ik = β_i + δ_ik − log Σ_l w_il exp(δ_il): the effects only divide a trial's events between its arms.
        // Under an anchor c, log λ_ij = β_i + (j − c) φ_i.
        double centre = spec.IsWithin
            ? Math.Log(Weights(spec, arms, at.Shape).Zip(delta, (w, own) => w * Math.Exp(own)).Sum())
            : (1 - spec.Anchor) * delta[0] + spec.Anchor * delta[^1];
        return Array.ConvertAll(delta, own => at.Baselines[trial] + own - centre);
    }

    /// <summary>w_ik: each arm's share of its trial's time at risk. An estimated shape k multiplies it by τ^(k − 1).</summary>
    public static double[] Weights(ModelSpec spec, PlacedArm[] trial, double shape)
    {
        // The baseline of a trial that reports only ratios cancels, so any weights serve.
        double[] times = Array.ConvertAll(trial, placed => placed.Arm is not ContrastArm ? spec.TimeAtRisk(placed.Arm) : 1);
        return [.. trial.Zip(times, (placed, time) => time / times.Sum() * Math.Pow(placed.Arm.FollowUp, shape - spec.Shape))];
    }
}
