using HazardMeta.Data;
using HazardMeta.Sensitivity;

namespace HazardMeta.Networks;

/// <summary>One analysis of a network's sensitivity grid.</summary>
/// <param name="Group">The kind of change, or the first variation's value.</param>
/// <param name="Label">What sets it apart within its group.</param>
/// <param name="Network">Its result, without the draws.</param>
public sealed record NetworkGridAnalysis(string Group, string Label, NetworkResult Network)
{
    /// <inheritdoc cref="GridPoint.FrailtySeries"/>
    internal string? FrailtySeries { get; init; }
}

/// <summary>The same network across models and priors.</summary>
/// <param name="Analyses">The analyses, in the order of the grid.</param>
/// <param name="Skipped">Analyses of the default grid that these data do not allow, and why; and the settings that no analysis used.</param>
public sealed record NetworkSensitivity(IReadOnlyList<NetworkGridAnalysis> Analyses, IReadOnlyList<Notice> Skipped)
{
    /// <summary>Whether every analysis passed its convergence checks.</summary>
    public bool Converged => Analyses.All(analysis => analysis.Network.Converged);

    /// <summary>Whether, for any treatment, the analyses disagree on its interval's lying above 1, below it or across it.</summary>
    public bool ConclusionChanges => Changing.Count > 0;

    /// <summary>For which treatments the conclusion against the reference changes, in a sentence or two.</summary>
    public string Conclusion =>
        (
            Analyses.Count == 1 ? "There is one analysis, and so nothing to compare."
            : ConclusionChanges
                ? Invariant(
                    $"Against '{Analyses[0].Network.Reference}', the conclusion changes across the {Analyses.Count} analyses for {Spelling.List(Changing)}."
                )
            : Invariant(
                $"Against '{Analyses[0].Network.Reference}', every treatment keeps its conclusion in all {Analyses.Count} analyses."
            )
        )
        + (Effects.Any(pair => GridConclusion.AssumesTiming(pair.Across)) ? " " + GridConclusion.Untried : "")
        + (Converged ? "" : " Some did not converge, so none of this can be relied on.");

    /// <summary>For each treatment but the reference: whether its conclusion changes, and at which frailty.</summary>
    public IReadOnlyDictionary<string, string> Conclusions =>
        new OrderedDictionary<string, string>(Effects.Select(pair => KeyValuePair.Create(pair.Name, GridConclusion.Of(pair.Across))));

    private List<string> Changing =>
        [.. Effects.Where(pair => pair.Across.DistinctBy(effect => effect.Log.Side).Count() > 1).Select(pair => pair.Name)];

    private IEnumerable<(string Name, GridEffect[] Across)> Effects =>
        Analyses[0]
            .Network.Treatments.Index()
            .Skip(1)
            .Select(pair =>
                (
                    pair.Item.Name,
                    Analyses
                        .Select(analysis => new GridEffect(
                            analysis.Network.Treatments[pair.Index].LogHazardRatio!,
                            analysis.Network.Converged,
                            analysis.Network.Settings.Frailty,
                            analysis.FrailtySeries
                        )
                        {
                            DependsOnTiming = analysis.Network.Treatments[pair.Index].Timing?.DependsOnTiming == true,
                            EventTimes = analysis.Network.Settings.EventTimes,
                        })
                        .ToArray()
                )
            );
}
