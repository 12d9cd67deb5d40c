namespace HazardMeta.Sampling;

/// <summary>The stages of warm-up. They watch the sampler from outside, and nothing adapts after them.</summary>
internal static class Adaptation
{
    /// <summary>Runs transitions while tuning the step size, and calls <paramref name="afterEach"/> with each one's index.</summary>
    public static void TuneStepSize(Sampler sampler, int iterations, double targetAcceptance, Action<int> afterEach)
    {
        var tuner = new StepSizeTuner(sampler.StepSize, targetAcceptance);
        for (int i = 0; i < iterations; i++)
        {
            sampler.StepSize = Math.Min(sampler.LargestStep, tuner.Next(sampler.Step().AcceptanceRate));
            afterEach(i);
        }

        sampler.StepSize = Math.Min(sampler.LargestStep, tuner.Settled);
    }

    /// <summary>As <see cref="TuneStepSize"/>, then sets the metric from the draws and their gradients, and returns their moments.</summary>
    public static GradientMoments TuneMetric(Sampler sampler, int iterations, double targetAcceptance, Action<int> afterEach)
    {
        var moments = new GradientMoments(sampler.State.Position.Length);
        TuneStepSize(sampler, iterations, targetAcceptance, i =>
        {
            moments.Add(sampler.State.Position, sampler.State.Gradient);
            afterEach(i);
        });
        for (int i = 0; i < sampler.Dynamics.Dimension; i++)
        {
            if (moments.Scale(i) is > 1e-12 and < 1e12 and var sd)
            {
                sampler.Dynamics.SetMetric(i, moments.Centre(i), sd);
            }
        }

        return moments;
    }
}
