using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>One outcome's trials, or why it has none that can be analysed.</summary>
/// <param name="Name">The outcome's name.</param>
/// <param name="Data">Its trials; null if they could not be read.</param>
/// <param name="Problem">Why they could not be read.</param>
public sealed record Outcome(string Name, TrialSet? Data, string? Problem = null);

/// <summary>One fitted outcome of a screen.</summary>
/// <param name="Name">The outcome's name.</param>
/// <param name="Fit">Its result, without the draws.</param>
public sealed record ScreenedOutcome(string Name, FitResult Fit)
{
    /// <summary>
    /// Whether it has fewer than five events, and no reported ratio. Even if all five fall on one of two equal sides, an exact test does not
    /// reach the two-sided 5% level, so whatever the fit says comes largely from the prior.
    /// </summary>
    public bool TooSparse => Fit.Data.Events < 5 && !Fit.Forms.Contains(Evidence.Ratio);
}

/// <summary>Every outcome fitted on its own, with no adjustment for multiplicity.</summary>
/// <param name="Outcomes">The fitted outcomes, from the highest probability of a higher hazard down.</param>
/// <param name="Failed">The outcomes that could not be analysed, each with its problem.</param>
public sealed record Screen(IReadOnlyList<ScreenedOutcome> Outcomes, IReadOnlyList<Outcome> Failed)
{
    /// <summary>Whether at most 5% of the outcomes could not be analysed or failed their convergence checks.</summary>
    public bool Converged =>
        !Convergence.TooManyFailed(
            Failed.Count + Outcomes.Count(outcome => !outcome.Fit.Convergence.Converged),
            Failed.Count + Outcomes.Count
        );

    /// <summary>Fits the outcomes in parallel, by the within-trial model unless the settings name an anchor or ask to borrow. One that fails does not stop the others.</summary>
    /// <exception cref="InputException">The settings are wrong, or no outcome can be analysed.</exception>
    public static Screen Run(
        IReadOnlyList<Outcome> outcomes,
        AnalysisSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        InputException.ThrowIfAny(settings.FindProblems());
        bool asksToBorrow = settings.Borrow is null ? settings.MapPrior is not null : settings.Borrow != BorrowingKind.None;
        settings = settings with { Anchor = settings.StatedAnchor ?? (asksToBorrow ? Anchor.Control : Anchor.Within) };
        if (settings.MapPrior is not null && outcomes.Count > 1)
        {
            throw new InputException(
                "A saved MAP prior describes one outcome, so it cannot serve a screen of several. Put each outcome's historical arms in the data instead."
            );
        }

        var known = outcomes
            .SelectMany(outcome => outcome.Data is null ? [] : Names(outcome.Data).Concat(outcome.Data.Origin.SetAside))
            .Distinct()
            .ToList();
        InputException.ThrowIfAny([
            .. settings
                .Include.Concat(settings.Exclude)
                .Where(name => Spelling.Find(name, known) is null)
                .Select(name => $"No trial is named '{name}'.{Spelling.Suggest(name, known)}"),
        ]);
        var results = Work.Map(outcomes.Count, settings.Threads, i => FitOne(outcomes[i], settings, cancellation), progress, cancellation);
        List<Outcome> failed = [.. results.Select(result => result.Failed).OfType<Outcome>()];
        if (failed.Count == outcomes.Count)
        {
            throw new InputException([
                .. failed
                    .Select(outcome => $"Outcome '{outcome.Name}': {outcome.Problem}")
                    .DefaultIfEmpty("There are no outcomes to screen."),
            ]);
        }

        return new(
            [
                .. results
                    .Select(result => result.Fitted)
                    .OfType<ScreenedOutcome>()
                    .OrderByDescending(outcome => outcome.Fit.ProbabilityOfHigherHazard)
                    .ThenByDescending(outcome => outcome.Fit.LogHazardRatio.Lower),
            ],
            failed
        );
    }

    private static IEnumerable<string> Names(TrialSet data) =>
        data.Trials.Select(trial => trial.Name).Concat(data.HistoricalArms.Select(arm => arm.Name));

    private static (ScreenedOutcome? Fitted, Outcome? Failed) FitOne(
        Outcome outcome,
        AnalysisSettings settings,
        CancellationToken cancellation
    )
    {
        try
        {
            // Not every trial reports every outcome, so a subset names only those that this one has.
            var data = outcome.Data ?? throw new InputException(outcome.Problem ?? "It has no data.");
            string[] Present(IEnumerable<string> names) => [.. names.Where(name => Spelling.Find(name, Names(data)) is not null)];
            var own = settings with { Include = Present(settings.Include), Exclude = Present(settings.Exclude) };
            var plan =
                own.Include.Count > 0 || settings.Include.Count == 0
                    ? new AnalysisPlan(data, own)
                    : throw new InputException("None of the included trials reports it.");
            var history = plan.NeedsHistory ? HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: true, null, cancellation) : null;
            var fit = Fitter.Fit(plan, history, SamplingPlan.OneOfMany(own, data.Trials.Count), null, cancellation);
            var screened = new ScreenedOutcome(
                outcome.Name,
                fit with
                {
                    Borrowing = fit.Borrowing is null ? null : fit.Borrowing with { History = null },
                }
            );
            var sparse = new Notice(
                "too-sparse",
                "With fewer than five events, this outcome is too sparse to say anything: its figures come largely from the prior."
            );
            return (
                screened.TooSparse ? screened with { Fit = screened.Fit with { Warnings = [.. fit.Warnings, sparse] } } : screened,
                null
            );
        }
        catch (InputException exception)
        {
            return (null, outcome with { Problem = exception.Message });
        }
    }
}
