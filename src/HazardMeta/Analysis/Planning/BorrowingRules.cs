using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>When borrowing is possible, and why not otherwise.</summary>
internal static class BorrowingRules
{
    public static readonly Phrase EstimatedShape =
        "Borrowing cannot be combined with an estimated Weibull shape: the historical hazards mean something else at each shape, and a MAP prior holds no shape. "
        + Say($"Fix it with {Mention.EventTimes.Is("weibull(K)")}, or use {Mention.Borrow.Is("none")}.");

    /// <summary>Stratified borrowing at weight 0 is centred on the main trials, and needs no history.</summary>
    public static bool UsesMap(AnalysisSettings settings) =>
        settings.Borrow == BorrowingKind.NonStratified || (settings.Borrow == BorrowingKind.Stratified && settings.MapWeight > 0);

    /// <exception cref="InputException">The borrowing that the settings ask for is not possible.</exception>
    public static void Check(TrialSet data, FormedTrial[] trials, AnalysisSettings settings)
    {
        if (settings.Borrow != BorrowingKind.None)
        {
            InputException.ThrowIfAny([.. FindProblems(data, trials, settings)]);
        }
    }

    private static IEnumerable<Phrase> FindProblems(TrialSet data, FormedTrial[] trials, AnalysisSettings settings)
    {
        if (Array.TrueForAll(trials, trial => !trial.Form.HasBaseline()))
        {
            yield return Say(
                $"There is nothing to borrow for: every trial enters by its reported hazard ratio or its patients' own times, and so has no control hazard. Use {Mention.Borrow.Is("none")}."
            );
        }
        else if (settings.Anchor == Anchor.Within)
        {
            yield return Say(
                $"The within-trial model cannot borrow: it compares arms only within their own trial. Use {Mention.Anchor.Is("control")} to borrow, or {Mention.Borrow.Is("none")}."
            );
        }
        else if (settings.Anchor != Anchor.Control)
        {
            yield return Say(
                $"Borrowing needs {Mention.Anchor.Is("control")}. History tells of control hazards, but under {Mention.Anchor.Is(settings.Anchor)} the baseline is not the control hazard, "
                    + $"so the prior would land on the wrong quantity. Use {Mention.Anchor.Is("control")}, or {Mention.Borrow.Is("none")}."
            );
        }

        if (settings.EventTimes.Shape is null)
        {
            yield return EstimatedShape;
        }

        if (!UsesMap(settings))
        {
            yield break;
        }

        var saved = settings.MapPrior;
        if (saved is null && data.HistoricalArms.Count == 0)
        {
            yield return Say(
                $"{Mention.Borrow.Is(settings.Borrow!)} needs history, and the data have no historical arms. Mark them in a column named historical, give {Mention.MapPrior}, or use {Mention.Borrow.Is("none")}."
            );
        }
        else
        {
            var history = saved is null ? TrialForms.OfHistory(data, settings).Select(trial => trial.Arms[0].Arm).ToList() : null;
            bool hasDropout = history?.Exists(arm => arm.Leavers is not null) ?? saved!.Dropout is not null,
                isExposure = history?.TrueForAll(arm => arm is not CountedArm) ?? saved!.FromExposure;
            bool mainHasLeavers = Array.Exists(trials, trial => Array.Exists(trial.Arms, item => item.Arm.Leavers is not null));
            if (
                !hasDropout
                && !isExposure
                && (mainHasLeavers || Array.Exists(trials, trial => trial.Form is Evidence.Exposure or Evidence.TimeOnStudy))
            )
            {
                yield return Say(
                    $"The main trials report {(mainHasLeavers ? "drop-outs (z)" : "exposure or times on study, which allow for drop-outs,")} but the historical arms do not. Without drop-out their event hazard is biased low beside the main trials', which would inflate the hazard ratio. "
                        + $"Add z to the history{(mainHasLeavers ? ", remove it from the main trials too" : " or give it as exposure")}, or use {Mention.Borrow.Is("none")}."
                );
            }
            else if (isExposure && !mainHasLeavers && Array.Exists(trials, trial => trial.Form == Evidence.Counts))
            {
                yield return Say(
                    $"The history is given as exposure or with times on study, which allow for drop-outs, but no main trial reports them (z). The main trials' event hazards would be biased low beside the history's, which would hide harm. Add z or exposure to them, or use {Mention.Borrow.Is("none")}."
                );
            }
        }

        foreach (var problem in saved is null ? [] : FindProblems(saved, data.TimeUnit, settings.EventTimes, settings.Frailty))
        {
            yield return problem;
        }
    }

    private static IEnumerable<Phrase> FindProblems(MapPrior saved, TimeUnit? unit, EventTimes eventTimes, double frailty)
    {
        if (saved.TimeUnit is null)
        {
            yield return Say(
                $"The MAP prior has no time unit, so its hazards cannot be put on the scale of other data. Derive it again with {Mention.TimeUnit}."
            );
        }

        if (unit is null)
        {
            yield return Say(
                $"A saved MAP prior holds hazards per unit of time, and the unit of these data's follow-up is not known. Give it with {Mention.TimeUnit} days, weeks, months or years; the data need a follow-up column."
            );
        }

        if (eventTimes.Shape is not null && !Timings.AreSame(eventTimes, saved.EventTimes.In(saved.TimeUnit), unit))
        {
            yield return Say(
                $"The MAP prior was derived under {Mention.EventTimes.Is(saved.EventTimes)}, and this analysis has {eventTimes}. Use the same for both."
            );
        }

        if (frailty != saved.Frailty)
        {
            yield return Say(
                $"The MAP prior was derived under {Mention.Frailty.Is(saved.Frailty)}, and this analysis has {frailty}. Use the same for both."
            );
        }

        foreach (var problem in saved.FindProblems())
        {
            yield return problem;
        }
    }
}
