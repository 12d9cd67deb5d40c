using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Says in words what power-scaling found. The quantities are the effects, and then any heterogeneity.</summary>
internal sealed class PriorReadings
{
    private readonly int effects;

    // How many of the effects the events leave without an upper or a lower bound.
    private readonly int unbounded;

    // For each quantity: whether the posterior is much as its prior.
    private readonly bool[] likePrior;

    /// <param name="spec">The model.</param>
    /// <param name="quantiles">Each quantity's posterior quantile function.</param>
    public PriorReadings(ModelSpec spec, IEnumerable<Func<double, double>> quantiles)
    {
        effects = spec.EffectNames.Length;
        var bounds = new EffectBounds(spec.Arms.Trials, effects + 1);
        unbounded = Enumerable
            .Range(1, effects)
            .Count(treatment => spec.IsWithin ? !bounds.AreBound(treatment, 0) : !(spec.HasEvents(0) && spec.HasEvents(treatment)));

        // Raising the likelihood to a power cannot tell: with much data it sharpens each trial's effect, and leaves their mean as it was.
        // A posterior is like its prior if its middle half holds about half of the prior too.
        likePrior =
        [
            .. quantiles.Zip(
                [.. Enumerable.Repeat(spec.Effect!, effects), spec.Heterogeneity!],
                (quantile, prior) => Math.Abs(prior.Below(quantile(0.75)) - prior.Below(quantile(0.25)) - 0.5) < 0.1
            ),
        ];
    }

    /// <summary>Of several effects, each row speaks of the one that it moves most.</summary>
    /// <param name="priors">The names of the priors that were scaled.</param>
    /// <param name="measured">What was found for each of them, then for all together, and last for the likelihood.</param>
    public PriorSensitivity[] Rows(IEnumerable<string> priors, (double[] Distances, bool Reliable)[] measured)
    {
        string Reading(string name, double[] distances) =>
            name == PriorSensitivity.Likelihood ? ReadLikelihood() : ReadPrior(name, distances, measured[^1].Distances);
        return
        [
            .. priors
                .Concat([PriorSensitivity.All, PriorSensitivity.Likelihood])
                .Zip(
                    measured,
                    (name, row) =>
                        new PriorSensitivity(
                            name,
                            row.Distances[..effects].Max(),
                            row.Distances.Length > effects ? row.Distances[^1] : null,
                            row.Reliable,
                            row.Reliable ? Reading(name, row.Distances) : "unreliable weights"
                        )
                ),
        ];
    }

    private string NameOf(int quantity) => quantity < effects ? PriorNames.Effect : PriorNames.Heterogeneity;

    private string ReadPrior(string name, double[] prior, double[] likelihood)
    {
        string Verdict(int i)
        {
            if (likePrior[i] && (name == NameOf(i) || name == PriorSensitivity.All))
            {
                return "weak likelihood, the prior decides";
            }

            return likelihood[i] >= PriorSensitivity.Threshold ? "possible conflict with the data" : "sensitive to the prior";
        }

        int mostMoved = Array.IndexOf(prior, prior[..effects].Max());
        var moved = Enumerable
            .Range(0, prior.Length)
            .Where(i => prior[i] >= PriorSensitivity.Threshold && (i >= effects || i == mostMoved));
        return string.Join("; ", moved.Select(i => $"{NameOf(i)}: {Verdict(i)}").DefaultIfEmpty("little influence"));
    }

    private string ReadLikelihood()
    {
        string Verdict(IGrouping<string, bool> like)
        {
            if (like.Contains(true))
            {
                return like.Contains(false) ? "for some treatments little informed" : "little informed";
            }

            bool isOpen = like.Key == PriorNames.Effect && unbounded > 0;
            return isOpen ? $"{(unbounded < effects ? "for some treatments " : "")}not bounded on both sides" : "informed";
        }

        var kinds = likePrior.Index().GroupBy(pair => NameOf(pair.Index), pair => pair.Item);
        return string.Join("; ", kinds.Select(like => $"{like.Key}: {Verdict(like)} by the data"));
    }
}
