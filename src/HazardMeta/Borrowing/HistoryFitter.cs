using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Borrowing;

/// <summary>Fits the historical arms alone, and approximates their posterior by the mixtures of a MAP prior.</summary>
internal static class HistoryFitter
{
    private const int HistoryStream = -2,
        PredictionStream = -3;
    private const int MostFittedDraws = 10_000;
    private const double LargestMisfit = 0.05;

    public static MapResult Derive(
        TrialSet data,
        AnalysisSettings settings,
        bool oneOfMany,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        // A MAP prior serves the paper's model, and so has that model's timing unless another is stated.
        settings = settings with
        {
            Anchor = settings.StatedAnchor ?? Anchor.Control,
            EventTimes = settings.StatedEventTimes ?? EventTimes.Exponential,
        };
        if (settings.EventTimes.IsUnknown)
        {
            throw new InputException(
                $"A MAP prior describes hazards under one timing. State one, such as {Mention.EventTimes.Is(EventTimes.Exponential)}."
            );
        }

        if (settings.EventTimes is { IsObserved: true, Steps: [] })
        {
            throw new InputException(
                $"{Mention.EventTimes.Is(EventTimes.Observed)} needs trials with patients' own times, and a MAP prior describes historical arms alone. State the timing, or borrow from the arms themselves with {Mention.Fit}."
            );
        }

        var formed = TrialForms.OfHistory(data, settings);
        TrialForms.Check(formed, settings);
        InputException.ThrowIfAny([
            .. TrialForms.FindUntimed(settings.EventTimes.IsImmediate ? [] : formed, data.Origin, Say($"use {Mention.Borrow.Is("none")}")),
        ]);
        ModelArm[] arms = Array.ConvertAll(formed, trial => trial.Arms[0].Arm);
        if (arms.All(arm => arm.Events is null))
        {
            throw new InputException(
                arms.Length == 0
                    ? "The data have no historical arms. Mark them with 1 in a column named historical."
                    : Say(
                        $"No historical arm reports y (patients with the event), so there is nothing to borrow. Fill it in, or use {Mention.Borrow.Is("none")}."
                    )
            );
        }

        var (timing, meanOver) = Timings.Of(settings, formed, data.TimeUnit);
        var priors = new PriorChoice(settings, data.TimeUnit, timing);
        ModelArm[][] trials = [.. arms.Select(arm => new[] { arm })];
        var spec = new ModelSpec
        {
            Arms = new ArmTable(arms.Select(arm => new[] { (0, arm) })),
            Timing = settings.EventTimes.Shape is null ? throw new InputException(BorrowingRules.EstimatedShape) : timing,
            Event = priors.Hazard(PriorNames.Event, trials),
            Dropout = arms.Any(arm => arm.Leavers is not null) ? [priors.Hazard(PriorNames.ControlDropout, trials)] : [],
            Fatal = [priors.Fatal(PriorNames.ControlFatal, arms), null],
        };

        var own = settings with
        {
            Seed = RandomStream.Derive(settings.Seed, HistoryStream),
            Draws = settings.Draws is { } draws ? Math.Max(draws, MapResult.FewestDraws / settings.Chains) : null,
        };
        Effort.CheckSize(own, 0);
        var plan = oneOfMany ? Effort.OneOfMany(own, 0) : Effort.Single(own, 0) with { KeepsArms = false };
        return Approximate(data, settings, priors, spec, meanOver, plan.Sample(spec, progress, cancellation), plan.Threads, cancellation);
    }

    /// <summary>The warning that a prior is too wide to be worth borrowing; null if it is not.</summary>
    public static Notice? FindWideWarning(MapPrior prior, BorrowingKind? kind)
    {
        // The vague component gives a new trial's log hazard the variance (log 10)², and twice that with σ.
        const double Vague = HazardPrior.WeakScale * HazardPrior.WeakScale;
        bool IsWide(HazardMap? map) =>
            map is not null
            && (
                kind == BorrowingKind.Stratified
                    ? map.NewTrialVariance > Vague
                    : map.NewTrialVariance > 2 * Vague || map.PopulationMeanSd > HazardPrior.WeakScale
            );
        string? which = (IsWide(prior.Event), IsWide(prior.Dropout)) switch
        {
            (true, true) => "event and drop-out hazards",
            (true, _) => "event hazard",
            (_, true) => "drop-out hazard",
            _ => null,
        };
        return which is null
            ? null
            : new(
                "map-wide",
                $"The MAP prior of the {which} is wider than the vague component: the history is too scant or too varied to add anything there.",
                $"Consider {Mention.Borrow.Is("none")}."
            );
    }

    private static MapResult Approximate(
        TrialSet data,
        AnalysisSettings settings,
        PriorChoice priors,
        ModelSpec spec,
        double? meanOver,
        Samples samples,
        int threads,
        CancellationToken cancellation
    )
    {
        int every = (samples.Convergence.Draws + MostFittedDraws - 1) / MostFittedDraws;
        double[] Thinned(string name) => [.. samples.Table[name].Where((_, i) => i % every == 0)];

        HazardPrior[] hazards = [spec.Event, .. spec.Dropout];
        var fits = Work.Map(
            hazards.Length,
            threads,
            i =>
                HazardMixtures.Fit(
                    Thinned(PriorNames.Mean(hazards[i].Name)),
                    Thinned(PriorNames.Sd(hazards[i].Name)),
                    new RandomStream(RandomStream.Derive(settings.Seed, PredictionStream, i))
                ),
            null,
            cancellation
        );
        var fatal = spec.Fatal[0] is null ? null : new BetaMixtureFit(Thinned(PriorNames.ControlFatal));
        var fatalParts = fatal?.Fit(2);
        var prior = new MapPrior(
            data.TimeUnit is null ? null : TimeUnit.Years,
            spec.Shape,
            spec.Trials,
            fits[0].Map,
            fits.ElementAtOrDefault(1)?.Map,
            fatalParts
        )
        {
            Frailty = spec.Frailty,
            FromExposure = spec.AllArms.All(arm => arm is not CountedArm),
            EventTimes = settings.EventTimes.In(data.TimeUnit),
            MeanOver = meanOver,
        };
        double misfit = Math.Max(fits.Max(fit => fit.Misfit), fatal?.Misfit(fatalParts!) ?? 0);
        return new MapResult
        {
            Data = data,
            Settings = settings,
            Priors = priors.Used,
            DataCentredPriors = priors.DataCentred,
            UsesPriorSet = priors.UsesSet,
            Arms = TrialForms.OfHistory(data, settings),
            Prior = prior,
            Parameters = samples.Monitored,
            Draws = PosteriorDraws.Of(samples, trials: 0),
            NewTrialDraws = hazards
                .Zip(fits)
                .ToDictionary(pair => pair.First.Name, IReadOnlyList<double> (pair) => pair.Second.NewTrialDraws),
            Misfit = misfit,
            Convergence = samples.Convergence,
            Warnings =
            [
                .. ConvergenceWarnings.Find(samples, spec),
                .. priors.Warnings,
                .. spec.Timing.IsImmediate ? [] : TimesOnStudy.Warnings(TrialForms.OfHistory(data, settings)),
                .. FindWarnings(spec, prior, settings.Borrow, misfit, samples.Convergence),
            ],
        };
    }

    private static IEnumerable<Notice> FindWarnings(
        ModelSpec spec,
        MapPrior prior,
        BorrowingKind? kind,
        double misfit,
        Convergence convergence
    )
    {
        if (misfit > LargestMisfit + 1.5 / Math.Sqrt(Math.Max(1, convergence.SmallestEss)))
        {
            yield return new(
                "map-misfit",
                Invariant($"A mixture departs from its draws by {misfit:F2} in probability."),
                $"Look at the figure of the MAP prior ({Mention.Report}) before relying on it."
            )
            {
                Figures = [("misfit", misfit)],
            };
        }

        if (!spec.HasEvents(0))
        {
            yield return new(
                "no-historical-events",
                "No historical arm had an event. They only bound the event hazard from above; the rest of the MAP prior comes from the baseline priors."
            );
        }

        if (spec.Dropout.Length == 0 && !prior.FromExposure && !spec.Timing.IsImmediate)
        {
            yield return new(
                "no-historical-dropout",
                "No historical arm reports drop-outs, so their drop-out is taken as zero. This prior suits only main trials that do not report them either."
            );
        }

        if (FindWideWarning(prior, kind) is { } wide)
        {
            yield return wide;
        }
    }
}
