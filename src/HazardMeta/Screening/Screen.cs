using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>Every outcome fitted on its own, and then all together, to flag harms at a stated false discovery rate.</summary>
/// <param name="Outcomes">The fitted outcomes, from the highest probability of harm down.</param>
/// <param name="Failed">The outcomes that could not be analysed, each with its problem.</param>
public sealed record Screen(IReadOnlyList<ScreenedOutcome> Outcomes, IReadOnlyList<Outcome> Failed)
{
    internal const double DefaultRate = 0.1;

    /// <summary>Whether at most 5% of the outcomes could not be analysed or failed their convergence checks.</summary>
    public bool Converged =>
        !Convergence.TooManyFailed(
            Failed.Count + Outcomes.Count(outcome => !outcome.Fit.Convergence.Converged),
            Failed.Count + Outcomes.Count
        );

    /// <summary>The most that the expected share of false flags may be. It is 0.1 unless <see cref="FlagAt"/> sets it.</summary>
    public double FalseDiscoveryRate { get; private init; } = DefaultRate;

    /// <summary>The settings that no outcome used. Each outcome's fit has its own warnings.</summary>
    public IReadOnlyList<Notice> Warnings { get; private init; } = [];

    /// <summary>How many of the flagged outcomes the model expects to be no harm. One that overlaps others counts as the rate itself.</summary>
    public double ExpectedFalseFlags =>
        Outcomes.Where(outcome => outcome.Flagged).Sum(outcome => outcome.Harm?.NoHarm ?? FalseDiscoveryRate);

    /// <summary>Fits the outcomes in parallel, each as <see cref="MetaAnalysis.Fit"/> would. One that fails does not stop the others.</summary>
    /// <exception cref="InputException">The settings are wrong, or no outcome can be analysed.</exception>
    public static Screen Run(
        IReadOnlyList<Outcome> outcomes,
        AnalysisSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Run(outcomes, settings ?? new(), ScreenDetail.OnDemand, progress, cancellation);

    /// <summary>The same, with more or less of each fit worked out.</summary>
    internal static Screen Run(
        IReadOnlyList<Outcome> outcomes,
        AnalysisSettings settings,
        ScreenDetail detail,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        InputException.ThrowIfAny(settings.FindProblems());

        // A reader may make each outcome only when it is asked for.
        var given = outcomes;
        outcomes = Work.Map(given.Count, settings.Threads, i => given[i], null, cancellation);
        var fitter = new OutcomeFitter(outcomes, settings) { Detail = detail };
        var results = Work.Map(outcomes.Count, settings.Threads, i => fitter.Fit(outcomes[i], cancellation), progress, cancellation);
        List<Outcome> failed = [.. results.Select(result => result.Failed).OfType<Outcome>()];
        if (failed.Count == outcomes.Count)
        {
            throw new InputException([
                .. failed
                    .Select(outcome => Say($"Outcome '{outcome.Name}': {outcome.Reason}"))
                    .DefaultIfEmpty("There are no outcomes to screen."),
            ]);
        }

        var judged = results
            .Where(result => result.Curves is not null)
            .GroupBy(result => result.Fitted!.Family)
            .SelectMany(family =>
                family.Zip(
                    HarmModel.Fit(
                        [.. family.Select(result => (result.Fitted!.Class, result.Curves!))],
                        settings.Level,
                        settings.Threads,
                        cancellation
                    ),
                    (result, harm) => result.Fitted! with { Harm = harm }
                )
            );
        return new Screen(
            [
                .. judged
                    .Concat(results.Where(result => result.Curves is null).Select(result => result.Fitted).OfType<ScreenedOutcome>())
                    .OrderBy(outcome => outcome.Harm?.NoHarm ?? 2)
                    .ThenByDescending(outcome => outcome.Fit.LogHazardRatio.Lower),
            ],
            failed
        )
        {
            Warnings = [.. UnusedSettings.Warnings(settings, [.. results.Select(result => result.Fitted?.Fit.Fitted).OfType<Fitted>()])],
        }.FlagAt(DefaultRate);
    }

    /// <summary>
    /// The same screen, flagged at this rate. Of the outcomes with five events or more whose own fit gives a ratio above 1 a probability of 0.9 and that are more likely harms than not, it takes the longest run
    /// from the top whose mean probability of no harm is at most the rate. An outcome of unknown timing counts under the one that speaks least for harm. Each <see cref="Outcome.Family"/> has its own run.
    /// </summary>
    /// <exception cref="InputException">The rate is not between 0 and 1.</exception>
    public Screen FlagAt(double falseDiscoveryRate)
    {
        CheckRate(falseDiscoveryRate);
        var flags = Outcomes
            .Index()
            .GroupBy(each => each.Item.Family)
            .SelectMany(family => family.Zip(Flags.Of([.. family.Select(each => each.Item)], falseDiscoveryRate)))
            .OrderBy(pair => pair.First.Index)
            .Select(pair => pair.Second);
        return this with
        {
            FalseDiscoveryRate = falseDiscoveryRate,
            Outcomes =
            [
                .. Outcomes.Zip(flags, (outcome, flag) => outcome with { Flagged = flag.Flagged, DependsOnTiming = flag.UnderOneTiming }),
            ],
        };
    }

    /// <summary>Works out on all cores what the outcomes' fits have left until it is read.</summary>
    internal Screen WithDetails()
    {
        Work.For(
            Outcomes.Count,
            Outcomes is [var first, ..] ? first.Fit.Settings.Threads : 1,
            i => _ = (Outcomes[i].Fit.Trials, Outcomes[i].Fit.PriorSensitivity, Outcomes[i].Fit.Absolute),
            default
        );
        return this;
    }

    internal static double CheckRate(double rate) =>
        rate is > 0 and < 1
            ? rate
            : throw new InputException(Invariant($"{rate} is not a false discovery rate. Give a share between 0 and 1, such as 0.1."));
}
