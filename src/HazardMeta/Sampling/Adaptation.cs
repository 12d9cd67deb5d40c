namespace HazardMeta.Sampling;

/// <summary>The stages of warm-up. They watch the sampler from outside, and nothing adapts after them.</summary>
internal static class Adaptation
{
    // A step this short shows that some coordinate's scale is far from its metric's. So few draws are enough to find out which.
    private const double CrampedStep = 0.15;
    private const int FewestDraws = 15;

    /// <summary>Runs transitions while tuning the step size, and calls <paramref name="afterEach"/> with each one's index.</summary>
    public static void TuneStepSize(Sampler sampler, int iterations, double targetAcceptance, Action<int> afterEach)
    {
        var tuner = new StepSizeTuner(sampler.StepSize, targetAcceptance);
        for (int i = 0; i < iterations; i++)
        {
            Step(sampler, tuner);
            afterEach(i);
        }

        Settle(sampler, tuner);
    }

    /// <summary>
    /// As <see cref="TuneStepSize"/>, then sets the metric from the draws and their gradients, and returns their moments.
    /// While the steps are cramped in the first half, it sets the metric early and starts again.
    /// </summary>
    public static GradientMoments TuneMetric(Sampler sampler, int iterations, double targetAcceptance, Action<int> afterEach)
    {
        var moments = new GradientMoments(sampler.State.Position.Length);
        var tuner = new StepSizeTuner(sampler.StepSize, targetAcceptance);
        for (int done = 1, earliest = FewestDraws; done <= iterations; done++)
        {
            Step(sampler, tuner);
            moments.Add(sampler.State.Position, sampler.State.Gradient);
            afterEach(done - 1);
            if (done >= earliest && 2 * done <= iterations && tuner.Settled < CrampedStep)
            {
                SetMetric(sampler, moments);
                (moments, tuner, earliest) = (new(sampler.State.Position.Length), new(CrampedStep, targetAcceptance), 2 * done + FewestDraws);
            }
        }

        Settle(sampler, tuner);
        SetMetric(sampler, moments);
        return moments;
    }

    private static void Step(Sampler sampler, StepSizeTuner tuner) =>
        sampler.StepSize = Math.Min(sampler.LargestStep, tuner.Next(sampler.Step().AcceptanceRate));

    private static void Settle(Sampler sampler, StepSizeTuner tuner) => sampler.StepSize = Math.Min(sampler.LargestStep, tuner.Settled);

    private static void SetMetric(Sampler sampler, GradientMoments moments)
    {
        for (int i = 0; i < sampler.Dynamics.Dimension; i++)
        {
            if (moments.Scale(i) is > 1e-12 and < 1e12 and var sd)
            {
                sampler.Dynamics.SetMetric(i, moments.Centre(i), sd);
            }
        }
    }
}
