using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Inference;

namespace HazardMeta.Results;

/// <summary>Says in plain words which convergence checks failed.</summary>
internal static class ConvergenceWarnings
{
    public static IEnumerable<Notice> Find(Samples samples, string? likelyCause)
    {
        var checks = samples.Convergence;
        bool tooDivergent = checks.Divergences > Convergence.DivergentLimit * checks.Draws;
        if (!checks.Converged)
        {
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
                failures.Add(
                    Invariant(
                        $"the effective sample size is {checks.SmallestEss:F0} for {samples.Monitored.MinBy(pair => Math.Min(pair.Value.EssBulk, pair.Value.EssTail)).Key} (400 needed)"
                    )
                );
            }

            string cause =
                checks.Draws < 2500 && !tooDivergent
                    ? $"too few draws. Raise {Mention.Draws}, or leave it at its default."
                    : likelyCause
                        ?? $"a parameter that the data hardly inform has a very wide prior. Give it a narrower one with {Mention.Priors}, or try {Mention.Model.Is("common")}.";
            yield return new(
                "not-converged",
                $"The sampler did not converge{(samples.WasRetried ? ", even after retrying with more care" : "")}: {string.Join("; ", failures)}. Do not report these figures. The likely cause: {cause}"
            );
        }

        if (checks.Divergences > 0)
        {
            yield return new(
                "divergences",
                Invariant(
                    $"{checks.Divergences} of {checks.Draws} transitions diverged{(tooDivergent ? "" : ", which is within the limit of 0.1%")}."
                )
            );
        }

        if (checks.TreeDepthHits > 0)
        {
            yield return new(
                "tree-depth",
                Invariant(
                    $"{checks.TreeDepthHits} of {checks.Draws} transitions reached the greatest tree depth. That costs time, and does not bias the result."
                )
            );
        }
    }
}
