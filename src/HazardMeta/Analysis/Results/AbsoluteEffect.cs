using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>What a hazard ratio means in risks, for an assumed control risk that is taken as known.</summary>
/// <param name="Horizon">The time over which the risks hold; null for the trials' own follow-up, where the data do not give its length.</param>
/// <param name="ControlRisk">The share of control patients who would have the event by then, in the sense of <see cref="Estimand"/>.</param>
/// <param name="TreatmentRisk">That share under treatment.</param>
/// <param name="RiskDifference">The treatment's risk less the control's. Its reciprocal is the number needed to harm.</param>
public sealed record AbsoluteEffect(Duration? Horizon, double ControlRisk, Estimate TreatmentRisk, Estimate RiskDifference)
{
    /// <summary>The question that these risks answer.</summary>
    public Estimand Estimand { get; internal init; }

    /// <summary>The same risks while followed, with each side leaving as it did in the trials. Null where neither z nor a time on study is known.</summary>
    public AbsoluteEffect? WhileFollowed { get; internal init; }

    /// <summary>The trials from which the control risk comes: those whose length is nearest the horizon. It is 0 for a risk that was given.</summary>
    public int ControlTrials { get; internal init; }

    /// <summary>The range of those trials' own control risks at the horizon; null unless two of them have counts.</summary>
    public (double Lowest, double Highest)? ControlRange { get; internal init; }

    /// <summary>Whether the data have any death from another cause.</summary>
    internal bool HasDeaths { get; init; }

    /// <summary>Whether the control risk is the one observed in the patients' own times, over the trials that reach the horizon.</summary>
    internal bool IsObserved { get; init; }

    internal HorizonSource HorizonSource { get; init; }

    /// <summary>Whether all of those trials were within a factor of 2 of the horizon; null if their lengths played no part.</summary>
    internal bool? AreTrialsNear { get; init; }
}

/// <summary>The posterior probability that the hazard ratio exceeds a margin.</summary>
/// <param name="Margin">The margin, a hazard ratio.</param>
/// <param name="ProbabilityAbove">The probability of a ratio above it.</param>
public sealed record MarginProbability(double Margin, double ProbabilityAbove)
{
    internal static MarginProbability[] Of(Quantity log, IEnumerable<double> margins) =>
        [.. margins.Select(margin => new MarginProbability(margin, log.ShareAbove(Math.Log(margin))))];
}
