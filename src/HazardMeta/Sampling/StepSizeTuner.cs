namespace HazardMeta.Sampling;

/// <summary>Dual averaging of the log step size towards an acceptance rate (Hoffman and Gelman 2014, section 3.2).</summary>
internal sealed class StepSizeTuner(double start, double targetAcceptance)
{
    // Warm-up is short and starts near the answer, so the search is damped more than in the original.
    private const double Damping = 0.15;
    private const double Delay = 10;
    private const double Forgetting = 0.75;

    private readonly double anchor = Math.Log(start);
    private int count;
    private double shortfall;
    private double averageLog = Math.Log(start);

    /// <summary>The step size to keep when tuning ends.</summary>
    public double Settled => Math.Exp(averageLog);

    /// <summary>Takes in a transition's acceptance rate and gives the step size to try next.</summary>
    public double Next(double acceptance)
    {
        count++;
        shortfall += (targetAcceptance - acceptance - shortfall) / (count + Delay);
        double logStep = anchor - Math.Sqrt(count) / Damping * shortfall;
        averageLog += Math.Pow(count, -Forgetting) * (logStep - averageLog);
        return Math.Exp(logStep);
    }
}
