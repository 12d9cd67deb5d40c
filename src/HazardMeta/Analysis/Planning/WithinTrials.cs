using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The rules of the within-trial model: which arms and counts it uses, and the priors of its baselines.</summary>
internal static class WithinTrials
{
    /// <summary>The trial's arms as the model takes them: without those that lack both y and a ratio, unless they stand beside a bounded one, and with z only if all the rest have it.</summary>
    public static (int Treatment, ModelArm Arm)[] Usable(IEnumerable<(int Treatment, ModelArm Arm)> trial)
    {
        bool hasBound = trial.Any(item => item.Arm.IsBounded);
        (int Treatment, ModelArm Arm)[] arms =
        [
            .. trial
                .Select(item =>
                    hasBound && item.Arm is { TellsOfEvents: false, Patients: > 0 }
                        ? (
                            item.Treatment,
                            item.Arm with
                            {
                                EventsAtMost = item.Arm.Patients,
                                Leavers = item.Arm.DropOuts,
                                FatalEvents = null,
                            }
                        )
                        : item
                )
                .Where(item => item.Item2 is ContrastArm or { TellsOfEvents: true }),
        ];
        return Array.TrueForAll(arms, item => item.Arm.Leavers is not null)
            ? arms
            : Array.ConvertAll(arms, item => (item.Treatment, item.Arm with { Leavers = null }));
    }

    /// <summary>The trials with the median follow-up of the others wherever theirs is unknown, and the warning that says so.</summary>
    public static (FormedTrial[] Trials, Notice[] Warnings) Timed(FormedTrial[] trials)
    {
        if (trials.Where(TrialForms.IsUntimed).Select(trial => trial.Name).ToList() is not [_, ..] names)
        {
            return (trials, []);
        }

        double[] known =
        [
            .. trials
                .Where(trial => !TrialForms.IsUntimed(trial))
                .Select(trial => trial.Arms.Average(item => item.Arm.Length))
                .OfType<double>(),
        ];
        double median = known is [] ? 1 : new SortedDraws(known).Quantile(0.5);
        return (
            Array.ConvertAll(
                trials,
                trial =>
                    TrialForms.IsUntimed(trial)
                        ? trial with
                        {
                            Arms = Array.ConvertAll(
                                trial.Arms,
                                item => (item.Treatment, (ModelArm)((CountedArm)item.Arm with { FollowUp = median, HasFollowUp = false }))
                            ),
                        }
                        : trial
            ),
            [
                Notice.OfSelection(
                    "follow-up-assumed",
                    $"The follow-up of {Spelling.List(names)} is unknown. The arms of each are taken as followed equally{(known is [] ? "" : ", for the median time of the other trials")}."
                ) with
                {
                    Trials = [.. names],
                },
            ]
        );
    }

    /// <summary>Completes a model of the effects with its baseline priors.</summary>
    public static ModelSpec Complete(ModelSpec effects, PriorChoice priors)
    {
        ModelArm[] arms = [.. effects.AllArms];
        var counted = Array.FindAll(effects.Arms.Trials, trial => trial[0].Arm is CountedArm);
        int without = counted.Count(trial => trial[0].Arm.Leavers is null);
        if (without > 0 && without == counted.Length && !effects.Timing.IsImmediate)
        {
            priors.Warnings.Add(
                new(
                    "no-dropout",
                    $"No trial {(counted.Length < effects.Trials ? "that enters by its counts " : "")}reports drop-outs in all its arms, so the arms of each are taken to leave alike: the usual complementary log-log model. If they left at different rates, the hazard ratio is biased.",
                    "Add the drop-outs (z) to allow for it."
                )
            );
        }
        else if (without > 0 && without < counted.Length)
        {
            priors.Warnings.Add(
                new(
                    "partial-dropout",
                    Invariant(
                        $"In {without} of the {effects.Trials} trials, an arm lacks its count of drop-outs. The within-trial model takes the arms of such a trial to leave alike."
                    )
                )
                {
                    Figures = [("trials", without)],
                }
            );
        }

        return effects with
        {
            // A trial that reports only a ratio has no baseline. Its coordinate for one is idle, and any prior serves.
            Event = Array.Exists(arms, arm => arm is not ContrastArm)
                ? priors.Independent(PriorNames.Event, arms)
                : new IndependentPrior(PriorNames.Event, Prior.Normal(0, 1)),
            Dropout = without == counted.Length ? [] : [priors.Independent(PriorNames.Dropout, arms)],
            Fatal =
            [
                .. effects.FatalNames.Select((_, treatment) => priors.Fatal(PriorNames.Fatal(treatment), effects.Arms.Under(treatment))),
            ],
        };
    }
}
