using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Sections;

/// <summary>The methods of a screen.</summary>
internal static class ScreenMethods
{
    public static IEnumerable<Method> Of(Screen screen, Citations cite) =>
        [
            .. Method.Of(Topic.Data, $"Each outcome was first analysed on its own, as described here for '{screen.Outcomes[0].Name}'."),
            .. MethodsSection.Of(screen.Outcomes[0].Fit.Fitted, cite),
            .. Method.Of(
                Topic.Reporting,
                screen.Outcomes.FirstOrDefault(outcome => outcome.Flagged) is { } flagged ? RiskSections.Method(flagged.Fit.Fitted) : null
            ),
            .. Method.Of(
                Topic.Checks,
                [
                    .. SecondStage(screen, cite),
                    screen.Outcomes.Any(outcome => outcome is { Flagged: true, Fit.Divided: not null }) ? SubgroupSections.Method : null,
                ]
            ),
        ];

    public static string?[] SecondStage(Screen screen, Citations cite) =>
        [
            $"Each outcome's within-trial likelihood for its log hazard ratio, with any heterogeneity integrated out{(screen.Outcomes.Any(outcome => outcome.Fit.Fitted.Plan.IsMixture) ? " and averaged over any unknown timing" : "")}, entered the hierarchical mixture of {cite.Berry}, with the priors of {cite.Xia}, "
                + $"over {(screen.Outcomes.Where(outcome => outcome.Family is null).DistinctBy(outcome => outcome.Class?.ToUpperInvariant()).Count() is > 1 and var classes ? Invariant($"{classes} classes of outcomes") : "one class of all outcomes")}. It was integrated numerically.",
            screen.Outcomes.Any(outcome => outcome.OwnTail is not null)
                ? $"Outcomes that overlap each other, such as any event and grouped terms, were left out of that mixture, and flagged in sets of their own by the rule of {cite.Benjamini} on their probabilities of a hazard ratio below 1."
                : null,
            screen.Outcomes.Any(outcome => outcome.IsWholeClass)
                ? "A whole class was fitted on its own, and left out of that mixture."
                : null,
            $"Among the outcomes in the mixture with at least five events or a reported ratio whose own fit gave a hazard ratio above 1 a probability of at least {Words.Number(Flags.OwnEvidence)}, and that were more likely harms than not, we took the longest run, from the highest probability of harm down, whose mean probability of no harm was at most {Words.Number(screen.FalseDiscoveryRate)}."
                + " Those were flagged.",
            screen.Outcomes.Any(outcome => outcome.Harm?.ByTiming is [_, ..])
                ? "For this, an outcome of unknown timing counted under the timing that spoke least for harm."
                : null,
        ];
}
