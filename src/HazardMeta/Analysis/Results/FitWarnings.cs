using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Finds where a result rests on its priors or on an assumption, rather than on the data.</summary>
internal static class FitWarnings
{
    /// <summary>Where the events of one comparison do not bound its ratio.</summary>
    public static IEnumerable<Notice> OfSides(Fitted result)
    {
        var spec = result.Model;
        Phrase advice = Say(
            $"Report the counts, choose an effect prior that you can defend ({Mention.Priors.Is("effect=...")}), and show others with {Mention.Sensitivity}."
        );
        bool inControl = spec.HasEvents(0),
            inTreatment = spec.HasEvents(1);
        if (!inControl && !inTreatment)
        {
            yield return new(
                "no-events",
                $"No arm {(spec.AllArms.Any(arm => arm.IsBounded) ? "counts" : "had")} an event, so the hazard ratio rests on the prior and says next to nothing about the treatment.",
                advice
            );
        }
        else if (inControl != inTreatment)
        {
            yield return new(
                "one-sided-events",
                inTreatment && result.Borrowing is not null
                    ? "All events of the current trials are in the treatment arms. They bound the hazard ratio from below only, so its size and the upper end of its interval rest on the historical controls and on the prior."
                    : $"All {(spec.AllArms.Any(arm => arm.IsBounded) ? "counted " : "")}events are in the {(inControl ? "control" : "treatment")} arms. The data bound the hazard ratio on one side only, so its size and the {(inControl ? "lower" : "upper")} end of its interval rest on the prior.",
                advice
            );
        }
    }

    /// <summary>The warnings that do not depend on the number of treatments.</summary>
    public static IEnumerable<Notice> OfModel(ModelSpec spec)
    {
        if (spec.Heterogeneity is not null && spec.Arms.Trials.Count(trial => Array.Exists(trial, placed => placed.Arm.ShowsEvents)) < 3)
        {
            yield return new(
                "few-trials",
                "With events in fewer than three trials the heterogeneity rests largely on its prior, and so does the width of the interval.",
                $"Compare with {Mention.Model.Is("common")}."
            );
        }

        var arms = spec.AllArms.ToList();
        if (arms.Count(arm => arm is { Events: null, IsBounded: false } and not ContrastArm) is > 0 and var unknown)
        {
            yield return new(
                "unknown-events",
                Invariant(
                    $"The number of events is unknown in {unknown} of {arms.Count} arms. They stay in the model with whatever else they report; an empty cell is never read as 0."
                )
            )
            {
                Figures = [("arms", unknown)],
            };
        }

        if (spec.Dropout.Length > 0 && spec.Fatal.Any(prior => prior is { Borrowed: 0 }) && arms.All(arm => arm.FatalEvents is null))
        {
            yield return new(
                "unknown-fatal",
                "No arm reports fatal events, so the share of events that are fatal, and thereby count among the drop-outs, rests largely on its prior.",
                "If the event is never fatal, or always, add the fatal events (m)."
            );
        }

        if (spec is { Frailty: > 0, Dropout: [] } && arms.Exists(arm => arm is not PatientArm))
        {
            yield return new(
                "frailty-without-dropout",
                $"This fit uses no counts of drop-outs (z), so {Mention.Frailty} cannot allow for drop-out that depends on the event. It only turns the hazard ratio into that of two equally frail patients."
            );
        }

    }

    /// <summary>Those that only a sampled posterior can have.</summary>
    public static IEnumerable<Notice> OfDraws(ModelSpec spec, DrawTable table, IReadOnlyList<PriorSensitivity> sensitivities)
    {
        if (spec.ShapePrior is { } shapePrior && FindShapeWarning(spec, shapePrior, table[PriorNames.Shape]) is { } shape)
        {
            yield return shape;
        }

        if (sensitivities.Where(row => !row.Reliable).Select(row => row.Name).ToList() is [_, ..] unreliable)
        {
            yield return new(
                "sensitivity-unreliable",
                $"The importance weights are unreliable (Pareto k above 0.7) for {string.Join(", ", unreliable)}, so D_CJS is too.",
                $"Refit under other priors with {Mention.Sensitivity}."
            );
        }
    }

    private static Notice? FindShapeWarning(ModelSpec spec, Prior prior, double[] draws)
    {
        // How much of the prior's own spread, in log k, is left in the posterior.
        double[] logs = Array.ConvertAll(draws, Math.Log);
        SplitChains.Centre(logs);
        double posteriorSd = Math.Sqrt(SplitChains.Dot(logs, logs) / logs.Length),
            mass = 0,
            mean = 0,
            square = 0;
        for (double log = -12; log < 12; log += 0.002)
        {
            double weight = prior.Density(Math.Exp(log)) * Math.Exp(log);
            (mass, mean, square) = (mass + weight, mean + weight * log, square + weight * log * log);
        }

        double left = posteriorSd / Math.Sqrt(square / mass - Math.Pow(mean / mass, 2));
        bool sameTimes = spec.AllArms.Max(arm => arm.FollowUp) < 1.1 * spec.AllArms.Min(arm => arm.FollowUp);
        return sameTimes || left > 0.7
            ? new(
                "shape-unidentified",
                (
                    spec.IsWithin
                        ? "The within-trial model learns next to nothing of the Weibull shape from the trials' lengths, since each has a baseline of its own: the shape rests largely on its prior."
                        : $"The follow-up times {(sameTimes ? "are all but equal, and" : "vary too little for these counts, and")} cannot identify the Weibull shape: it rests largely on its prior."
                ),
                $"Fix it from what is known of the event, and compare several values of {Mention.EventTimes.Is("weibull(K)")}."
            )
            : null;
    }
}
