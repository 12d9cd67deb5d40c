using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Says in plain words which convergence checks failed, and why.</summary>
internal static class ConvergenceWarnings
{
    public static IEnumerable<Notice> Find(Samples samples, ModelSpec spec)
    {
        var checks = samples.Convergence;
        bool tooDivergent = checks.Divergences > Convergence.DivergentLimit * checks.Draws;
        if (!checks.Converged)
        {
            string slowest = samples.Monitored.MinBy(pair => Math.Min(pair.Value.EssBulk, pair.Value.EssTail)).Key;
            var failures = new List<string>();
            if (tooDivergent)
            {
                failures.Add(Invariant($"{100.0 * checks.Divergences / checks.Draws:F1}% of the transitions diverged (limit 0.1%)"));
            }

            if (checks.LargestRHat > Convergence.RHatLimit)
            {
                failures.Add(
                    Invariant($"R-hat is {checks.LargestRHat:F3} for {samples.Monitored.MaxBy(pair => pair.Value.RHat).Key} (limit 1.01)")
                );
            }

            if (checks.SmallestEss < Convergence.EssLimit)
            {
                failures.Add(Invariant($"the effective sample size is {checks.SmallestEss:F0} for {slowest} (400 needed)"));
            }

            Phrase cause =
                checks.Draws < 2500 && !tooDivergent
                    ? Say($"too few draws. Raise {Mention.Draws}, or leave it at its default.")
                    : LikelyCause(spec, slowest);
            yield return new(
                "not-converged",
                $"The sampler did not converge{(samples.WasRetried ? ", even after retrying with more care" : "")}: {string.Join("; ", failures)}.",
                $"Do not report these figures. The likely cause: {cause}"
            );
        }

        if (checks.Divergences > 0)
        {
            yield return new(
                "divergences",
                Invariant(
                    $"{checks.Divergences} of {checks.Draws} transitions diverged{(tooDivergent ? "" : ", which is within the limit of 0.1%")}."
                )
            )
            {
                Figures = [("divergences", checks.Divergences)],
            };
        }

        if (checks.TreeDepthHits > 0)
        {
            yield return new(
                "tree-depth",
                Invariant(
                    $"{checks.TreeDepthHits} of {checks.Draws} transitions reached the greatest tree depth. That costs time, and does not bias the result."
                )
            )
            {
                Figures = [("treeDepthHits", checks.TreeDepthHits)],
            };
        }
    }

    /// <summary>What in the model most likely keeps the sampler from converging, with the fix.</summary>
    /// <param name="spec">The model.</param>
    /// <param name="slowest">The parameter with the fewest effective draws.</param>
    public static Phrase LikelyCause(ModelSpec spec, string slowest)
    {
        static bool IsVague(HazardPrior prior) => prior is ExchangeablePrior { Components: [IndependentHyperprior { Sd.Scale: > 10 }] };
        var arms = spec.AllArms.ToList();
        if (IsVague(spec.Event) && arms.Count(arm => arm.Events > 0) < 8)
        {
            return Say(
                $"{(arms.Any(arm => arm.Events > 0) ? "very few" : "no")} trials have events, so under vague priors the event hazard can drift to zero and its spread without bound. Use {Mention.BaselinePriors.Is("auto")}, or set event.mean and event.sd with {Mention.Priors}."
            );
        }

        if (spec.Dropout.Any(IsVague) && arms.Count(arm => PriorChoice.Informs(PriorNames.ControlDropout, arm)) < 8)
        {
            return Say(
                $"very few trials inform the drop-out hazards, so under vague priors they drift without bound. Use {Mention.BaselinePriors.Is("auto")}, or set the dropout priors with {Mention.Priors}."
            );
        }

        if (spec.Effect is not null && !Enumerable.Range(0, spec.Fatal.Length).All(spec.HasEvents))
        {
            return Say(
                $"a {(spec.Fatal.Length > 2 ? "treatment" : "side")} has no events, so only the prior bounds the hazard ratio. Give it a prior with lighter tails, such as {Mention.Priors.Is("effect=normal(0,2)")}."
            );
        }

        if (
            slowest.StartsWith(PriorNames.Dropout, StringComparison.Ordinal)
            && arms.Count(arm => arm is CountedArm { Leavers: null }) is > 0 and var unknown
        )
        {
            return Say(
                $"z is unknown in {unknown} of {arms.Count} arms, where a low count can mean a low hazard or that most patients left, and the chains seldom pass from one reading to the other. Add z to those arms{(spec.Effect is null ? "" : Say($", or use {Mention.Anchor.Is("within")}, under which trials share no drop-out"))}."
            );
        }

        return Say(
            $"a parameter that the data hardly inform has a very wide prior. Give it a narrower one with {Mention.Priors}{(spec.Heterogeneity is null ? "" : Say($", or try {Mention.Model.Is("common")}"))}."
        );
    }
}
