using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Holds a fit that shares baselines between trials against the within-trial model, and looks in the data for why they part.</summary>
internal static class WithinComparison
{
    public const string Differs = "differs-within-trials";
    /// <summary>Whether the medians lie more than one within-trial standard deviation apart.</summary>
    public static bool AreApart(Summary here, Summary within) => Math.Abs(here.Median - within.Median) > within.Sd;

    public static IEnumerable<Notice> Warnings(Fitted fit, Phrase? problem)
    {
        if (problem is not null)
        {
            yield return new(
                "no-within-trial",
                "This result cannot be checked against the comparisons within trials, because that model cannot be fitted.",
                problem
            );
        }
        else if (fit.WithinTrial is { Converged: false })
        {
            yield return new(
                "within-not-converged",
                "The within-trial model beside this one did not converge, so its figures are rough and were not compared with these.",
                $"Run it in full with {Mention.Anchor.Is("within")}."
            );
        }
        else if (
            fit.WithinTrial is { } within
            && fit.Convergence.Converged
            && Pairs(fit, within).Where(pair => AreApart(pair.Here, pair.Within)).ToList() is [_, ..] apart
        )
        {
            var causes = Causes(fit, apart[0].IsRatio ? Math.Sign(apart[0].Gap) : 0).ToList();
            yield return new(
                Differs,
                $"The within-trial model, which rests on randomisation alone, disagrees: {string.Join("; ", apart.Take(6))}{(apart.Count > 6 ? Invariant($"; and {apart.Count - 6} more") : "")}. "
                    + (
                        causes.Count > 0
                            ? $"The likely {(causes.Count == 1 ? "cause" : "causes")}: {string.Join("; and ", causes)}."
                            : "No single cause stands out in the data; this model also compares arms across trials, by taking their baseline hazards to be alike."
                    ),
                $"Report {Mention.Anchor.Is("within")} beside this result, or in its place."
            );
        }
    }

    private static IEnumerable<Pair> Pairs(Fitted fit, WithinTrialEstimate within) =>
        [
            new("the hazard ratio", fit.Effects[0].LogHazardRatio!, within.LogHazardRatio, true),
            .. from column in fit.Subgroups
            from level in column.Value
            from other in within.Subgroups[column.Key]
            where other.Name.Equals(level.Name, StringComparison.OrdinalIgnoreCase)
            select new Pair($"the hazard ratio where {column.Key} = {level.Name}", level.LogHazardRatio, other.LogHazardRatio, true),
            .. fit.Coefficients.Select(pair => new Pair(
                $"the coefficient of {pair.Key}",
                pair.Value,
                within.Coefficients[pair.Key],
                false
            )),
        ];

    // Only what would push the estimate the way that it lies is named. A direction of 0 is either.
    private static IEnumerable<string> Causes(Fitted fit, int direction)
    {
        var spec = fit.Model.AtShape(fit.Shape);
        bool Pushes(double shift) => Math.Abs(shift) > 0.1 && shift * direction >= 0;
        static double Events(PlacedArm[] trial) => trial.Sum(placed => (double)(placed.Arm.Events ?? 0));
        static string Percent(double share) => Invariant($"{100 * share:F0}%");
        double Time(PlacedArm[] trial) => trial.Sum(placed => spec.TimeAtRisk(placed.Arm));

        double Rate(IEnumerable<ModelArm> arms) =>
            (arms.Sum(arm => (double?)arm.Events) + 0.5 ?? 0) / arms.Where(arm => arm.Events is not null).Sum(spec.TimeAtRisk);

        var complete = Array.FindAll(spec.Arms.Trials, trial => Array.TrueForAll(trial, placed => placed.Arm.Events is not null));
        double events = complete.Sum(Events),
            all = spec.Arms.Trials.Sum(Events);
        if (events > 0)
        {
            double overall = complete.Sum(trial => spec.TimeAtRisk(trial[1].Arm)) / complete.Sum(Time),
                atEvents = complete.Sum(trial => Events(trial) * spec.TimeAtRisk(trial[1].Arm) / Time(trial)) / events;
            if (Pushes(Math.Log(atEvents / (1 - atEvents) * (1 - overall) / overall)))
            {
                yield return $"allocation varies with risk (the treatment has {Percent(overall)} of all time at risk, but {Percent(atEvents)} when trials are weighted by their events)";
            }
        }

        foreach (var levels in spec.Moderators.Where(column => column.Level is not null).GroupBy(column => column.Column))
        {
            int side = fit.Settings.Anchor == Anchor.Treatment ? 1 : 0;
            var rates = levels
                .Select(level =>
                    (level.Level, Rate: Rate(spec.Arms.Trials.Where((_, i) => level.Values[i] > 0).Select(trial => trial[side].Arm)))
                )
                .Where(level => double.IsFinite(level.Rate))
                .OrderBy(level => level.Rate)
                .ToList();
            if (rates.Count > 1 && rates[^1].Rate > 3 * rates[0].Rate)
            {
                yield return Invariant(
                    $"risk varies with {levels.Key} ({(side == 0 ? "control" : "treatment")} events are about {rates[^1].Rate / rates[0].Rate:F0} times as frequent in '{rates[^1].Level}' as in '{rates[0].Level}'), and this model pulls the baselines together"
                );
            }
        }

        if (
            fit.Borrowing is { Weights: [{ PosteriorWeight: > 0.1 }, ..] } borrowing
            && Rate(spec.Arms.Under(0)) is var current
            && double.IsFinite(current)
        )
        {
            double history = RobustPriors.History(borrowing.Prior, PriorNames.Event, fit.Settings).NewTrialMedian - Math.Log(current);
            if (Pushes(-history))
            {
                yield return $"history (the event hazard that is borrowed is {Estimate.Format(Math.Exp(Math.Min(history, 700)))} times that of the current control arms)";
            }
        }

        if (spec.AllArms.Any(arm => arm.IsBounded))
        {
            yield return "some counts are only bounded, and the within-trial model undoes less of the selection that a reporting threshold makes";
        }

        double withoutZ = spec
            .Arms.Trials.Where(trial => Array.Exists(trial, placed => placed.Arm is { Leavers: null } and not ExposedArm))
            .Sum(Events);
        if (spec.Dropout.Length > 0 && withoutZ > 0.1 * all)
        {
            yield return $"{Percent(withoutZ / all)} of the events are in trials where z is unknown in an arm, and this model takes that arm's drop-out from other trials";
        }

        if (
            spec.Arms.Trials.Count(trial =>
                trial.Count(placed => placed.Arm.Events is not null) == 1 && !Array.Exists(trial, placed => placed.Arm.IsBounded)
            )
            is > 0
                and var halves
        )
        {
            yield return Invariant(
                $"{halves} of the trials {(halves == 1 ? "reports" : "report")} y in one arm only ({all - events} of the {all} events), and this model compares such an arm with other trials' arms"
            );
        }
    }

    private sealed record Pair(string Name, Summary Here, Summary Within, bool IsRatio)
    {
        public double Gap => (Here.Median - Within.Median) / Within.Sd;

        public override string ToString() =>
            Invariant($"{Name} is {Show(Within)} there and {Show(Here)} here, {Math.Abs(Gap):F1} standard deviations apart");

        private Estimate Show(Summary log) => IsRatio ? log.Exp() : new(log.Median, log.Lower, log.Upper);
    }
}
