using HazardMeta.Diagnostics;

namespace HazardMeta.Simulation;

/// <summary>A figure estimated by simulation.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Error">Its Monte Carlo standard error.</param>
public sealed record Measured(double Value, double Error);

/// <summary>How one analysis behaved in one scenario, on the log scale. Fits that did not converge are included, and counted.</summary>
/// <param name="Scenario">The scenario's number, from 1.</param>
/// <param name="Analysis">The analysis's name.</param>
/// <param name="Replicates">The replicates behind the figures.</param>
/// <param name="Coverage">The share of intervals that hold the true effect.</param>
/// <param name="Rejection">The share that exclude no effect: the type I error if there is none, and else the power.</param>
/// <param name="MeanEstimate">The mean of the estimates.</param>
/// <param name="SdEstimate">Their standard deviation.</param>
/// <param name="Bias">Their mean less the true effect.</param>
/// <param name="Width">The mean width of the intervals.</param>
/// <param name="MedianEss">The median effective sample size of the effect, rounded down by at most 1%; 0 for exact fits.</param>
/// <param name="Retried">The fits that had to start again, with a more careful sampler.</param>
/// <param name="NotConverged">The fits that failed their checks even so.</param>
public sealed record OperatingCharacteristics(
    int Scenario,
    string Analysis,
    int Replicates,
    Measured Coverage,
    Measured Rejection,
    Measured MeanEstimate,
    Measured SdEstimate,
    Measured Bias,
    Measured Width,
    double MedianEss,
    int Retried,
    int NotConverged
)
{
    /// <summary>One for each margin of the analysis's settings.</summary>
    public IReadOnlyList<MarginPower> Margins { get; internal init; } = [];

    /// <summary>Rows are equal where their figures are.</summary>
    public bool Equals(OperatingCharacteristics? other) =>
        other is not null && Figures() == other.Figures() && Margins.SequenceEqual(other.Margins);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures().GetHashCode();

    private (int, string, int, Measured, Measured, Measured, Measured, Measured, Measured, double, int, int) Figures() =>
        (Scenario, Analysis, Replicates, Coverage, Rejection, MeanEstimate, SdEstimate, Bias, Width, MedianEss, Retried, NotConverged);
}

/// <summary>How often an analysis rules out a margin.</summary>
/// <param name="Margin">The margin, a hazard ratio.</param>
/// <param name="RuledOut">The share of intervals that lie below it: the power where the truth does too, and else an error rate.</param>
public sealed record MarginPower(double Margin, Measured RuledOut);

/// <summary>The operating characteristics of a study's analyses.</summary>
/// <param name="Study">The study.</param>
/// <param name="Rows">One for each scenario that was run and each analysis.</param>
public sealed record SimulationResult(Study Study, IReadOnlyList<OperatingCharacteristics> Rows)
{
    /// <summary>Whether at most 5% of all fits failed their convergence checks.</summary>
    public bool Converged => !Convergence.TooManyFailed(Rows.Sum(row => (long)row.NotConverged), Rows.Sum(row => (long)row.Replicates));
}
