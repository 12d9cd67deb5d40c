using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>The posterior of one number.</summary>
/// <param name="Summary">Its summary.</param>
/// <param name="ShareAbove">The probability that it exceeds a value.</param>
/// <param name="Spread">
/// <see cref="Quantity.Points"/> values that are spread as it is. Those of two quantities can be paired as independent
/// if they were asked for with different numbers, 0 and 1.
/// </param>
internal sealed record Quantity(Summary Summary, Func<double, double> ShareAbove, Func<int, double[]> Spread)
{
    public const int Points = 4000;
}

/// <summary>
/// The posterior of one planned analysis, whether quadrature or chains made it. All results are read off this.
/// Where the timing is unknown it is the mixture, with equal weights, of the posteriors under three timings. Thread-safe.
/// </summary>
internal abstract class Posterior
{
    /// <summary>The convergence checks, which an exact posterior always passes.</summary>
    public abstract Convergence Convergence { get; }

    /// <summary>The parameters that all trials share, by their names in the draws.</summary>
    public abstract IReadOnlyDictionary<string, Summary> Parameters { get; }

    /// <summary>The parts of the mixture: events at once, at a constant hazard, and late. Empty if there is one timing, or one stands for all three.</summary>
    public abstract IReadOnlyList<Posterior> ByTiming { get; }

    /// <summary>The effects of covariates and subgroups; null without any.</summary>
    public virtual ModeratorEffects? Moderators => null;

    /// <summary>The log hazard ratio of a treatment, counted from 1, to the control, where it is wanted.</summary>
    public abstract Quantity Effect(int treatment);

    /// <summary>The log hazard ratio of one treatment to another.</summary>
    public virtual Summary Contrast(int treatment, int against) => Effect(treatment).Summary;

    /// <summary>By treatment and rank, from the lowest hazard: the probability of that rank.</summary>
    public abstract double[][] Ranks();

    /// <summary>A treatment's hazard ratio in a new trial.</summary>
    public abstract Estimate Predicted(int treatment);

    /// <summary>The log hazard ratio in one trial of two treatments, by its place in the data.</summary>
    public abstract Summary InTrial(int trial);

    /// <summary>Pairs of φ and η that are spread as the posterior is.</summary>
    public abstract (double[] Effects, double[] Heterogeneities) Joint();

    public abstract PriorSensitivity[] MeasureSensitivity(IReadOnlyDictionary<string, Prior> priors, CancellationToken cancellation);

    /// <summary>Draws, with those of each trial's own effect if they are wanted.</summary>
    public abstract PosteriorDraws Draws(bool ofTrials);

    /// <summary>Draws of all arms' hazards in the plan's own model, which takes an unknown timing as constant.</summary>
    public abstract List<ArmSnapshot> DrawArms();

    /// <summary>What a document says of it beside another fit.</summary>
    public WithinTrialEstimate Estimate(int treatment, IReadOnlyDictionary<string, Prior> priors) =>
        new()
        {
            LogHazardRatio = Effect(treatment).Summary,
            Coefficients = Moderators?.Coefficients() ?? [],
            Subgroups = Moderators?.Subgroups(treatment) ?? [],
            Converged = Convergence.Converged,
            Priors = priors,
        };
}
