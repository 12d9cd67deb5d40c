using HazardMeta.Data;

namespace HazardMeta.Priors;

/// <summary>
/// Priors for the heterogeneity from Turner et al. (Stat Med 2015;34:984), who give log-normals for the variance of log odds ratios
/// in trials of drugs. These are for the standard deviation, so both of their figures are halved.
/// </summary>
internal static class EmpiricalPriors
{
    private static readonly (string Name, string Outcome, Prior Placebo, Prior Active)[] All =
    [
        ("adverse-events", "adverse events", Prior.LogNormal(-0.935, 0.76), Prior.LogNormal(-1.05, 0.79)),
        ("mortality", "death from any cause", Prior.LogNormal(-1.975, 0.67), Prior.LogNormal(-2.09, 0.705)),
        ("major-morbidity", "major morbidity", Prior.LogNormal(-1.855, 0.87), Prior.LogNormal(-1.975, 0.895)),
        ("withdrawals", "withdrawals", Prior.LogNormal(-1.495, 0.87), Prior.LogNormal(-1.615, 0.895)),
    ];

    /// <summary>Reads what stands after <c>empirical(</c>.</summary>
    public static Prior Parse(string rest) =>
        rest.EndsWith(')')
        && rest[..^1].ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) is ([_] or [_, "active" or "placebo"]) and var words
        && Array.Find(All, known => known.Name == words[0]) is { Name: not null } found
            ? words is [_, "active"]
                ? found.Active
                : found.Placebo
            : throw new InputException(
                $"'empirical({rest}' is not a known prior. Name one of {Spelling.List(All.Select(known => known.Name))}, as in empirical(mortality), or in empirical(mortality, active) against another drug."
            );

    /// <summary>What the heterogeneity's prior was derived for, as in "withdrawals, with a drug against placebo"; null if it is none of these.</summary>
    public static string? Subject(IReadOnlyDictionary<string, Prior> priors) =>
        priors.GetValueOrDefault(PriorNames.Heterogeneity) is { } prior
        && Array.Find(All, known => known.Placebo == prior || known.Active == prior) is { Name: not null } found
            ? $"{found.Outcome}, with a drug against {(found.Active == prior ? "another drug" : "placebo")}"
            : null;
}
