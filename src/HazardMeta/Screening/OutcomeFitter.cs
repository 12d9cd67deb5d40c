using System.Collections.Concurrent;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Quadrature;

namespace HazardMeta.Screening;

/// <summary>The first stage of a screen. Most rare outcomes have the very counts of another, and these share one fit. Thread-safe.</summary>
internal sealed class OutcomeFitter
{
    private static readonly Notice Sparse = new(
        "too-sparse",
        "With fewer than five events, this outcome is too sparse to say anything: its figures come largely from the prior."
    );

    private static readonly Notice Unseen = new(
        "timing-unobserved",
        "The patients' own times have too few events to show when they happen, so the other trials take the timing that they would without them."
    );

    private readonly AnalysisSettings settings;
    private readonly Engine engine = new(new ArmCurves(keepsOnlyRepeated: true));
    private readonly HashSet<string> classesWithTerms;
    private readonly ConcurrentDictionary<Counts, Lazy<(FitResult, OutcomeCurves?)>> known = [];

    // Outcomes that a reader gave the very same data need not even be planned again.
    private readonly ConcurrentDictionary<(TrialSet, Duration?), (FitResult, OutcomeCurves?)> planned = [];

    /// <exception cref="InputException">The settings are wrong, or do not suit a screen of these outcomes.</exception>
    public OutcomeFitter(IReadOnlyList<Outcome> outcomes, AnalysisSettings settings)
    {
        this.settings = settings;
        classesWithTerms = new(
            outcomes.Where(outcome => !IsNamedAsClass(outcome)).Select(outcome => outcome.Class).OfType<string>(),
            StringComparer.OrdinalIgnoreCase
        );
        if (settings.MapPrior is not null && outcomes.Count > 1)
        {
            throw new InputException(
                "A saved MAP prior describes one outcome, so it cannot serve a screen of several. Put each outcome's historical arms in the data instead."
            );
        }

        // A column that cannot divide the patients is one fault, and not one for each outcome.
        foreach (string column in settings.Subgroups)
        {
            outcomes.FirstOrDefault(outcome => outcome.Data is not null)?.Data!.Origin.Divide(column);
        }

        var names = new Lazy<List<string>>(() =>
            [
                .. outcomes
                    .SelectMany(outcome => outcome.Data is null ? [] : Names(outcome.Data).Concat(outcome.Data.Origin.SetAside))
                    .Distinct(),
            ]
        );
        InputException.ThrowIfAny([
            .. settings
                .Include.Concat(settings.Exclude)
                .Where(name => Spelling.Find(name, names.Value) is null)
                .Select(name => $"No trial is named '{name}'.{Spelling.Suggest(name, names.Value)}"),
        ]);
    }

    public ScreenDetail Detail { get; init; }

    /// <summary>The outcome's fit, with its likelihood for the second stage if the within-trial model can take it; or else its problem.</summary>
    public (ScreenedOutcome? Fitted, OutcomeCurves? Curves, Outcome? Failed) Fit(Outcome outcome, CancellationToken cancellation)
    {
        try
        {
            var data = outcome.Data ?? throw new InputException(outcome.Faults is [] ? ["It has no data."] : outcome.Faults);
            var (fit, curves) = planned.GetOrAdd((data, outcome.Onset), _ => Fit(data, outcome.Onset, cancellation));
            var screened = new ScreenedOutcome(outcome.Name, SubgroupsOfPatients.AddTo(fit, data, settings))
            {
                Class = outcome.Class,
                Family = outcome.Family,
                OwnTail = outcome.Overlaps ? 1 - curves?.ByTiming.Min(curve => curve.AboveOne) : null,
                AdjustedRiskDifference = ClassicalEstimates.AdjustedRiskDifference(fit.Data, settings.Level),
                RateDifference = ClassicalEstimates.RateDifference(fit.Data, settings.Level),
                IsWholeClass = IsNamedAsClass(outcome) && classesWithTerms.Contains(outcome.Name),
            };
            return (
                screened.TooSparse ? screened with { Fit = screened.Fit.Warning(Sparse) } : screened,
                screened.IsWholeClass || outcome.Overlaps ? null : curves,
                null
            );
        }
        catch (InputException exception)
        {
            return (null, null, outcome.Failed(exception.Faults) with { Data = outcome.Data });
        }
    }

    // Apart from its caller, so that it holds no posterior.
    private static Func<CancellationToken, Posterior> Solver(AnalysisPlan plan, Effort effort, Engine engine) =>
        Details.Remembering(cancellation => engine.Solve(plan, plan.Within.Spec, effort, null, cancellation));

    private static bool IsNamedAsClass(Outcome outcome) => outcome.Name.Equals(outcome.Class, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> Names(TrialSet data) =>
        data.Trials.Select(trial => trial.Name).Concat(data.HistoricalArms.Select(arm => arm.Name));

    private (FitResult, OutcomeCurves?) Fit(TrialSet data, Duration? onset, CancellationToken cancellation)
    {
        // Not every trial reports every outcome, so a subset names only those that this one has.
        string[] Present(IEnumerable<string> names) => [.. names.Where(name => Spelling.Find(name, Names(data)) is not null)];
        bool isUnseen =
            onset is null && settings.EventTimes.IsObserved && data.Arms.Sum(arm => arm.Times?.Events) < ObservedTimes.PerPiece;
        var own = settings with
        {
            Include = Present(settings.Include),
            Exclude = Present(settings.Exclude),
            StatedEventTimes =
                onset is not null ? EventTimes.Early(onset)
                : isUnseen ? null
                : settings.StatedEventTimes,
        };
        var plan =
            own.Include.Count > 0 || settings.Include.Count == 0
                ? new AnalysisPlan(data, own)
                : throw new InputException("None of the included trials reports it.");
        var job = new Lazy<(FitResult, OutcomeCurves?)>(() => Fit(plan, cancellation));
        var (fit, curves) = (
            plan.Settings.Covariates.Count + plan.Settings.Subgroups.Count > 0
                ? job
                : known.GetOrAdd(new(plan.Data, plan.Settings.EventTimes), job)
        ).Value;
        fit = isUnseen && fit.Forms.Any(form => form.IsCounted()) ? fit.Warning(Unseen) : fit;
        return (fit with { Fitted = fit.Fitted with { Plan = plan } }, curves);
    }

    private (FitResult, OutcomeCurves?) Fit(AnalysisPlan plan, CancellationToken cancellation)
    {
        var history = plan.NeedsHistory ? HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: true, null, cancellation) : null;
        var effort = Effort.OneOfMany(plan.Settings, plan.Data.Trials.Count) with { IsBrief = Detail == ScreenDetail.RatiosAlone };
        bool defers =
            Detail != ScreenDetail.Whole
            && plan.Settings.Anchor == Anchor.Within
            && (effort.IsBrief || ExactPosterior.Suits(plan.Within.Spec));
        var again = defers ? Solver(plan, effort, engine) : null;
        var (fitted, posterior) = new Fitter(plan, effort, engine, cancellation).Fit(history, null, again);
        var fit = ComparisonSummary.Of(fitted, posterior, history, effort, engine, cancellation, again);
        return (
            fit with
            {
                Fitted = fit.Fitted with { Borrowing = fit.Borrowing is null ? null : fit.Borrowing with { History = null } },
            },
            OutcomeCurves.Of(fitted, posterior, cancellation)
        );
    }

    // All that a fit without moderators takes from its data.
    private sealed record Counts(TrialSet Data, EventTimes Times)
    {
        private IEnumerable<(string, Arm, Arm)> Trials => Data.Trials.Select(trial => (trial.Name, trial.Control, trial.Treatment));

        public bool Equals(Counts? other) =>
            other is not null
            && Trials.SequenceEqual(other.Trials)
            && Times == other.Times
            && Data.TimeUnit == other.Data.TimeUnit
            && Data.HistoricalArms.SequenceEqual(other.Data.HistoricalArms)
            && Data.Warnings.SequenceEqual(other.Data.Warnings);

        public override int GetHashCode() => Trials.Aggregate(0, HashCode.Combine);
    }
}
