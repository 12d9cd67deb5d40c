using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The running text of a report's results.</summary>
internal static class ResultProse
{
    public static string Trials(FitResult fit, Names names)
    {
        var (trials, arms) = (fit.Data.Trials, fit.Data.Arms.ToArray());
        var counted = trials.Where(ClassicalEstimates.HasTable).ToList();
        string Side(Func<Trial, Arm> arm) =>
            Invariant($"{counted.Sum(trial => (long?)arm(trial).Events):N0} of {counted.Sum(trial => (long)arm(trial).Patients):N0}");
        int none = counted.Count(trial => trial.Control.Events + trial.Treatment.Events == 0);
        return Words.Sentences(
            $"The analysis included {Size(trials.Count, arms)}{(fit.Borrowing is { } borrowing ? $", and borrowed from {Words.Count(borrowing.Prior.HistoricalArms, "historical control arm")}" : "")}.",
            counted is []
                ? null
                : $"{(counted.Count < trials.Count ? $"In the {Words.Count(counted.Count, "trial")} with counts for both arms, the" : "The")} event occurred in {Side(trial => trial.Treatment)} patients in the {names.Treatment} arms and in {Side(trial => trial.Control)} in the {names.Control} arms{(none > 0 ? $"; {Words.Count(none, "trial")} had no event" : "")}.",
            FollowUp(arms, fit.Data.TimeUnit)
        );
    }

    public static string Trials(NetworkResult network) =>
        Words.Sentences(
            $"The analysis included {Size(network.Data.Trials.Count, [.. network.Data.Arms])}.",
            network.Data.IsOneDrug
                ? null
                : Invariant(
                    $"Of the {Words.Count(network.Comparisons.Count, "pair")} of treatments, {network.Comparisons.Count(pair => pair.DirectTrials > 0)} had been compared directly ({FigureNumbers.See("network")})."
                ),
            FollowUp([.. network.Data.Arms], network.Data.TimeUnit)
        );

    public static string Effect(FitResult fit) =>
        Words.Sentences([
            $"The hazard ratio was {Words.Credible(fit.HazardRatio, fit.Settings.Level)}{(Words.AverageTrial(fit.Fitted) is { } where ? ", " + where : "")}, as {FigureNumbers.See("forest")} shows.",
            $"The probability that it exceeds 1 was {Words.Probability(fit.ProbabilityOfHigherHazard)}{string.Concat(fit.Margins.Select(margin => Invariant($", and that it exceeds {margin.Margin}, {Words.Probability(margin.ProbabilityAbove)}")))}.",
            Heterogeneity(fit.Heterogeneity, $", and the hazard ratio predicted for a new trial was {fit.PredictedHazardRatio}"),
            fit.WithinTrial is { } within ? $"The comparisons within trials alone gave {Words.Ratio(within)}." : null,
            fit.Timing switch
            {
                { Differ: true } timing =>
                    $"{(fit.Model.IsWithin ? "The" : "Within trials, the")} ratio would be {TimingWords.Three(timing)}.",
                { TimeAtRiskRatio: not null } when fit.Forms.Any(form => form != Evidence.Patients) => TimingSections.MattersLittle(
                    fit.Fitted
                ),
                _ => null,
            },
            EffectSections.Paper(fit) is { } paper ? $"The model as it was published gave {paper}." : null,
        ]);

    public static string? Heterogeneity(Summary? spread, string more = "") =>
        spread is null ? null : $"The standard deviation of the log hazard ratios between trials was {Words.Interval(spread)}{more}.";

    private static string Size(int trials, Arm[] arms) =>
        Words.Count(trials, "trial")
        + (Array.TrueForAll(arms, arm => arm.Patients > 0) ? $" with {Words.Count(arms.Sum(arm => (long)arm.Patients), "patient")}" : "");

    private static string? FollowUp(Arm[] arms, TimeUnit? unit) =>
        unit is null
        || arms.Where(arm => arm is { HasFollowUp: true, Times: null }).Select(arm => arm.FollowUp).ToList() is not [_, ..] times
            ? null
            : $"{(times.Count < arms.Length ? "Where it was reported, follow-up" : "Follow-up")} {(times.Min() < times.Max() ? $"ranged from {Words.Number(times.Min())} to" : "was")} {Words.Time(new(times.Max(), unit))}.";
}
