using HazardMeta.Analysis;
using HazardMeta.Data;

namespace HazardMeta.Sensitivity;

/// <summary>One analysis of a grid.</summary>
/// <param name="Group">The kind of change, or the first variation's value.</param>
/// <param name="Label">What sets it apart within its group.</param>
/// <param name="Fit">What it found.</param>
/// <param name="FrailtySeries">Its <see cref="GridPoint.FrailtySeries"/>.</param>
internal sealed record GridRow(string Group, string Label, Fitted Fit, string? FrailtySeries)
{
    /// <summary>Its label, after its group unless the label says that too.</summary>
    public string Name => Label.StartsWith(Group, StringComparison.Ordinal) ? Label : $"{Group}: {Label}";
}

/// <summary>What a grid finds, of two treatments or of a network. The two public results are views of it.</summary>
/// <param name="Rows">The analyses, in order.</param>
/// <param name="Skipped">What was left out, or changed nothing.</param>
internal sealed record GridResult(IReadOnlyList<GridRow> Rows, IReadOnlyList<Notice> Skipped)
{
    public Fitted First => Rows[0].Fit;

    public bool Converged => Rows.All(row => row.Fit.Convergence.Converged);

    /// <summary>The treatments on which the analyses disagree whether the interval lies above 1, below it or across it.</summary>
    public string[] Changing =>
        [.. Effects.Where(effect => Rows.DistinctBy(row => row.Fit.Effects[effect].LogHazardRatio!.Side).Count() > 1).Select(NameOf)];

    /// <summary>For each treatment but the control: whether its conclusion changes, and at which frailty.</summary>
    public OrderedDictionary<string, string> Conclusions =>
        new(Effects.Select(effect => KeyValuePair.Create(NameOf(effect), ConclusionOf(effect))));

    /// <summary>That of the one treatment; or, in a network, for which treatments it changes.</summary>
    public string Conclusion => First.IsNetwork ? OfNetwork() : ConclusionOf(0);

    private IEnumerable<int> Effects => Enumerable.Range(0, First.Effects.Count);

    public string ConclusionOf(int effect) => new GridConclusion(Rows, effect).Text();

    private string NameOf(int effect) => First.Effects[effect].Name;

    private string OfNetwork()
    {
        string against = $"Against '{First.Control}'";
        string verdict =
            Rows.Count == 1 ? "There is one analysis, and so nothing to compare."
            : Changing is [] ? Invariant($"{against}, every treatment keeps its conclusion in all {Rows.Count} analyses.")
            : Invariant($"{against}, the conclusion changes across the {Rows.Count} analyses for {Spelling.List(Changing)}.");
        return verdict
            + (Effects.Any(effect => new GridConclusion(Rows, effect).AssumesTiming) ? " " + GridConclusion.Untried : "")
            + (Converged ? "" : " Some did not converge, so none of this can be relied on.");
    }
}
