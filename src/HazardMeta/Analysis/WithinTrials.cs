using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The rules of the within-trial model: which arms and counts it uses, and the priors of its baselines.</summary>
internal static class WithinTrials
{
    /// <summary>The trial's arms as the model takes them: without those that lack y, and with z only if all the rest have it.</summary>
    public static (int Treatment, Arm Arm)[] Usable(IEnumerable<(int Treatment, Arm Arm)> trial)
    {
        var arms = trial.Where(item => item.Arm.Events is not null).ToArray();
        return Array.TrueForAll(arms, item => item.Arm.Leavers is not null)
            ? arms
            : Array.ConvertAll(arms, item => (item.Treatment, item.Arm with { Leavers = null }));
    }

    /// <summary>Completes a model of the effects with its baseline priors.</summary>
    public static ModelSpec Complete(ModelSpec effects, PriorChoice priors)
    {
        Arm[] arms = [.. effects.AllArms];
        int without = effects.Arms.Trials.Count(trial => trial[0].Arm.Leavers is null);
        if (without == effects.Trials)
        {
            priors.Warnings.Add(
                new(
                    "no-dropout",
                    "No trial reports early leavers (z) in all its arms, so the arms of each are taken to leave alike: the usual complementary log-log model. If they left at different rates, the hazard ratio is biased; add z to allow for it."
                )
            );
        }
        else if (without > 0)
        {
            priors.Warnings.Add(
                new(
                    "partial-dropout",
                    Invariant(
                        $"In {without} of the {effects.Trials} trials, an arm lacks early leavers (z). The within-trial model takes the arms of such a trial to leave alike."
                    )
                )
            );
        }

        return effects with
        {
            Event = priors.Independent(PriorNames.Event, arms),
            Dropout = without == effects.Trials ? [] : [priors.Independent(PriorNames.Dropout, arms)],
            Fatal = [.. effects.FatalNames.Select((name, treatment) => priors.Fatal(name, effects.Arms.Under(treatment)))],
        };
    }
}
