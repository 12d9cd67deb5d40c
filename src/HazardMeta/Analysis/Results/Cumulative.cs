using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>The analysis of the trials up to one value of a column.</summary>
/// <param name="Value">That value, as written.</param>
/// <param name="Added">The trials that have it.</param>
/// <param name="Trials">The number of trials so far.</param>
/// <param name="Fit">Their result; null if they cannot be analysed.</param>
/// <param name="Problem">Why they cannot.</param>
public sealed record CumulativeStep(string Value, IReadOnlyList<string> Added, int Trials, FitResult? Fit, string? Problem)
{
    /// <summary>The <see cref="Problem"/> before it is worded for a front.</summary>
    internal Phrase? Reason { get; init; } = Problem;

    /// <summary>The value, if it is a number and no date.</summary>
    internal double? Number { get; init; }
}

/// <summary>An analysis refitted as its trials accrue.</summary>
/// <param name="Column">The column that orders them.</param>
/// <param name="Steps">One for each of its values, from the lowest. The last is the fit of all trials.</param>
public sealed record Cumulative(string Column, IReadOnlyList<CumulativeStep> Steps)
{
    /// <summary>Whether at most 5% of the refits failed their convergence checks.</summary>
    public bool Converged => !Convergence.TooManyFailed(Steps.Count(step => step.Fit?.Convergence.Converged == false), Steps.Count);

    /// <summary>From when the interval has stayed on its last side of 1.</summary>
    internal string Conclusion()
    {
        int? Side(CumulativeStep step) =>
            step.Fit is { Convergence.Converged: true, IsBorderline: false } fit ? fit.LogHazardRatio.Side : null;
        int? last = Side(Steps[^1]);
        var run = Steps.Reverse().TakeWhile(step => Side(step) == last).ToList();
        string verdict = last switch
        {
            > 0 => "lay above 1",
            < 0 => "lay below 1",
            _ => "included 1",
        };
        return (
                last is null ? ""
                : run.Count == Steps.Count ? $"The interval {verdict} at every step. "
                : run.Count == 1 ? $"The interval {verdict} at the last step, and not clearly at the one before. "
                : $"The interval {verdict} at every step from {Column} {run[^1].Value} on. "
            ) + "The intervals are not adjusted for the repeated looks.";
    }
}
