using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Checks;

/// <summary>The analysis without one trial.</summary>
/// <param name="Trial">The trial that was left out.</param>
/// <param name="Fit">The result without it and without the draws; null if the rest cannot be analysed.</param>
/// <param name="Problem">Why the rest cannot be analysed.</param>
public sealed record Omission(string Trial, FitResult? Fit, string? Problem)
{
    /// <summary>The <see cref="Problem"/> before it is worded for a front.</summary>
    internal Phrase? Reason { get; init; } = Problem;
}

/// <summary>An analysis refitted without each of its trials in turn.</summary>
/// <param name="Omissions">One for each trial, in the order of the data.</param>
public sealed record LeaveOneOut(IReadOnlyList<Omission> Omissions)
{
    private const int Stream = -7;

    /// <summary>Whether at most 5% of the refits failed their convergence checks.</summary>
    public bool Converged =>
        !Convergence.TooManyFailed(Omissions.Count(omission => omission.Fit?.Convergence.Converged == false), Omissions.Count);

    /// <summary>Whether one trial decides on which side of 1 the interval of <paramref name="full"/> lies, as far as the refits can tell.</summary>
    internal Phrase Conclusion(FitResult full, bool withAdvice = true)
    {
        Phrase Advice(string what) => withAdvice ? Say($" More {Mention.Draws} may settle {what}.") : "";
        var all = full.LogHazardRatio;
        string? Names(Func<FitResult?, bool> holds) =>
            Omissions.Where(omission => holds(omission.Fit)).Select(omission => omission.Trial).ToList() is [_, ..] names
                ? Spelling.List(names)
                : null;
        string? Sound(Func<Summary, bool> holds) => Names(fit => fit is { Convergence.Converged: true } && holds(fit.LogHazardRatio));

        bool isClear = full.Convergence.Converged && !all.IsBorderline;
        Phrase?[] sentences =
        [
            !full.Convergence.Converged
                ? "The fit of all trials did not converge, so nothing can be said of which trials decide its conclusion."
            : all.IsBorderline
                ? "With all trials an end of the interval is at 1, within Monte Carlo error, so leaving out almost any trial could tip it, and none is named."
                    + Advice("it")
            : null,
            isClear && Sound(log => !log.IsBorderline && log.Side != all.Side) is { } deciding
                ? $"Whether the interval lies above 1, below it or across it changes without any one of: {deciding}."
                : null,
            isClear && Sound(log => log.IsBorderline) is { } near
                ? $"An end of the interval is at 1, within Monte Carlo error, without any one of: {near}." + Advice("these")
                : null,
            Names(fit => fit is null) is { } needed
                ? $"The analysis cannot be done without any one of: {needed}. The result depends on each of these."
                : null,
            Names(fit => fit is { Convergence.Converged: false }) is { } failed
                ? $"The refit did not converge, and so tells nothing, without any one of: {failed}."
                : null,
        ];
        return Phrase.Join(
            " ",
            sentences
                .OfType<Phrase>()
                .DefaultIfEmpty(
                    LargestTrial.Find(full.Fitted) is var (largest, _, own)
                        ? $"Leaving out any one trial leaves the interval on the same side of 1, or across it, as before. But '{largest}' holds most of the evidence, and alone gives {own}."
                        : "No single trial decides whether the interval includes 1."
                )
        );
    }

    /// <summary>Refits in parallel with the settings of <paramref name="full"/>, reusing its MAP prior. Covariates and subgroups keep its centre, so each refit estimates the same thing.</summary>
    /// <exception cref="InputException">There is only one trial.</exception>
    public static LeaveOneOut Run(FitResult full, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var trials = full.Data.Trials;
        if (trials.Count < 2 && !full.Warns("trials-set-aside"))
        {
            throw new InputException($"{Mention.LeaveOneOut} needs at least two trials.");
        }

        var (settings, engine) = (full.Settings, new Engine());
        return new(
            Work.Map(
                trials.Count,
                settings.Threads,
                left =>
                {
                    var (fit, problem) = SubsetFit.Of(
                        full,
                        i => i != left,
                        RandomStream.Derive(settings.Seed, Stream, left),
                        engine,
                        cancellation
                    );
                    return new Omission(trials[left].Name, fit, problem?.ToString()) { Reason = problem };
                },
                progress,
                cancellation
            )
        );
    }
}
