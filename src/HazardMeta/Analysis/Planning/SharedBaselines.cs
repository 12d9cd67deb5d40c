using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The paper's model, in which the trials and any history inform one another's baseline hazards and drop-out.</summary>
internal static class SharedBaselines
{
    /// <summary>Completes a model of the effects with its baseline priors.</summary>
    public static ModelSpec Complete(ModelSpec effects, AnalysisSettings settings, MapPrior? map, PriorChoice priors)
    {
        ModelArm[][] sides = [effects.Arms.Under(0), effects.Arms.Under(1)];
        var robust = settings.Borrow == BorrowingKind.None ? null : new RobustPriors(settings, map, effects.Timing);
        HazardPrior Hazard(string name, ModelArm[][] trials) =>
            (name == PriorNames.Event || map is not { Dropout: null } ? robust?.Hazard(name, trials.SelectMany(arms => arms)) : null)
            ?? priors.Hazard(name, trials);
        BetaMixture? Fatal(string name, ModelArm[] arms) =>
            (PriorChoice.UsesFatalShare(arms) ? robust?.Fatal() : null) ?? priors.Fatal(name, arms);

        if (map is not null && settings.Priors.TryGetValue(PriorNames.HistoryBias, out var bias))
        {
            priors.Take(PriorNames.HistoryBias, bias);
        }

        string[] dropoutNames = [PriorNames.ControlDropout, PriorNames.TreatmentDropout];
        return effects with
        {
            Anchor = settings.Anchor.Position(),
            Event = Hazard(PriorNames.Event, [.. sides[0].Zip(sides[1], (control, treatment) => new[] { control, treatment })]),
            Dropout =
            [
                .. (effects.Timing.IsImmediate ? [] : DropoutSides(sides, map, priors.Warnings)).Select(side =>
                    Hazard(dropoutNames[side], [.. sides[side].Select(arm => new[] { arm })])
                ),
            ],
            Fatal = [Fatal(PriorNames.ControlFatal, sides[0]), Fatal(PriorNames.TreatmentFatal, sides[1])],
            EventPriorAtTypicalTime = priors.DataCentred.Contains(PriorNames.Mean(PriorNames.Event)),
        };
    }

    // The sides that have a drop-out distribution of their own.
    private static int[] DropoutSides(ModelArm[][] sides, MapPrior? map, List<Notice> warnings)
    {
        if (Array.TrueForAll(sides[0], arm => arm is not CountedArm))
        {
            return [];
        }

        int[] reporting = [.. Enumerable.Range(0, 2).Where(side => sides[side].Any(arm => arm.Leavers is not null))];
        if (reporting is [int only])
        {
            warnings.Add(
                new(
                    "shared-dropout",
                    $"Only the {(only == 0 ? "control" : "treatment")} arms report drop-outs, so both sides are taken to share one distribution of drop-out hazards."
                )
            );
        }
        else if (reporting is [] && map?.Dropout is not null)
        {
            warnings.Add(
                new(
                    "dropout-from-history",
                    "No main trial reports drop-outs, so their drop-out hazards come from the MAP prior alone, with no vague part: they are assumed to be like the historical ones."
                )
            );
            return [0, 1];
        }
        else if (reporting is [])
        {
            warnings.Add(
                new(
                    "no-dropout",
                    $"No arm {(Array.Exists(sides[0], arm => arm is not CountedArm) ? "that enters by its counts " : "")}reports drop-outs, so drop-out is taken as zero: the usual complementary log-log model. If the arms left at different rates, the hazard ratio is biased.",
                    "Add the drop-outs (z) to allow for it."
                )
            );
        }

        return reporting;
    }
}
