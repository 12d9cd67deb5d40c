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
    public bool Converged => Grid.Converged;

    /// <summary>Whether, for any treatment, the analyses disagree on its interval's lying above 1, below it or across it.</summary>
    public bool ConclusionChanges => Grid.Changing is not [];

    /// <summary>For which treatments the conclusion against the reference changes, in a sentence or two.</summary>
    public string Conclusion => Grid.Conclusion;

    /// <summary>For each treatment but the reference: whether its conclusion changes, and at which frailty.</summary>
    public IReadOnlyDictionary<string, string> Conclusions => Grid.Conclusions;

    internal GridResult Grid =>
        new([.. Analyses.Select(each => new GridRow(each.Group, each.Label, each.Network.Fitted, each.FrailtySeries))], Skipped);
}
