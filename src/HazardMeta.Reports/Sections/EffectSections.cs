using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a fit's treatment effect: the finding, what it means in risks, and how it varies.</summary>
internal static class EffectSections
{
    /// <summary>The estimate, and what it means.</summary>
    public static string Finding(FitResult fit, Names? names = null)
    {
        names ??= new();
        return DependsOnTiming(fit)
            ? Words.Sentences(
                Reading(fit, names),
                $"{Size(fit)}, the hazard ratio against {names.Control} is {TimingWords.Three(fit.Timing!)}. Allowing for all three, it is {Words.Credible(fit.HazardRatio, fit.Settings.Level)}.",
                Qualifications(fit)
            )
            : Words.Sentences($"{Statement(fit, names)}.", Reading(fit, names), Qualifications(fit));
    }

    /// <summary>The finding in one sentence, with any condition on which it rests.</summary>
    public static string InOneSentence(FitResult fit, Names names)
    {
        if (DependsOnTiming(fit))
        {
            return Reading(fit, names);
        }

        string condition =
            !fit.Convergence.Converged ? ", but the sampler did not converge"
            : RestsOnPrior(fit) ? ", and rests largely on the prior"
            : fit.Timing?.DependsOnTiming == true ? ", if the hazard is constant"
            : "";
        return $"{Statement(fit, names)}{condition}.";
    }

    /// <summary>The same for a terminal, where the estimate stands above it and the warnings below it.</summary>
    public static string Meaning(FitResult fit, Names names) =>
        Words.Sentences(
            fit.Timing is { DependsOnTiming: true } && fit.Convergence.Converged ? null : Reading(fit, names),
            Qualifications(fit, repeatsWarnings: false)
        );

    private static string Size(FitResult fit) =>
        $"{(fit.Forms.Count == 1 ? "In" : "Across")} {Words.Size(fit.Forms, fit.Data.Events, fit.Data.Origin)}";

    private static string Statement(FitResult fit, Names names)
    {
        string estimate = Words.IsOneSided(fit)
            ? $"{Words.Ratio(fit)}, by its {Words.Percent(fit.Settings.Level)} credible interval"
            : $"estimated at {Words.Credible(fit.HazardRatio, fit.Settings.Level)}";
        string caveat =
            !fit.Warns(WithinComparison.Differs) ? ""
            : WithinComparison.AreApart(fit.LogHazardRatio, fit.WithinTrial!.LogHazardRatio)
                ? $", but the comparisons within trials alone give {fit.WithinTrial.HazardRatio}"
            : ", but on the subgroups or covariates the comparisons within trials alone disagree with this model";
        return $"{Size(fit)}, the hazard ratio{names.For} with {names.Treatment} against {names.Control} is {estimate}{caveat}";
    }

    private static bool DependsOnTiming(FitResult fit) => fit.Convergence.Converged && TimingWords.DecidesDirection(fit.Timing);

    private static bool RestsOnPrior(FitResult fit) => fit.Warns("no-events") || fit.Warns("one-sided-events");

    private static string Reading(FitResult fit, Names names)
    {
        var ratio = fit.HazardRatio;
        static string Fold(double factor) =>
            factor < 2
                ? Invariant($"by more than {Math.Ceiling(100 * (factor - 1)):F0}%")
                : $"more than {Estimate.FormatRatio(factor)}-fold";
        string reading =
            !fit.Convergence.Converged ? "The sampler did not converge, so these figures must not be relied on."
            : RestsOnPrior(fit)
                ? $"At least one side had no events, so these figures rest largely on the prior{(fit.Borrowing is null ? "" : " and the historical controls")}."
            : fit.Timing is { DependsOnTiming: true } timing ? TimingSections.Reading(fit.LogHazardRatio, timing)
            : fit.IsBorderline
                ? "One end of the interval is at 1, within Monte Carlo error: the evidence of a difference in hazard is borderline."
            : fit.Warns(WithinComparison.Differs)
                ? $"The interval {(ratio.Excludes(1) ? "excludes" : "includes")} 1, but part of this result comes from comparisons across trials, which randomisation does not protect."
            : ratio.Excludes(1)
                ? $"The interval excludes 1: under the model and its priors, the data point to a {(ratio.Lower > 1 ? "higher" : "lower")} hazard with {names.Treatment}."
            : fit.Margins.Count + fit.Coefficients.Count + fit.AllSubgroups.Count > 0 || ratio.Upper > 1000
                ? "The interval includes 1, so a difference in hazard is not established."
            : $"The interval includes 1, so a difference in hazard is not established. It rules out that {names.Treatment} raises the hazard {Fold(ratio.Upper)}{(fit.Heterogeneity is null ? "" : " in the average trial")}.";
        return DependsOnTiming(fit)
            ? $"Whether {names.Treatment} raises or lowers the hazard{names.For} depends on when events happen, which these data do not show."
            : Words.Sentences(reading, TimingWords.Widening(fit.Timing, names.Treatment, names.Control));
    }

    private static string Qualifications(FitResult fit, bool repeatsWarnings = true)
    {
        bool isSound = fit.Convergence.Converged && !RestsOnPrior(fit);
        var odds = ClassicalEstimates.MantelHaenszel(fit.Data, fit.Settings.Level);
        static int Side(Estimate ratio) => (ratio.Lower > 1 ? 1 : 0) - (ratio.Upper < 1 ? 1 : 0);
        return Words.Sentences(
            OneTrial(fit.Fitted),
            SubgroupSections.Finding(fit),
            isSound && Margins(fit.Effect, fit.Warns(WithinComparison.Differs) ? fit.WithinTrial : null) is [_, .. var margins]
                ? margins
                : null,
            isSound && odds is not null && Side(odds) != Side(fit.HazardRatio)
                ? $"The Mantel-Haenszel odds ratio{Words.TabledTrials(fit.Data)}, which ignores time at risk{(fit.Heterogeneity is null ? "" : " and heterogeneity")}, falls differently against 1: {odds}."
                : null,
            repeatsWarnings && fit.Warns(Periods.Differ)
                ? "In the patients' own times the ratio changes over follow-up, so this is an average over time."
                : null,
            repeatsWarnings && fit.Warns(LargestTrial.Differs) && LargestTrial.Find(fit.Fitted) is var (name, _, own)
                ? $"But the largest trial, '{name}', disagrees: alone it gives {own}."
                : null
        );
    }

    /// <summary>What a common effect from one trial does not show; null for any other fit.</summary>
    public static string? OneTrial(Fitted fit) =>
        fit.Model is { Trials: 1, Heterogeneity: null }
            ? "This speaks of that one trial: it does not allow for other trials differing from it."
            : null;

    /// <summary>The paper's model with what sets it apart, where that stands beside a fit; and else null.</summary>
    public static string? Paper(FitResult fit)
    {
        if (fit.PaperModel is not { } paper)
        {
            return null;
        }

        string timing = fit.Settings.EventTimes.IsUnknown ? " and a constant hazard" : "",
            history = paper.HistoricalArms > 0 ? $", borrowing from {Words.Count(paper.HistoricalArms, "historical arm")}" : "";
        return $"{Words.Ratio(paper)}, with baseline hazards shared between trials{timing}{history}";
    }

    /// <summary>What a terminal says below the headline; nothing if the ratio needs no such word.</summary>
    public static Block[] Remarks(FitResult fit) =>
        Words.Sentences(TimingWords.Widening(fit.Timing), OneTrial(fit.Fitted), SubgroupSections.Finding(fit)) is not "" and var text
            ? [new Paragraph(text) { Advice = fit.Timing?.WidensInterval == true ? TimingWords.HowToState : "" }]
            : [];

    /// <summary>Where an interval lies against a margin: −1, 0 or 1. Null if Monte Carlo error, the timing or a comparison within trials leaves that open.</summary>
    public static int? Side(TreatmentResult effect, double margin, WithinTrialEstimate? within = null) =>
        !effect.LogHazardRatio!.EndsNear(Math.Log(margin))
        && (effect.Timing is { DependsOnTiming: true } timing ? new[] { timing.Immediate, timing.Late } : [])
            .Append(within)
            .OfType<WithinTrialEstimate>()
            .Select(other => other.LogHazardRatio)
            .Append(effect.LogHazardRatio)
            .Select(log => log.SideOf(Math.Log(margin)))
            .Distinct()
            .ToList()
            is [var side]
            ? side
            : null;

    /// <summary>A sentence on each margin, after a space.</summary>
    public static string Margins(TreatmentResult effect, WithinTrialEstimate? within = null) =>
        string.Concat(
            effect.Margins.Select(each =>
                Side(effect, each.Margin, within) switch
                {
                    < 0 => Invariant($" A hazard ratio of {each.Margin} or more is ruled out."),
                    > 0 => Invariant($" The whole interval lies above the margin of {each.Margin}."),
                    0 => Invariant(
                        $" A hazard ratio of {each.Margin} is not ruled out: the probability of a higher one is {Words.Probability(each.ProbabilityAbove)}."
                    ),
                    _ when effect.LogHazardRatio!.EndsNear(Math.Log(each.Margin)) => Invariant(
                        $" One end of the interval is at the margin of {each.Margin}, within Monte Carlo error."
                    ),
                    _ => Invariant($" These analyses disagree on where the interval lies against the margin of {each.Margin}."),
                }
            )
        );

    /// <summary>How far the within-trial figures can be trusted where counts are bounded; null if none are.</summary>
    public static string? Bounds(Fitted fit) =>
        fit.Model.AllArms.Count(arm => arm.IsBounded) is > 0 and var arms
            ? $"in {Words.Count(arms, "arm")}. Comparisons within trials undo only part of the selection that a reporting threshold makes; shared baselines undo more, and can overshoot"
            : null;

    /// <summary>What a heading or a table must say beside the bare ratio; empty if nothing.</summary>
    public static string Proviso(FitResult fit) =>
        !fit.Convergence.Converged ? " (NOT CONVERGED)"
        : fit.Timing?.DependsOnTiming == true ? " (IF THE HAZARD IS CONSTANT)"
        : "";

    public static Facts Headline(FitResult fit)
    {
        string? odds = Words.OddsRatio(fit);
        return Facts.Known([
            (
                "Within trials only",
                fit.WithinTrial is { } within ? Words.Ratio(within) + (odds is null ? "" : $"; Mantel-Haenszel odds ratio {odds}") : null
            ),
            ("Mantel-Haenszel odds ratio", fit.WithinTrial is null ? odds : null),
            ("Bounded counts", Bounds(fit.Fitted)),
            .. TimingSections.Facts(fit),
            ("Probability of HR above 1", Words.Probability(fit.ProbabilityOfHigherHazard)),
            .. fit.Margins.Select(margin =>
                (Invariant($"Probability of HR above {margin.Margin}"), (string?)Words.Probability(margin.ProbabilityAbove))
            ),
            (
                "Heterogeneity (sd of the log)" + (fit.Coefficients.Count + fit.Subgroups.Count > 0 ? ", remaining" : ""),
                fit.Heterogeneity is null ? null : Words.Interval(fit.Heterogeneity)
            ),
            (
                "Hazard ratio in a new trial",
                fit.Heterogeneity is null
                    ? null
                    : $"{fit.PredictedHazardRatio}{(Words.AverageTrial(fit.Fitted) is { } where ? ", " + where : "")}"
            ),
            ("The paper's model", Paper(fit) is { } paper ? Say($"{paper} ({Mention.Anchor.Is(Anchor.Control)})") : null),
        ]);
    }
}
