namespace HazardMeta.Model;

/// <summary>
/// The model, as docs/methods/model.md states it: the <see cref="Hierarchy"/>, the <see cref="Predictor"/>, and a <see cref="Form"/> for all
/// that the trials report. The chains sample it in other coordinates, and a test holds those to this.
/// </summary>
internal static class PlainDensity
{
    /// <summary>The log posterior, up to a constant.</summary>
    public static double At(ModelSpec spec, Parameters at) => Hierarchy.LogDensity(spec, at) + LogLikelihood(spec, at);

    public static double LogLikelihood(ModelSpec spec, Parameters at)
    {
        var hazards = new Dictionary<PlacedArm, Hazards>();
        foreach (var (trial, arms) in spec.Arms.Trials.Index())
        {
            double[] logEvent = Predictor.LogHazards(spec, trial, at);
            foreach (var (k, arm) in arms.Index())
            {
                hazards[arm] = new(
                    logEvent[k],
                    at.LogDropout[trial][k] ?? double.NegativeInfinity,
                    at.Fatal[arm.Treatment],
                    at.Shape,
                    spec.Timing
                );
            }
        }

        return spec.Forms.Sum(form => form.LogLikelihood(Array.ConvertAll(form.Arms, arm => hazards[arm])).Value);
    }
}
